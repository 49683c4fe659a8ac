"""The engine on graphs too large or too odd for the state machine to reach."""

import gc
import random
import sys
from itertools import combinations

import families
import judges
import networkx as nx
import pytest

from replanar import Editor
from replanar.algorithms import engine
from replanar.structure.embedding.piece_faces import HUB_DEGREE


def grid(side):
    steps = ((0, 1), (1, 0), (1, 1))
    cells = [(row, column) for row in range(side) for column in range(side)]
    return [
        (row * side + column, (row + down) * side + column + right)
        for row, column in cells
        for down, right in steps
        if row + down < side and column + right < side
    ]


def audit(doc):
    doc.check()
    ends = judges.proper_ends(doc)
    judges.check_embedding(doc, ends)
    judges.check_blocks(doc, ends)


@pytest.mark.parametrize("policy", ["bounded", "stable"])
@pytest.mark.parametrize("crossings", [0, 4])
def test_a_mesh_is_built_torn_down_and_restored(policy, crossings):
    rng = random.Random(crossings)
    pairs = grid(7) + [tuple(rng.sample(range(49), 2)) for _ in range(crossings)]
    doc = Editor(policy)
    edges = doc.add_edges(rng.sample(pairs, len(pairs)))
    built = doc.digest()
    for count, edge in enumerate(rng.sample(edges, len(edges))):
        doc.remove_edge(edge)
        if count % 12 == 0:
            audit(doc)
    for _ in edges:
        doc.undo()
    assert doc.digest() == built


@pytest.mark.slow
@pytest.mark.parametrize("policy", ["bounded", "stable"])
def test_hubs_know_the_faces_that_they_share(policy):
    edges, hubs = families.hub_ring(200)
    doc = Editor(policy)
    doc.add_edges(random.Random(0).sample(edges, len(edges)))
    answers = set()
    for u, v in [*combinations(hubs, 2), *((hubs[0], v) for v in range(8, 200, 16))]:
        fits = nx.is_planar(nx.Graph([*edges, (u, v)]))
        assert doc.embedding.can_add(u, v) == fits
        answers.add(fits)
        doc.add_edge(u, v)
        assert doc.embedding.is_planar() == fits
        doc.undo()
    assert answers == {True, False}
    doc.check()


def test_a_vertex_whose_edges_cross_is_a_hub_all_the_same():
    doc = Editor()
    doc.add_edges(grid(6) + [("apex", v) for v in (0, 5, 35, *range(7, 29))])
    assert len(doc.embedding.rotation("apex")) < HUB_DEGREE < len(doc.graph.incident("apex"))
    assert len(doc._session.replayer.state.topology.faces.keepers.by_hub) == 1
    audit(doc)


def test_two_wheels_on_one_hub_turn_towards_each_other():
    edges, _ = families.twin_wheels(60)
    doc, rng = Editor(), random.Random(0)
    doc.add_edges(edges)
    for _ in range(10):
        doc.add_edge(rng.randrange(1, 30), rng.randrange(30, 60))
        assert doc.embedding.is_planar()
        doc.check()
        doc.undo()


