import numpy as np
import pandas as pd

from bplp.report.tables import aligned


def test_numbers_are_rounded_alike_within_a_column():
    table = pd.DataFrame(
        {
            "name": ["a", "longer"],
            "count": [12.0, 3000.0],
            "difference": [-1e-17, -0.024722],
            "low": [np.nan, -0.0311323],
            "p_value": [3.21e-9, 0.002],
            "usable": [True, False],
        }
    )
    assert aligned(table).split("\n") == [
        "name    count  difference     low  p_value  usable",
        "a          12       0.000          3.2e-09  yes",
        "longer  3,000      -0.025  -0.031  2.0e-03  no",
    ]
