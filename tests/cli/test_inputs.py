import re
import shlex

import numpy as np
import pytest

from bplp.cli.inputs import in_flags

CODES = np.random.default_rng(0).integers([3, 30, 30, 30], size=(100, 4))


@pytest.mark.parametrize(
    ("header", "flags"),
    [
        ("k,Bee's knees,$HOME (x),-dash", "predict --top 2"),
        ('k,"two\nlines",b; c,"q""t"', "compare --delimiter , --method cn --repeats 2"),
        (None, "project --no-header --layer columns"),
    ],
)
def test_each_offered_command_can_be_pasted_and_gives_what_it_says(run, write, header, flags):
    lines = ["k{},a{},b{},c{}".format(*line) for line in CODES]
    path = write("\n".join([header] * bool(header) + lines), "my data.csv")
    command, *rest = flags.split()
    status, _, err = run(command, path, *rest)
    offers = [line for line in err.splitlines() if line.startswith("  bplp ")]
    assert status == 1 and len(offers) > 1
    for offer in offers:
        status, _, err = run(*shlex.split(offer, comments=True)[1:])
        sizes = re.findall(r"\d+", offer.rpartition("#")[2])
        assert status == 0
        assert re.search(r"{} rows.* x {} columns.*, {} links".format(*sizes), err, re.DOTALL)


@pytest.mark.parametrize(
    ("message", "expected"),
    [
        ("say weight='No. of visits'.", "say --weight 'No. of visits'."),
        ("pass skip=0, or weight=False", "pass --skip 0, or --no-weight"),
        ("try delimiter='\\t', split=';'", "try --delimiter tab --split ';'"),
        ("min_weight= does not apply", "--min-weight does not apply"),
        ("row=0, column=1, row=0, column=2", "--row 0 --column 1, or --row 0 --column 2"),
        ("bplp.read_network('a b', row='x')  # 2 x 3", "bplp compare 'a b' --row x  # 2 x 3"),
        ("no column 'row=3'", "no column 'row=3'"),
    ],
)
def test_keywords_become_flags(message, expected):
    assert in_flags(message) == expected
