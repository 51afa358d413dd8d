"""Check a matrix of ratings, and list them."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from bplp.engine.limits import warn
from bplp.engine.matrices import Array

MOST_SCORES = 100


def pivot_advice(ratings: Any = None) -> str:
    """How to make a matrix from a table that has a line for each rating."""
    names: list[Any] = ["user", "item", "rating"]
    if getattr(ratings, "ndim", 0) == 2 and ratings.shape[1] >= 3:
        names = ratings.columns.tolist() if isinstance(ratings, pd.DataFrame) else [0, 1, 2]
    return (
        "If your table has a line for each rating, pivot it, naming the columns of the rater, "
        "the item and the score, as in "
        "pandas.DataFrame(table).pivot(index={!r}, columns={!r}, values={!r}).fillna(0)"
    ).format(*names)


@contextmanager
def advising_a_pivot(ratings: Any) -> Iterator[None]:
    """Reword the advice of `Network`, whose own ways to read a list would lose the scores."""

    def misleads(message: object) -> bool:
        return "from_edges" in str(message) or "read_network" in str(message)

    try:
        with warnings.catch_warnings(record=True, action="always") as caught:
            yield
    except (TypeError, ValueError) as error:
        if not misleads(error):
            raise
        raise type(error)(
            f"expected a matrix that holds nothing but scores. {pivot_advice(ratings)}"
        ) from None
    listed = "this looks like a list of ratings, but was read as a matrix of them"
    for message in (str(warning.message) for warning in caught):
        warn(f"{listed}. {pivot_advice(ratings)}" if misleads(message) else message)


def checked_ratings(values: Any, rows: pd.Index, columns: pd.Index) -> tuple[Array, Array, Array]:
    """The row, the column and the whole score of each rating. The labels are for errors."""
    if hasattr(values, "is_directed"):
        raise TypeError("expected a matrix of scores, not a graph; use its biadjacency_matrix")
    table = sparse.coo_array(values if sparse.issparse(values) else np.asarray(values, dtype=float))
    i, a, score = (part[table.data != 0] for part in (table.row, table.col, 1.0 * table.data))
    twice = pd.Index(i.astype(np.int64) * len(columns) + a).duplicated()
    bins = "bin the values, as np.where(R != 0, np.digitize(R, [cut, ...]) + 1, 0) does"
    for wrong, fault, remedy in [
        (twice, "repeats a pair", "keep one rating for each pair"),
        (score < 0, "is negative", bins),
        (score > MOST_SCORES, f"is above {MOST_SCORES}", f"{bins}. {pivot_advice(values)}"),
        (score != score.round(), "is fractional", f"double half stars, or {bins}"),
    ]:
        if wrong.any():
            row, column = rows[i[wrong]].tolist()[0], columns[a[wrong]].tolist()[0]
            raise ValueError(
                f"the score {score[wrong][0]} at row {row!r}, column {column!r} {fault} "
                f"({wrong.sum():,} in all). Give a matrix of whole scores 1, 2, ..., with 0 for "
                f"no rating: {remedy}"
            )
    return i, a, score.astype(int)
