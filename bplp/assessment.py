"""Notebook 07: which links are missing, and can the list be trusted? One call answers both."""

from collections.abc import Hashable, Mapping
from contextlib import suppress
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

import bplp
from bplp.engine.limits import TooSmall, require_count, warn
from bplp.evaluation import compare, evaluate
from bplp.methods import Method, affordable, named
from bplp.network import Network, as_network
from bplp.prediction import predict
from bplp.report import Forecast, Report
from bplp.report.words import BLIND, NOT_USABLE, TIED, USABLE
from bplp.splitting import align, split
from bplp.summaries import differences
from bplp.tuning.chances import FEWEST_LINKS
from bplp.twins import among_scatters, among_twins

SPLITS = {3_000: 20, 30_000: 10, 300_000: 3, np.inf: 2}  # for up to so many links
RIVALS = ("bicm", "cra", "probs", "bicm_ease", "bicm_spectral")  # tested beside the method
FORECASTS = 5  # the most steps of a panel to test
METRICS = ["precision", "auc", "lift"]

Step = tuple[Network, Network]  # the known links, and those to be found


def assess(
    net: Any,
    top: int = 20,
    seed: int = 0,
    *,
    method: Method = "auto",
    missing_fraction: float = 0.1,
    later: Any = None,
    period: Hashable | None = None,
    progress: bool = True,
) -> Report:
    """List the likeliest missing links, and test whether the list is worth checking.

    The list is ``predict(net, method, top)``. Its quality is that of the same method in
    ``compare(net, drop_empty=True)``, where "auto" chooses afresh on every split.

    Parameters
    ----------
    net
        A network, or a panel: a dict of networks in time order. With a panel, the last five
        steps up to `period` also test a real forecast.
    top
        How many links to list.
    seed
        For the twins and the splits.
    method
        A name or a function, as for `predict`.
    missing_fraction
        Your guess at the share of the true links that are missing. Only `chance` depends on it.
    later
        The same network at a later time, to test a real forecast.
    period
        Which network of a panel to assess; by default the last.
    progress
        Whether long work shows a bar.

    Examples
    --------
    >>> report = assess(bplp.datasets.pollinators(), method="probs")
    >>> report.usable, report.p_pattern < 0.01
    (True, True)
    """
    require_count("top", top)
    require_count("seed", seed, least=0)
    steps: list[Step] | None = None
    if isinstance(net, Mapping) and not sparse.issparse(net):
        period, net, steps = _up_to(net, period)
    elif period is not None:
        raise ValueError("period= needs a panel, such as bplp.read_panel returns")
    net = as_network(net)
    steps = steps if later is None else [align(net, later)]
    ((name, method),) = named([method], net.shape).items()
    how: dict[str, Any] = {"seed": seed, "progress": progress}

    links = _likeliest(net, method, top + 1, missing_fraction, **how)
    picked = links.attrs["method"]
    rivals = {x: x for x in (picked, *RIVALS) if x != name and x in affordable(net.shape)}
    results = _on_hidden_links(net, {name: method, **rivals}, **how)
    methods = _means(results)

    degrees, pattern = among_scatters(net.matrix, seed), among_twins(net.matrix, None, **how)
    beats_guessing = name in methods.index and round(methods.loc[name, "lift_low"], 9) > 1
    usable = bool((degrees.passed or pattern.passed) and beats_guessing)

    forecast = None if steps is None else _on_new_links(steps, name, method, **how)
    settings = {
        "version": bplp.__version__,
        "seed": seed,
        "method": name,
        "picked": picked,
        "top": top,
        "missing_fraction": missing_fraction,
        "period": period,
    }
    links = _marked(links, top, usable)
    return Report(links, methods, usable, net, degrees, pattern, results, forecast, settings)


def _likeliest(net: Network, method: Method, top: int, missing: float, **how: Any) -> pd.DataFrame:
    """The list, with chances if there are links enough; the BiCM's, if `method` cannot start."""
    calibrate = net.n_links >= FEWEST_LINKS
    try:
        return predict(net, method, top, calibrate=calibrate, missing_fraction=missing, **how)
    except TooSmall:
        return predict(net, "bicm", top, **how)


