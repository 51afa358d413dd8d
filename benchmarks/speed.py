"""Time bplp beside its peers, and check that they agree. docs/performance.md has the method."""

import argparse
import multiprocessing
import resource
import statistics
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import networks
import numpy as np
import pandas as pd
import peers

import bplp


@dataclass(frozen=True)
class Timing:
    """The median time of some work, its process's peak memory, and its answer."""

    seconds: float
    gigabytes: float
    answer: Any


def timed(work: Callable[[], Any], runs: int, warm_up: Callable[[], Any] | None = None) -> Timing:
    """Run `work` in a fresh process, so that the peak memory is its own."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_time_here, work, runs, warm_up or (work if runs > 3 else None)).result()


def _time_here(work: Callable[[], Any], runs: int, warm_up: Callable[[], Any] | None) -> Timing:
    if warm_up:
        warm_up()
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        answer = work()
        times.append(time.perf_counter() - start)
    return Timing(statistics.median(times), _peak_gigabytes(), answer)


def _peak_gigabytes() -> float:
    if sys.platform == "linux":  # where getrusage would include the parent's peak
        return int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) * 1024 / 1e9
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e9


def report(name: str, ours: Timing, peer: Timing, least: float = 0, most: float = 0) -> None:
    """One line: at `least` so many times faster, or at `most` so many times the time in 2 GB."""
    speed = peer.seconds / ours.seconds
    met = speed >= least if least else 1 / speed <= most and ours.gigabytes < 2
    ratio = f"{speed:,.1f}x faster" if least else f"{1 / speed:.1f}x the time"
    target = f"{least}x or more" if least else f"{most}x or less, under 2 GB"
    cells = [f"{t.seconds:.3g} s, {t.gigabytes:.2f} GB" for t in (ours, peer)]
    print(
        "|", " | ".join([name, *cells, ratio, target, "met" if met else "MISSED"]), "|", flush=True
    )


def agree(what: str, ours: Any, theirs: Any, tolerance: float) -> None:
    """Stop the benchmark if the two answers differ."""
    gap = np.abs(np.asarray(ours) - np.asarray(theirs)).max()
    print(f"    {what}: differs by {gap:.1e} at most", file=sys.stderr)
    if not gap <= tolerance:
        sys.exit(f"{what} should agree to {tolerance}")


def our_experiment(panel: dict[str, bplp.Network], repeats: int) -> np.ndarray:
    """Precision and AUC, indexed by split, method and metric."""
    results = bplp.compare(panel, repeats=repeats, progress=False)
    return results[["precision", "auc"]].to_numpy().reshape(-1, 8, 2)


def peer_experiment(panel: dict[str, bplp.Network], repeats: int, solver: str) -> np.ndarray:
    """The same, on the same splits."""
    periods = enumerate(panel.values())
    splits = (bplp.split(net, seed=(0, r, n)) for n, net in periods for r in range(repeats))
    return np.array([peers.evaluate(train.matrix, probe.matrix, solver) for train, probe in splits])


def experiment(
    name: str, panel: dict[str, bplp.Network], solver: str, least: int, ties: float
) -> None:
    """The paper's experiment. The peer's argsort breaks ties at will, so precision may differ."""
    first = dict([next(iter(panel.items()))])
    ours = timed(partial(our_experiment, panel, 10), 5)
    peer = timed(
        partial(peer_experiment, panel, 10, solver), 3, partial(peer_experiment, first, 1, solver)
    )
    agree("mean precision", ours.answer[..., 0].mean(0), peer.answer[..., 0].mean(0), ties)
    agree("mean AUC", ours.answer[..., 1].mean(0), peer.answer[..., 1].mean(0), ties / 10)
    report(name, ours, peer, least)


def fit(name: str, net: bplp.Network) -> None:
    """The BiCM fit, against the quickest of the bicm package's three solvers."""
    ours = timed(partial(bplp.fit_bicm, net), 51)
    rivals = [timed(partial(peers.fit_bicm, net.matrix, solver), 21) for solver in peers.SOLVERS]
    peer = min(rivals, key=lambda timing: timing.seconds)
    xy = [np.outer(x[::20], y[::20]) for x, y in ((ours.answer.x, ours.answer.y), peer.answer)]
    agree("probabilities", *(z / (1 + z) for z in xy), 1e-6)
    agree("expected degrees", ours.answer.residual, 0, 1e-8)
    report(f"`fit_bicm`, {name}", ours, peer, least=5)


