import numpy as np
import pytest
from reference import same_degrees
from scipy import stats

import bplp
from bplp.engine import trades

TINY = [
    np.eye(3),
    [[1, 1, 0, 0], [1, 0, 1, 0], [0, 0, 0, 1]],
    [[1, 1, 1, 0], [1, 1, 0, 1], [1, 0, 0, 0], [0, 1, 0, 0]],  # with forced pairs
    [[1, 1, 1, 0], [0, 0, 0, 0], [1, 1, 0, 0], [0, 0, 1, 1], [0, 0, 0, 1]],
]


def counts(start, among, copies, turns):
    rng = np.random.default_rng(0)
    found = dict.fromkeys((m.tobytes() for m in among), 0)
    for matrix in trades.stirred(bplp.Network(start).matrix, copies, turns, rng):
        found[matrix.toarray().tobytes()] += 1  # a KeyError if a degree has changed
    return np.array(list(found.values()))


@pytest.mark.parametrize("start", TINY)
def test_a_long_stir_is_uniform_over_all_matrices_with_the_degrees(start):
    assert stats.chisquare(counts(start, same_degrees(start), 4000, 20)).pvalue > 0.001


@pytest.mark.parametrize("turns", [0, 1])
def test_a_short_stir_is_as_likely_backwards_as_forwards(turns):
    among = same_degrees(TINY[1])
    moves = np.array([counts(start, among, 1000, turns) for start in among])
    there, back = moves[np.triu_indices(len(among), 1)], moves.T[np.triu_indices(len(among), 1)]
    seen = there + back > 0
    bowker = np.sum((there - back)[seen] ** 2 / (there + back)[seen])
    assert stats.chi2.sf(bowker, seen.sum()) > 0.001
    assert stats.chisquare(moves[0]).pvalue < 0.001  # it is too short to be uniform


def test_copies_are_stirred_apart_in_every_batch(women, monkeypatch):
    monkeypatch.setattr(trades, "BATCH", 3 * women.n_links)
    copies = trades.stirred(women.matrix, 8, 2, np.random.default_rng(0))
    assert len({matrix.toarray().tobytes() for matrix in copies}) == 8
