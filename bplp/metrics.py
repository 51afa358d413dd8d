"""Notebook 04: exact metrics, which all follow from where the hidden links stand in a ranking."""

import re
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from bplp.engine.limits import TooSmall
from bplp.engine.matrices import Array, runs
from bplp.engine.ranking import Ranking


def hits(r: Ranking, top: float) -> float:
    """The hidden links among the `top` candidates.

    Where the cut falls inside a tie, this is the expectation over random tie-breaking.
    """
    size = r.size
    taken = np.minimum(np.maximum(top - (size.cumsum() - size), 0), size)
    return float((r.hidden * taken / np.maximum(size, 1)).sum())


def precision(r: Ranking) -> float:
    """The share of hidden links among the top |E^P| candidates."""
    return hits(r, r.hidden.sum()) / float(r.hidden.sum())


def lift(r: Ranking) -> float:
    """Precision over that of a blind guess, |E^P| / |E^N|."""
    return precision(r) / float(r.hidden.sum() / r.size.sum())


def accuracy(r: Ranking) -> float:
    """The share of candidates classed correctly when the top |E^P| are called links.

    Each miss makes two errors: a hidden link left out, and a non-link in its place.
    """
    return float(1 - 2 * r.hidden.sum() * (1 - precision(r)) / r.size.sum())


def auc(r: Ranking) -> float:
    """The chance that a hidden link outscores a non-link, a tie counting a half."""
    below = r.non_links.sum() - r.non_links.cumsum()
    return float((r.hidden * (below + r.non_links / 2)).sum() / r.hidden.sum() / r.non_links.sum())


def degree_auc(r: Ranking) -> float:
    """AUC with each non-link weighted by k_i k_a (Aiyappa et al. 2025).

    Hidden links are drawn in proportion to degree; this draws their rivals in the same way.
    The degrees are those of the whole network, before links were hidden.
    """
    if r.weighted is None or not r.weighted.any():
        raise TooSmall("degree_auc needs a non-link between two nodes that have links")
    return auc(Ranking(r.hidden, r.weighted))


def average_precision(r: Ranking) -> float:
    """The mean, over hidden links, of the precision of the list that ends with that link's tie."""
    so_far = r.hidden.cumsum() / np.maximum(r.size.cumsum(), 1)
    return float((r.hidden * so_far).sum() / r.hidden.sum())


# Recommenders rank each row's non-links apart, and average over the rows with a hidden link.


def precision_at(r: Ranking, k: int) -> float:
    """The hidden links in a row's top k, over k."""
    found, _ = _gains(r, k, lambda rank: rank)
    return float(np.mean(found / k))


def recall(r: Ranking, k: int) -> float:
    """The share of a row's hidden links that are in its top k."""
    found, hidden = _gains(r, k, lambda rank: rank)
    return float(np.mean(found / hidden))


def hit(r: Ranking, k: int) -> float:
    """Whether a row's top k hold any hidden link.

    Where the cut falls inside a tie, deal its places to its hidden links one by one. The row has
    no hit if each of them gets one of the places that are left below the cut.
    """
    assert r.in_rows
    (row, above, last), n_hidden = np.unique(r.in_rows, axis=1, return_counts=True)
    tie, dealt = runs(n_hidden)
    places, below = (last - above)[tie], (last - np.maximum(above, k))[tie]
    misses = np.where(above[tie] < k, (below - dealt).clip(0) / (places - dealt).clip(1), 1)
    starts = np.unique(row[tie], return_index=True)[1]
    return float(np.mean(1 - np.multiply.reduceat(misses, starts)))


def ndcg(r: Ranking, k: int) -> float:
    """The sum of 1 / log2(rank + 1) over the hits in a row's top k, over the best possible sum."""

    def down_to(rank: Array) -> Array:
        return np.append(0, np.cumsum(1 / np.log2(np.arange(rank.max()) + 2)))[rank]

    found, hidden = _gains(r, k, down_to)
    return float(np.mean(found / down_to(np.minimum(hidden, k))))


def _gains(r: Ranking, k: int, down_to: Callable[[Array], Array]) -> tuple[Array, Array]:
    """Each row's gain and number of hidden links. A link gains the mean of the ranks it shares."""
    assert r.in_rows
    row, above, last = r.in_rows
    gain = down_to(np.minimum(last, k)) - down_to(np.minimum(above, k))
    hidden = np.bincount(row)
    return np.bincount(row, gain / np.maximum(last - above, 1))[hidden > 0], hidden[hidden > 0]


METRICS: dict[str, Callable[[Ranking], float]] = {
    f.__name__: f for f in (precision, lift, accuracy, auc, degree_auc, average_precision)
}
AT_K = {"precision": precision_at, "recall": recall, "hit": hit, "ndcg": ndcg}
# In plain words, for help and reports.
MEANINGS = {
    "precision": "share of right guesses, with one guess per hidden link",
    "lift": "precision over that of a blind guess; 1 is no better",
    "accuracy": "share of all pairs judged rightly; nearly always high",
    "auc": "chance that a hidden link beats a non-link; 0.5 is blind",
    "degree_auc": "auc, made harder so that high degrees alone help little",
    "average_precision": "precision of the list down to each hidden link, averaged",
    "precision@k": "share of each row's top k guesses that are right",
    "recall@k": "share of each row's hidden links that are in its top k",
    "hit@k": "share of rows with a right guess in their top k",
    "ndcg@k": "like recall@k, but a right guess counts more near the top",
}
PAPER_METRICS = ("precision", "accuracy", "auc")


def is_metric(name: object) -> bool:
    """Whether this is a metric's name, such as "auc" or "recall@20"."""
    kind, _, k = str(name).partition("@")
    return name in METRICS or (kind in AT_K and bool(re.fullmatch("[1-9][0-9]{0,8}", k)))


def meaning(name: str) -> str:
    """The metric of this name, in plain words."""
    kind, _, k = name.partition("@")
    return re.sub(r"\bk\b", k, MEANINGS[f"{kind}@k"]) if k else MEANINGS[name]


def value(name: str, r: Ranking) -> float:
    """The metric of this name."""
    kind, _, k = name.partition("@")
    return AT_K[kind](r, int(k)) if k else METRICS[name](r)


def metric_names(metrics: Iterable[str]) -> tuple[str, ...]:
    """The names of some metrics, checked to exist."""
    given = [metrics] if isinstance(metrics, str) else metrics
    names = tuple(dict.fromkeys(str(name).strip().lower() for name in given))
    if not names or not all(map(is_metric, names)):
        raise ValueError(
            f"unknown metrics {[name for name in names if not is_metric(name)]}; choose from "
            f"{', '.join(METRICS)}, or {'@k, '.join(AT_K)}@k with a whole k, as in recall@20"
        )
    return names


def needs(names: tuple[str, ...]) -> dict[str, Any]:
    """What a ranking must hold for these metrics, as arguments of `rank_hidden`."""
    depths = [int(name.split("@")[1]) for name in names if "@" in name]
    overall, weighted = len(depths) < len(names), "degree_auc" in names
    return {"overall": overall, "weighted": weighted, "depth": max(depths, default=0)}
