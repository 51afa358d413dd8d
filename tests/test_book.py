"""What the book does to a notebook. Its links and pages are checked by building it."""

import runpy
from pathlib import Path

import nbformat
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

BUILD = Path(__file__).parents[1] / "book" / "build.py"


def test_a_page_offers_its_notebook_and_has_no_cell_that_needs_a_kernel(tmp_path):
    path = tmp_path / "01_coins.ipynb"
    cells = [
        new_markdown_cell("# Coins\n\nWhy?"),
        new_code_cell("draw()"),
        new_code_cell("plots.interact(draw)", metadata={"tags": ["slider"]}),
        new_code_cell("# Try it here"),
        new_markdown_cell("Because."),
    ]
    nbformat.write(new_notebook(cells=cells), path)
    runpy.run_path(str(BUILD))["for_reading"](path)
    first, *rest = (cell.source for cell in nbformat.read(path, 4).cells)
    assert first.startswith("# Coins\n") and first.endswith("\nWhy?")
    assert '<a href="01_coins.ipynb" download>' in first
    assert rest == ["draw()", "Because."]
