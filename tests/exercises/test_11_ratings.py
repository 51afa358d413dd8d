"""Answers as students write them, apart from those that the checker knows."""

import math

import numpy as np


def test_expected_score(accepts, rejects):
    def total(p):
        return sum((s + 1) * chance for s, chance in enumerate(p))

    accepts("expected_score", lambda p: total(p) / sum(p), lambda p: total(p / p.sum(0)).tolist())
    rejects("expected_score", total, "any rating")
    rejects("expected_score", lambda p: total(p) / sum(p) - 1, "score 1")
    rejects("expected_score", lambda p: (p[0] + 2 * p[1]) / (p[0] + p[1]))


def test_table_log_likelihood(accepts, rejects):
    def chances(R, p):
        return [p[s - 1][at] if s else 1 - p.sum(0)[at] for at, s in np.ndenumerate(R)]

    def masked(R, p):
        rated = sum((s + 1 == R) * np.log(x) for s, x in enumerate(p))
        return (rated + (R == 0) * np.log(1 - p.sum(0))).sum()

    name = "table_log_likelihood"
    accepts(name, lambda R, p: sum(map(math.log, chances(R, p))))
    rejects(name, masked, "NaN")
    rejects(name, lambda R, p: -sum(map(math.log, chances(R, p))), "other sign")
    rejects(name, lambda R, p: np.log(math.prod(chances(R, p))), "rounds to 0")
    rejects(name, lambda R, p: sum(np.log(x[s + 1 == R]).sum() for s, x in enumerate(p)), "Unrated")
    rejects(name, lambda R, p: np.log(np.take_along_axis(p, R[None] - 1, 0)).sum())
