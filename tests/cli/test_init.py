import io
import shlex
import sys

import numpy as np
import pandas as pd
import pytest

import bplp
from bplp import methods, similarity
from bplp.cli import arguments
from bplp.datasets import DATA

WOMEN, MEADOW = DATA / "davis" / "edges.csv", DATA / "memmott" / "M_PL_017.csv"


def table_of(out):
    return pd.read_csv(io.StringIO(out))


def test_reproduce_on_movielens_fails_for_the_one_row_that_drifts(run, monkeypatch):
    monkeypatch.setitem(methods.METHODS, "ra", methods.index(similarity.aa))
    status, out, err = run("reproduce")
    assert (status, err) == (1, "bplp: error: not within tolerance of Table II: ra\n")
    assert (out.count(" reproduced"), out.count("not reproducible"), out.count("DRIFTED")) == (
        6,
        1,
        1,
    )
    assert "make lab" in out


def test_predict_pipes_csv_and_says_how_it_read(run):
    status, out, err = run("predict", WOMEN, "--method", "CRA", "--top", 3)
    assert status == 0
    expected = bplp.predict(bplp.read_network(WOMEN), "cra", 3)
    pd.testing.assert_frame_equal(table_of(out), expected)
    assert "89 links" in err and "an edge list" in err and "rows from 'woman'" in err


def test_a_terminal_gets_a_table_without_control_characters(run, write, monkeypatch):
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    _, out, _ = run("predict", write("user,item\na\x1b[2J,x\nb,y\n"))
    assert out.split()[:4] == ["row", "column", "score", r"a\x1b[2J"]


def test_auto_and_chance(run):
    _, out, err = run("predict", MEADOW, "--method", "auto", "--calibrate")
    table = table_of(out)
    assert table["chance"].between(0, 1).all()
    assert f"auto picked {table['picked'][0]}" in err


def test_compare_a_panel(run, tmp_path):
    edges = pd.read_csv(WOMEN)
    pd.concat([edges.assign(year=2020), edges.assign(year=2021)]).to_csv(
        tmp_path / "p.csv", index=False
    )
    _, out, _ = run(
        "compare",
        tmp_path / "p.csv",
        "--time",
        "year",
        "--method",
        "cra,cosine",
        "--top",
        1,
        "--seed",
        3,
    )
    table = table_of(out)
    assert table[["period", "method"]].to_numpy().tolist() == [[2020, "cra"], [2021, "cra"]]
    assert table["auc"][0] == pytest.approx(
        bplp.compare(bplp.read_network(WOMEN), "cra", seed=3)["auc"].mean()
    )


def test_a_warning_is_one_line_and_a_formula_stays_text(run, write):
    _, out, err = run("predict", write("user,item\n=1+1,x\nb,X\n"))
    assert out.splitlines()[1].startswith("'=1+1,X,")
    assert err.startswith("warning: column labels that differ only in case")


@pytest.mark.parametrize(
    ("args", "message"),
    [
        ([], "required"),
        (["predict", "absent.csv"], "absent.csv: No such file"),
        (["predict", DATA], "folder"),
        (["predict", WOMEN, "--top", "many"], "invalid int"),
        (["predict", WOMEN, "--row", "man"], "no column 'man'"),
        (["predict", WOMEN, "--method", "katz"], "unknown method"),
        (["predict", WOMEN, "--missing-fraction", "2"], "between 0 and 1"),
        (["predict", WOMEN, "--max-megabytes", "0.0001"], "raise --max-megabytes"),
        (["predict", WOMEN, "-o", "absent/out.csv"], "folder that exists"),
        (["compare", WOMEN, "--fraction", "10"], "between 0 and 1"),
        (["compare", WOMEN, "--seed", "-1"], "seed"),
        (["predict", WOMEN, "--missing-fraction", "0.2"], "does not apply without --calibrate"),
        (["predict", WOMEN, "--min-weight", "2"], "--min-weight"),
        (["predict", WOMEN, "--sheet", "1"], "--sheet"),
        (["predict", WOMEN, "--time", "year"], "--time does not apply"),
        (["compare", WOMEN, "--no-dayfirst"], "--dayfirst does not apply"),
        (["compare", WOMEN, "--overall"], "--overall does not apply"),
        (["compare", WOMEN, "--probe", MEADOW, "--repeats", "10"], "--repeats does not apply"),
        (["compare", WOMEN, "--probe", MEADOW, "-o", MEADOW], "is the input"),
        (["compare", WOMEN, "--against", "probs"], "not among the methods"),
        (["project", WOMEN, "--alpha", "5"], "--alpha must"),
        (["project", WOMEN, "--seed", "1"], "unrecognized"),
        (["course", WOMEN], "is a file"),
        (["reproduce", "--data", WOMEN], "not MovieLens"),
    ],
)
def test_a_mistake_is_one_line(run, args, message):
    status, out, err = run(*args)
    assert status != 0 and out == ""
    assert err.count("\n") == 1 and message in err


