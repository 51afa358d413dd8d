"""Time `assess` beside one `compare` of the paper's eight methods. See docs/performance.md."""

import argparse
from functools import partial
from pathlib import Path

import networks
from speed import timed

import bplp


def main() -> None:
    """Print the table."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--gowalla", type=Path, help="a folder with Gowalla's adjacency lists")
    nets = {"The meadow": bplp.datasets.pollinators(), "MovieLens": bplp.datasets.movielens()}
    if folder := parser.parse_args().gowalla:
        nets["Gowalla"] = networks.gowalla(folder)
    print(
        f"| Network | Twins | Splits | `assess` | `compare` | Its splits | Ratio |\n{'|---' * 7}|"
    )
    for name, net in nets.items():
        runs, repeats = (1, 1) if name == "Gowalla" else (3, 10)
        ours = timed(partial(bplp.assess, net, progress=False), runs)
        one = timed(partial(bplp.compare, net, repeats=repeats, progress=False), runs)
        report = ours.answer
        cells = [name, len(report.pattern.random), report.results["repeat"].nunique()]
        cells += [f"{t.seconds:.3g} s, {t.gigabytes:.2f} GB" for t in (ours, one)] + [repeats]
        print(f"| {' | '.join(map(str, cells))} | {ours.seconds / one.seconds:.0f}x |", flush=True)


if __name__ == "__main__":
    main()
