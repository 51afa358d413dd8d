import pickle

import numpy as np
import pandas as pd
import pytest

import bplp  # noqa: F401 (the complete calls name it)
from bplp import Network, read_network, read_panel
from bplp.reading import read_folder

NET = Network([[1, 1], [0, 1]], ["1", "2"], "pq")
EDGES = pd.DataFrame({"user": [1, 1, 2, 2], "item": [*"pqpq"], "rating": [5, 4, 0, 2.5]})


@pytest.mark.filterwarnings("ignore:.*this reading is a guess")
@pytest.mark.parametrize(
    "frame",
    [
        EDGES,
        EDGES.set_axis([7, 3, 9, 4]),
        EDGES.set_axis(range(3), axis=1),
        EDGES.set_index("user"),
        EDGES.set_index(["user", "item"]),
        EDGES.astype({"user": float, "item": "category"}),
        EDGES.convert_dtypes(),
        EDGES.pivot(index="user", columns="item", values="rating"),
        EDGES.pivot(index="user", columns="item", values="rating").replace(0, np.nan),
        pd.DataFrame({"user": [1, 2], "items": [["p", "q"], ["q"]]}),
    ],
)
def test_a_frame_is_read_as_its_file_would_be_and_is_not_changed(frame):
    before = frame.copy()
    assert read_network(frame) == NET
    assert frame.equals(before)


def test_a_polars_frame():
    polars = pytest.importorskip("polars")
    frame = polars.DataFrame(EDGES.assign(year=2020).to_dict("list"))
    assert read_panel(frame) == {"2020": NET}


def test_a_crosstab_loses_its_margins():
    lines = pd.DataFrame({"bee": [*"aabbccc"], "plant": [*"pqqrpqr"]})
    with pytest.warns(UserWarning, match="totals.*'All'"):
        net = read_network(pd.crosstab(lines.bee, lines.plant, margins=True))
    assert net == read_network(lines)


def test_only_a_path_or_a_frame_is_read():
    with pytest.raises(TypeError, match="a path or a DataFrame"):
        read_network([[1, 0]])


@pytest.mark.parametrize(
    ("stems", "keys"),
    [
        (["meadow", "forest 2"], ["forest 2", "meadow"]),
        (["web_Dec_2023", "web_Jan_2024"], ["2023-12", "2024-01"]),
        (["wave_9", "wave_10"], ["9", "10"]),
    ],
)
def test_a_folder_is_a_panel_only_if_its_files_are_dated(tmp_path, stems, keys):
    for stem in stems:
        EDGES.to_csv(tmp_path / f"{stem}.csv")
    assert list(read_folder(tmp_path).items()) == [(key, NET) for key in keys]


def test_an_unreadable_file_loses_none_of_the_others(tmp_path, write):
    write("nothing", "broken.csv")
    with pytest.warns(UserWarning, match="broken.csv"), pytest.raises(ValueError, match="no file"):
        read_folder(tmp_path)
    EDGES.to_csv(tmp_path / "meadow.csv")
    with pytest.warns(UserWarning, match="left out broken.csv: .*one column"):
        assert read_folder(tmp_path) == {"meadow": NET}


@pytest.mark.parametrize("scale", [1, -1, 1000])
def test_numbered_nodes_stay_in_order_of_appearance(scale):
    frame = pd.DataFrame(np.random.default_rng(0).integers([0, 30], [30, 60], (90, 2)) * scale)
    net = read_network(frame.set_axis(["user", "item"], axis=1))
    assert net == Network.from_edges(frame.map("{}".format).to_numpy())


@pytest.fixture
def webs(tmp_path):
    names, rng = [f"M_PL_{k:03}" for k in range(6)], np.random.default_rng(0)
    for name in names:
        web = pd.DataFrame(1 * (rng.random((12, 20)) < 0.3)).add_prefix("b").add_prefix("p", axis=0)
        web.to_csv(tmp_path / f"{name}.csv")
    return names


@pytest.mark.parametrize("ending", ["", ".csv"])
@pytest.mark.parametrize("more", [{}, {"Locality": [*"ABCABC"], "Latitude": np.arange(6) / 7}])
def test_a_table_about_the_webs_is_no_web(tmp_path, webs, ending, more):
    about = {"ID": [name + ending for name in webs], "Reference": [*"xxyyzz"], **more}
    pd.DataFrame(about).to_csv(tmp_path / "references.csv", index=False)
    with pytest.warns(UserWarning, match="left out references.csv"):
        assert len(read_folder(tmp_path)) == len(webs)


def test_each_file_of_a_folder_that_is_not_plain_is_named(tmp_path, webs):
    for name in ("bog", "fen"):
        EDGES.assign(site=name).to_csv(tmp_path / f"{name}.csv")
    with pytest.warns(UserWarning) as caught:
        found = read_folder(tmp_path)
    assert [str(warning.message)[:32] for warning in caught] == [
        f"{name}.csv: this reading is a guess" for name in ("bog", "fen")
    ]
    assert all(eval(net.source.splitlines()[-1]) == net for net in found.values())


def test_a_network_that_was_read_can_be_pickled():
    net = read_network(EDGES)
    assert pickle.loads(pickle.dumps(net)).source == net.source
