"""What `assess` returns, and its three faces: text, a web page and a workbook."""

import os
from dataclasses import dataclass
from typing import Any

import pandas as pd

from bplp.network import Network
from bplp.report import files, words
from bplp.twins import Trial


@dataclass(frozen=True)
class Forecast:
    """How many of the links that really appeared later were foreseen."""

    steps: int
    new: int  # links between known nodes, and so also the number of guesses
    right: dict[str, float]  # by method
    p: float  # the chance that random guesses do as well as the method


@dataclass(frozen=True, repr=False, eq=False)
class Report:
    """What `assess` found. Print it, show it in a notebook, or `save` it.

    Attributes
    ----------
    links
        The likeliest missing links: `row`, `column`, `score`, the `method` that made the list,
        and the `evidence` for each pair. A usable list from 200 links or more also has `chance`.
    methods
        For each method and a blind guess, means over the splits: the number of `guesses`, how
        many were `right`, `precision`, `auc` and `lift`, with its 95% interval from `lift_low`
        to `lift_high`. Empty if the network is too small to test.
    usable
        Whether the list is worth checking: a p-value is at most 0.025, and the lift's interval
        lies above 1. Pure noise passes at most one time in twenty.
    """

    links: pd.DataFrame
    methods: pd.DataFrame
    usable: bool
    network: Network
    degrees: Trial
    pattern: Trial
    results: pd.DataFrame  # split by split
    forecast: Forecast | None
    settings: dict[str, Any]

    @property
    def p_degrees(self) -> float:
        """The p-value for uneven degrees, against as many links placed at random."""
        return self.degrees.p

    @property
    def p_pattern(self) -> float:
        """The p-value for a pattern beyond the degrees, as `pattern_test` gives it."""
        return self.pattern.p

    def summary(self) -> dict[str, Any]:
        """The main figures, to make one row of a table of many networks."""
        own = self.methods.reindex([self.settings["method"]]).astype(float).iloc[0]
        return {
            "rows": self.network.shape[0],
            "columns": self.network.shape[1],
            "links": self.network.n_links,
            "p_degrees": self.p_degrees,
            "p_pattern": self.p_pattern,
            "method": self.settings["picked"],
            **own[["precision", "auc", "lift", "lift_low"]].to_dict(),
            "usable": self.usable,
        }

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the report to `path`: one page with figures (.html), or a workbook (.xlsx)."""
        files.save(self, path)

    def __repr__(self) -> str:
        return words.as_text(self)

    def _repr_html_(self) -> str:
        return files.as_html(self, whole_page=False)
