"""The last section of notebook 06, on made-up files in the layout of the Venezuelan banks."""

from pathlib import Path

import matplotlib.pyplot as plt
import nbformat
import numpy as np

NOTEBOOK = Path(__file__).parents[1] / "notebooks" / "06_banks.ipynb"


def test_the_papers_experiment_runs_on_a_readers_own_files(tmp_path, monkeypatch, capsys):
    """Two groups with equal degrees: quadrangles find every hidden link, and degrees cannot."""
    amounts = 250 * np.kron(np.eye(2, dtype=int), np.ones((10, 6), dtype=int))
    for month in ("200511", "200512", "200601"):
        lines = [f"B{i};Class{a};{x};{month}\n" for (i, a), x in np.ndenumerate(amounts)]
        text = "ID;Feature;weight;time\n" + "".join(lines)
        (tmp_path / f"banks_asset_{month}.txt").write_text(text, "utf-8")
    code = [cell.source for cell in nbformat.read(NOTEBOOK, 4).cells if cell.cell_type == "code"]
    (counting,) = (cell for cell in code if cell.startswith("def places"))
    assert code[-2] == "VENEZUELAN_FOLDER = None"

    plt.switch_backend("agg")
    plt.close("all")
    monkeypatch.setattr(plt, "show", lambda: None)
    names = {"VENEZUELAN_FOLDER": str(tmp_path)}
    for cell in (code[0], counting.split("\n\n\n")[0], code[-1]):
        exec(cell, names)
    figures = len(plt.get_fignums())
    plt.close("all")

    precision = names["by_month"]["precision"].unstack()
    assert precision.index.tolist() == ["2005-11", "2005-12", "2006-01"]
    assert (precision["cra"] == 1).all() and (precision["bicm"] < 0.1).all()
    printed = [line.split() for line in capsys.readouterr().out.splitlines()]
    ranges, places = (line[1:] for line in printed if line[0] == "precision")
    assert ranges[:2] == ["0.3875", "0.7818"] and float(ranges[-1]) == 1
    assert places[0] == "0" and sum(map(int, places)) == 3
    assert figures == 3
