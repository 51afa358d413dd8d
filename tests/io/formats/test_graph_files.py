import networkx as nx
import pytest

from bplp import Network, read_network

NET = Network([[1, 1], [0, 1]], ["bee", "Zoë"], ["daisy", "bee"])
NAMES = [*NET.rows, *NET.columns]
EDGES = [(0, 2), (0, 3), (1, 3)]


def graphml(key, kind, sides, default=""):
    nodes = "".join(
        f'<node id="n{n}"><data key="name">{name}</data>'
        + (f'<data key="side">{side}</data>' if side else "")
        + "</node>"
        for n, (name, side) in enumerate(zip(NAMES, sides))
    )
    edges = "".join(f'<edge source="n{i}" target="n{a}"/>' for i, a in EDGES)
    return (
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">'
        '<key id="name" for="node" attr.name="name" attr.type="string"/>'
        f'<key id="side" for="node" attr.name="{key}" attr.type="{kind}">{default}</key>'
        f'<graph edgedefault="undirected">{nodes}{edges}</graph></graphml>'
    )


def gml(key, edges=EDGES):
    nodes = "".join(f'node [ id {n} {key} "{x}" type {n // 2} ]\n' for n, x in enumerate(NAMES))
    edges = "".join(f"edge [ source {i} target {a} ]\n" for i, a in edges)
    return f'Creator "igraph"\ngraph\n[\n{nodes}{edges}]'


def gexf(names=NAMES):
    graph = nx.Graph()
    graph.add_nodes_from((n, {"label": name}) for n, name in enumerate(names))
    graph.add_edges_from(EDGES)
    return "\n".join(nx.generate_gexf(graph))


FILES = {
    "igraph": graphml("type", "boolean", ["false", "false", "true", "true"]),
    "text": graphml("bipartite", "string", "0011"),
    "default": graphml("bipartite", "int", ["", "", "1", "1"], "<default>0</default>"),
    "gml label": gml("label"),
    "gml name": gml("name"),
    "gml latin-1": gml("label").encode("latin-1"),
    "gml repeats": gml("label", EDGES * 2),
    "gexf": gexf(),
    "gexf 1.3": gexf().replace("1.2draft", "1.3"),
    "gephi": gexf().replace("www.gexf.net/1.2draft", "gexf.net/1.3"),
}


@pytest.mark.parametrize("kind", FILES)
def test_nodes_keep_their_names(write, kind):
    assert read_network(write(FILES[kind])) == NET


def test_two_nodes_of_one_name_stay_two(write):
    with pytest.warns(UserWarning, match="go by their ids.*'bee'"):
        net = read_network(write(gexf(["bee", "bee", "daisy", "clover"])))
    assert net == Network(NET.matrix, "01", ["daisy", "clover"])


def test_an_id_that_is_a_name_stays(write):
    net = read_network(write(FILES["text"].replace('"n0"', '"P0"')))
    assert list(net.rows) == ["P0", "n1"]
