"""nbval cannot compare images, so test the data behind each figure."""

import matplotlib
import matplotlib.pyplot as plt
import numpy as np
import pytest
from matplotlib.colors import to_hex
from scipy import sparse

import bplp
from bplp import plots

matplotlib.use("agg")


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")


def pairs(table):
    return set(zip(table["row"], table["column"]))


def lines(ax, collection):
    names = {text.xy: text.get_text() for text in ax.texts}
    segments = ax.collections[collection].get_segments()
    return {tuple(names[tuple(end)] for end in line) for line in segments}


def ticks(axis):
    """Each tick's name, by its place."""
    return dict(zip(axis.get_ticklocs(), (label.get_text() for label in axis.get_ticklabels())))


def under(ax, points):
    """The pairs under whose labels these points lie."""
    rows, columns = ticks(ax.yaxis), ticks(ax.xaxis)
    return {(rows[y], columns[x]) for x, y in np.asarray(points)}


def dots(ax, collection):
    return under(ax, ax.collections[collection].get_offsets())


@pytest.mark.parametrize("sort", [True, False])
def test_two_layers_draws_each_link_between_its_labels(women, sort):
    best = bplp.predict(women, top=3)
    ax = plots.two_layers(women, best, sort=sort)
    assert (lines(ax, -2), lines(ax, -1)) == (pairs(women.to_edges()), pairs(best))


@pytest.mark.parametrize("options", [{"sort": False}, {"max_nodes": 5}])
def test_two_layers_gives_a_row_and_its_links_the_rows_colour(women, options):
    colors = {woman: f"#0000{n:02x}" for n, woman in enumerate(women.rows)}
    ax = plots.two_layers(women, row_colors=list(colors.values()), **options)
    wanted = {text.xy: colors.get(text.get_text()) for text in ax.texts}
    nodes, _, links, _ = ax.collections
    starts = [*nodes.get_offsets(), *(line[0] for line in links.get_segments())]
    drawn = [*nodes.get_facecolors(), *links.get_colors()]
    assert [to_hex(color) for color in drawn] == [wanted[tuple(start)] for start in starts]
    with pytest.raises(ValueError, match="each of the 18 rows"):
        plots.two_layers(women, row_colors=["red", "blue"])


def test_two_layers_says_when_it_has_sorted_the_nodes(women):
    def downwards(ax):
        return [t.get_text() for t in sorted(ax.texts, key=lambda t: -t.xy[1]) if t.xy[0] == 1]

    own, by_degree = plots.two_layers(women, sort=False), plots.two_layers(women)
    assert downwards(own) == list(women.columns) and not own.get_xlabel()
    assert women.to_frame().sum()[downwards(by_degree)].is_monotonic_decreasing
    assert "by degree" in by_degree.get_xlabel()
    few = plots.two_layers(women, [("Flora Price", "E1")], max_nodes=3, sort=False)
    assert downwards(few) == ["E1", "E8", "E9"]


@pytest.mark.parametrize("seed", range(0, 12, 2))
def test_local_community_draws_every_quadrangle_and_only_real_links(seed):
    m = np.random.default_rng(seed).random((7, 6)) < (seed + 1) / 13
    net = bplp.Network(m, list("ABCDEFG"), list("uvwxyz"))
    ax, known = plots.local_community(net, "C", "y"), pairs(net.to_edges()) - {("C", "y")}
    middles = {(j, b) for j, b in known if ("C", b) in known and (j, "y") in known}
    assert dots(ax, 0) == {(j, b) for j, b in known if j == "C" or b == "y"}
    assert (dots(ax, 1), dots(ax, 2)) == (middles, {("C", "y")})
    scores = bplp.explain(net, "C", "y").scores
    assert ax.get_title() == f"Quadrangles: {len(middles)}. Common neighbours: {scores['cn']:.0f}"
    assert (ax.get_ylabel(), ax.get_xlabel()) == ("row", "column")
    assert len(ax.patches) == bool(middles)
    for outline in ax.patches:
        corners = under(ax, outline.get_xy())
        assert len(corners) == 4 and corners - known == {("C", "y")}


def test_a_cropped_community_still_shows_a_quadrangle_and_counts_them_all():
    # The row with the largest share, B, is not linked to the column with the largest, w.
    edges = "Av Aw Bv Bx Cw Cx Cy Cz Dv Ev"
    net = bplp.Network.from_edges([tuple(edge) for edge in edges.split()])
    ax = plots.local_community(net, "A", "x", max_nodes=2)
    assert dots(ax, 1) == {("C", "w")}
    assert "Quadrangles: 2." in ax.get_title() and ax.get_xlabel().endswith("room: 2")
    assert dots(plots.local_community(net, "A", "x", max_nodes=1), 1) == set()


def test_matrix_puts_links_and_probabilities_under_their_labels(women):
    ax = plots.matrix(women)
    assert dots(ax, 0) == pairs(women.to_edges())
    in_order = women.to_frame().loc[list(ticks(ax.yaxis).values()), list(ticks(ax.xaxis).values())]
    assert in_order.sum(axis=1).is_monotonic_decreasing and in_order.sum().is_monotonic_decreasing
    np.testing.assert_allclose(ax.images[0].get_array(), bplp.fit_bicm(in_order).probabilities())
    assert list(ax.images[0].get_extent()) == [0.5, 14.5, 18.5, 0.5]


@pytest.mark.parametrize("hub", [False, True])
def test_a_sparse_matrix_is_shaded_and_its_ticks_are_called_ranks(hub):
    m = np.random.default_rng(0).random((600, 300)) < 0.01
    m[0, : 290 * hub] = True
    ax = plots.matrix(m)
    image = ax.images[0]
    assert np.ma.median(image.norm(image.get_array())) > 0.1
    assert ("log" in image.colorbar.ax.get_ylabel()) >= hub
    assert "rank" in ax.get_xlabel() and "rank" in ax.get_ylabel()
    assert ax.get_yticks()[0] == 1 and ax.get_ylim() == (600.5, 0.5)


@pytest.mark.parametrize("m", [np.zeros((3, 2)), np.ones((3, 2)), np.ones((1, 1)), np.eye(40)])
def test_every_plot_takes_axes_odd_networks_and_awkward_labels(m):
    awkward = r"$\oops{ $ " + "long " * 40
    net = bplp.Network(m, [f"{n}{awkward}" for n in range(len(m))], [awkward, *range(1, len(m.T))])
    for plot, args in (
        (plots.two_layers, [net]),
        (plots.matrix, [net]),
        (plots.local_community, [net, net.rows[0], awkward]),
    ):
        figure, ax = plt.subplots(layout="constrained")
        assert plot(*args, ax=ax, title="Mine") is ax and ax.get_title() == "Mine"
        figure.canvas.draw()


def test_a_large_network_is_thinned_and_says_so():
    net = bplp.Network(sparse.diags([1.0, 1.0], [0, 1], (200_000, 200_000)))
    assert "30 of 200,000" in plots.two_layers(net).get_xticklabels()[0].get_text()
    assert "1 link in 20" in plots.matrix(net).get_xlabel()
