import itertools
import tracemalloc
from collections import Counter

import numpy as np
import pytest
from reference import same_degrees
from scipy import sparse, stats

import bplp
from bplp import twins


def dense(net):
    return net.matrix.toarray()


def by_eigenvalues(m):
    x = m - bplp.fit_bicm(m).probabilities()
    e = np.linalg.eigvalsh(x @ x.T)
    return np.sum(e**2) / np.sum(e) ** 2


def groups(seed, shape=(60, 45), inside=0.4, outside=0.05):
    same = np.arange(shape[0])[:, None] % 3 == np.arange(shape[1]) % 3
    return np.random.default_rng(seed).random(shape) < np.where(same, inside, outside)


def test_a_twin_is_uniform_over_all_matrices_with_the_degrees():
    net = bplp.Network([[1, 1, 0, 0], [1, 0, 1, 0], [0, 0, 0, 1]])
    seen = Counter(dense(bplp.twin(net, seed)).tobytes() for seed in range(600))
    assert set(seen) == {m.tobytes() for m in same_degrees(dense(net))}
    assert stats.chisquare(list(seen.values())).pvalue > 0.001


def test_a_twin_finds_the_one_free_square_of_a_staircase():
    m = np.tri(12, dtype=int)
    m[5, 5:7], m[6, 5:7] = [1, 0], [0, 1]
    moved = sum((dense(bplp.twin(m, seed)) != m).any() for seed in range(200))
    assert stats.binomtest(moved, 200).pvalue > 0.001


@pytest.mark.parametrize("seed", range(20))
def test_a_twin_keeps_every_degree(seed):
    rng = np.random.default_rng(seed)
    m = rng.random(rng.integers(1, 40, 2)) < rng.random() ** 2
    other = dense(bplp.twin(m, seed))
    assert (other.sum(0) == m.sum(0)).all() and (other.sum(1) == m.sum(1)).all()


def test_a_twin_keeps_the_labels_and_follows_its_seed(women):
    before, other = dense(women), bplp.twin(women, seed=1)
    assert other.rows.equals(women.rows) and other.columns.equals(women.columns)
    assert women != other == bplp.twin(women, seed=1) != bplp.twin(women, seed=2)
    assert (dense(women) == before).all()


@pytest.mark.parametrize("m", [np.zeros((2, 3)), np.ones((3, 2)), [[1]], [[1, 0, 1]], np.tri(6)])
def test_degrees_that_allow_one_matrix(m):
    assert bplp.twin(m) == bplp.Network(m)
    assert bplp.pattern_test(m, twins=9) == 1


def test_memory_follows_the_links_and_not_the_pairs(monkeypatch):
    monkeypatch.setattr(twins, "WORK", 100_000)
    rng = np.random.default_rng(0)
    ends = rng.integers(100_000, size=(2, 5000))  # ten billion pairs
    net = bplp.Network(sparse.coo_array((np.ones(5000), ends), shape=(100_000, 100_000)))
    tracemalloc.start()
    other, p = bplp.twin(net), bplp.pattern_test(net, twins=3)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert other.n_links == net.n_links and 0 < p <= 1 and peak < 200e6


@pytest.mark.parametrize("seed", range(10))
def test_the_statistic_is_that_of_the_eigenvalues(seed):
    rng = np.random.default_rng(seed)
    m = rng.random(rng.integers(5, 30, 2)) < rng.uniform(0.2, 0.8)
    m[0], m[:, 0] = 1, 0
    net = bplp.Network(m)
    statistic, other = twins.concentration(net.matrix, rng), bplp.twin(net)
    assert statistic(other.matrix) == pytest.approx(by_eigenvalues(dense(other)))
    assert twins.among_twins(net.matrix, 1, 0, False).observed == pytest.approx(by_eigenvalues(m))


def test_a_sketch_is_near_the_statistic_and_still_finds_groups(monkeypatch):
    monkeypatch.setattr(twins, "WORK", 1)
    m = groups(0)
    trial = twins.among_twins(bplp.Network(m).matrix, 39, 0, False)
    assert 1e-6 < abs(trial.observed / by_eigenvalues(m) - 1) < 0.5
    assert trial.p == 0.025


def test_the_p_value_is_that_of_all_the_matrices():
    m = np.array([[1, 1, 0, 0, 0], [1, 1, 0, 0, 0], [0, 1, 1, 1, 0], [0, 0, 1, 0, 1]])
    every = np.array([by_eigenvalues(other) for other in same_degrees(m)])
    exact = np.mean(every >= by_eigenvalues(m) - 1e-9)
    assert 0.05 < exact < 0.95
    assert bplp.pattern_test(m, twins=2000) == pytest.approx(exact, abs=0.04)


def test_the_degrees_p_value_is_that_of_all_the_placements():
    m = np.array([[1, 1, 1, 0], [1, 0, 0, 0], [1, 0, 0, 0]])
    placements = [np.isin(range(12), c).reshape(3, 4) for c in itertools.combinations(range(12), 5)]
    every = np.array([twins.unevenness(x.sum(1), x.sum(0)) for x in placements])
    exact = np.mean(every >= twins.unevenness(m.sum(1), m.sum(0)) - 1e-9)
    assert twins.among_scatters(bplp.Network(m).matrix, 0).p == pytest.approx(exact, abs=0.05)


def test_the_test_is_exact_even_if_the_stir_is_far_too_short(monkeypatch):
    monkeypatch.setattr(twins, "TEST_TURNS", 0)
    noise = (np.random.default_rng(seed).random((12, 10)) < 0.3 for seed in range(200))
    ranks = Counter(bplp.pattern_test(m, twins=4, seed=1000 + n) for n, m in enumerate(noise))
    assert stats.chisquare([ranks[k / 5] for k in range(1, 6)]).pvalue > 0.001


def test_groups_are_a_pattern_and_hubs_are_not():
    hubs = bplp.twin(bplp.datasets.pollinators(), seed=1)
    assert bplp.pattern_test(groups(0), 99) == 0.01 and bplp.pattern_test(hubs, 99) > 0.01
    assert twins.among_scatters(hubs.matrix, 0).p == 0.001


def test_even_rows_do_not_hide_uneven_columns():
    lots = np.random.default_rng(0).random((600, 12)) * np.linspace(1, 2, 12)
    three_each = bplp.Network(lots.argsort().argsort() < 3)
    assert twins.among_scatters(three_each.matrix, 0).p == 0.001


@pytest.mark.parametrize("bad", [{"twins": 0}, {"twins": 2.5}, {"seed": -1}])
def test_bad_arguments_are_named(bad, women):
    with pytest.raises(ValueError, match=next(iter(bad))):
        bplp.pattern_test(women, **bad)
