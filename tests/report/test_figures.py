import pytest
from matplotlib.figure import Figure

from bplp.report import figures


def test_the_histogram_holds_every_twin_and_the_line_is_the_network(awkward):
    figures.twins(awkward, ax := Figure().subplots())
    assert sum(bar.get_height() for bar in ax.patches) == 999
    assert ax.lines[0].get_xdata()[0] == awkward.pattern.observed


def test_each_method_is_drawn_at_its_lift(awkward):
    figures.methods(awkward, ax := Figure().subplots())
    names = [label.get_text() for label in ax.get_yticklabels()]
    bars, dots = ax.collections
    table = awkward.methods.loc[names]
    assert dots.get_offsets()[:, 0].tolist() == pytest.approx(table["lift"].tolist())
    assert [bar[1, 0] for bar in bars.get_segments()] == pytest.approx(table["lift_high"].tolist())
