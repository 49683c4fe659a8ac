"""The canonical embedding, as it is kept up edit by edit, against its definition."""

import random
from itertools import product

import networkx as nx
import pytest
from canonical_families import FAMILIES, GADGETS, NAMINGS, hard_edits, named_document, with_gadgets
from effort import IS_COMPILED

from replanar import Editor
from replanar.algorithms.canonical import redrawing

MORE = 12 if IS_COMPILED else 1  # the compiled build has the time for more cases


def assert_defined(doc):
    """Quicker than `check`."""
    assert sum(event.kind == "lift" for event in doc.history.last.events) <= 1, (
        "it was drawn anew, and not kept up"
    )
    assert redrawing.is_canonical(doc._session.replayer.state)


def any_id(number, rng):
    return number if rng.random() < 0.7 else str(number)


@pytest.mark.slow
@pytest.mark.parametrize("order", range(3 if IS_COMPILED else 1))
def test_every_small_graph_is_built_and_taken_apart(order):
    rng = random.Random(order)
    for graph in nx.graph_atlas_g():
        if len(graph) <= (7 if IS_COMPILED else 5):
            doc = Editor("canonical")
            names = [doc.add_vertex(any_id(v, rng)) for v in rng.sample(range(7), len(graph))]
            pairs = rng.sample(list(graph.edges), len(graph.edges))
            for (u, v), id in zip(pairs, rng.sample(range(21), len(pairs)), strict=True):
                doc.add_edge(names[u], names[v], id=any_id(id, rng))
                assert_defined(doc)
            for edge in rng.sample(doc.graph.edges(), len(pairs) // 2):
                doc.remove_edge(edge)
                assert_defined(doc)


def edit_at_random(doc, rng, most_edges, unused):
    """Short edges make deep trees, and subdivisions make local paths."""
    graph = doc.graph
    if graph.edges() and len(graph.edges()) > most_edges * rng.uniform(0.8, 1.3):
        doc.remove_edge(rng.choice(graph.edges()))
    elif graph.edges() and rng.random() < 0.04:
        doc.subdivide(rng.choice(graph.edges()), id=unused.pop())
    else:
        u = v = rng.choice(graph.vertices())
        for _ in range(rng.randint(1, 4) if graph.neighbors(u) else 0):
            v = rng.choice(graph.neighbors(v))
        v = rng.choice(graph.vertices()) if u == v or rng.random() < 0.1 else v
        if u != v and doc.embedding.fits(u, v):
            doc.add_edge(u, v, id=f"e{unused.pop()}")


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3 * MORE))
def test_random_edits_of_sparse_graphs(seed):
    rng, doc = random.Random(seed), Editor("canonical")
    unused, size = rng.sample(range(10_000), 1000), rng.choice((6, 10, 16, 30))
    for _ in range(size):
        doc.add_vertex(unused.pop())
    most_edges = size * rng.choice((1, 1.3, 1.6, 2.2))
    for _ in range(120):
        edit_at_random(doc, rng, most_edges, unused)
        assert_defined(doc)
    doc.check()


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(MORE))
def test_random_edits_of_a_mesh_with_and_without_the_short_cut(seed):
    rng, side, doc = random.Random(seed), 9, Editor("canonical")
    unused = rng.sample(range(10_000), 1000)
    names = {point: unused.pop() for point in product(range(side), repeat=2)}
    pairs = [
        (name, names[row + down, column + right])
        for (row, column), name in names.items()
        for down, right in ((0, 1), (1, 0), (1, 1))
        if (row + down, column + right) in names and rng.random() < 0.75
    ]
    doc.add_edges(rng.sample(pairs, len(pairs)))
    for _ in range(60 + 10 * MORE):
        edit_at_random(doc, rng, len(pairs), unused)
        assert_defined(doc)
    doc.check()


@pytest.mark.slow
@pytest.mark.parametrize("family", FAMILIES)
def test_the_hard_edits_of_each_family(family):
    variants = list(product(GADGETS, NAMINGS.values()))
    rng = random.Random(FAMILIES.index(family))
    for gadget, naming in variants if IS_COMPILED else rng.sample(variants, 1):
        doc = named_document(with_gadgets(family(24), gadget), naming)
        for _ in hard_edits(doc, rng):
            assert_defined(doc)
            doc.undo()


# Each once had a suspect too few. The edges are given in the order of their ids.
MISSED = {
    "light blocks that no stray touches": ("11-6 . 6-11 10-11 5-11", (2, 11), 1),
    "a cycle at the root, open where the next block is": (
        "0-14 10-14 2--2 1-7 10-2 -2-14 14-1",
        None,
        3,
    ),
    "the heavy child of a cycle that becomes a chain": (
        "19-1 10--3 24-10 20-25 40-6 20-24 25-1 0-37 7-47 7-57 18-52 25-0 25-20 37-57 11-19 47-20"
        " 6-11 52-6 -3-18",
        None,
        18,
    ),
    "an edge that a new P node parts from its R node": (
        "29-13 . 29-2 14-21 15-13 2-21 2-13 0-13 14-15 2-13 15-29 36-14",
        (29, 0),
        1,
    ),
    "the top of the path into which an R node unfolds": (
        "55-124 5-82 65-71 84-131 40-25 5-124 123-124 62-123 88-25 84-76 62-55 55-123 32-62 3-123"
        " 94-3 124-65 94-5 62-76 71-73 131-88 55-94 82-0 73-40",
        None,
        8,
    ),
    "a cross R node at the top of the old strut's path": (
        ". 8-10 3-5 4-2 2-9 6-5 9-7 5-8 3-7 8-3 6-9 7-5 7-8 4-6",
        (3, 1),
        0,
    ),
    "the high end of a cross block": (
        ". 1-6 4-7 4-5 3-5 2-4 2-4 2-5 3-4 2-3 5-6 6-3 2-6",
        (6, 5),
        0,
    ),
    "a branch that becomes the lightest": (
        "17-18 16-18 17-2 18-15 17-18 8-9 13-12 11-13 18-6 7-8 14-11 3-4 10-9 2-12 2-16 7-2 . 6-5"
        " 18-14 4-5 2-3 18-17 10-18",
        (16, 1),
        16,
    ),
    "a block that splits, and keeps its entry and exit": (
        "610-156 310-400 444-246 145-379 246-31 610-310 431-610 359-458 400-83 297-155 413-378"
        " 462-5 431-359 5-249 558-460 444-145 155-462 379-156 400-458 249-558 359-310 1-431"
        " 400-492 400-71 31-297 460-413 610-458 378-83",
        None,
        17,
    ),
    "a lone bridge in a row that is reversed": (
        "6-14 11-1 1-6 10-2 2-6 11-6 11-4 4-3 10-3 8-7 5-13 6-5 12-13 6-13 9-8 6-8 14-6 14-6",
        None,
        6,
    ),
}


@pytest.mark.parametrize(("edges", "new", "id"), MISSED.values(), ids=MISSED)
def test_an_edit_whose_effect_is_easy_to_miss(edges, new, id):
    doc = Editor("canonical")
    for number, edge in enumerate(edges.split()):
        if edge != ".":
            at = edge.index("-", 1)
            doc.add_edges([(int(edge[:at]), int(edge[at + 1 :]))], ids=[number])
    if new is None:
        doc.remove_edge(id)
    else:
        doc.add_edges([new], ids=[id])
    assert_defined(doc)
