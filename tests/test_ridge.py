import numpy as np
import pytest
from reference import heavy_tailed
from sklearn.linear_model import Ridge

import bplp
from bplp import ridge


def each_column_from_the_others(x, penalty):
    fits = []
    for a in range(x.shape[1]):
        others = np.delete(x, a, axis=1)
        fits.append(Ridge(penalty, fit_intercept=False).fit(others, x[:, a]).predict(others))
    return np.transpose(fits)


@pytest.mark.parametrize("shape", [(9, 14), (14, 9)])
@pytest.mark.parametrize("penalty", [1, 30])
def test_the_closed_forms_equal_one_regression_per_node(shape, penalty):
    m = heavy_tailed(*shape, scale=3).astype(float)
    p = bplp.fit_bicm(m).probabilities()
    assert ridge.ease(m, p)(penalty) == pytest.approx(
        each_column_from_the_others(m, penalty), abs=1e-8
    )
    both = (
        each_column_from_the_others(m - p, penalty)
        + each_column_from_the_others((m - p).T, penalty).T
    )
    assert ridge.bicm_ease(m, p)(penalty) == pytest.approx(p + both / 2, abs=1e-8)


def test_bicm_ease_finds_far_more_than_the_papers_best_on_movielens():
    results = bplp.evaluate(*bplp.split(bplp.datasets.movielens()), ["cra", "bicm_ease"])
    cra, ours = results.itertuples()
    assert ours.precision > 1.4 * cra.precision
    assert ours.auc > cra.auc + 0.02
