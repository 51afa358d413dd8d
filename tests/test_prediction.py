import re
import warnings

import numpy as np
import pytest
from reference import random_matrices

import bplp


def paths(m):
    return -(m @ m.T @ m)


@pytest.mark.filterwarnings("ignore:.*the same score")
@pytest.mark.parametrize("method", ["bicm", "pa", "ra", "cpa", paths])
def test_predict_is_the_head_of_all_scores_sorted(method, route):
    for n, matrix in enumerate(random_matrices(12, seed=2, largest=10)):
        scores, top = bplp.score(matrix, method).to_numpy(), [1, 3, 200][n % 3]
        ranked = sorted(
            ((i, a, scores[i, a]) for i, a in np.argwhere(matrix == 0)), key=lambda x: -x[2]
        )
        by_row = [x for i in range(len(matrix)) for x in [y for y in ranked if y[0] == i][:top]]
        for per_row, expected in ((False, ranked[:top]), (True, by_row)):
            ours = bplp.predict(matrix, method, top, per_row)
            assert list(ours) == ["row", "column", "score"]
            np.testing.assert_allclose(ours, np.reshape(expected, (-1, 3)), rtol=1e-13)


@pytest.mark.filterwarnings("ignore:.*the same score")
@pytest.mark.parametrize("matrix", [np.ones((2, 3)), np.zeros((2, 3)), [[0]], [[1]]])
@pytest.mark.parametrize("method", ["bicm", "cra"])
def test_full_and_empty_networks(matrix, method, route):
    assert bplp.predict(matrix, method)["score"].tolist() == [0] * (np.array(matrix) == 0).sum()


def test_scores_are_labelled_and_bicm_is_the_fit(women):
    scores = bplp.score(women, "BiCM")
    assert scores.index.equals(women.rows) and scores.columns.equals(women.columns)
    expected = np.where(women.matrix.toarray(), np.nan, bplp.fit_bicm(women).probabilities())
    np.testing.assert_allclose(scores, expected, rtol=1e-13)


@pytest.mark.parametrize(
    "options", [{"top": 0}, {"top": 2.5}, {"missing_fraction": 1}, {"method": ["cn"]}]
)
def test_bad_arguments(women, options):
    with pytest.raises(ValueError, match=next(iter(options))):
        bplp.predict(women, **options)


@pytest.mark.filterwarnings("ignore:.*the same score")
@pytest.mark.parametrize("method", ["bicm", "cpa", paths])
def test_the_best_of_chosen_rows_and_columns(method, route):
    rng = np.random.default_rng(0)
    for n, matrix in enumerate(random_matrices(8, seed=5, largest=14)):
        scores, top = bplp.score(matrix, method).to_numpy(), [1, 2, 200][n % 3]
        rows, columns = (rng.permutation(size)[:5].tolist() for size in matrix.shape)

        def head(rows, columns, scores=scores, top=top):
            pairs = [(i, a, scores[i, a]) for i in rows for a in sorted(columns)]
            return sorted((p for p in pairs if not np.isnan(p[2])), key=lambda p: -p[2])[:top]

        every_row, every_column = map(range, matrix.shape)
        for options, lists in (
            ({"rows": rows}, [head([i], every_column) for i in rows]),
            ({"columns": columns}, [head(every_row, [a]) for a in columns]),
            ({"rows": rows, "columns": columns}, [head([i], columns) for i in rows]),
            ({"per_row": True, "columns": columns}, [head([i], columns) for i in every_row]),
        ):
            ours = bplp.predict(matrix, method, top, **options)
            np.testing.assert_allclose(ours, np.reshape(sum(lists, []), (-1, 3)), rtol=1e-13)


def test_rows_go_by_label(women):
    one = bplp.predict(women, "cra", 2, rows="Flora Price")
    assert one["row"].tolist() == ["Flora Price"] * 2
    with pytest.raises(ValueError, match="did you mean 'Flora Price'"):
        bplp.predict(women, rows=["Nora Fayette", "Flora Prize"])


@pytest.mark.parametrize("method", ["bicm", "cn", "cpa", paths])
def test_a_warning_exactly_when_every_candidate_ties(method, route):
    for matrix in [np.eye(4), np.zeros((2, 3)), *random_matrices(15, seed=4, largest=4)]:
        scores = bplp.score(matrix, method).to_numpy()
        for options, pool in (({}, scores), ({"rows": 0}, scores[0])):
            caught = warnings_of(matrix, method, 1, **options)
            assert len(caught) == all_tie(pool)
            assert all("means nothing" in message for message in caught)


def warnings_of(*arguments, **options):
    with warnings.catch_warnings(record=True, action="always") as caught:
        bplp.predict(*arguments, **options)
    return [str(warning.message) for warning in caught]


def all_tie(scores):
    scores = scores[~np.isnan(scores)]
    return len(scores) > 1 and len(set(scores)) == 1


@pytest.mark.parametrize("method", ["bicm", "cn", "cpa", "bicm_spectral", paths])
def test_a_list_for_each_row_names_exactly_the_rows_that_tie(method, route):
    for n, matrix in enumerate([np.eye(3), *random_matrices(20, seed=6, largest=6)]):
        matrix = matrix[:3]  # a warning names no more than three
        tied = [i for i, row in enumerate(bplp.score(matrix, method).to_numpy()) if all_tie(row)]
        caught = warnings_of(matrix, method, 1 + n % 2, per_row=True)
        assert sorted(map(int, re.findall(r"\d", "".join(caught)))) == tied


@pytest.mark.parametrize("method", bplp.ALL_METHODS)
def test_no_other_method_is_advised_for_a_node_without_links(method, women):
    frame = women.to_frame()
    frame.loc["A Stranger"] = 0
    for caught in (
        warnings_of(frame, method, 1, rows=["A Stranger"]),
        warnings_of(frame, method, 1, per_row=True),
        warnings_of(frame.T, method, 1, columns=["A Stranger"]),
    ):
        assert re.search("of 'A Stranger' the same .* no other method", caught[0])
