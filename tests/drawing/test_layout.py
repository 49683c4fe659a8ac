import math
import random
from itertools import combinations

import networkx as nx
import pytest
import shapely
from attrs import evolve
from plane_geometry import assert_follows_embedding, clearance, crossings

from replanar import Editor, UnknownIdError
from replanar.drawing import (
    Layout,
    corner_towards,
    facing,
    layout,
    matrices,
    placement,
    store_layout,
    stored_layout,
    stress,
)
from replanar.drawing.completion import completed
from replanar.drawing.sketch import Sketch

FAMILIES = {
    "empty": nx.empty_graph(0),
    "isolated": nx.empty_graph(7),
    "edge": nx.path_graph(2),
    "path": nx.path_graph(9),
    "star": nx.star_graph(30),
    "tree": nx.balanced_tree(3, 3),
    "wheel": nx.wheel_graph(12),
    "grid": nx.grid_2d_graph(6, 7),
    "nested triangles": nx.cartesian_product(nx.cycle_graph(3), nx.path_graph(8)),
    "K2,9": nx.complete_bipartite_graph(2, 9),
    "dodecahedron": nx.dodecahedral_graph(),
    "windmill": nx.windmill_graph(4, 4),
    "petersen": nx.petersen_graph(),
    "K7": nx.complete_graph(7),
    "bundle": nx.MultiGraph([(0, 1)] * 6),
    "loops": nx.MultiGraph([(0, 0)] * 3 + [(1, 1), (1, 2), (1, 2), (2, 2)]),
}


def document(graph):
    graph = nx.convert_node_labels_to_integers(graph)
    doc = Editor("stable")
    for vertex in graph:
        doc.add_vertex(vertex)
    doc.add_edges(graph.edges())
    return doc


def shuffled_multigraph(seed):
    """Loops, parallel edges and several components, in an embedding scrambled by flips."""
    rng = random.Random(seed)
    doc = Editor("stable")
    size = rng.randint(2, 16)
    doc.add_edges((rng.randrange(size), rng.randrange(size)) for _ in range(rng.randint(1, 30)))
    vertices = doc.graph.vertices()
    for _ in range(15):
        if flips := doc.embedding.flips_at(*set(rng.choices(vertices, k=rng.randint(1, 2)))):
            doc.flip(rng.choice(flips))
    return doc, rng


def checked(doc, drawn):
    assert_follows_embedding(doc, drawn.routes, drawn.positions)
    return drawn


def embedded_routes(drawn):
    return {edge: route for edge, route in drawn.routes.items() if edge not in drawn.crossing}


def area(drawn):
    return shapely.MultiPoint(list(drawn.positions.values())).envelope.area


def give_sizes(doc, rng):
    for vertex in doc.graph.vertices():
        if rng.random() < 0.8:
            size = {"width": rng.choice([20, 120, 400]), "height": rng.choice([0, 60, 150])}
            doc.set_vertex_attrs(vertex, size)


def assert_boxes_are_clear(doc, drawn):
    """Of each other and of other vertices' edges; and some of every edge shows."""
    boxes = {}
    for vertex, (x, y) in drawn.positions.items():
        attrs = doc.graph.vertex_attrs(vertex)
        dx, dy = (attrs.get(name, 0) / 2 + 1e-3 for name in ("width", "height"))
        boxes[vertex] = shapely.box(x - dx, y - dy, x + dx, y + dy)
    assert not any(a.intersects(b) for a, b in combinations(boxes.values(), 2))
    for edge, route in embedded_routes(drawn).items():
        line, ends = shapely.LineString(route), doc.graph.endpoints(edge)
        assert {vertex for vertex, box in boxes.items() if box.intersects(line)} == set(ends)
        shown = line.difference(boxes[ends[0]]).difference(boxes[ends[1]])
        assert shown.length > (25 if ends[0] == ends[1] else 2)


@pytest.fixture(params=["small", "large"])
def either_method(request, monkeypatch):
    """Also sends a small graph the way of a large one: pivots, searches and sparse matrices."""
    if request.param == "large":
        monkeypatch.setattr(stress, "_MAX_EXACT", 0)
        monkeypatch.setattr(matrices, "_MAX_DENSE", 0)
        monkeypatch.setattr(facing, "_LONG_FACE", 4)
        monkeypatch.setattr(facing, "_FEW_PAIRS", 0)


