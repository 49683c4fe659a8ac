"""The maximal planar subgraph, against a planarity test after every edge."""

import random
from itertools import combinations
from operator import itemgetter

import model
import moves
import networkx as nx
import pytest
from documents import K5, document, state_of
from hypothesis import given, settings
from hypothesis import strategies as st

from replanar import Editor, UnknownIdError, maximal_planar_subgraph


def greedy(edges):
    graph, kept = nx.MultiGraph(), []
    for edge in edges:
        graph.add_edge(*edge[:2])
        if nx.is_planar(graph):
            kept.append(edge)
        else:
            graph.remove_edge(*edge[:2])
    return kept


@settings(derandomize=True, deadline=None, max_examples=60)
@given(st.lists(st.tuples(st.integers(0, 7), st.integers(0, 7)), max_size=50))
def test_multigraphs_in_the_callers_order(pairs):
    assert maximal_planar_subgraph(iter(pairs)) == greedy(pairs)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6))
def test_all_pairs_after_a_graph_with_deep_trees(seed):
    rng = random.Random(seed)
    pairs = moves.nested_gadgets(rng, model.Graph(), 40)
    others = list(combinations(sorted({v for pair in pairs for v in pair}), 2))
    pairs += rng.sample(others, len(others))
    assert maximal_planar_subgraph(pairs) == greedy(pairs)


def test_the_planar_maximally_filtered_graph():
    rng, size = random.Random(0), 30
    points = [complex(rng.random(), rng.random()) for _ in range(size)]
    edges = [(p, q, -round(abs(p - q), 1)) for p, q in combinations(points, 2)]  # with many ties
    kept = maximal_planar_subgraph(edges, weight=itemgetter(2))
    assert kept == greedy(sorted(edges, key=lambda edge: -edge[2]))
    assert len(kept) == 3 * size - 6


def test_a_documents_edges_by_age_by_order_and_by_weight():
    doc = Editor()
    doc.add_edges(K5)
    for e in doc.graph.edges():
        doc.set_edge_attrs(e, {"flow": e})
    before, subgraph = state_of(doc), doc.embedding.maximal_planar_subgraph
    assert subgraph() == list(range(9))
    assert subgraph(weight="flow") == subgraph(range(9, -1, -1)) == list(range(9, 0, -1))
    assert subgraph(weight=lambda e: e != 4) == [0, 1, 2, 3, 5, 6, 7, 8, 9]
    assert subgraph([3, 1, 3]) == [3, 1]
    assert state_of(doc) == before


@pytest.mark.parametrize(
    ("edges", "weight", "error", "message"),
    [
        (["ab"], None, TypeError, "two hashable ends, unlike 'ab'"),
        ([(1,)], None, TypeError, "two hashable ends"),
        ([1], None, TypeError, "two hashable ends"),
        ([([], 1)], None, TypeError, "two hashable ends"),
        ([(1, 2, 3)], "weight", TypeError, "a function of an edge"),
        ([(1, 2, "10")], itemgetter(2), TypeError, "'10', not a number"),
        ([(1, 2, None)], itemgetter(2), TypeError, "None, not a number"),
        ([(1, 2, float("nan"))], itemgetter(2), ValueError, r"\(1, 2, nan\) is NaN"),
    ],
)
def test_bad_edges_and_weights_are_named(edges, weight, error, message):
    with pytest.raises(error, match=message):
        maximal_planar_subgraph(edges, weight=weight)


def test_bad_arguments_for_a_document():
    subgraph = document().embedding.maximal_planar_subgraph
    with pytest.raises(ValueError, match="the edge 0 has no attribute 'flow'"):
        subgraph(weight="flow")
    with pytest.raises(TypeError, match="a key or a function"):
        subgraph(weight=[1, 2])
    with pytest.raises(TypeError, match="not one id"):
        subgraph("ab")
    with pytest.raises(UnknownIdError):
        subgraph([99])
