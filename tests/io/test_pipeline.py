import json

import networkx as nx
import numpy as np
import openpyxl
import pandas as pd
import pytest

from bplp import Network, read_network, read_panel

EDGES = pd.DataFrame({"user": [*"aabb"], "item": [*"pqpq"], "weight": [5, 4, 0, 2]})
NET = Network([[1, 1], [0, 1]], "ab", "pq")
STRONG = Network([[1, 1], [0, 0]], "ab", "pq")
MARKET = "%%MatrixMarket matrix coordinate real general\n2 2 3\n1 1 5\n1 2 4\n2 2 2"


def graph():
    found = nx.Graph()
    found.add_nodes_from("ab", bipartite=0)
    found.add_nodes_from("pq", bipartite=1)
    found.add_weighted_edges_from(EDGES.to_numpy().tolist())
    return found


WRITERS = {
    "csv": lambda path: EDGES.to_csv(path),
    "matrix": lambda path: EDGES.pivot(index="user", columns="item", values="weight").to_csv(path),
    "json": lambda path: EDGES.to_json(path, orient="records"),
    "json lines": lambda path: EDGES.to_json(path, orient="records", lines=True),
    "parquet": lambda path: pytest.importorskip("pyarrow") and EDGES.to_parquet(path),
    "graphml": lambda path: nx.write_graphml(graph(), path),
    "gml": lambda path: nx.write_gml(graph(), path),
    "gexf": lambda path: nx.write_gexf(graph(), path),
}


@pytest.mark.parametrize("kind", WRITERS)
def test_the_content_tells_the_format_and_min_weight_holds_in_each(tmp_path, kind):
    WRITERS[kind](path := tmp_path / "net.dat")
    assert read_network(path) == NET
    assert read_network(path, min_weight=4) == STRONG


def test_a_blank_is_no_link_whatever_min_weight_is(write):
    assert read_network(write(",p,q\na,-1,0\nb,,3"), min_weight=-2) == NET


@pytest.mark.parametrize("shared", ["pq", "aq"])
def test_a_saved_graph_keeps_its_labels(tmp_path, shared):
    nx.write_graphml((net := Network(NET.matrix, "ab", shared)).to_networkx(), tmp_path / "g")
    assert read_network(tmp_path / "g") == net


def test_parquet_without_pyarrow_names_the_extra(write, monkeypatch):
    def absent(*_, **__):
        raise ImportError

    monkeypatch.setattr(pd, "read_parquet", absent)
    with pytest.raises(ValueError, match=r"bplp\[formats\]"):
        read_network(write(b"PAR1...PAR1"))


@pytest.mark.parametrize(
    ("content", "name"),
    [
        (json.dumps({"nodes": [], "links": []}), "JSON"),
        ('[{"a": 1, "b": 2},]', "JSON is no list of records .*near"),
        ("@relation a\n@attribute b\n@data\n1,2", "ARFF"),
        ("<!DOCTYPE html>\n<p>a, b</p>", "HTML"),
        ("version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 9", "Git LFS"),
        ("<graphml><graph>", "graphml"),
    ],
)
def test_other_formats_are_refused_by_name(write, content, name):
    with pytest.raises(ValueError, match=name):
        read_network(write(content))


@pytest.mark.parametrize(
    ("content", "options"),
    [
        (",p,q\na,1,1\nb,0,1", {"dropna": True}),
        ("user,item\na,p", {"sheet": 0}),
        ("user,item\na,p", {"split": ";"}),
        ("user,item,n\na,p,1", {"layout": "edges", "drop_columns": "n"}),
        ("user,item,n\na,p,1", {"weight": False, "min_weight": 2}),
        ("a p q\nb q", {"layout": "adjacency", "min_weight": 2}),
    ],
)
def test_an_argument_that_cannot_be_followed_is_an_error(write, content, options):
    with pytest.raises(ValueError, match=f"{list(options)[-1]}= does not apply"):
        read_network(write(content), **options)


@pytest.mark.parametrize(
    ("content", "options"),
    [
        (",p,q\na,1,1\nb,0,1", {"layout": "matrix", "weight": False}),
        ("user,item\na,p\na,q\nb,q", {"layout": "edges", "row_labels": True}),
        ("a p q\nb q", {"layout": "adjacency", "row": 0}),
        (MARKET, {"header": False}),
        (EDGES, {"delimiter": ","}),
    ],
)
def test_a_needless_argument_is_a_warning(write, content, options):
    with pytest.warns(UserWarning, match=f"{list(options)[-1]}= does not apply"):
        net = read_network(write(content) if isinstance(content, str) else content, **options)
    assert net.matrix.toarray().tolist() == [[1, 1], [0, 1]]


def test_without_guessing_the_defaults_hold(write):
    path = write("a,p,0\na,p,0\nb,q,0\nTotal,q,1")
    assert read_network(path, "edges", guess=False).to_edges().values.tolist() == [
        ["b", "q"],
        ["Total", "q"],
    ]
    with pytest.raises(ValueError, match="guess=False, give layout="):
        read_network(path, guess=False)
    with pytest.raises(ValueError, match="guess=False, give time="):
        read_panel(path, layout="edges", guess=False)
    with pytest.raises(ValueError, match="no row 'Sum' for drop_rows="):
        read_network(path, "edges", drop_rows="Sum", guess=False)


def test_numpy_and_pandas_arguments_give_a_call_that_can_be_pasted():
    frame = EDGES.pivot(index="user", columns="item", values="weight")
    net = read_network(frame, column=frame.columns, min_weight=np.float64(4))
    assert "column=['p', 'q'], min_weight=4.0" in net.source and net == STRONG


def test_min_weight_needs_weights_and_a_panel_needs_periods(write):
    with pytest.raises(ValueError, match="min_weight= needs"):
        read_network(EDGES[["user", "item"]], min_weight=2)
    with pytest.raises(ValueError, match="no time column"):
        read_panel(write(MARKET))


def test_styling_far_past_the_data_does_not_count(tmp_path):
    book = openpyxl.Workbook()
    for row in [list(EDGES), *EDGES.to_numpy().tolist()]:
        book.active.append(row)
    book.active["XFD50000"].font = openpyxl.styles.Font(bold=True)
    book.save(tmp_path / "styled.xlsx")
    assert read_network(tmp_path / "styled.xlsx", max_megabytes=0.1) == NET
