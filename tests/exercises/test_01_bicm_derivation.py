"""Answers as students write them, apart from those that the checker knows."""

import math

import numpy as np
import pytest
from scipy.special import xlogy
from scipy.stats import bernoulli


def test_degree_variance(accepts, rejects):
    accepts(
        "degree_variance",
        lambda p: [sum(q - q * q for q in row) for row in p],
        lambda p: np.diag(p @ (1 - p).T),
    )
    rejects("degree_variance", lambda p: sum(p - p**2), "columns' variances")
    rejects("degree_variance", lambda p: (p - p**2) @ np.ones((len(p.T), 1)), "values are right")
    rejects("degree_variance", lambda p: np.mean(p - p**2, axis=1))
    rejects("degree_variance", lambda p: p.sum(1) * (1 - p.mean(1)))


def test_log_likelihood(accepts, rejects):
    def textbook(M, p):
        return np.sum(M * np.log(p) + (1 - M) * np.log(1 - p))

    accepts(
        "log_likelihood",
        lambda M, p: bernoulli.logpmf(M, p).sum(),
        lambda M, p: (xlogy(M, p) + xlogy(1 - M, 1 - p)).sum(),
        lambda M, p: sum(np.log(q if m else 1 - q) for m, q in zip(M.flat, p.flat)),
    )
    rejects("log_likelihood", textbook, "0 * ln 0")
    rejects("log_likelihood", lambda M, p: np.log(bernoulli.pmf(M, p).prod()), "rounds to 0")
    rejects("log_likelihood", lambda M, p: np.log2(bernoulli.pmf(M, p)).sum(), "natural")
    rejects("log_likelihood", lambda M, p: np.log([*p[M], *(1 - p)[~M]]).sum(), "M == 1")


@pytest.mark.parametrize(
    "answer",
    [
        lambda M, p: sum(np.log(q) for q in bernoulli.pmf(M, p).flat if q > 0),
        lambda M, p: bernoulli.logpmf(M, p)[(p > 0) & (p < 1)].sum(),
        lambda M, p: bernoulli.logpmf(M, p)[p > 0].sum(),
        lambda M, p: bernoulli.logpmf(M, p)[p < 1].sum(),
        lambda M, p: bernoulli.logpmf(M, p.clip(1e-12, 1 - 1e-12)).sum(),
        lambda M, p: np.nan_to_num(bernoulli.logpmf(M, p)).sum(),
        lambda M, p: sum(math.log(q if m else 1 - q) for m, q in zip(M.flat, p.flat)),
    ],
)
def test_log_likelihood_must_know_an_impossible_graph(answer, rejects):
    rejects("log_likelihood", answer, "impossible")
