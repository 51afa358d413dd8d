"""How often do the exact tests pass, on networks whose truth is known? See docs/methods.md."""

import argparse
from collections.abc import Callable

import numpy as np
from scipy.special import expit, logit

import bplp
from bplp.twins import LEVEL, among_scatters

MEADOW = bplp.datasets.pollinators()
P = bplp.fit_bicm(MEADOW).probabilities()
TWINS = 99  # fewer than the default, for speed

Draw = Callable[[np.random.Generator], np.ndarray]


def coins(p: np.ndarray) -> Draw:
    """Each pair is a link with its own probability."""
    return lambda rng: rng.random(p.shape) < p


def four_favourites(rng: np.random.Generator) -> np.ndarray:
    """Each of 60 rows picks four of 30 columns."""
    return rng.random((60, 30)).argsort().argsort() < 4


def same_group(n: int, m: int) -> np.ndarray:
    """Whether a pair lies inside one of three groups."""
    return np.arange(n)[:, None] % 3 == np.arange(m) % 3


def meadow_with_groups(odds: float) -> np.ndarray:
    """Probabilities with the meadow's expected degrees, and so many times the odds in a group."""
    log_odds = logit(P) + np.log(odds) * same_group(*P.shape)
    for axis in (0, 1) * 200:
        expected = expit(log_odds).sum(axis, keepdims=True)
        log_odds += np.log(P.sum(axis, keepdims=True) / expected)
    assert np.allclose(expit(log_odds).sum(0), P.sum(0))
    return expit(log_odds)


TRUTHS: dict[str, Draw] = {
    "Noise, 40 x 30, density 0.15": coins(np.full((40, 30), 0.15)),
    "Samples of the meadow's BiCM": coins(P),
    "Each of 60 rows picks 4 of 30 columns": four_favourites,
    "Three groups, 100 x 80, 0.25 inside and 0.10 outside": coins(
        np.where(same_group(100, 80), 0.25, 0.10)
    ),
    "Three groups on the meadow's degrees, 5 times the odds": coins(meadow_with_groups(5)),
    "The same, 10 times the odds": coins(meadow_with_groups(10)),
}


def main() -> None:
    """Print the table."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--networks", type=int, default=400, help="for each truth")
    count = parser.parse_args().networks
    print(f"| Truth, {count:,} networks each | `pattern_test` | `p_degrees` | Either test passes |")
    print("|---|---|---|---|")
    for t, (truth, draw) in enumerate(TRUTHS.items()):
        nets = [bplp.Network(draw(np.random.default_rng((1, t, n)))) for n in range(count)]
        pattern = np.array([bplp.pattern_test(net, TWINS, n) for n, net in enumerate(nets)])
        degrees = np.array([among_scatters(net.matrix, n).p for n, net in enumerate(nets)])
        shares = pattern <= 0.05, degrees <= 0.05, np.minimum(pattern, degrees) <= LEVEL
        print(f"| {truth} | {' | '.join(f'{s.mean():.1%}' for s in shares)} |", flush=True)


if __name__ == "__main__":
    main()
