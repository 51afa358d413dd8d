"""Answers as students write them, apart from those that the checker knows."""

import numpy as np
import pandas as pd


def test_win_rate(accepts, rejects):
    accepts(
        "win_rate",
        lambda a, b: (np.sign(a - b).mean() + 1) / 2,
        lambda a, b: sum(1 if x > y else 0.5 if x == y else 0 for x, y in zip(a, b)) / len(a),
    )
    rejects("win_rate", lambda a, b: sum(a > b) / len(a), "not as a loss")
    rejects("win_rate", lambda a, b: np.heaviside(b - a, 0.5).mean(), "`second` wins")
    rejects("win_rate", lambda a, b: sum(a > b) / sum(a != b))
    rejects("win_rate", lambda a, b: np.heaviside(np.sort(a) - np.sort(b), 0.5).mean())


def test_popularity(accepts, rejects):
    accepts(
        "popularity",
        lambda M: np.ones((len(M), len(M))) @ M,
        lambda M: pd.DataFrame([sum(M)] * len(M)),
    )
    rejects("popularity", lambda M: sum(M), "every row")
    rejects("popularity", lambda M: np.outer(M.sum(1), M.sum(0)))
    rejects("popularity", lambda M: np.repeat(sum(M), len(M)).reshape(M.shape))
