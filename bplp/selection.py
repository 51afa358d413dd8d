"""Choose a penalty, or a whole method, by hiding some of the known links again.

Only the training links come in here, so no choice can depend on the probe set.
"""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from bplp import ridge
from bplp.blocks import Mapper, Training
from bplp.limits import memory_limit
from bplp.matrices import Seed
from bplp.methods import FORMULAS, METHODS, Formula, Method, Ridge, from_function, name_of
from bplp.metrics import auc, precision
from bplp.ranking import Contest
from bplp.splitting import inner_splits

FEWEST_LINKS = 2


@dataclass(frozen=True)
class Choice:
    """A method with nothing left to choose."""

    method: Method
    penalty: float = 0

    def formula(self, train: Training) -> Formula:
        """The method, fitted to `train`."""
        if callable(self.method):
            return from_function(self.method, train)
        entry = METHODS[self.method]
        return entry.fit(train)(self.penalty) if isinstance(entry, Ridge) else entry


def choose(method: Method, train: Training, seed: Seed, run: Mapper = map) -> Choice:
    """Settle what `method` leaves open.

    A ridge model takes the penalty with the best sum of precision and AUC. "auto" then takes
    the method with the best precision, and on a tie the better AUC.
    """
    if callable(method) or method in FORMULAS:
        return Choice(method)
    names = [method]
    if method == "auto":
        names = list(METHODS if ridge.memory(train.shape) <= memory_limit() else FORMULAS)
    if not FEWEST_LINKS <= train.matrix.nnz < train.shape[0] * train.shape[1]:
        raise ValueError(
            f"{name_of(method)} validates on the known links, which takes {FEWEST_LINKS} links "
            "and a non-link at the least; use a method without settings, such as bicm"
        )
    marks = _validate(names, train, seed, run)
    finalists = [
        max((c for c in marks if c.method == name), key=lambda c: sum(marks[c])) for name in names
    ]
    return max(finalists, key=marks.__getitem__)


def _validate(
    names: list[str], train: Training, seed: Seed, run: Mapper
) -> dict[Choice, tuple[float, float]]:
    """The mean precision and AUC of every setting of every method, over inner splits."""
    results = defaultdict(list)
    formulas = [name for name in names if name in FORMULAS]
    fraction = max(0.1, 1 / train.matrix.nnz)
    for known, hidden in inner_splits(train.matrix, fraction, seed, wanted=2000, most=10):
        contest = Contest(Training(known), hidden, run=run)
        found = dict(zip(map(Choice, formulas), contest.standings([FORMULAS[n] for n in formulas])))
        for name in names:
            if isinstance(entry := METHODS[name], Ridge):
                fitted = entry.fit(contest.train)
                for penalty in ridge.PENALTIES:
                    (found[Choice(name, penalty)],) = contest.standings([fitted(penalty)])
        for choice, standing in found.items():
            results[choice].append((precision(standing), auc(standing)))
    # Rounded, so that equal marks tie on every machine and the table's order decides.
    return {choice: tuple(np.mean(r, axis=0).round(9)) for choice, r in results.items()}
