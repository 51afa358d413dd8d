import re

import pandas as pd
import pytest
from commands import MEADOW, WOMEN, table_of

import bplp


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
    assert "in this one network" in err


def test_compare_on_a_later_file(run, write, women):
    train, probe = bplp.split(women, 0.2)
    known = write(train.to_edges().to_csv(index=False))
    later = write(women.to_edges().to_csv(index=False) + "A Stranger,E1\n", "later.csv")
    status, out, err = run("compare", known, "--probe", later)
    assert status == 0 and "18 new, 71 already known, 1 dropped" in err and "no interval" in err
    expected = bplp.evaluate(train, probe)["auc"]
    assert table_of(out)["auc"].tolist() == pytest.approx(expected.tolist())


def test_compare_a_folder_skips_what_it_must_and_pairs_by_network(run, write):
    write(MEADOW.read_bytes(), "meadow.csv")
    write("user,item\na,x\nb,y\n", "tiny.csv")
    write(b"PK\x03\x04 cut short", "broken.xlsx")
    folder = write(WOMEN.read_bytes(), "women.csv").parent
    status, out, err = run("compare", folder, "--method", "bicm,cra", "--against", "bicm")
    assert (
        status == 0 and "broken.xlsx" in err and "skipped tiny" in err and "over 2 networks" in err
    )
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


def test_drop_empty_and_the_metrics_at_k(run):
    names = ["hit@3", "precision@3"]
    _, out, err = run("compare", MEADOW, "--drop-empty", "--metric", ",".join(names))
    expected = bplp.compare(bplp.read_network(MEADOW), metrics=names, drop_empty=True)
    expected = bplp.summarize(expected)[names].to_numpy()
    assert table_of(out)[names].to_numpy() == pytest.approx(expected)
    assert "in their top 3" in err and "left out" in err


def test_the_splits_that_cannot_be_measured_are_counted(run, write):
    path = write("bee,plant\na,x\na,y\nb,x\nb,y\nc,z\n")
    results = bplp.compare(bplp.read_network(path), fraction=0.4, drop_empty=True)
    err = run("compare", path, "--fraction", 0.4, "--drop-empty")[2]
    assert f"nothing to measure in {10 - results['repeat'].nunique()} of the splits" in err


def test_a_terminal_gets_the_best_first_and_no_winner_is_named(run, at_terminal):
    saved = table_of(run("compare", MEADOW)[1]).sort_values(
        "precision", ascending=False, kind="stable"
    )
    _, out, err = at_terminal("compare", MEADOW)
    heading, *lines = map(str.split, out.splitlines())
    assert heading == "method precision auc lift difference low high".split()
    assert [line[:2] for line in lines] == [
        [m, f"{p:.3f}"] for m, p in zip(saved["method"], saved["precision"])
    ]
    assert not re.search("winner|leads", err) and "bplp assess" in err
    assert "accuracy" in at_terminal("compare", MEADOW, "--metric", "accuracy")[1]


def test_a_terminal_calls_the_files_of_a_folder_networks(at_terminal, write):
    write(MEADOW.read_bytes(), "meadow.csv")
    folder = write(WOMEN.read_bytes(), "women.csv").parent
    _, out, err = at_terminal("compare", folder, "--method", "cosine,cra", "--repeats", 2)
    assert [line.split()[:2] for line in out.splitlines()[:3]] == [
        ["network", "method"],
        ["meadow", "cra"],
        ["meadow", "cosine"],
    ]
    assert "lift minus that of cra" in err and "period " not in out + err
