"""Results go to standard output or a file, and all else to standard error."""

import sys

import pandas as pd

from bplp.io.writing import printable, to_csv, write_table


def emit(table: pd.DataFrame, output: str | None, if_empty: str = "") -> None:
    """Save the table, pipe it as CSV, or show it at a terminal."""
    if table.empty:
        say(if_empty)
    if output is not None:
        write_table(table, output)
        say(f"Wrote {len(table):,} line{'s' * (len(table) != 1)} to {output}")
    elif not sys.stdout.isatty():
        sys.stdout.write(to_csv(table))
    elif not table.empty:
        print(aligned(table))
    sys.stdout.flush()  # ahead of any notes about it


def aligned(table: pd.DataFrame) -> str:
    """The table for a reader, who has the intervals and the notes in place of some columns."""
    shown = table.filter(regex=r"^(?!(.*_sd|against|metric)$)").map(printable)
    return shown.to_string(index=False, float_format="{:.5g}".format, na_rep="")


def say(*notes: object) -> None:
    """Write notes to standard error."""
    for note in notes:
        for line in str(note).split("\n"):
            print(printable(line), file=sys.stderr)
