"""The report as a web page, and as a workbook."""

from __future__ import annotations

import os
from importlib.resources import files
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from bplp.io.writing import require_room, workbook, write_atomically
from bplp.report import tables, words

if TYPE_CHECKING:
    from bplp.report import Report

SUFFIXES = (".html", ".htm", ".xlsx")


def require_suffix(path: str | os.PathLike[str]) -> str:
    """The ending of a report's file name, which must be one that `save` knows."""
    if (suffix := Path(path).suffix.lower()) not in SUFFIXES:
        raise ValueError(
            f"cannot save a report as {Path(path).name}: end the name in .html for a page, "
            "or in .xlsx for a workbook"
        )
    return suffix


def save(report: Report, path: str | os.PathLike[str]) -> None:
    """Write the page or the workbook, as the name asks. A file is replaced only on success."""
    if require_suffix(path) == ".xlsx":
        require_room(path, *report.links.shape)
        content = workbook(_sheets(report))
    else:
        content = as_html(report, whole_page=True).encode("utf-8", "backslashreplace")
    write_atomically(Path(path).expanduser(), content)


def as_html(report: Report, whole_page: bool) -> str:
    """A page that needs no other file; or, for a notebook's cell, its text and links alone."""
    import jinja2

    parts: dict[str, Any] = {}
    if whole_page:
        from bplp.report.figures import figures  # matplotlib is slow to import

        parts = {"figures": figures(report), "settings": _settings(report)}
    source = files(__package__).joinpath("page.html.jinja").read_text("utf-8")
    template = jinja2.Template(source, autoescape=True, trim_blocks=True, lstrip_blocks=True)
    return template.render(
        report=report, words=words, tables=tables, whole_page=whole_page, **parts
    )


def _settings(report: Report) -> dict[str, Any]:
    """All that it takes to get the same report again."""
    settings = report.settings
    return {
        "bplp version": settings["version"],
        "seed": settings["seed"],
        "network": words.network(report),
        "method asked for": settings["method"],
        "method that made the list": settings["picked"],
        "top": settings["top"],
        "missing_fraction": settings["missing_fraction"],
        "splits": report.results["repeat"].nunique(),
        "twins": len(report.pattern.random),
        "p_degrees": report.p_degrees,
        "p_pattern": report.p_pattern,
    }


def _sheets(report: Report) -> dict[str, pd.DataFrame]:
    said = {
        "verdict": words.verdict(report),
        "usable": report.usable,
        **words.answers(report),
        "How to read the links": words.about_links(report),
        "For a paper's methods": words.for_a_paper(report),
        **_settings(report),
    }
    rows = [(name, line) for name, value in said.items() for line in _lines(value)]
    return {
        "links": report.links.astype({"row": str, "column": str}),
        "methods": report.methods.reset_index(),
        "settings": pd.DataFrame(rows, columns=["setting", "value"]),
    }


def _lines(value: Any) -> list[Any]:
    return value.split("\n") if isinstance(value, str) else [value]
