from itertools import permutations

import numpy as np
import pandas as pd
import pytest
from reference import heavy_tailed, indices, random_matrices
from sklearn.metrics import average_precision_score, roc_auc_score

import bplp
from bplp.methods import FORMULAS
from bplp.metrics import METRICS


def splits(count, largest=12):
    for matrix in random_matrices(count, seed=1, largest=largest):
        if (
            5 < matrix.sum() < matrix.size
            and (np.outer(matrix.sum(1), matrix.sum(0)) * (1 - matrix)).any()
        ):
            yield [net.matrix.toarray() for net in bplp.split(matrix, 0.25)]


def test_metrics_equal_scikit_learns_on_scores_in_exact_arithmetic(route):
    exact = ["cn", "ra", "pa", "cosine", "car", "cra", "cpa", "jc", "cjc", "probs"]
    for train, probe in splits(14):
        ours = bplp.evaluate(train, probe, exact, metrics=METRICS).set_index("method")
        candidates = pd.DataFrame([indices(train, i, a) for i, a in np.argwhere(train == 0)])
        hidden, whole = probe[train == 0], train + probe
        weights = np.where(hidden, 1, np.outer(whole.sum(1), whole.sum(0))[train == 0])
        for name in exact:
            s = candidates[name].astype(float)
            theirs = {
                "auc": roc_auc_score(hidden, s),
                "degree_auc": roc_auc_score(hidden, s, sample_weight=weights),
                "average_precision": average_precision_score(hidden, s),
            }
            assert ours.loc[name, list(theirs)].to_dict() == pytest.approx(theirs, abs=1e-12)


@pytest.mark.parametrize("method", ["bicm", "cra", "cpa", "l3", "bicm_ease"])
def test_auc_equals_scikit_learns_on_the_table_of_scores(method):
    train, probe = bplp.split(heavy_tailed(150, 200))
    scores = bplp.score(train, method).to_numpy()
    candidate = ~np.isnan(scores)
    theirs = roc_auc_score(probe.matrix.toarray()[candidate], scores[candidate])
    assert bplp.evaluate(train, probe, method)["auc"].item() == pytest.approx(theirs, abs=1e-12)


@pytest.mark.parametrize("seed", range(20))
def test_precision_and_accuracy_are_means_over_every_tie_break(seed):
    rng = np.random.default_rng(seed)
    scores, hidden = rng.choice([-np.inf, 0, 1, np.inf], 6), rng.permutation(6) < 1 + seed % 4
    outcomes = []
    for order in permutations(range(6)):
        called = np.isin(range(6), sorted(order, key=lambda n: -scores[n])[: hidden.sum()])
        outcomes.append((hidden[called].mean(), (called == hidden).mean()))
    ours = bplp.evaluate(np.zeros((1, 6)), [hidden], lambda _: [scores])
    assert ours[["precision", "accuracy"]].to_numpy()[0] == pytest.approx(np.mean(outcomes, 0))


def test_no_metric_changes_under_reordering_or_transposing():
    rng = np.random.default_rng(0)
    large = [net.matrix.toarray() for net in bplp.split(heavy_tailed(200, 120))]
    for train, probe in [
        *splits(100),
        large,
        [m + m.T > 0 for m in (np.triu(x[:120]) for x in large)],
    ]:
        i, a = (rng.permutation(size) for size in train.shape)
        first, *others = (
            bplp.evaluate(change(train), change(probe), FORMULAS.keys(), metrics=METRICS)
            for change in (np.array, np.transpose, lambda m, i=i, a=a: m[i][:, a])
        )
        for other in others:
            pd.testing.assert_frame_equal(first, other, rtol=0, atol=1e-14)
