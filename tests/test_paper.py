import pytest

from bplp import paper


@pytest.fixture
def as_published():
    return paper.published("table_2")[list(paper.TOLERANCES)].reset_index()


@pytest.mark.parametrize("metric", paper.TOLERANCES)
@pytest.mark.parametrize("row", [0, 1, 2, 3, 5, 6, 7])
def test_a_drift_in_any_of_the_seven_rows_fails(as_published, row, metric):
    as_published.loc[row, metric] += 0.9 * paper.TOLERANCES[metric]
    paper.check(as_published)
    as_published.loc[row, metric] += 0.2 * paper.TOLERANCES[metric]
    with pytest.raises(AssertionError, match=f"Table II: {as_published.loc[row, 'method']}$"):
        paper.check(as_published)


def test_a_missing_row_fails(as_published):
    with pytest.raises(AssertionError, match="bicm"):
        paper.check(as_published[1:])
