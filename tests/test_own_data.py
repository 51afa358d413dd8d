"""Notebooks 06 and 07 on files that a reader brings, made up so that the truth is known."""

from pathlib import Path

import matplotlib.pyplot as plt
import nbformat
import numpy as np
import pandas as pd
import pytest
from reference import heavy_tailed

import bplp

NOTEBOOKS = Path(__file__).parents[1] / "notebooks"
TEMPLATE = "07_your_own_data.ipynb"


def with_settings(name, **settings):
    """A notebook with some of its settings changed, and without 07's lesson, which uses none."""
    notebook = nbformat.read(NOTEBOOKS / name, 4)
    if name == TEMPLATE:
        own = next(n for n, c in enumerate(notebook.cells) if "## Your own network" in c.source)
        del notebook.cells[3:own]
    first = next(cell for cell in notebook.cells if cell.cell_type == "code")
    for setting, value in settings.items():
        assert f"{setting} = " in first.source
        first.source += f"\n{setting} = {value!r}"
    return notebook


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """What a notebook prints, on one line. It runs here, which is quicker than in a kernel."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(plt, "show", lambda: plt.close("all"))

    def run(name=TEMPLATE, **settings):
        names = {}
        for cell in with_settings(name, **settings).cells:
            if cell.cell_type == "code":
                exec(cell.source, names)
        print(names.get("report"))
        return " ".join(capsys.readouterr().out.split())

    return run


@pytest.fixture
def growing(tmp_path):
    """A panel of three years, in which busy nodes gain most of the new links."""
    links = bplp.Network(heavy_tailed(40, 30, scale=4)).to_edges()
    born = np.random.default_rng(0).choice([2021, 2022, 2023], len(links), p=[0.6, 0.2, 0.2])
    table = pd.concat(links[born <= year].assign(year=year) for year in (2021, 2022, 2023))
    table.to_csv(tmp_path / "panel.csv", index=False)
    return table["year"].value_counts()


def test_a_file_of_ones_own_is_read_as_told_and_its_report_saved(women, run):
    women.to_edges().to_csv("mine.csv", index=False)
    said = run(PATH="mine.csv", READ_OPTIONS={"row": 1, "column": 0}, TOP=3)
    assert "14 rows" in said and "The list is worth checking" in said
    assert len(pd.read_excel("output/mine_report.xlsx")) == 3
    assert Path("output/mine_report.html").exists()


@pytest.mark.parametrize(("period", "year"), [(2022, 2022), ("last", 2023)])
def test_one_period_of_a_panel_is_studied_and_forecast(period, year, growing, run):
    said = run(PATH="panel.csv", PERIOD=period)
    assert f"{growing[year]} links" in said and f"Period: {year}" in said
    assert "foresee new links? Yes." in said


def test_a_missing_file_and_a_missing_period_are_named(growing, run):
    with pytest.raises(FileNotFoundError, match=r"nowhere\.csv"):
        run(PATH="nowhere.csv")
    with pytest.raises(ValueError, match="no period 1999.*2021"):
        run(PATH="panel.csv", PERIOD=1999)


def test_the_bank_study_runs_on_made_up_files_in_the_venezuelan_layout(run, tmp_path):
    for n, month in enumerate(pd.period_range("2005-06", periods=14, freq="M").strftime("%Y%m")):
        holdings = pd.DataFrame(heavy_tailed(20 + n % 2, 8, scale=8, seed=n)).stack()
        lines = [f"B{i};Class{a};{amount};{month}\n" for (i, a), amount in holdings.items()]
        Path(f"banks_asset_{month}.txt").write_text("ID;Feature;weight;time\n" + "".join(lines))
    said = run("06_banks.ipynb", VENEZUELAN_FOLDER=str(tmp_path))
    assert "14 months, 2005-06 to 2006-07" in said and "2 forecasts" in said
