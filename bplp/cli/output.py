"""Results go to standard output or a file, and all else to standard error."""

import shutil
import sys
import textwrap
from collections.abc import Mapping

import numpy as np
import pandas as pd

from bplp.io.writing import printable, to_csv, write_table

INTERVAL = ["difference", "low", "high"]  # rounded alike


def emit(table: pd.DataFrame, output: str | None, shown: pd.DataFrame | None = None) -> None:
    """Save the table, or pipe it as CSV. A terminal gets it rounded, or `shown` in its place."""
    if output is not None:
        write_table(table, output)
        say(f"Wrote {len(table):,} line{'s' * (len(table) != 1)} to {output}")
    elif not sys.stdout.isatty():
        sys.stdout.write(to_csv(table))
    elif not table.empty:
        print(aligned(table if shown is None else shown))
    sys.stdout.flush()  # ahead of any notes about it


def aligned(table: pd.DataFrame) -> str:
    """The table for a reader: text to the left, and numbers rounded, with their points in line."""
    columns = []
    for name in table:
        cells = [name, *_cells(table, name)]
        pad, size = (
            str.rjust if table[name].dtype.kind in "iuf" else str.ljust,
            max(map(len, cells)),
        )
        columns.append([pad(cell, size) for cell in cells])
    return "\n".join("  ".join(line).rstrip() for line in zip(*columns))


def _cells(table: pd.DataFrame, name: str) -> list[str]:
    values = table[name]
    if values.dtype.kind == "b":
        return ["yes" if value else "no" for value in values]
    if values.dtype.kind != "f":
        return [printable(str(value)) for value in values]
    if name.startswith("p_"):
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


def glossary(meanings: Mapping[str, str]) -> str:
    """Terms, each with its meaning on an indented line."""
    size = max(map(len, meanings))
    return "\n".join(f"  {term:{size}}  {meaning}" for term, meaning in meanings.items())


def wrapped(prose: str) -> str:
    """Prose that fits the terminal, broken only between words."""
    width = shutil.get_terminal_size().columns - 1
    return textwrap.fill(prose, max(width, 20), break_long_words=False, break_on_hyphens=False)


def say(*notes: object) -> None:
    """Write notes to standard error. Tables, and commands or calls to paste, are not wrapped."""
    for note in notes:
        for line in map(printable, str(note).split("\n")):
            is_prose = not line.startswith(" ") and "bplp.read_" not in line
            print(wrapped(line) if is_prose and sys.stderr.isatty() else line, file=sys.stderr)