def billion_pairs(net: bplp.Network) -> None:
    """One split of Gowalla. No peer gives all the metrics, so check what its product can."""
    train, probe = bplp.split(net)
    everything = timed(partial(bplp.evaluate, train, probe, progress=False), 3)
    product = timed(partial(peers.blockwise_product, train.matrix), 3)
    m = train.matrix
    by_paths = bplp.evaluate(train, probe, "lcl", progress=False)["auc"]
    agree("AUC of LCL", by_paths, peers.auc_of_paths(m, probe.matrix), 1e-12)
    report("Gowalla, 8 methods, exact metrics", everything, product, most=6)

    by_blocks = everything.answer.set_index("method")
    for method in ("bicm", "pa"):
        alone = timed(partial(bplp.evaluate, train, probe, method), 11)
        agree(f"{method} alone", alone.answer.set_index("method"), by_blocks.loc[[method]], 0)
        report(f"Gowalla, {method} only, exact metrics", alone, everything, least=30)
        top = timed(partial(bplp.predict, train, method, 1000), 11)
        report(f"Gowalla, {method} only, top 1,000", top, everything, least=30)
    agree("top 1,000 of PA", top.answer["score"], _top_products(m, 1000), 0)


def _top_products(m: Any, top: int) -> np.ndarray:
    """The largest k_i k_a over non-links, by visiting every row."""
    k, d, best = m.sum(axis=1), m.sum(axis=0), np.zeros(top)
    for i in range(m.shape[0]):
        row = k[i] * d
        row[m.indices[m.indptr[i] : m.indptr[i + 1]]] = 0
        best = np.sort(np.concatenate([best, row[row > best[0]]]))[-top:]
    return best[::-1]


def bicm_pipeline(net: bplp.Network) -> tuple[float, pd.DataFrame, pd.DataFrame]:
    """Split, fit, evaluate and predict."""
    train, probe = bplp.split(net)
    residual = bplp.fit_bicm(train).residual
    return residual, bplp.evaluate(train, probe, "bicm"), bplp.predict(train, "bicm", 1000)


def scaling() -> None:
    """Ten times the links, on the same million by 200,000 nodes."""
    large, small = (
        timed(partial(bicm_pipeline, networks.heavy_tailed(n)), 5) for n in (10**7, 10**6)
    )
    agree("expected degrees", [large.answer[0], small.answer[0]], 0, 1e-8)
    report("Synthetic, 10M links against 1M", large, small, most=15)


def main() -> None:
    """Print the table of docs/performance.md."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--gowalla", type=Path, help="a folder with Gowalla's adjacency lists")
    parser.add_argument("--only", choices=["table", "fit", "banks", "gowalla", "synthetic"])
    args = parser.parse_args()
    movies, banks = bplp.datasets.movielens(), bplp.datasets.australian_banks()
    places = networks.gowalla(args.gowalla) if args.gowalla else None
    parts: list[tuple[str, Callable[[], None]]] = [
        ("table", partial(experiment, "Table II", {"": movies}, "fixed-point", 12, ties=0.0005)),
        ("fit", partial(fit, "MovieLens", movies)),
        ("banks", partial(experiment, "58 bank months", banks, "newton", 5, ties=0.02)),
        ("synthetic", scaling),
    ]
    if places:
        parts += [
            ("fit", partial(fit, "Gowalla", places)),
            ("gowalla", partial(billion_pairs, places)),
        ]
    else:
        print(
            "The Gowalla rows are not measured: give its folder, as in make bench GOWALLA=folder\n"
        )
    print("| Work | bplp | Peer | Ratio | Target | |\n|---|---|---|---|---|---|")
    for name, part in parts:
        if args.only in (None, name):
            part()


if __name__ == "__main__":
    main()