def _marked(links: pd.DataFrame, top: int, usable: bool) -> pd.DataFrame:
    """The `top` links, each with its method and evidence. One link more shows a tie at the cut."""
    tied = np.isclose(links["score"], links["score"].get(top, np.nan), rtol=1e-12, atol=0)
    evidence = np.where(tied, TIED, USABLE) if usable else NOT_USABLE
    links = links.drop(columns=["picked"] if usable else ["picked", "chance"], errors="ignore")
    return links.assign(method=links.attrs["method"], evidence=evidence).head(top)


def _on_hidden_links(net: Network, methods: dict[str, Method], **how: Any) -> pd.DataFrame:
    """`compare`'s results, and a blind guess's. Empty if there are not two splits to measure."""
    repeats = next(n for most, n in SPLITS.items() if net.n_links <= most)
    results = pd.DataFrame(columns=["method", "repeat", "guesses", "right", *METRICS])
    if net.n_links < 10:  # a tenth of the links is not one link
        return results
    with suppress(TooSmall):
        results = compare(net, methods, 0.1, repeats, metrics=METRICS, drop_empty=True, **how)
    if results["repeat"].nunique() < 2:
        return results.head(0)
    splits = results.groupby("repeat")
    return pd.concat(
        [_counted(own, split(net, 0.1, (how["seed"], r), drop_empty=True)) for r, own in splits]
    )


def _on_new_links(steps: list[Step], name: str, method: Method, **how: Any) -> Forecast:
    """Real forecasts: at each step, list as many pairs as there are new links, and count hits."""
    found = []
    for train, probe in (step for step in steps if step[1].n_links):
        with suppress(TooSmall):
            results = evaluate(train, probe, {"bicm": "bicm", name: method}, metrics=METRICS, **how)
            found.append(_counted(results, (train, probe)))
    if not found:
        return Forecast(steps=0, new=0, right={}, p=1)
    totals = pd.concat(found).groupby("method")[["guesses", "right"]].sum()
    sizes = [results[["candidates", "guesses"]].iloc[0].tolist() for results in found]
    p = _by_luck(int(totals.loc[name, "right"] + 1e-9), sizes)
    return Forecast(len(found), int(totals.loc[name, "guesses"]), totals["right"].to_dict(), p)


def _by_luck(hits: int, sizes: list[list[int]]) -> float:
    """The chance that random lists get so many hits in all, given each one's (candidates, length).

    One list's hits are hypergeometric, and convolving their laws gives the law of the sum.
    """
    from scipy.stats import hypergeom  # slow to import

    law = np.ones(1)
    for candidates, new in sizes:
        law = np.convolve(law, hypergeom.pmf(range(hits + 1), candidates, new, new))[: hits + 1]
    return max(1 - float(law[:hits].sum()), 0)


def _counted(results: pd.DataFrame, step: Step) -> pd.DataFrame:
    """One test's results, with a blind guess beside them, and how many guesses were right."""
    train, probe = step
    candidates = train.shape[0] * train.shape[1] - train.n_links
    blind = {"precision": probe.n_links / candidates, "auc": 0.5, "lift": 1.0}
    results = pd.concat([results, results.head(1).assign(method=BLIND, **blind)])
    right = results["precision"] * probe.n_links
    return results.assign(candidates=candidates, guesses=probe.n_links, right=right)


def _means(results: pd.DataFrame) -> pd.DataFrame:
    """Each method's means, and the interval of its lift."""
    columns = ["guesses", "right", *METRICS]
    if results.empty:
        return pd.DataFrame(columns=[*columns, "lift_low", "lift_high"]).rename_axis("method")
    lead = differences(results, BLIND, "lift")
    means = results.groupby("method", sort=False)[columns].mean()
    return means.assign(lift_low=1 + lead["low"], lift_high=1 + lead["high"])


def _up_to(panel: Mapping[Any, Any], period: Hashable | None) -> tuple[Any, Any, list[Step]]:
    """A panel's period, its network, and the last steps that lead to it."""
    periods = list(panel)
    if not periods:
        raise ValueError("the dict holds no networks")
    names = [str(key) for key in periods]
    if period is not None and str(period) not in names:
        raise ValueError(f"there is no period {period!r}; choose from {', '.join(names)}")
    last = len(periods) - 1 if period is None else names.index(str(period))
    steps = []
    for before, after in pairwise(periods[max(0, last - FORECASTS) : last + 1]):
        try:
            steps.append(align(panel[before], panel[after], warn=False))
        except ValueError as error:
            warn(f"no forecast from {before} to {after}: {error}")
    return periods[last], panel[periods[last]], steps
