"""Figures for any network. Each function takes `ax` and `title`, and returns the axes."""

from bplp.plots.networks import local_community, matrix, two_layers
from bplp.plots.results import comparison, over_time, precision_recall, roc
from bplp.plots.style import COLORS

__all__ = [
    "COLORS",
    "comparison",
    "local_community",
    "matrix",
    "over_time",
    "precision_recall",
    "roc",
    "two_layers",
]
