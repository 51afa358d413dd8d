"""Figures for any network. Each takes `ax` and `title`, and returns the axes."""

from bplp.plots.networks import local_community, matrix, two_layers
from bplp.plots.results import comparison, over_time, precision_recall, roc
from bplp.plots.sliders import interact
from bplp.plots.style import COLORS

__all__ = [
    "COLORS",
    "comparison",
    "interact",
    "local_community",
    "matrix",
    "over_time",
    "precision_recall",
    "roc",
    "two_layers",
]
