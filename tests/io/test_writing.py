import io
from datetime import date, datetime
from decimal import Decimal

import numpy as np
import openpyxl
import pandas as pd
import pytest

import bplp
from bplp.io.writing import workbook

LABELS = ["=1+1", "@SUM(A1)", "-2+3", "+x", "007", "-5", "Aloë"]
TABLE = pd.DataFrame({"row": LABELS, "score": -0.5})


def test_csv_holds_no_formula(tmp_path):
    bplp.write_table(TABLE, tmp_path / "out.csv")
    back = pd.read_csv(tmp_path / "out.csv")
    assert back["row"].tolist() == ["'" + label for label in LABELS[:4]] + LABELS[4:]
    assert back["score"].tolist() == [-0.5] * 7


def test_xlsx_keeps_labels_as_text(tmp_path):
    bplp.write_table(TABLE.set_index("row"), tmp_path / "out.xlsx")
    cells = openpyxl.load_workbook(tmp_path / "out.xlsx").active["A"][1:]
    assert [(cell.value, cell.data_type) for cell in cells] == [(label, "s") for label in LABELS]


@pytest.mark.parametrize(
    "labels",
    [
        [10**18 + 1, 10**18 + 2, -(10**15) - 1, 10**15 - 1],
        [2**64 - 1, 2**64 - 2],
        [10**30, 1.5, "1.10"],
        [Decimal("1.10"), Decimal("1.2")],
        [("a", 1), ("a", 2)],
        ["two\nlines", "a\ttab", " padded ", "#N/A", "TRUE", "1e5", "蜂"],
        [date(1850, 1, 2), datetime(2020, 1, 2, 3, 4, 5)],
        pd.to_datetime(["2020-01-01 00:00:00.000001", "2020-01-01 00:00:00.000002"]),
        pd.date_range("2020", periods=2, tz="UTC"),
        pd.period_range("2020", periods=2, freq="Q"),
    ],
)
def test_any_label_survives_a_workbook(labels, tmp_path):
    net = bplp.Network(np.ones((len(labels), 1)), rows=labels)
    bplp.write_table(net.to_edges(), tmp_path / "out.xlsx")
    cells = openpyxl.load_workbook(tmp_path / "out.xlsx").active["A"][1:]
    assert [str(cell.value) for cell in cells] == list(map(str, labels))


@pytest.mark.parametrize(("name", "read"), [("o.csv", pd.read_csv), ("o.xlsx", pd.read_excel)])
@pytest.mark.parametrize("dtype", ["Int64", object, "category"])
def test_a_long_id_survives_beside_a_blank(name, read, dtype, tmp_path):
    ids = pd.Series([10**18 + 1, None], dtype=object).astype(dtype)
    bplp.write_table(pd.DataFrame({"id": ids, "n": 1}), tmp_path / name)
    assert read(tmp_path / name, dtype=str)["id"].fillna("").tolist() == [str(10**18 + 1), ""]


def test_a_workbook_has_a_sheet_for_each_table_and_room_for_each_cell():
    notes = pd.DataFrame({"n": [1, 2], "note": ["a\x00b", "word " * 50]})
    book = openpyxl.load_workbook(io.BytesIO(workbook({"links": TABLE, "notes": notes})))
    assert book.sheetnames == ["links", "notes"]
    assert list(book["links"].values) == [("row", "score"), *((x, -0.5) for x in LABELS)]
    assert len("@SUM(A1)") < book["links"].column_dimensions["A"].width < 15
    assert book["notes"]["B2"].value == r"a\x00b" and book["notes"]["B3"].alignment.wrap_text


def test_a_text_that_a_cell_would_cut_is_refused(tmp_path):
    with pytest.raises(ValueError, match="too long .* CSV"):
        bplp.write_table(pd.DataFrame({"row": ["x" * 40_000]}), tmp_path / "out.xlsx")


@pytest.mark.parametrize("name", ["out.pdf", "out.XLS", "out.csv.gz", "out.json"])
def test_another_ending_gets_csv_and_a_warning(name, tmp_path):
    with pytest.warns(UserWarning, match=f"{name} holds CSV"):
        bplp.write_table(TABLE, tmp_path / name)
    assert (tmp_path / name).read_text("utf-8-sig").startswith("row,score\n")


def test_a_failed_write_leaves_the_old_file(write, monkeypatch):
    path = write("precious")

    def disk_full(self, content):
        self.write_text("half")
        raise OSError("no space left")

    monkeypatch.setattr("pathlib.Path.write_bytes", disk_full)
    with pytest.raises(OSError, match="no space"):
        bplp.write_table(TABLE, path)
    assert [p.read_text() for p in path.parent.iterdir()] == ["precious"]


@pytest.mark.parametrize("shape", [(1_048_576, 1), (1, 16_385)])
def test_what_no_sheet_can_hold_is_refused_and_the_old_file_stays(write, shape):
    path = write("precious", "out.XLSX")
    with pytest.raises(ValueError, match=f"{max(shape):,} .* CSV"):
        bplp.write_table(pd.DataFrame(np.zeros(shape)), path)
    assert path.read_text() == "precious"