def test_the_judge_notices_a_crossing_a_touch_and_a_mirror_image():
    ends = dict(enumerate([(0, 0), (2, 2), (0, 2), (2, 0)]))
    assert crossings({"a": ((0, 0), (2, 2)), "b": ((0, 2), (2, 0))}, ends) == {("a", "b")}
    assert crossings({"a": ((0, 0), (2, 2)), "b": ((0, 2), (1, 1), (0, 0))}, ends) == {("a", "b")}
    doc = document(nx.star_graph(3))
    drawn = layout(doc)
    mirrored = Layout(
        {vertex: (-x, y) for vertex, (x, y) in drawn.positions.items()},
        {edge: tuple((-x, y) for x, y in route) for edge, route in drawn.routes.items()},
    )
    with pytest.raises(AssertionError):
        checked(doc, mirrored)


@pytest.mark.parametrize("family", FAMILIES)
def test_a_layout_is_plane_and_legible(family):
    doc = document(FAMILIES[family])
    before = doc.digest()
    drawn = checked(doc, layout(doc))
    embedded = drawn.routes.keys() - set(doc.embedding.crossing_edges())
    assert clearance({edge: drawn.routes[edge] for edge in embedded}, drawn.positions) > 15
    assert len(set(drawn.routes.values())) == len(drawn.routes)
    assert layout(doc) == drawn
    assert doc.digest() == before


@pytest.mark.slow
@pytest.mark.usefixtures("either_method")
@pytest.mark.parametrize("seed", range(16))
def test_any_embedding_is_followed_whatever_is_wished(seed):
    doc, rng = shuffled_multigraph(seed)
    checked(doc, layout(doc))
    spread = rng.choice([0, 1, 400, 1e5])
    wished = [vertex for vertex in doc.graph.vertices() if rng.random() < 0.8]
    near = {vertex: (rng.random() * spread, rng.random() * spread) for vertex in wished}
    checked(doc, layout(doc, near=near, hold=seed % 4 > 0))


@pytest.mark.parametrize("seed", range(10))
def test_any_embedding_is_followed_from_the_grid_drawing(seed, monkeypatch):
    monkeypatch.setattr(placement, "spring_drawing", lambda *_: None)
    doc, _ = shuffled_multigraph(seed)
    checked(doc, layout(doc))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("graph", "most_squares"),
    [
        (nx.grid_2d_graph(20, 22), 1.6),
        (nx.full_rary_tree(3, 200), 1.6),
        (nx.random_labeled_tree(1600, seed=1), 12),
        (nx.cartesian_product(nx.cycle_graph(3), nx.path_graph(60)), 110),
    ],
)
def test_a_large_layout_is_plane_legible_and_compact(graph, most_squares):
    doc = document(graph)
    drawn = checked(doc, layout(doc))
    assert clearance(drawn.routes, drawn.positions) > 22
    assert area(drawn) < most_squares * 80**2 * len(graph)


@pytest.mark.slow
@pytest.mark.usefixtures("either_method")
@pytest.mark.parametrize("seed", range(6))
def test_boxes_get_room_whatever_is_wished(seed):
    doc, rng = shuffled_multigraph(seed)
    cramped = layout(doc).positions
    give_sizes(doc, rng)
    drawn = checked(doc, layout(doc, near=cramped if seed % 2 else None))
    assert_boxes_are_clear(doc, drawn)
    assert layout(doc, near=cramped if seed % 2 else None) == drawn


def test_loops_and_parallel_edges_show_outside_a_large_box():
    doc = document(FAMILIES["loops"])
    for vertex in doc.graph.vertices():
        doc.set_vertex_attrs(vertex, {"width": 600, "height": 200})
    assert_boxes_are_clear(doc, checked(doc, layout(doc)))


