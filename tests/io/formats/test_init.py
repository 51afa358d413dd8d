"""Any label survives every format, in a short file and a long one."""

import json

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import bplp
from bplp.io.formats import text

LABELS = {
    "decimals": ["1.1", "1.10", "0101.20", "1.", "1e3", "1000.0", ".5"],
    "padded": ["7", "007", "+7", "70"],
    "negative": ["-1", "-01", "-0", "0"],
    "long": [str(10**18 + n) for n in range(4)],
    "longer": [str(n + k) for n in (2**63, 10**30) for k in range(2)] + ["-1"],
    "truths": ["True", "TRUE", "False", "false"],
    "words": ["NA", "nan", "inf", "Zoë", "a, b", 'say "x"', "2020-01-01", "蜂", "a;b"],
}


def by_networkx(kind):
    def write(frame, path):
        graph = bplp.Network.from_edges(frame, "who", "what").to_networkx()
        names = {node: graph.nodes[node].get("bplp_label", node) for node in graph}
        nx.set_node_attributes(graph, names, "bplp_label")
        getattr(nx, f"write_{kind}")(nx.convert_node_labels_to_integers(graph), path)

    return write


WRITERS = {
    "csv": bplp.write_table,
    "tsv": bplp.write_table,
    "xlsx": bplp.write_table,
    "gz": lambda frame, path: frame.to_csv(path, sep=";", index=False),
    "json": lambda frame, path: frame.to_json(path, orient="records"),
    "parquet": lambda frame, path: frame.to_parquet(path),
    **{kind: by_networkx(kind) for kind in ("graphml", "gexf", "gml")},
}


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("labels", LABELS)
@pytest.mark.parametrize(
    ("kind", "long"), [*((kind, False) for kind in WRITERS), ("csv", True), ("gz", True)]
)
def test_any_label_survives(tmp_path, kind, long, labels):
    """Only text is read another way when it is long. The labels are in its last two columns."""
    rng, n = np.random.default_rng(0), text.HEAD // 8 if long else 60
    own = {name: rng.choice(LABELS[labels], n) for name in ("who", "what")}
    frame = pd.DataFrame({"year": 2020, "month": 1, **own})
    WRITERS[kind](frame, path := tmp_path / f"net.{kind}")
    told = {"row": "who", "column": "what"} if labels == "truths" else {"layout": "edges"}
    assert bplp.read_network(path, **told) == bplp.Network.from_edges(frame, "who", "what")


def test_a_padded_label_survives_at_the_very_start_of_a_long_file(write):
    lines = "".join(f"{n % 50 + 1},{n % 31 + 1}\n" for n in range(text.HEAD // 4))
    assert bplp.read_network(write("007,1\n" + lines)).rows[0] == "007"


@pytest.mark.parametrize("kind", ["json", "json lines", "parquet", "polars", "Int64"])
def test_one_gap_merges_no_long_ids(write, tmp_path, kind):
    polars = pytest.importorskip("polars")
    lines = [{"user": None, "item": "i0"}]
    lines += [{"user": 10**18 + k % 4, "item": f"i{k % 5}"} for k in range(40)]
    (frame := polars.DataFrame(lines)).write_parquet(tmp_path / "net.parquet")
    source = {
        "json": write(json.dumps(lines), "net.json"),
        "json lines": write("\n".join(map(json.dumps, lines)), "net.jsonl"),
        "parquet": tmp_path / "net.parquet",
        "polars": frame,
        "Int64": pd.DataFrame(lines, dtype=object).astype({"user": "Int64"}),
    }[kind]
    assert list(bplp.read_network(source, dropna=True).rows) == LABELS["long"]


def test_ids_that_pandas_has_rounded_already_are_a_warning():
    frame = pd.DataFrame({"user": [1e18 + 1, 1e18 + 2], "item": ["p", "q"]})
    with pytest.warns(UserWarning, match="'user' .* may have merged"):
        bplp.read_network(frame)
