"""Answers as students write them, apart from those that the checker knows."""

from itertools import product
from math import log, log2

import numpy as np
import pandas as pd
from scipy import sparse


def by_sets(formula, start=lambda M: np.zeros(M.shape)):
    """An index from the degrees of a pair's common neighbours, and its own two."""

    def index(M):
        scores = start(M)
        for i, a in np.argwhere(M == 0):
            middles = product(np.flatnonzero(M[:, a]), np.flatnonzero(M[i]))
            paths = [(j, b) for j, b in middles if M[j, b]]
            rows, columns = {j for j, _ in paths}, {b for _, b in paths}
            k = [M[j].sum() for j in rows] + [M[:, b].sum() for b in columns]
            scores[i, a] = formula(k, M[i].sum(), M[:, a].sum())
        return scores

    return index


def cn(M):
    return (M @ M.T > 0) @ M + M @ (M.T @ M > 0)


def degree_sums(M):
    return M.sum(axis=1)[:, None] + M.sum(axis=0)


def test_jaccard(accepts, rejects):
    accepts(
        "jaccard",
        by_sets(lambda k, k_i, k_a: len(k) / (k_i + k_a) if k else 0),
        lambda M: pd.DataFrame(cn(M) / degree_sums(M)).fillna(0),
        lambda M: sparse.csr_array(np.nan_to_num(cn(M) / degree_sums(M)) * (1 - M)),
    )
    rejects("jaccard", lambda M: cn(M) / degree_sums(M), "Give 0")
    rejects("jaccard", lambda M: np.nan_to_num(M @ M.T @ M / degree_sums(M)), "LCL")
    rejects("jaccard", lambda M: np.nan_to_num((M @ M.T > 0) @ M / degree_sums(M)), "columns")
    rejects("jaccard", by_sets(lambda k, k_i, k_a: len(k) / max(k_i * k_a, 1)))
    rejects("jaccard", lambda M: cn(M) / (M.sum(axis=1) + M.sum(axis=0)), "keepdims")


def test_adamic_adar(accepts, rejects):
    def total(k, *_):
        return sum(1 / log2(degree) for degree in k)

    def by_products(M, least=2, count=np.sign):
        w_row, w_column = (1 / np.log2(np.maximum(M.sum(axis), least)) for axis in (1, 0))
        return (count(M @ M.T) * w_row) @ M + (M * w_column) @ count(M.T @ M)

    accepts("adamic_adar", by_sets(total), by_products)
    rejects("adamic_adar", by_sets(total, np.zeros_like), "integers")
    rejects("adamic_adar", by_sets(lambda k, *_: sum(1 / log(d) for d in k)), "base 2.")
    rejects("adamic_adar", lambda M: by_products(M, least=0), "NaN")
    rejects("adamic_adar", lambda M: by_products(M, count=abs), "once")
    rejects("adamic_adar", lambda M: np.sign(M @ M.T) / np.log2(M.sum(1).clip(2)) @ M, "columns")