def test_boxes_that_are_clear_stay_and_one_that_is_not_gives_way():
    doc = document(nx.path_graph(6))
    for vertex in doc.graph.vertices():
        doc.set_vertex_attrs(vertex, {"width": 300, "height": 40})
    near = {vertex: (0, 80 * vertex) for vertex in range(6)}
    assert layout(doc, near=near).positions == near
    drawn = layout(doc, near=near | {5: (100, 350)})
    assert_boxes_are_clear(doc, drawn)
    assert max(math.dist(near[vertex], drawn.positions[vertex]) for vertex in range(3)) < 3


def test_a_group_takes_no_room():
    doc = document(nx.cycle_graph(4))
    plain = layout(doc)
    doc.set_vertex_attrs(0, {"width": 900, "height": 900, "parent": 0})
    assert_boxes_are_clear(doc, layout(doc))
    doc.set_vertex_attrs(1, {"parent": 0})
    assert layout(doc) == plain


@pytest.mark.usefixtures("either_method")
def test_wishes_hold_at_another_scale_than_the_spacing():
    doc = document(nx.grid_2d_graph(7, 7))
    near = {v: (2 * x, 1.2 * y) for v, (x, y) in layout(doc).positions.items()}
    doc.add_edges([(0, "new")])
    held = checked(doc, layout(doc, near=near)).positions
    assert max(math.dist(near[vertex], held[vertex]) for vertex in near) < 3


@pytest.mark.parametrize("family", ["tree", "wheel", "windmill"])
def test_laying_a_stored_layout_out_again_changes_nothing(family):
    doc = document(FAMILIES[family])
    store_layout(doc, layout(doc))
    before = doc.digest()
    store_layout(doc, layout(doc, near=stored_layout(doc).positions, hold=False))
    assert doc.digest() == before


@pytest.mark.usefixtures("either_method")
def test_the_ends_of_a_lone_edge_stay_apart_though_wished_together():
    drawn = layout(document(nx.path_graph(2)), near={0: (5, 5), 1: (5, 5)})
    assert 22 < math.dist(*drawn.positions.values()) < 40


def test_two_distant_wishes_leave_the_spacing_of_the_rest():
    doc = document(nx.path_graph(20))
    at = layout(doc, near={0: (0, 0), 1: (800, 0)}).positions
    assert math.dist(at[0], (0, 0)) + math.dist(at[1], (800, 0)) < 6
    assert 70 < math.dist(at[15], at[16]) < 120


@pytest.mark.parametrize("moved", [{0: (400, 0)}, {1: (-200, 100), 2: (200, 0)}, {2: (200, 0)}])
def test_wishes_that_cross_mirror_or_coincide_are_not_granted(moved):
    doc = document(nx.Graph([(0, 1), (0, 2), (0, 3), (1, 4)]))
    for mirror in 1, -1:
        near = {0: (0, 0), 1: (200, 0), 2: (-200, 100), 3: (0, -200), 4: (200, -200)} | moved
        checked(doc, layout(doc, near={v: (x, mirror * y) for v, (x, y) in near.items()}))


@pytest.mark.parametrize("seed", range(3))
def test_a_non_planar_graph_is_drawn_from_a_maximal_planar_subgraph(seed):
    doc = document(nx.gnm_random_graph(30, 90, seed=seed))
    for edge in random.Random(seed).sample(doc.graph.edges(), 25):
        doc.remove_edge(edge)
    drawn = layout(doc)
    assert drawn.crossing <= set(doc.embedding.crossing_edges())
    plane = {edge: route for edge, route in drawn.routes.items() if edge not in drawn.crossing}
    assert crossings(plane, drawn.positions) == set()
    for edge in drawn.crossing:
        assert not nx.is_planar(nx.Graph(map(doc.graph.endpoints, [*plane, edge])))


def test_an_edge_left_out_that_fits_is_taken_in():
    sketch = Sketch.of(document(nx.octahedral_graph()))
    rotations = {v: [e for e in ring if e != 5] for v, ring in sketch.rotations.items()}
    assert completed(evolve(sketch, rotations=rotations)) == sketch


