"""Ridge models: predict each entry of a matrix from the other entries of its row or column.

Each model is fitted once and returns a function from the penalty to the score matrix, since
one eigendecomposition serves every penalty.
"""

from collections.abc import Callable

import numpy as np

from bplp.matrices import Array

PENALTIES = tuple(2.0**power for power in range(13))
DECIMALS = 9  # sums with cancellation are noisy in absolute terms; rounding restores their ties

Scores = Callable[[float], Array]


def ease(m: Array, p: Array) -> Scores:
    """EASE (Steck 2019): M B, where B minimises |M - M B|^2 + penalty |B|^2 with diag B = 0."""
    regress = regressions(m)
    return lambda penalty: regress(penalty)[1].round(DECIMALS)


def bicm_ease(m: Array, p: Array) -> Scores:
    """P + (A X + X B) / 2: the BiCM's P, plus EASE on the residual X = M - P from both layers."""
    regress = regressions(m - p)
    return lambda penalty: (p + sum(regress(penalty)) / 2).round(DECIMALS)


def regressions(x: Array) -> Callable[[float], tuple[Array, Array]]:
    """A X and X B: each row regressed on the other rows, and each column on the other columns.

    A ridge fit that may use an entry to predict itself is F = U diag(e / (e + penalty)) U^T X,
    where X X^T = U diag(e) U^T. If h is the weight that it puts on the entry itself, the fit
    without that entry is (F - h X) / (1 - h).
    """
    if x.shape[0] > x.shape[1]:  # decompose on the smaller layer
        flipped = regressions(x.T)

        def unflipped(penalty: float) -> tuple[Array, Array]:
            from_columns, from_rows = flipped(penalty)
            return from_rows.T, from_columns.T

        return unflipped

    e, u = np.linalg.eigh(x @ x.T)
    w = u.T @ x

    def regress(penalty: float) -> tuple[Array, Array]:
        kept = e / (e + penalty)
        fit = (u * kept) @ w
        h_row, h_column = (u**2 @ kept)[:, None], (1 / (e + penalty)) @ w**2
        return (fit - h_row * x) / (1 - h_row), (fit - h_column * x) / (1 - h_column)

    return regress


def memory(shape: tuple[int, int]) -> int:
    """The bytes that a ridge model needs at its peak."""
    return 8 * (10 * shape[0] * shape[1] + 3 * min(shape) ** 2)
