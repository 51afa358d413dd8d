import numpy as np
import pytest
from reference import all_matrices, heavy_tailed, random_matrices
from scipy import sparse
from scipy.optimize import minimize
from scipy.special import logsumexp, softmax

import bplp
from bplp import solver


def assert_fits(matrix):
    fit = bplp.fit_bicm(matrix)
    p = fit.probabilities()
    assert abs(p.sum(1) - matrix.sum(1)).max() <= 1e-8
    assert abs(p.sum(0) - matrix.sum(0)).max() <= 1e-8
    assert fit.residual <= 1e-8
    assert not np.isnan([*fit.x, *fit.y]).any()
    return p


def free_pairs(matrix):
    """Pairs in one strong component, with links pointing one way and non-links the other."""
    graph = sparse.block_array(
        [[None, sparse.csr_array(matrix)], [sparse.csr_array(1 - matrix.T), None]]
    )
    _, component = sparse.csgraph.connected_components(graph, connection="strong")
    return component[: len(matrix), None] == component[len(matrix) :]


@pytest.mark.parametrize(
    "matrix",
    [
        [[1, 1, 0], [0, 0, 1]],
        [[1, 1, 0], [1, 0, 1], [0, 1, 0]],
        [[1, 1, 1, 0], [1, 0, 0, 1], [0, 1, 0, 0]],
        [[1, 0, 0], [0, 1, 0], [0, 0, 0]],  # empty nodes
        [[1, 1, 1], [1, 0, 0], [0, 1, 0]],  # a full row
    ],
)
def test_equals_maximum_entropy_over_the_whole_ensemble(matrix):
    matrix = np.array(matrix)
    graphs = all_matrices(*matrix.shape)
    excess = np.hstack([graphs.sum(2) - matrix.sum(1), graphs.sum(1) - matrix.sum(0)])
    theta = minimize(
        lambda t: logsumexp(-excess @ t),
        np.zeros(excess.shape[1]),
        jac=lambda t: -softmax(-excess @ t) @ excess,
        tol=1e-12,
    ).x
    weight, fit = softmax(-excess @ theta), bplp.fit_bicm(matrix)
    assert fit.probabilities() == pytest.approx(np.tensordot(weight, graphs, 1), abs=1e-7)
    assert fit.entropy == pytest.approx(-weight @ np.log(weight), abs=1e-6)
    own = weight[(graphs == matrix).all(axis=(1, 2))].item()
    assert fit.log_likelihood == pytest.approx(np.log(own), abs=1e-6)


@pytest.mark.filterwarnings("ignore")
def test_equals_the_bicm_package_on_movielens():
    from bicm import BipartiteGraph

    net = bplp.datasets.movielens()
    peer = BipartiteGraph(biadjacency=net.matrix.toarray())
    peer.solve_tool(method="fixed-point")
    assert abs(bplp.fit_bicm(net).probabilities() - peer.get_bicm_matrix()).max() < 1e-6


@pytest.mark.parametrize("n", [1, 2, 3])
@pytest.mark.parametrize("m", [1, 2, 3, 4])
def test_every_tiny_matrix_fits(n, m):
    for matrix in all_matrices(n, m):
        assert_fits(matrix)


def test_random_matrices_fit_and_force_exactly_the_pairs_that_cannot_change():
    for matrix in random_matrices(2500, largest=40):
        p, free = assert_fits(matrix), free_pairs(matrix)
        assert (p[~free] == matrix[~free]).all()
        assert (p[free] > 0).all()


@pytest.mark.parametrize("n", [10, 60, 400])
def test_a_staircase_with_its_corners_swapped_fits(n):
    matrix = np.tri(n, dtype=int)
    matrix[0, -1], matrix[-1, 0] = 1, 0
    assert_fits(matrix)
    fit = bplp.fit_bicm(matrix)  # the corner's probability underflows, but its logarithm must not
    assert fit.log_likelihood == pytest.approx(-fit.entropy)


def test_pairs_can_be_forced_without_a_full_or_empty_row():
    fit = bplp.fit_bicm([[1, 1, 1, 0], [1, 1, 0, 1], [1, 0, 0, 0], [0, 1, 0, 0]])
    assert fit.probabilities().tolist() == [[1, 1, 0.5, 0.5]] * 2 + [[0.5, 0.5, 0, 0]] * 2
    assert "8 forced pairs" in repr(fit)
    assert fit.entropy == pytest.approx(8 * np.log(2)) == -fit.log_likelihood


def test_multipliers_give_the_probabilities_of_free_pairs():
    matrix = heavy_tailed(30, 20)
    matrix[0], matrix[1], matrix[2:, 0] = 1, 0, 1
    fit, free = bplp.fit_bicm(matrix), free_pairs(matrix)
    i, a = free.nonzero()
    assert fit.probabilities()[free] == pytest.approx(1 / (1 + 1 / (fit.x[i] * fit.y[a])))
    assert (fit.x[0], fit.x[1]) == (np.inf, 0)
    assert fit.history[0] > 0.1 > fit.history[-1] == fit.residual


def test_a_near_miss_raises(monkeypatch, women):
    monkeypatch.setattr(solver, "MAX_STEPS", 1)
    with pytest.raises(ArithmeticError, match="did not converge"):
        bplp.fit_bicm(women)


def test_samples_are_independent_coins_with_the_fitted_probabilities(women):
    matrix = np.vstack([women.matrix.toarray(), np.ones(14), np.zeros(14)])
    fit, draws = bplp.fit_bicm(matrix), 1000
    samples = np.array([fit.sample(seed).matrix.toarray() for seed in range(draws)])
    p = fit.probabilities()
    assert (abs(samples.mean(0) - p) <= 5 * np.sqrt(p * (1 - p) / draws)).all()
    assert samples.sum(axis=(1, 2)).var() == pytest.approx((p * (1 - p)).sum(), rel=0.2)


def test_a_sample_is_seeded_and_keeps_the_labels(women):
    fit = bplp.fit_bicm(women)
    assert fit.sample(1) == fit.sample(1) != fit.sample(2)
    assert fit.sample().rows.equals(women.rows)
