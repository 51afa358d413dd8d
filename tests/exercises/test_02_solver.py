"""Answers as students write them, apart from those that the checker knows."""

from itertools import product

import numpy as np


def test_fix_gauge(accepts, rejects):
    def sum_taken_too_late(x, y):
        x = x / x.sum()
        return x, y * x.sum()

    accepts("fix_gauge", lambda x, y: [[a / sum(x) for a in x], [b * sum(x) for b in y]])
    rejects("fix_gauge", sum_taken_too_late, "before you rescale")
    rejects("fix_gauge", lambda x, y: x / sum(x), "2 parts")
    rejects("fix_gauge", lambda x, y: (x / x.max(), y * x.max()))
    rejects("fix_gauge", lambda x, y: (y * x.sum(), x / x.sum()))


def test_chung_lu_excess(accepts, rejects):
    def ratios(M):
        return np.array([k * h / M.sum() for k, h in product(M.sum(1), M.sum(0))])

    accepts("chung_lu_excess", lambda M: len([r for r in ratios(M) if r > 1]))
    rejects("chung_lu_excess", lambda M: sum(ratios(M) >= 1), "Exactly 1")
    rejects("chung_lu_excess", lambda M: sum(ratios(M) * M.mean() > 1 + 1e-9), "not of pairs")
    rejects("chung_lu_excess", lambda M: any(ratios(M) > 1))
    rejects("chung_lu_excess", lambda M: (np.outer(M.sum(1), M.sum(1)) > M.sum()).sum())