def test_neither_the_input_nor_an_old_output_is_lost(run, write):
    source, old = write(WOMEN.read_text()), write("precious", "out.csv")
    alias = source.with_name("alias.csv")
    alias.hardlink_to(source)
    assert run("predict", source, "-o", alias)[0] == run("predict", source, "-o", source)[0] == 1
    assert run("predict", source, "--method", "katz", "-o", old)[0] == 1
    assert (source.read_text(), old.read_text()) == (WOMEN.read_text(), "precious")
    assert run("predict", source, "-o", old)[:2] == (0, "")
    assert len(pd.read_csv(old)) == 20


def test_the_examples_in_the_help_parse(run):
    examples = [x for x in run("--help")[1].splitlines() if x.startswith("  bplp ")]
    commands = {arguments.parser().parse_args(shlex.split(x)[1:]).command for x in examples}
    assert commands == {"course", "reproduce", "predict", "compare", "project"}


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


def test_compare_keeps_the_released_columns_in_place_and_adds_to_them(run):
    _, out, err = run("compare", MEADOW, "--against", "PA")
    table = table_of(out)
    assert " ".join(table) == (
        "method precision precision_sd accuracy accuracy_sd auc auc_sd "
        "lift lift_sd difference low high against metric"
    )
    assert tuple(table["method"]) == bplp.PAPER_METHODS
    gaps = bplp.differences(bplp.compare(bplp.read_network(MEADOW)), "pa")
    assert table[list(gaps)].to_numpy() == pytest.approx(gaps.to_numpy())
    assert "choice of split on this one network" in err


def test_compare_on_a_later_file(run, write, women):
    train, probe = bplp.split(women, 0.2)
    known = write(train.to_edges().to_csv(index=False))
    later = write(women.to_edges().to_csv(index=False) + "A Stranger,E1\n", "later.csv")
    status, out, err = run("compare", known, "--probe", later)
    assert status == 0 and "18 new, 71 already known, 1 dropped" in err and "no winner" in err
    expected = bplp.evaluate(train, probe)["auc"]
    assert table_of(out)["auc"].tolist() == pytest.approx(expected.tolist())


def test_compare_a_folder_skips_what_it_must_and_pairs_by_network(run, write):
    write(MEADOW.read_bytes(), "meadow.csv")
    write("user,item\na,x\nb,y\n", "tiny.csv")
    write(b"PK\x03\x04 cut short", "broken.xlsx")
    folder = write(WOMEN.read_bytes(), "women.csv").parent
    status, out, err = run("compare", folder, "--method", "bicm,cra", "--against", "bicm")
    assert status == 0 and "broken.xlsx" in err and "skipped tiny" in err and "2 networks," in err
    lift = table_of(out).pivot(index="period", columns="method", values="lift")
    assert lift.index.tolist() == ["meadow", "women"]
    gaps = (lift["cra"] - lift["bicm"]).to_numpy()
    assert table_of(out)["difference"][1::2].tolist() == pytest.approx(gaps)
    out = run("compare", folder, "--method", "bicm,cra", "--against", "bicm", "--overall")[1]
    reach = 12.7062 * abs(gaps[0] - gaps[1]) / 2  # Student's t with one degree of freedom
    assert table_of(out).loc[1, "high"] == pytest.approx(gaps.mean() + reach, rel=1e-4)


def test_periods_from_two_columns_or_from_file_names(run, write):
    edges = pd.read_csv(WOMEN)
    panel = pd.concat([edges.assign(year=2020, quarter=q) for q in (2, 1)])
    path = write(panel.to_csv(index=False))
    out = run("compare", path, "--time", "year", "--time", "quarter", "--method", "cn")[1]
    assert table_of(out)["period"].tolist() == ["2020-Q1", "2020-Q2"]
    path.unlink()
    for month in ("Jan 2021", "Dec 2020"):
        write(WOMEN.read_bytes(), f"women {month}.csv")
    out = run("compare", path.parent, "--method", "cn")[1]
    assert table_of(out)["period"].tolist() == ["2020-12", "2021-01"]


def test_project(run, write):
    twins = pd.DataFrame(
        np.kron(np.eye(3, dtype=int), np.ones((12, 2), int)), columns=list("uvwxyz")
    )
    path = write(twins.rename("r{}".format).to_csv())
    _, out, err = run("project", path, "--layer", "columns")
    assert table_of(out)[["a", "b"]].sum(axis=1).tolist() == ["uv", "wx", "yz"]
    assert "3 of 15 pairs" in err
    status, out, err = run("project", path, "--layer", "columns", "--alpha", 1e-9)
    assert (status, out) == (0, "a,b,shared,expected,p_value\n") and "No pair" in err
