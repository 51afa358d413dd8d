"""Cut delimited text into cells: line by line, or by pandas if it is long and regular."""

import csv
import io
import re
import warnings
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import chain, islice
from typing import Any

import numpy as np
import pandas as pd

from bplp.io.formats.files import require
from bplp.io.formats.records import Records, header_and_body
from bplp.io.formats.table import Table, table_of
from bplp.io.formats.values import is_word
from bplp.io.options import Options

DELIMITERS = ("\t", "::", ";", ",", "|", " ")
SPELLED_OUT = {"\\t": "\t", "tab": "\t", "space": " "}
COMMENT = re.compile(r"\s*(%|#(\s|#|$))")  # but "#tag" is a label
END = "\ufeff"  # marks the end, to catch an open quotation; decoded text never holds it
HEAD = 2**16  # bytes that show how a long file is laid out


def head_of(content: bytes) -> bytes:
    """The first lines of a long text, or all of a short one."""
    stream = io.BytesIO(content)
    return b"".join([*stream.readlines(HEAD), *islice(stream, 30)])


def lines_of(content: bytes, options: Options) -> list[str]:
    """The lines, with those above the table made blank. They may declare the delimiter."""
    n_cells = sum(content.count(mark.encode()) for mark in {*DELIMITERS, options.delimiter or ","})
    require(3 * len(content) + 80 * n_cells + 400 * content.count(b"\n"))
    lines, delimiter = content.decode().split("\n"), options.delimiter
    for n, line in enumerate(lines):
        if declared := re.fullmatch(r'"?sep=(.)"?', line, re.IGNORECASE):
            delimiter = delimiter or declared[1]
        elif n >= (options.skip or 0) and line.strip():
            if not COMMENT.match(line):
                break
            delimiter = delimiter or (" " if re.match(r"%\s*bip\b", line) else None)  # KONECT
        lines[n] = ""
    options.delimiter = SPELLED_OUT.get(delimiter or "", delimiter)
    return lines


def records(lines: list[str], options: Options) -> Records:
    """The cells of each line that is no comment."""
    delimiter, comments = options.delimiter or ",", []
    for n, line in enumerate(lines):
        if COMMENT.match(line) and (delimiter == " " or delimiter not in line):
            lines[n] = ""
            comments.append(n + 1)
    options.note("comments skipped on lines", comments)
    found, at, spanning = {}, 1, []
    try:
        for row in cut(chain(lines, [END]), delimiter):
            if row == [END]:
                break
            if (text := "".join(row)).strip():
                found[at] = [cell.strip() for cell in row]
            spanning += [f"line {at}"] if "\n" in text else []
            at += 1 + text.count("\n")
        else:
            raise ValueError(f"{spanning[-1]} opens a quotation mark that is never closed")
    except csv.Error:
        raise ValueError(f"line {at} has an enormous cell; is a quotation mark open?") from None
    options.warn(
        "a quoted cell runs over several lines; check for a stray quotation mark", spanning
    )
    if not found:
        raise ValueError("it holds no data")
    return found


def cut(lines: Iterable[str], delimiter: str) -> Iterator[list[str]]:
    """The cells of these lines. A space stands for any run of spaces and tabs."""
    if delimiter == " ":
        lines = (line.replace("\t", " ").strip() for line in lines)
    elif len(delimiter) > 1:
        long, delimiter = delimiter, "\x1f"  # the csv module takes a single character
        lines = (line.replace(long, delimiter) for line in lines)
    return csv.reader((line + "\n" for line in lines), delimiter=delimiter, skipinitialspace=True)


def by_pandas(content: bytes, head: Records, options: Options) -> Table | None:
    """The table, if all of it is like its `head`. Otherwise None, to have each line looked at."""
    mark, (names, body) = options.delimiter or ",", header_and_body(head, options)
    start, top = next(iter(body.items()))
    n_lines = (
        content.count(b"\n") - content[-999:].count(b"\n", len(content[-999:].rstrip())) + 2 - start
    )
    require(2 * len(content) + n_lines * (40 + 16 * len(top) + 30 * sum(map(is_word, top))))
    sep = r"\s+" if mark == " " else mark if len(mark.encode()) == 1 else "\x1f"
    source = content.replace(mark.encode(), b"\x1f") if sep == "\x1f" else content
    how = {"sep": sep, "header": None, "skiprows": start - 1, "skipinitialspace": True}

    def read(**more: Any) -> pd.DataFrame:
        with warnings.catch_warnings(action="ignore"):  # of mixed types
            return pd.read_csv(io.BytesIO(source), na_filter=False, **how, **more)

    def as_typed(n: int) -> Any:
        return read(dtype=str, usecols=[n])[n].values

    frame = read()
    kinds = {n: pd.api.types.infer_dtype(frame[n]) for n in frame}
    numbers = [n for n in frame if frame[n].dtype.kind in "iuf"]
    if mixed := [n for n in frame if n not in numbers and kinds[n] != "string"]:
        frame[mixed] = read(dtype=str, usecols=mixed)
    if frame.shape != (n_lines, len(top)) or frame.iloc[:, len(names) :].ne("").any(axis=None):
        return None
    if "integer" not in kinds.values() or not _has_odd_integers(content, mark):
        numbers = [n for n in numbers if kinds[n] != "integer"]
    lines, again = pd.RangeIndex(start, start + n_lines), {n: partial(as_typed, n) for n in numbers}
    table = table_of(names, (frame[n].values for n in frame), lines, again)
    first, last = table.columns[0], table.columns[-1]
    if last.blank.any() and (
        mark == " " or content.count(mark.encode()) < (n_lines + bool(last.name)) * (len(top) - 1)
    ):
        return None  # pandas fills up short lines
    name, texts = first.name, first.coded[1] if first.cells.dtype.kind == "O" else ()
    return None if any(x[:1] in "#%" or x == name for x in texts) else table


def _has_odd_integers(content: bytes, delimiter: str) -> bool:
    """Whether any cell starts like 007, +7 or -0, as no integer is printed."""
    minus_zero = b"-" in content and re.search(rb"-0(?<![\w.]-0)(?!\.)", content)
    if minus_zero or re.match(rb"[0+]\d", content):
        return True
    codes, starts = np.frombuffer(content, np.uint8), list(f'\n"\t {delimiter}'.encode())
    for at in range(0, len(codes), 2**18):
        part = codes[at : at + 2**18 + 2]
        digit, first = part - ord("0") < 10, part[1:-1]
        odd = ((first == ord("0")) | (first == ord("+"))) & digit[2:] & ~digit[:-2]
        if odd.any() and np.isin(part[:-2][odd], starts).any():
            return True
    return False
