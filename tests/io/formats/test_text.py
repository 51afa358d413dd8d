import re
import warnings

import numpy as np
import pytest

from bplp import read_network
from bplp.io import pipeline
from bplp.io.formats import text

rng = np.random.default_rng(0)
LINES = [f"{i},{a},{w}" for i, a, w in rng.integers([1, 1, 0], [40, 30, 6], (200, 3))]


def outcome(path):
    with warnings.catch_warnings(record=True, action="always") as caught:
        try:
            net = read_network(path)
        except ValueError as error:
            return str(error)
    return net, net.source, [str(warning.message) for warning in caught]


@pytest.mark.parametrize("mark", [",", " ", "::"])
@pytest.mark.parametrize(
    "late",
    [
        *(
            "1,2,3",
            "007,2,3",
            "7,+2,3",
            "1.0,2,3",
            "1e1,2,3",
            "NA,2,1",
            "1,2,0.5",
            "1,2,NULL",
            "Zoë,2,1",
        ),
        *("", "# note", "user,item,rating", "1,2", "1,2,", "1,2,3,4", ",2,3", "1,2,lots", '"1,2,3'),
    ],
)
def test_pandas_reads_a_long_file_as_the_line_reader_does(write, monkeypatch, mark, late):
    lines = ["% ratings", "user,item,rating", *LINES[:150], late, *LINES[150:], "", ""]
    path = write("\n".join(lines).replace(",", mark))
    expected = outcome(path)
    monkeypatch.setattr(text, "HEAD", 300)
    assert outcome(path) == expected


@pytest.mark.parametrize("spelling", [r"\1", r"n\1", r"0\1"])
def test_a_regular_file_is_never_read_line_by_line(write, monkeypatch, spelling):
    path = write("user,item,rating\n" + re.sub(r"(?m)^(\d+)", spelling, "\n".join(LINES)))
    expected = read_network(path)
    monkeypatch.setattr(text, "HEAD", 300)
    monkeypatch.setattr(pipeline, "from_records", None)
    assert read_network(path) == expected


def test_what_would_not_fit_in_memory_is_refused(write, monkeypatch):
    path = write("user,item,rating\n" + "\n".join(LINES * 500))
    for gigabytes in ("0.001", "0.006"):
        monkeypatch.setenv("BPLP_MEMORY_GB", gigabytes)
        with pytest.raises(ValueError, match="net.csv: reading it would need.*BPLP_MEMORY_GB"):
            read_network(path)
