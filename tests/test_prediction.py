import numpy as np
import pytest
from reference import indices, random_matrices

import bplp


def paths(m):
    return -(m @ m.T @ m)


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


def test_explain_agrees_with_the_definitions_and_hides_a_link(route):
    for matrix in random_matrices(15, seed=3):
        why, without = bplp.explain(matrix, 1, 0), matrix.copy()
        without[1, 0] = 0
        exact = {name: float(value) for name, value in indices(without, 1, 0).items()}
        assert why.scores.drop("bicm").to_dict() == pytest.approx(exact)
        assert why.scores["bicm"] == bplp.fit_bicm(without).probabilities()[1, 0]
        assert (why.linked, why.k_row, why.k_column) == (
            matrix[1, 0],
            without[1].sum(),
            without[:, 0].sum(),
        )
        closing = np.argwhere(without * np.outer(without[:, 0], without[1]))
        assert why.quadrangles.to_numpy().tolist() == closing.tolist()


def test_explain_suggests_a_label(women):
    with pytest.raises(ValueError, match="did you mean 'Nora Fayette'"):
        bplp.explain(women, "Nora Fayet", "E8")
