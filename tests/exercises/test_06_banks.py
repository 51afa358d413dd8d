"""Answers as students write them, apart from those that the checker knows."""

import numpy as np
from scipy.spatial.distance import jaccard


def test_turnover(accepts, rejects):
    accepts(
        "turnover",
        lambda a, b: jaccard(a.ravel(), b.ravel()),
        lambda a, b: abs(a - b).sum() / np.maximum(a, b).sum(),
    )
    rejects("turnover", lambda a, b: 2 * np.sum(b - a == 1) / np.sum(a + b > 0), "need not vanish")
    rejects("turnover", lambda a, b: abs(a - b).sum() / (a.sum() + b.sum()), "only once")
    rejects("turnover", lambda a, b: abs(a.sum() - b.sum()) / (a | b).sum())
    rejects("turnover", lambda a, b: (a * b).sum() / np.maximum(a, b).sum(), "that stay")


def test_held_before(accepts, rejects):
    accepts("held_before", sum, lambda history: np.dstack(history).sum(axis=2))
    rejects("held_before", lambda history: sum(history) > 0, "Count the months")
    rejects("held_before", lambda history: sum(history[:-1]))
    rejects("held_before", lambda history: sum(history[:3]))
