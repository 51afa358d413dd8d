"""Tables for a reader, in a report or at a terminal."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from bplp.io.writing import printable

INTERVAL = ["difference", "low", "high"]  # rounded alike


def aligned(table: pd.DataFrame, headings: Sequence[str] = ()) -> str:
    """The table for a reader: text to the left, and numbers rounded, with their points in line."""
    columns = []
    for name, heading in zip(table, headings or table):
        cells = [printable(heading), *_cells(table, name)]
        pad = str.rjust if table[name].dtype.kind in "iuf" else str.ljust
        size = max(map(len, cells))
        columns.append([pad(cell, size) for cell in cells])
    return "\n".join("  ".join(line).rstrip() for line in zip(*columns))


def rows(table: pd.DataFrame) -> list[tuple[str, ...]]:
    """The table's cells as text, rounded in the same way."""
    return list(zip(*(_cells(table, name) for name in table)))


def _cells(table: pd.DataFrame, name: str) -> list[str]:
    values = table[name]
    if values.dtype.kind == "b":
        return ["yes" if value else "no" for value in values]
    if values.dtype.kind != "f":
        return [printable(str(value)) for value in values]
    if name == "chance":
        form = ".0%"
    elif name.startswith("p_"):
        form = ".1e" if values.min() < 0.001 else ".3f"
    elif name in INTERVAL:
        form = f"z,.{_decimals(table.filter(INTERVAL), digits=2)}f"
    else:
        form = f"z,.{_decimals(values, digits=3)}f"
    return ["" if np.isnan(value) else format(value, form) for value in values]


def _decimals(values: pd.Series | pd.DataFrame, digits: int) -> int:
    """The decimals that give a typical value so many digits; none if all are whole."""
    sizes = abs(values.to_numpy())
    sizes = sizes[np.isfinite(sizes) & (sizes > 1e-12)]
    if not (sizes % 1).any():
        return 0
    return max(digits - 1 - int(np.floor(np.log10(np.median(sizes)))), 0)
