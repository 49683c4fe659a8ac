"""`tidy` stores a fresh layout with few crossings. See also test_redrawing.py."""

import random
from statistics import mean

import networkx as nx
import picture_judge as judge
import pytest
import shapely
from documents import document
from picture_judge import one_step
from pictures import at, clean, drawn

from replanar import Editor, LimitError, formats
from replanar.drawing import Picture, stored_layout, tidy

PLANAR = {
    "star": nx.star_graph(20).edges(),
    "wheel": nx.wheel_graph(14).edges(),
    "tree": nx.balanced_tree(3, 3).edges(),
    "icosahedron": nx.icosahedral_graph().edges(),
    "two hubs": nx.complete_bipartite_graph(2, 9).edges(),
    "ladder": nx.ladder_graph(8).edges(),
    "parallel edges": [(0, 1), (1, 0)] * 4,
    "loops": [(0, 0)] * 5 + [(0, 1)],
    "components with all kinds of ids": [(0, "0"), (1, "1"), ("1", 2), (2, 1), ("a", "a")],
}


@pytest.mark.parametrize("name", PLANAR)
def test_a_planar_graph_has_no_crossing(name):
    doc = document(PLANAR[name], "stable")
    with one_step(doc):
        assert tidy(doc) == doc.graph.vertices()
    judge.assert_clear(doc)
    assert (judge.meetings(doc), judge.unseen_rotations(doc)) == ({}, [])


@pytest.mark.parametrize(
    ("graph", "fewest"),
    [
        (nx.complete_graph(5), 1),
        pytest.param(nx.complete_graph(6), 3, marks=pytest.mark.slow),
        pytest.param(nx.petersen_graph(), 2, marks=pytest.mark.slow),
    ],
)
def test_a_small_graph_is_drawn_with_its_crossing_number(graph, fewest):
    doc = document(graph.edges(), "canonical")
    tidy(doc)
    judge.assert_clear(doc)
    assert sum(judge.meetings(doc).values()) == len(Picture(doc).crossings()) == fewest


@pytest.mark.parametrize("seed", range(2))
def test_a_labelled_flow_chart_has_no_crossing(seed):
    rng = random.Random(seed)
    doc = document((rng.randrange(max(0, v - 3), v), v) for v in [*range(1, 12), 5, 8, 11])
    for e in doc.graph.edges():
        doc.set_edge_attrs(e, {"directed": True, "label": rng.choice(["", "yes", "if it fails"])})
    tidy(doc)
    judge.assert_clear(doc)
    assert judge.meetings(doc) == {}


def test_the_picture_is_compact_and_has_few_bends():
    doc = clean(5, random.Random(0))
    tidy(doc)
    routes = judge.routes(doc).values()
    boxes = sum(judge.box(doc, v).area for v in doc.graph.vertices())
    assert shapely.MultiLineString(list(routes)).envelope.area < 30 * boxes
    assert mean(len(route) - 2 for route in routes) < 2


def test_sizes_are_kept_or_else_fit_the_label():
    boxes = {"a": at(0, 0, 33, 77), "b": {"label": "b"}, "c": {"label": "A much longer label"}}
    doc = drawn(boxes, ["ab", "bc"])
    tidy(doc)
    a, b, c = map(doc.graph.vertex_attrs, "abc")
    assert (a["width"], a["height"]) == (33, 77)
    assert 0 < b["width"] < c["width"]


def test_members_of_very_deep_containers_are_placed():
    boxes = {depth: {"parent": depth - 1} for depth in range(50)}
    doc = drawn(boxes | {"a": {"parent": 49}, "b": {"parent": 49}, "x": {}}, ["ab", "ax"])
    tidy(doc)
    judge.assert_clear(doc)


@pytest.mark.parametrize(
    "container",
    [{}, at(0, 0, 300, 300), at(900, 900), {"x": 0, "y": 0}],
    ids=["unplaced", "round one member", "elsewhere", "without a size, under a member"],
)
def test_a_container_is_drawn_round_its_members_and_no_others(container):
    boxes = {"g": container, "a": at(0, 0, parent="g"), "b": at(600, 100, parent="g")}
    doc = drawn(boxes | {"x": at(400, 400), "y": at(400, 500)}, ["ab", "bx", "xa", "gy"])
    tidy(doc)
    judge.assert_clear(doc)
    assert judge.strays(doc) == []
    assert not any(judge.box(doc, "g").intersects(judge.box(doc, v)) for v in "xy")


def test_the_members_of_a_dot_cluster_stay_together(tmp_path):
    doc = Editor()
    text = "digraph { subgraph cluster_0 {a; c; e} subgraph cluster_1 {b; d} a->b->c->d->e->f }"
    (tmp_path / "g.dot").write_text(text)
    formats.read(tmp_path / "g.dot").add_to(doc)
    tidy(doc)
    assert set(doc.graph.vertices()) == set("abcdef")
    centre = {v: shapely.Point(at) for v, at in stored_layout(doc).positions.items()}
    first, second = (shapely.MultiPoint([centre[v] for v in vs]).envelope for vs in ("ace", "bd"))
    assert first.distance(second) > 40
    assert min(first.distance(centre["f"]), second.distance(centre["f"])) > 40


def test_a_hopeless_tangle_is_refused_and_changes_nothing():
    doc = Editor()
    doc.add_edges((u, v) for u in range(110) for v in range(u))
    with pytest.raises(LimitError, match="50,000 crossings"):
        tidy(doc)
    assert doc.history.revision == 1


@pytest.mark.slow
def test_a_large_graph_is_drawn_straight_and_compact():
    grid = nx.convert_node_labels_to_integers(nx.grid_2d_graph(12, 12))
    bridges = [(13, 39), (76, 102)]
    doc = Editor("stable")
    doc.add_edges([*grid.edges, *bridges, (5, 5), (20, 21)])
    doc.set_edge_attrs(0, {"label": "high street"})
    with one_step(doc):
        tidy(doc)
    assert 0 < len(Picture(doc).crossings()) <= 6
    assert not judge.overlaps(doc)
    assert not judge.hits(doc)
    routes = list(stored_layout(doc).routes.values())
    assert mean(len(route) - 2 for route in routes) < 0.1
    area = shapely.MultiLineString(routes).envelope.area
    sizes = [doc.graph.vertex_attrs(v) for v in doc.graph.vertices()]
    assert area < 25 * sum(size["width"] * size["height"] for size in sizes)
