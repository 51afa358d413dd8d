"""The three figures of a saved report."""

from __future__ import annotations

import base64
import io
import warnings
from typing import TYPE_CHECKING

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from bplp.plots import matrix, style
from bplp.report.words import BLIND

if TYPE_CHECKING:
    from bplp.report import Report


def figures(report: Report) -> dict[str, str]:
    """Each figure, by name, as an address that holds the whole picture."""
    heights = {twins: 2.8, methods: 2.8, links: 6.0}
    if report.methods.empty:
        del heights[methods]
    found = {}
    # The browser draws the text of an SVG, so a label needs no font that matplotlib has.
    settings = {"svg.fonttype": "none", "svg.hashsalt": "bplp", "text.usetex": False}
    with matplotlib.rc_context(settings), warnings.catch_warnings():  # type: ignore[arg-type]
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        for draw, height in heights.items():
            figure, svg = Figure((7, height), dpi=150, layout="constrained"), io.BytesIO()
            draw(report, figure.subplots())
            figure.savefig(svg, format="svg", metadata=dict.fromkeys(["Creator", "Date"]))
            encoded = base64.b64encode(svg.getvalue()).decode()
            found[draw.__name__] = f"data:image/svg+xml;base64,{encoded}"
    return found


def twins(report: Report, ax: Axes) -> None:
    """The network among its twins."""
    trial = report.pattern
    every = np.append(trial.random, trial.observed).round(12)
    bins = np.histogram_bin_edges(every, 50).tolist()
    ax.hist(every[:-1], bins, color=style.LINKS, label="random networks with the same degrees")
    ax.axvline(trial.observed, color=style.HIGHLIGHT, linewidth=2.5, label="your network")
    ax.margins(y=0.35)
    ax.legend(loc="upper center", ncols=2, framealpha=1, edgecolor="white")
    finding = "stands out" if trial.passed else "does not stand out"
    title = f"The network {finding} among its twins (p = {trial.p:.2g})"
    style.finish(ax, title, "Strength of the pattern beyond the degrees", "Number of networks")


def methods(report: Report, ax: Axes) -> None:
    """Each method's lift, with its interval."""
    table = report.methods.drop(BLIND).sort_values("lift")
    colors = [look["color"] for look in style.line_styles(list(table.index)).values()]
    places = range(len(table))
    ax.hlines(places, table["lift_low"].clip(lower=0), table["lift_high"], colors, linewidth=2)
    ax.scatter(table["lift"], places, color=colors, clip_on=False)
    ax.axvline(1, color="black", linestyle="--", linewidth=1)
    ax.set_yticks(places, map(style.text, table.index))
    ax.set(xlim=(0, None), ylim=(-0.6, len(table) - 0.4))
    title = "How much better than a blind guess (dashed)?"
    style.finish(ax, title, "Lift: right guesses for each right blind guess", "Method")


def links(report: Report, ax: Axes) -> None:
    """The matrix."""
    matrix(report.network, ax=ax, title="The links, over what degrees alone would predict")
    for dots in ax.collections:
        dots.set_rasterized(True)  # thousands of them would make a large file
