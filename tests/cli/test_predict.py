import pandas as pd
import pytest
from commands import MEADOW, WOMEN, table_of

import bplp
from bplp import methods


def test_predict_pipes_csv_and_says_how_it_read(run):
    status, out, err = run("predict", WOMEN, "--method", "CRA", "--top", 3)
    assert status == 0
    expected = bplp.predict(bplp.read_network(WOMEN), "cra", 3)
    pd.testing.assert_frame_equal(table_of(out), expected)
    assert "89 links" in err and "an edge list" in err and "rows from 'woman'" in err


def test_auto_and_chance(run):
    _, out, err = run("predict", MEADOW, "--method", "auto", "--calibrate")
    table = table_of(out)
    assert table["chance"].between(0, 1).all()
    assert f"auto picked {table['picked'][0]}" in err


def test_predict_for_some_nodes(run, women):
    _, out, _ = run("predict", WOMEN, "--for-row", "Flora Price", "--for-row", "Nora Fayette")
    unseen = (women.to_frame().loc[["Flora Price", "Nora Fayette"]] == 0).sum(axis=1)
    assert table_of(out)["row"].value_counts().to_dict() == unseen.to_dict()
    _, out, _ = run("predict", WOMEN, "--for-column", "E8", "--top", 1)
    assert out.splitlines()[1].startswith("Nora Fayette,E8,")


def test_min_weight_keeps_the_links_that_reach_it(run):
    expected = (pd.read_csv(MEADOW, index_col=0) >= 4).sum().sum()
    assert f" {expected} links" in run("predict", MEADOW, "--min-weight", 4)[2]


@pytest.mark.parametrize(
    "flags",
    ["", "--per-row", "--for-column E1 --for-column E8", "--for-column E1 --per-row"],
)
def test_a_list_too_long_for_a_sheet_is_refused_before_the_work(run, flags, tmp_path, monkeypatch):
    command = ["predict", WOMEN, "--top", 1000 if not flags else 7, *flags.split()]
    lines, target = len(table_of(run(*command)[1])), tmp_path / "out.xlsx"
    monkeypatch.setattr("bplp.io.writing.SHEET", (lines, 9))
    assert run(*command, "-o", target)[0] == 0
    monkeypatch.setattr("bplp.io.writing.SHEET", (lines - 1, 9))
    monkeypatch.delattr(bplp, "predict")
    status, _, err = run(*command, "-o", target)
    assert status == 1 and "CSV" in err


def test_the_method_is_named_and_a_score_is_said_to_be_no_chance(run):
    err = run("predict", WOMEN)[2]
    assert f"Ranked by bicm ({methods.MEANINGS['bicm']})" in err
    assert "is not the chance" in err and "bplp assess" in err


@pytest.mark.parametrize("path", [WOMEN, MEADOW])
def test_calibrate_is_advised_only_where_it_works(run, path):
    advised = "add --calibrate" in run("predict", path)[2]
    assert advised == (run("predict", path, "--calibrate")[0] == 0)
