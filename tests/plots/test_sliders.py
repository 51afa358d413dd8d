import ipywidgets

from bplp import plots
from bplp.plots.sliders import ASLEEP


def test_a_control_draws_at_once_and_when_it_moves_and_has_words_to_fall_back_on(monkeypatch):
    shown, drawn = [], []
    monkeypatch.setattr("IPython.display.display", lambda bundle, raw: shown.append(bundle))
    slider = ipywidgets.IntSlider(3)
    plots.interact(lambda draw: drawn.append(draw), draw=slider)
    slider.value = 5
    assert drawn == [3, 5]
    style, widget = shown
    assert ASLEEP in style["text/html"] and widget["text/plain"] == ASLEEP
    assert widget["application/vnd.jupyter.widget-view+json"]["model_id"]
