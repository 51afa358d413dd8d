import sys

import pandas as pd
import pytest

import bplp
from bplp.cli import main


@pytest.fixture
def run(capsys):
    def run(*args):
        try:
            status = main([str(arg) for arg in args])
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run


@pytest.fixture
def at_terminal(run, monkeypatch):
    """`run`, with both streams on a terminal of 80 columns."""

    def at_terminal(*args):
        monkeypatch.setenv("COLUMNS", "80")
        for stream in (sys.stdout, sys.stderr):
            monkeypatch.setattr(stream, "isatty", lambda: True)
        return run(*args)

    return at_terminal


@pytest.fixture
def years(women):
    """A panel in which the Southern Women gain links from year to year."""
    earlier = bplp.split(women, 0.1)[0]
    return {"2019": bplp.split(earlier, 0.1)[0], "2020": earlier, "2021": women}


@pytest.fixture(params=["column", "folder"])
def panel_args(request, years, write):
    """The arguments that name `years`, as a file with a column of them or as dated files."""
    edges = {year: net.to_edges() for year, net in years.items()}
    if request.param == "column":
        table = pd.concat([part.assign(year=year) for year, part in edges.items()])
        return [write(table.to_csv(index=False)), "--time", "year"]
    paths = [write(part.to_csv(index=False), f"women {year}.csv") for year, part in edges.items()]
    return [paths[0].parent]
