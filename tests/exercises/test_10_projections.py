"""Answers as students write them, apart from those that the checker knows."""

from functools import reduce

import numpy as np
from scipy.stats import poisson, rankdata


def law(q):
    return reduce(np.convolve, ([1 - x, x] for x in q))


def test_expected_shared(accepts, rejects):
    accepts(
        "expected_shared",
        lambda p: [[sum(x * y) for y in p] for x in p],
        lambda p: np.einsum("ia,ja->ij", p, p) * (1 - np.eye(len(p))),
    )
    rejects("expected_shared", lambda p: np.dot(p.T, p), "pairs the columns")
    rejects("expected_shared", lambda p: np.triu(p @ p.T))
    rejects("expected_shared", lambda p: np.minimum(p[:, None], p).sum(axis=2))


def test_at_most(accepts, rejects):
    accepts("at_most", lambda q, v: law(q).cumsum()[v], lambda q, v: sum(law(1 - q)[-v - 1 :]))
    rejects("at_most", lambda q, v: 1 - law(q)[v + 1 :].sum(), "1 minus a sum")
    rejects("at_most", lambda q, v: sum(law(q)[:v]), "includes v")
    rejects("at_most", lambda q, v: poisson.cdf(v, q.sum()))


def test_adjusted(accepts, rejects):
    def sorted_twice(p):
        order = p.argsort()
        scaled = p[order] * len(p) / np.arange(1, len(p) + 1)
        return np.minimum.accumulate(scaled[::-1])[::-1][order]

    def upwards(p):
        scaled = np.sort(p) * len(p) / np.arange(1, len(p) + 1)
        return np.minimum.accumulate(scaled)[p.argsort().argsort()]

    rejects("adjusted", upwards, "largest p-value down")
    accepts("adjusted", lambda p: [min(y * len(p) / sum(p <= y) for y in p[p >= x]) for x in p])
    rejects("adjusted", lambda p: p * len(p) / rankdata(p, "ordinal"), "larger p-value")
    rejects("adjusted", lambda p: p * len(p) / rankdata(p, "max"))
    rejects("adjusted", sorted_twice)
