"""DataFrames, and the files that are read as one: Parquet and JSON records."""

import io
import json
import re
from typing import Any

import numpy as np
import pandas as pd

from bplp.engine.matrices import Array
from bplp.io.formats.table import Table, table_of
from bplp.io.formats.values import as_text

JSON = re.compile(rb'\s*(\[\s*[\[{]|\{\s*"[^"]*"\s*:)')


def from_frame(frame: pd.DataFrame) -> Table:
    """A DataFrame as its file would be, with its index unless that only counts the lines."""
    if frame.empty:
        raise ValueError("it holds no data")
    index, unnamed = frame.index, frame.columns.equals(pd.RangeIndex(frame.shape[1]))
    parts = [index.get_level_values(n) for n in range(index.nlevels)]
    if index.name is None and index.dtype.kind == "i" and index.equals(pd.RangeIndex(len(index))):
        parts = []
    headings = [x if isinstance(x, tuple) else [x] for x in frame.columns]
    names = ["" if unnamed and not parts else " ".join(map(as_text, x)).strip() for x in headings]
    names = [as_text(part.name) for part in parts] + names
    parts += [values for _, values in frame.items()]
    return table_of(names, map(_cells, parts), pd.RangeIndex(1, len(frame) + 1))


def _cells(values: Any) -> Array:
    gappy_integers = values.dtype.kind in "iu" and values.hasnans  # would be rounded as floats
    if values.dtype.kind in "iuf" and not gappy_integers:
        return values.to_numpy()
    own = values.astype(object).to_numpy()
    if any(isinstance(cell, list | dict | set | np.ndarray) for cell in own[:1000]):
        own = np.array([";".join(map(str, x)) if np.iterable(x) else x for x in own], object)
    return own


def as_frame(data: Any) -> Any:
    """A polars DataFrame as a pandas one, and anything else as it is."""

    def exact(column: Any) -> Array:
        gappy_integers = column.dtype.is_integer() and column.null_count()
        return np.array(column.to_list(), object) if gappy_integers else column.to_numpy()

    is_polars = type(data).__module__.startswith("polars") and hasattr(data, "get_columns")
    return pd.DataFrame({c.name: exact(c) for c in data.get_columns()}) if is_polars else data


def from_parquet(content: bytes) -> pd.DataFrame:
    """A Parquet file, in which a gap turns no integer into a float."""
    try:
        return pd.read_parquet(io.BytesIO(content), dtype_backend="numpy_nullable")
    except ImportError:
        raise ValueError("Parquet needs pyarrow: pip install 'bplp[formats]'") from None


def from_json(content: bytes) -> pd.DataFrame:
    """A list of records, or a record on each line. Integers stay text, and so keep every digit."""
    if lines := content.lstrip().startswith(b"{"):
        content = b"[%b]" % b",".join(line for line in content.splitlines() if line.strip())
    try:
        found = json.loads(content, parse_int=str)
    except json.JSONDecodeError as error:
        near = error.doc[max(0, error.pos - 30) : error.pos + 10]
        raise ValueError(f"this JSON is no list of records ({error.msg}, near {near!r})") from None
    if len(found) > lines and all(isinstance(record, dict) for record in found):
        return pd.json_normalize(found)
    raise ValueError("this is JSON, but not a list of records; save its table as CSV")
