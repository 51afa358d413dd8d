"""Results go to standard output or a file, and all else to standard error."""

import shutil
import sys
import textwrap
from collections.abc import Mapping

import pandas as pd

from bplp.io.writing import printable, to_csv, write_table
from bplp.report.tables import aligned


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
