import tracemalloc

import numpy as np
import pandas as pd
import pytest
from reference import heavy_tailed
from scipy import sparse

import bplp
from bplp.engine import training
from bplp.engine.matrices import from_links
from bplp.methods import FORMULAS
from bplp.metrics import METRICS


@pytest.mark.parametrize("dense", [True, False])
@pytest.mark.filterwarnings("ignore:.* the same score")  # of the rows with no link
def test_results_do_not_depend_on_block_size_or_workers(dense, monkeypatch):
    train, probe = bplp.split(heavy_tailed(120, 230, scale=0.3))
    methods = [*bplp.PAPER_METHODS, "l3", "aa", lambda m: m @ m.T @ m]

    def results(workers):
        yield bplp.evaluate(train, probe, methods, metrics=METRICS, workers=workers)
        for per_row in (False, True):
            yield bplp.predict(train, "cra", 40, per_row, workers=workers)

    expected = list(results(1))
    monkeypatch.setattr(training.Training, "dense", dense)
    for size, workers in ((2000, 1), (9000, 3)):
        monkeypatch.setattr(training, "BLOCK_SIZE", size)
        assert len(training.Training(train.matrix).row_blocks()) > 2
        for ours, theirs in zip(results(workers), expected):
            pd.testing.assert_frame_equal(ours, theirs, rtol=1e-14, atol=0)


@pytest.fixture(scope="module")
def huge():
    """Ten billion pairs: 25,000 separate 4 x 4 blocks, each lacking its diagonal."""
    return bplp.Network(sparse.kron(sparse.eye(25_000), 1 - np.eye(4), "csr"))


def test_far_pairs_are_counted_without_a_visit(huge):
    diagonal = np.arange(0, 100_000, 7)
    probe = from_links(diagonal, diagonal, huge.shape)
    results = bplp.evaluate(huge, probe).set_index("method")
    tied, non_links = 100_000 - probe.nnz, 10**10 - huge.n_links - probe.nnz
    assert results.loc["cra", "auc"] == pytest.approx(1 - tied / 2 / non_links, abs=1e-14)
    assert results.loc["cpa", "precision"] == pytest.approx(probe.nnz / 100_000)
    assert results.loc["bicm", "auc"] == 0.5


@pytest.mark.filterwarnings("ignore:.*the same score")
def test_the_best_pairs_of_a_huge_network(huge):
    assert bplp.predict(huge, "cn", 2).to_numpy().tolist() == [[0, 0, 6], [1, 1, 6]]
    assert bplp.predict(huge, "pa", 2).to_numpy().tolist() == [[0, 0, 9], [0, 4, 9]]
    assert len(bplp.predict(huge, "bicm", 1, per_row=True)) == 100_000
    assert bplp.fit_bicm(huge).sample().n_links == pytest.approx(huge.n_links, rel=0.01)


@pytest.mark.parametrize(
    ("request_", "remedy"),
    [
        (bplp.score, "bplp.predict"),
        (lambda net: bplp.fit_bicm(net).probabilities(), "bplp.predict"),
        (lambda net: net.to_frame(), "to_edges"),
        (lambda net: bplp.predict(net, "bicm_ease"), "scales .bicm_spectral, bicm, cn"),
        (lambda net: bplp.predict(net, "ease"), "scales .bicm_spectral"),
        (lambda net: bplp.compare(net, ["cn", np.sqrt]), "scales"),
        (lambda net: bplp.predict(net, top=10**9), "smaller top"),
    ],
)
def test_what_cannot_fit_is_refused_with_its_size_and_a_remedy(huge, request_, remedy):
    with pytest.raises(ValueError, match=rf"need about [\d,.]+ GB.*{remedy}.*BPLP_MEMORY_GB"):
        request_(huge)


def test_the_memory_limit_is_the_users_to_set(monkeypatch, women):
    monkeypatch.setenv("BPLP_MEMORY_GB", "1e-6")
    with pytest.raises(ValueError, match="over the limit"):
        bplp.score(women)
    monkeypatch.setenv("BPLP_MEMORY_GB", "lots")
    with pytest.raises(ValueError, match="positive number"):
        bplp.score(women)


@pytest.mark.parametrize("turn", [np.array, np.transpose])
def test_a_tall_network_with_hubs_takes_the_thin_route_to_the_same_results(turn, monkeypatch):
    matrix = turn(np.random.default_rng(0).random((1500, 20)) < 0.6 / np.arange(1, 21))
    train, probe = bplp.split(matrix)
    assert training.Training(train.matrix).thin
    thin = bplp.evaluate(train, probe, FORMULAS, metrics=METRICS)
    monkeypatch.setattr(training.Training, "thin", None)
    plain = bplp.evaluate(train, probe, FORMULAS, metrics=METRICS)
    pd.testing.assert_frame_equal(thin, plain, rtol=1e-13, atol=0)


def test_a_long_list_takes_memory_for_the_list_and_not_for_every_tied_class():
    rng = np.random.default_rng(0)
    i, a = (rng.zipf(1.5, 30_000) % 20_000 for _ in range(2))
    net = bplp.Network(from_links(i, rng.permutation(a), (20_000, 20_000)))
    tracemalloc.start()
    best = bplp.predict(net, "lcl", 50_000, workers=1)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert len(best) == 50_000 and peak < 4e8