def test_vertices_stay_where_the_embedding_allows():
    doc = document(nx.grid_2d_graph(4, 4))
    near = {v: (1.4 * y + 500, -x - 200) for v, (x, y) in layout(doc).positions.items()}
    doc.add_edges([(0, "new")])
    held = checked(doc, layout(doc, near=near)).positions
    assert max(math.dist(near[vertex], held[vertex]) for vertex in near) < 3
    loose = checked(doc, layout(doc, near=near, hold=False)).positions
    assert 10 < max(math.dist(near[vertex], loose[vertex]) for vertex in near) < 80


@pytest.mark.parametrize(
    ("arguments", "message"),
    [({"spacing": 0}, "spacing"), ({"near": {0: (math.nan, 0)}}, "not finite")],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises(ValueError, match=message):
        layout(document(nx.path_graph(2)), **arguments)


@pytest.mark.parametrize("seed", range(5))
def test_a_stored_layout_comes_back_and_undoes_as_one_step(seed):
    doc, _ = shuffled_multigraph(seed)
    before, drawn = doc.digest(), layout(doc)
    store_layout(doc, drawn)
    again = checked(doc, stored_layout(doc))
    for edge, route in drawn.routes.items():
        assert max(map(math.dist, route, again.routes[edge])) < 0.05
        assert len(route) == len(again.routes[edge])
    doc.undo()
    assert doc.digest() == before


def test_stored_curves_follow_a_moved_vertex():
    doc = document(FAMILIES["loops"])
    store_layout(doc, layout(doc))
    doc.set_vertex_attrs(0, {"x": -900, "y": 700})
    assert checked(doc, stored_layout(doc)).positions[0] == (-900, 700)


@pytest.mark.parametrize("x", [None, "12", True, math.nan, math.inf, 1e300, [1]])
def test_a_vertex_without_a_usable_position_goes_below(x):
    doc = Editor()
    doc.add_vertex("a", attrs={"x": 5, "y": 7.5})
    doc.add_vertex("b", attrs={"x": x, "y": 0})
    doc.add_edge("a", "b", attrs={"polyline": [0, 0, x, 1, 2, 2]})
    assert stored_layout(doc).routes == {0: ((5, 7.5), (5, 87.5))}


def test_stored_positions_show_parallel_edges_and_loops_and_can_be_enlarged():
    doc = Editor()
    doc.add_vertex("a", attrs={"x": 0, "y": 0})
    doc.add_vertex("b", attrs={"x": 0.01, "y": 0})
    doc.add_edges(map(tuple, ["ab", "ba", "ab", "aa", "aa"]))
    drawn = stored_layout(doc, spacing=100)
    assert drawn.positions == {"a": (0, 0), "b": (100, 0)}
    middles = [route[len(route) // 2] for route in drawn.routes.values() if len(route) > 2]
    assert len(middles) == 4
    assert clearance({}, dict(enumerate([*middles, (50, 0)]))) > 10


def test_a_stale_layout_is_refused():
    doc = document(nx.path_graph(2))
    stale = layout(doc)
    doc.add_vertex("late")
    with pytest.raises(ValueError, match="lacks the vertex 'late'"):
        store_layout(doc, stale)


def test_crossed_by_agrees_with_the_judge():
    doc = document(nx.complete_graph(6))
    drawn = layout(doc)
    pairs = crossings(drawn.routes, drawn.positions)
    assert len(pairs) >= 3
    found = {(edge, other) for edge in drawn.routes for other in drawn.crossed_by(edge)}
    assert found == pairs | {pair[::-1] for pair in pairs}


def test_an_edge_through_the_corner_pointed_at_follows_the_drawing():
    for angle in range(7):
        doc = document(nx.MultiGraph([(0, 1), (2, 0), (0, 3), (0, 3), (4, 0)]))
        store_layout(doc, drawn := layout(doc))
        x, y = drawn.positions[0]
        x, y = x + 4 * math.cos(angle + 0.1), y + 4 * math.sin(angle + 0.1)
        corner = corner_towards(doc, drawn, 0, (x, y))
        doc.add_edge(0, doc.add_vertex("new", attrs={"x": x, "y": y}), face=[corner])
        checked(doc, stored_layout(doc))
    doc.add_vertex("alone")
    assert corner_towards(doc, stored_layout(doc), "alone", (0, 0)) is None
    with pytest.raises(UnknownIdError):
        corner_towards(doc, drawn, "absent", (0, 0))