def test_deleting_from_a_large_rigid_node_changes_little():
    doc = Editor()
    edges = doc.add_edges(random.Random(0).sample(grid(16), len(grid(16))))
    sizes = []
    for edge in edges[::20]:
        doc.remove_edge(edge)
        sizes.append(len(doc.history.last.events))
        doc.undo()
    assert sorted(sizes)[len(sizes) // 2] <= 8
    assert max(sizes) <= 150


@pytest.mark.slow
@pytest.mark.parametrize("planar", [True, False])
def test_contracted_tree_edges_do_not_pile_up(planar):
    doc, rng = Editor(), random.Random(1)
    doc.add_edges(grid(5) + ([] if planar else [(6, 18), (8, 16)]))
    for _ in range(150):
        edges = rng.sample(list(doc.graph.edges()), 3)
        pairs = [doc.graph.endpoints(edge) for edge in edges]
        for edge in edges:
            doc.remove_edge(edge)
        doc.add_edges(pairs)
    topology = doc._session.replayer.state.topology
    assert max(len(topology.whole.links), len(topology.plane.links)) <= len(grid(5))


def test_everyday_insertions_leave_few_contracted_tree_edges():
    doc = Editor()
    doc.add_edges(random.Random(0).sample(grid(16), len(grid(16))))
    assert len(doc._session.replayer.state.topology.plane.links) <= len(grid(16)) // 10


def test_a_contracted_tree_edge_may_outlast_its_poles():
    doc = Editor()
    doc.add_edges([(4, 1), (5, 3), (0, 4), (3, 2), (0, 5), (2, 4)])
    doc.add_edges([(1, 5), (2, 5), (1, 3), (2, 4), (1, 5), (0, 3)])
    before = doc.digest()
    doc.remove_vertex(2)
    doc.remove_vertex(1)
    audit(doc)
    doc.undo()
    doc.undo()
    assert doc.digest() == before


def test_an_edge_is_drawn_at_the_right_end_of_a_contracted_anchor():
    doc = Editor()
    ends = [26, 33, 25, 28, 5, 12, 5, 7, 38, 39, 1, 18, 6, 11, 7, 13, 34, 39, 9, 13, 1, 26, 12, 28]
    ends += [8, 9, 6, 33, 11, 17, 25, 38, 17, 38, 17, 23, 8, 27, 5, 23, 18, 27, 11, 34, 25, 39]
    ends += [0, 11, 0, 6, 11, 38, 34, 38]
    doc.add_edges(zip(ends[::2], ends[1::2], strict=True))
    audit(doc)


def test_an_undone_edit_leaves_no_trace_in_later_ones():
    rng = random.Random(2)
    plain, hesitant = Editor(), Editor()
    for step in range(90):
        edges, pair = list(plain.graph.edges()), rng.choice(grid(4))
        if edges:
            hesitant.remove_edge(rng.choice(edges))
            hesitant.undo()
        gone = rng.choice(edges) if len(edges) > 20 and step % 2 else None
        for doc in (plain, hesitant):
            if gone is None:
                doc.add_edges([pair])
            else:
                doc.remove_edge(gone)
        assert plain.digest() == hesitant.digest()


@pytest.mark.skipif(engine.__file__.endswith(".py"), reason="only compiled objects are hidden")
def test_the_collector_has_less_than_a_reference_to_follow_for_each_edge():
    def references():
        gc.collect()
        return sum(len(gc.get_referents(each)) for each in gc.get_objects())

    doc, edges = Editor(), grid(60)
    before = references()
    for edge in edges:
        doc.add_edges([edge])
    assert references() - before < len(edges)


@pytest.mark.skipif(engine.__file__.endswith(".py"), reason="only compiled objects are hidden")
def test_replaced_tuples_do_not_pile_up_for_one_long_collection():
    doc, edges = Editor(), random.Random(0).sample(grid(120), len(grid(120)))
    doc.add_edges(edges)
    gc.collect()
    most = 0
    for edge in random.Random(1).sample(range(len(edges)), 3000):
        doc.remove_edge(edge)
        doc.undo()
        if edge % 50 == 0:
            most = max(most, len(gc.get_objects(generation=0)))
    assert most < 1500


def test_a_dropped_document_frees_its_trees():
    def build():
        Editor().add_edges(grid(10))
        gc.collect()
        return sys.getallocatedblocks()

    build()
    assert abs(build() - build()) < 100


@pytest.mark.skipif(engine.__file__.endswith(".py"), reason="only compiled objects are hidden")
def test_growth_sets_off_no_collection_of_the_older_generations():
    doc, edges, generations = Editor(), random.Random(0).sample(grid(100), len(grid(100))), set()

    def note(_phase, details):
        generations.add(details["generation"])

    gc.collect()
    gc.callbacks.append(note)
    try:
        for edge in edges:
            doc.add_edges([edge])
    finally:
        gc.callbacks.remove(note)
    assert generations == {0}
