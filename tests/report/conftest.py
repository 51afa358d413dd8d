import numpy as np
import pytest

import bplp

ROWS = ["<script>alert(1)</script>", "R&D", "$x^$ and $5", "=1+1", "007", "蜜蜂", "a\x1b[2Jb"]


@pytest.fixture(scope="session")
def awkward():
    """A usable report on the women, under labels that a page or a spreadsheet might act on."""
    rows = [f"{ROWS[n % 7]}{' ' * (n > 6)}{n if n > 6 else ''}" for n in range(18)]
    matrix = bplp.datasets.southern_women().matrix
    net = bplp.Network(matrix, rows, 10**18 + np.arange(14), source="From <b>notes</b>")
    return bplp.assess(net, top=500, seed=4, method="cra")


@pytest.fixture(scope="session")
def on_noise():
    return bplp.assess(np.random.default_rng(0).random((20, 15)) < 0.3, method="cra")
