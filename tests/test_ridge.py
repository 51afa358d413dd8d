import numpy as np
import pytest
from reference import heavy_tailed
from sklearn.kernel_ridge import KernelRidge
from sklearn.linear_model import Ridge

import bplp
from bplp import ridge

pytestmark = [
    pytest.mark.parametrize("shape", [(9, 14), (14, 9)]),
    pytest.mark.parametrize("penalty", [0.125, 4]),
]


def test_ease_equals_one_ridge_regression_per_column(shape, penalty):
    m = heavy_tailed(*shape, scale=3).astype(float)
    model, scores = Ridge(penalty * ridge.noise(m), fit_intercept=False), ridge.ease(m, m)(penalty)
    for a in range(shape[1]):
        others = np.delete(m, a, axis=1)
        assert scores[:, a] == pytest.approx(model.fit(others, m[:, a]).predict(others), abs=1e-8)


def test_bicm_ease_equals_one_kernel_regression_per_node(shape, penalty):
    def each_row_from_the_others(x):
        model, overlaps = KernelRidge((penalty * ridge.noise(x)) ** 2), x @ x.T
        for i in range(len(x)):
            model.fit(np.delete(overlaps, i, axis=0), np.delete(x, i, axis=0))
            yield model.predict(overlaps[[i]])[0]

    m = heavy_tailed(*shape, scale=3).astype(float)
    m[0] = 1  # forced pairs, which have no variance to divide by
    p = bplp.fit_bicm(m).probabilities()
    scale = (p * (1 - p)) ** 0.25
    x = np.divide(m - p, scale, out=np.zeros(shape), where=scale > 0)
    both = np.array([*each_row_from_the_others(x)]) + np.array([*each_row_from_the_others(x.T)]).T
    assert ridge.bicm_ease(m, p)(penalty) == pytest.approx(p + scale * both / 2, abs=1e-8)
