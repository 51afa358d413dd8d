"""What the tests of the command share."""

import io

import pandas as pd

from bplp.datasets import DATA

WOMEN, MEADOW = DATA / "davis" / "edges.csv", DATA / "memmott" / "M_PL_017.csv"


def table_of(out):
    return pd.read_csv(io.StringIO(out))
