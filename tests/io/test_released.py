"""Whatever a release read rightly is still read the same.

Each line of released.jsonl is a call, the releases that got it right, and a digest of the labels
and links that they gave. A text is the file's bytes as Latin-1. Add lines, and never change one.
"""

import hashlib
import json
from pathlib import Path

import pytest

import bplp

HERE = Path(__file__).parent
CALLS = [json.loads(line) for line in (HERE / "released.jsonl").read_text().splitlines()]


def digest(networks):
    parts = {
        period: [list(net.rows), list(net.columns), sorted(zip(*net.matrix.nonzero()))]
        for period, net in networks.items()
    }
    return hashlib.sha256(json.dumps(parts, default=int).encode()).hexdigest()[:10]


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("call", CALLS, ids=range(1, len(CALLS) + 1))
def test_a_released_reading_stays_and_its_complete_call_repeats_it(write, call):
    path = (
        HERE / "cases" / call["case"] if "case" in call else write(call["text"].encode("latin-1"))
    )
    read = bplp.read_panel if call.get("panel") else bplp.read_network
    found = read(path, **call["arguments"])
    networks = found if call.get("panel") else {"": found}
    first = next(iter(networks.values()))
    assert [*first.shape, first.n_links] == call["size"]
    assert digest(networks) == call["digest"]
    assert eval(first.source.splitlines()[-1]) == found
