"""The cells of an xlsx workbook, as the text that the spreadsheet shows."""

import io
import re
import warnings
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from bplp.io.formats.files import require
from bplp.io.formats.records import Records
from bplp.io.formats.values import UNSAVED, as_text
from bplp.io.options import Name, Options

FAULTS = (LookupError, TypeError, OSError, SyntaxError, zipfile.BadZipFile, zlib.error)
SAVE_AGAIN = "open it in a spreadsheet and save it as an ordinary .xlsx"


def corners(content: bytes, options: Options) -> dict[str, list[tuple[Any, ...]]]:
    """The top left cells of each sheet, by its title."""
    with _sheets(content, options, formulas=True) as sheets:
        return {x.title: [*x.iter_rows(max_row=50, max_col=50, values_only=True)] for x in sheets}


def records(content: bytes, options: Options) -> Records:
    """The cells of the sheet that `options` name, or of the first."""
    found: dict[int, dict[int, str]] = {}
    empty, n_cells = set(), 0
    with _sheets(content, options, formulas=False) as sheets:
        for line, n, cell in _cells(sheets, options):
            if cell.value is not None:
                found.setdefault(line, {})[n], n_cells = _text(cell), n_cells + 1
                options.require_size(8 * n_cells)
            elif cell.data_type != "str" and hasattr(cell, "row"):  # in the file, but not ""
                empty.add((line, n))
    if empty and _has_formulas(content):
        with _sheets(content, options, formulas=True) as sheets:
            unsaved = []
            for line, n, cell in _cells(sheets, options):
                if cell.data_type == "f" and (line, n) in empty:
                    formula = getattr(cell.value, "text", cell.value)
                    found.setdefault(line, {})[n] = f"{formula} {UNSAVED}"
                    unsaved.append(cell.coordinate)
        options.warn("cells hold a formula with no saved value", unsaved)
    found = {line: found[line] for line in sorted(found) if any(found[line].values())}
    if not found:
        raise ValueError("it holds no data")
    used = sorted(set().union(*found.values()))
    require(40 * len(found) * len(used))
    return {line: [cells.get(n, "") for n in used] for line, cells in found.items()}


@contextmanager
def _sheets(content: bytes, options: Options, formulas: bool) -> Iterator[list[Any]]:
    """The workbook's sheets, with their formulas or else with the values saved for them."""
    import openpyxl

    try:
        archive = zipfile.ZipFile(io.BytesIO(content))
    except zipfile.BadZipFile:
        raise ValueError("the workbook is damaged; save it again") from None
    options.require_size(sum(member.file_size for member in archive.infolist()))
    try:
        with warnings.catch_warnings(action="ignore"):  # of styles and such, which we do not read
            how = {"read_only": True, "data_only": not formulas}
            sheets = openpyxl.load_workbook(io.BytesIO(content), **how).worksheets
            if not sheets:
                raise ValueError(f"it shows no sheet, as with Strict Open XML; {SAVE_AGAIN}")
            yield sheets
    except FAULTS as error:
        problem = f"not a readable xlsx workbook ({error})"
        raise ValueError(f"{problem}; {SAVE_AGAIN}, or if it is a zip file, unpack it") from None


def _cells(sheets: list[Any], options: Options) -> Iterator[tuple[int, int, Any]]:
    sheet = sheets[_position([sheet.title for sheet in sheets], options.sheet or 0)]
    sheet.reset_dimensions()  # the declared size is often wrong
    for line, row in enumerate(sheet.iter_rows(), 1):
        if line > (options.skip or 0):
            yield from ((line, n, cell) for n, cell in enumerate(row))


def _position(titles: list[str], wanted: Name) -> int:
    for keys in ([title.casefold() for title in titles], [str(n) for n in range(len(titles))]):
        if str(wanted).casefold() in keys:
            return keys.index(str(wanted).casefold())
    raise ValueError(f"no sheet {wanted!r}; the workbook has {titles}")


def _has_formulas(content: bytes) -> bool:
    archive = zipfile.ZipFile(io.BytesIO(content))
    sheets = (archive.read(name) for name in archive.namelist() if "worksheets/" in name)
    return any(re.search(rb"<(\w+:)?f[\s/>]", xml) for xml in sheets)


def _text(cell: Any) -> str:
    padded = cell.data_type == "n" and set(cell.number_format or "") == {"0"}  # 7 shown as 007
    return as_text(cell.value).zfill(len(cell.number_format) if padded else 0)
