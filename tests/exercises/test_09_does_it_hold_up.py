"""Answers as students write them, apart from those that the checker knows."""

from itertools import groupby
from math import comb

import numpy as np
import pandas as pd
from scipy import optimize, special, stats

import bplp


def test_mean_of_studies(accepts, rejects):
    def neighbours_only(values, studies):
        runs = groupby(zip(studies, values), key=lambda pair: pair[0])
        return np.mean([np.mean([value for _, value in run]) for _, run in runs])

    accepts(
        "mean_of_studies",
        lambda v, s: pd.Series(v).groupby(s).mean().mean(),
        lambda v, s: np.average(v, weights=[1 / list(s).count(own) for own in s]),
    )
    rejects("mean_of_studies", lambda v, s: sum(v) / len(v), "each web a vote")
    rejects("mean_of_studies", lambda v, s: np.mean(list(dict(zip(s, v)).values())), "its last")
    rejects("mean_of_studies", lambda v, s: pd.Series(v).groupby(s).median().mean())
    rejects("mean_of_studies", neighbours_only)


def test_mean_ranks(accepts, rejects):
    def by_counting(scores):
        return np.mean([[sum(r > x) + (sum(r == x) + 1) / 2 for x in r] for r in scores], axis=0)

    def ranked(**how):
        return lambda scores: pd.DataFrame(scores).rank(axis=1, **how).mean()

    accepts("mean_ranks", by_counting, ranked(ascending=False))
    rejects("mean_ranks", ranked(), "highest score")
    rejects("mean_ranks", ranked(ascending=False, method="first"), "share the mean")
    rejects("mean_ranks", ranked(ascending=False, method="dense"))
    rejects("mean_ranks", lambda s: np.argsort(-s).mean(axis=0) + 1)


def test_sign_test(accepts, rejects):
    def by_counting(d):
        n, lead = np.count_nonzero(d), abs(np.sign(d).sum())
        return sum(comb(n, k) for k in range(n + 1) if abs(2 * k - n) >= lead) / 2 ** int(n)

    def by_scipy(d):
        return stats.binomtest(sum(d > 0), sum(d != 0)).pvalue if d.any() else 1

    accepts("sign_test", by_counting, by_scipy)
    rejects("sign_test", lambda d: stats.binomtest(sum(d > 0), len(d)).pvalue, "Leave it out")
    rejects("sign_test", lambda d: min(1, 2 * stats.binom.cdf(sum(d < 0), sum(d != 0), 0.5)))
    rejects("sign_test", lambda d: min(1, 2 * stats.binom.pmf(sum(d < 0), sum(d != 0), 0.5)))


def test_smoothed_bicm(accepts, rejects):
    def smoothed(M, extra):
        return [(k + extra) / (k + extra).sum() * M.sum() for k in (M.sum(1), M.sum(0))]

    def fixed_point(k, d, steps=1000):
        x, y = np.ones(len(k)), np.ones(len(d))
        for _ in range(steps):
            x = k / (y / (1 + np.outer(x, y))).sum(1)
            y = d / (x / (1 + np.outer(y, x))).sum(1)
        return np.outer(x, y) / (1 + np.outer(x, y))

    def by_scipy(M, extra):
        def p(z):
            return special.expit(np.add.outer(z[: len(M)], z[len(M) :]))

        def gaps(z):
            return np.append(p(z).sum(1), p(z).sum(0)) - np.concatenate(smoothed(M, extra))

        return p(optimize.root(gaps, np.zeros(sum(M.shape)), method="lm").x)

    name = "smoothed_bicm"
    accepts(name, lambda M, extra: fixed_point(*smoothed(M, extra)), by_scipy)
    rejects(name, lambda M, extra: fixed_point(*smoothed(M, 2)), "not always 2")
    rejects(name, lambda M, extra: np.outer(*smoothed(M, extra)) / M.sum(), "first guess")
    rejects(name, lambda M, extra: fixed_point(*smoothed(M, extra), steps=2), "when to stop")
    rejects(name, lambda M, extra: fixed_point(M.sum(1) + extra, M.sum(0) + extra), "multiply")
    rejects(name, lambda M, extra: fixed_point(smoothed(M, extra)[0], M.sum(0)), "each layer")
    rejects(name, lambda M, extra: bplp.fit_bicm(M).probabilities(), "plain BiCM")
