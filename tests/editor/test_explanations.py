"""Obstructions, separators and separation pairs, against their definitions."""

import doctest
import gc
import pickle
import random
import weakref
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations, pairwise

import definitions
import judges
import model
import moves
import networkx as nx
import pytest
from documents import K4, K5, document, random_commit
from folders import ROOT
from hypothesis import given, settings
from hypothesis import strategies as st

from replanar import NotPlanarError, UnknownIdError, UsageError, interop
from replanar.editor.edits import obstructions
from replanar.editor.views import planar_subgraph

VERTICES = st.sampled_from([0, 1, 2, 3, 4, "0", "1", "x"])
ALMOST_K5 = K5[1:]  # lacks a-b


def judge(doc, pairs):
    ends = judges.proper_ends(doc)
    judges.check_embedding(doc, ends)
    judges.check_separation_pairs(doc, ends)
    for u, v in pairs:
        judges.check_pair(doc, ends, u, v)


def refused(doc, u, v):
    with pytest.raises(NotPlanarError) as caught:
        doc.add_edge(u, v, keep_planar=True)
    return caught.value


@settings(derandomize=True, deadline=None, max_examples=40)
@given(st.lists(st.tuples(VERTICES, VERTICES), min_size=6, max_size=28))
def test_small_multigraphs(pairs):
    doc = document(pairs)
    judge(doc, combinations(doc.graph.vertices(), 2))


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(20))
def test_deep_trees_with_stray_edges(seed):
    rng = random.Random(seed)
    doc = document(moves.nested_gadgets(rng, model.Graph(), 30))
    vertices = doc.graph.vertices()
    doc.add_edges(rng.sample(vertices, 2) for _ in range(seed % 7))
    judge(doc, [rng.sample(vertices, 2) for _ in range(12)])


def test_the_obstruction_of_a_refused_edge_needs_that_edge():
    doc = document([*ALMOST_K5, ("a", "tail")])
    assert refused(doc, "a", "b").obstruction == list(range(9))
    assert doc.embedding.obstruction_for("tail", "b") == list(range(10))
    assert doc.embedding.obstruction_for("tail", "c") == doc.embedding.obstruction() == []


def test_an_obstruction_in_another_component_explains_every_refusal():
    doc = document([(1, 2), (2, 3), *K5])
    for u, v in (1, 3), (1, 1):
        assert refused(doc, u, v).obstruction == doc.embedding.obstruction() == list(range(2, 12))


def test_a_refusal_searches_nothing_until_asked_and_then_once(monkeypatch):
    searches = []
    monkeypatch.setattr(obstructions, "obstruction_around", lambda *_: searches.append(1) or [0])
    doc = document(ALMOST_K5)
    error = refused(doc, "a", "b")
    doc.remove_edge(0)
    assert not searches
    error.obstruction.clear()
    assert (error.obstruction, searches) == ([0], [1])


def test_a_refusal_is_explained_after_the_rollback_that_it_causes():
    doc = document([])
    with pytest.raises(NotPlanarError) as caught, doc.transaction():  # noqa: PT012
        edges = doc.add_edges(ALMOST_K5)
        doc.add_edge("a", "b", keep_planar=True)
    doc.add_edges(K4)  # takes the same serial numbers
    assert caught.value.obstruction == edges


@pytest.mark.parametrize("seed", range(10))
def test_refusals_are_explained_as_of_their_time(seed):
    rng, doc, cases = random.Random(seed), document(ALMOST_K5), []
    for _ in range(25):
        for u, v in [("a", "b"), *combinations(doc.graph.vertices()[:4], 2)]:
            if all(map(doc.graph.has_vertex, (u, v))) and not doc.embedding.can_add(u, v):
                cases.append((refused(doc, u, v), doc.embedding.obstruction_for(u, v)))
        random_commit(doc, rng)
    doc.close()
    assert cases
    assert [error.obstruction for error, _ in cases] == [expected for _, expected in cases]


def test_nothing_is_kept_for_a_refusal_that_is_gone():
    doc = document(ALMOST_K5)
    error = refused(doc, "a", "b")
    trail = weakref.ref(doc._session.graph.trail())
    del error
    gc.collect()
    assert trail() is None


def test_a_refusal_can_be_pickled_and_keeps_to_its_thread_until_explained():
    error = refused(document(ALMOST_K5), "a", "b")
    with ThreadPoolExecutor(1) as elsewhere:
        with pytest.raises(UsageError, match="thread"):
            elsewhere.submit(lambda: error.obstruction).result()
        copy = pickle.loads(pickle.dumps(error))
        assert elsewhere.submit(lambda: error.obstruction).result() == list(range(9))
    assert (copy.source, copy.target, copy.obstruction) == ("a", "b", list(range(9)))
    assert str(copy) == str(error)


def test_an_obstruction_in_a_large_grid_is_small():
    side = 12
    grid = nx.convert_node_labels_to_integers(nx.grid_2d_graph(side, side))
    doc, middle = document(grid.edges), side * side // 2 + side // 2
    witness = doc.embedding.obstruction_for(middle, middle + 2)
    assert judges.explains_refusal(witness, judges.proper_ends(doc), middle, middle + 2)
    assert len(witness) < 25


def test_the_separator_nearest_the_first_vertex():
    doc = document([*pairwise(range(5)), ("x", "y")])
    separator = doc.connectivity.separator
    assert (separator(0, 4), separator(4, 0), separator(0, "x")) == ({1}, {3}, set())
    assert separator(0, 1) is separator(0, 0) is None
    with pytest.raises(UnknownIdError):
        separator(0, "nowhere")


def test_a_long_cycle_has_its_separation_pairs_in_linear_space():
    n = 300
    doc = document([*pairwise(range(n)), (n - 1, 0), (0, "x"), ("x", "x"), *[("x", "y")] * 4])
    found = doc.connectivity.separation_pairs(0)
    assert (found.pairs, found.cycles) == ((), (tuple(range(n)),))
    assert len(found) == n * (n - 3) // 2
    assert [pair in found for pair in [(0, 2), {7, 3}, (0, n - 1), (5, 5), (0, "x"), 7]] == [
        *[True] * 2,
        *[False] * 4,
    ]
    assert list(doc.connectivity.separation_pairs(n + 2)) == [("x", "y")]
    assert not doc.connectivity.separation_pairs(n)
    assert not doc.connectivity.separation_pairs(n + 1)
    assert len(doc.connectivity.separation_pairs()) == len(found) + 1


def test_the_judge_of_obstructions_can_fail():
    k33 = list(nx.complete_bipartite_graph(3, 3).edges)
    assert definitions.is_kuratowski([*k33[1:], (0, "m"), ("m", 3)])
    for wrong in k33[1:], [*k33, (0, 1)], [*k33, (0, "tail")], [*k33, k33[0]], []:
        assert not definitions.is_kuratowski(wrong)


def test_the_examples_run():
    page = ROOT / "docs" / "explanations.md"
    results = [doctest.testmod(planar_subgraph), doctest.testmod(interop)]
    for result in *results, doctest.testfile(str(page), module_relative=False):
        assert result.attempted > 0
        assert result.failed == 0
