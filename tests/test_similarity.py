import numpy as np
import pytest
from reference import indices, random_matrices

import bplp

NAMES = list(indices(np.eye(2), 0, 1))


def test_every_index_equals_its_definition_in_sets(route):
    for matrix in random_matrices(20):
        scores = {name: bplp.score(matrix, name, workers=1).to_numpy() for name in NAMES}
        for name in NAMES:
            assert (np.isnan(scores[name]) == (matrix == 1)).all()
        for i, a in np.argwhere(matrix == 0):
            ours = {name: scores[name][i, a] for name in NAMES}
            exact = {name: float(value) for name, value in indices(matrix, i, a).items()}
            assert ours == pytest.approx(exact, rel=1e-12, abs=0)


def test_cpa_is_exact_far_beyond_float32():
    matrix = (np.random.default_rng(0).random((330, 330)) < 0.97).astype(int)
    i, a = np.argwhere(matrix == 0)[0]
    exact = indices(matrix, i, a)["cpa"]
    assert exact > 2e15
    assert int(bplp.score(matrix, "cpa").iloc[i, a]) == exact
