"""From and to networkx."""

import random
import subprocess
import sys
from array import array

import judges
import model
import moves
import networkx as nx
import pytest
import rotations
from documents import K4, K5, document, graph_of, state_of
from hypothesis import given, settings
from hypothesis import strategies as st

from replanar import (
    DuplicateIdError,
    Editor,
    NotPlanarError,
    from_networkx,
    to_networkx,
    to_planar_embedding,
)

IDS = st.sampled_from([0, 1, 2, 3, "0", "1", "x"])
# These keys are also the names of networkx's own parameters.
ATTRS = st.dictionaries(
    st.sampled_from(["key", "weight", "u_of_edge", "node_for_adding"]),
    st.sampled_from(moves.VALUES),
    max_size=2,
)


def cyclic_neighbours(embedding):
    return {v: rotations.cyclic(embedding.neighbors_cw_order(v)) for v in embedding}


@settings(derandomize=True, deadline=None, max_examples=40)
@given(ATTRS, st.dictionaries(IDS, ATTRS), st.lists(st.tuples(IDS, IDS, ATTRS), max_size=12))
def test_a_round_trip_keeps_ids_direction_and_attributes(attrs, vertices, edges):
    doc = Editor()
    doc.set_attrs(attrs)
    for v, values in vertices.items():
        doc.add_vertex(v, attrs=values)
    for u, v, values in edges:
        doc.set_edge_attrs(*doc.add_edges([(u, v)]), values)
    vertices, edges, attrs = graph_of(from_networkx(to_networkx(doc)))
    assert (vertices, sorted(edges), attrs) == graph_of(doc)


@pytest.mark.parametrize("graph_class", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_each_class_of_graph_comes_back(graph_class):
    graph = graph_class(nx.karate_club_graph().subgraph(range(12)))
    doc = from_networkx(graph)
    back = to_networkx(doc, graph_class)
    assert type(back) is graph_class
    assert (back.graph, list(back.nodes.data())) == (graph.graph, list(graph.nodes.data()))
    assert list(back.edges.data()) == list(graph.edges.data())
    assert doc.undo()
    assert not doc.history.can_undo


def test_parallel_edges_are_never_merged_silently():
    doc = document([(1, 2), (2, 1)])
    assert to_networkx(doc, nx.DiGraph).number_of_edges() == 2
    with pytest.raises(ValueError, match="parallel edges between 2 and 1"):
        to_networkx(doc, nx.Graph)


def test_other_nodes_get_ids_and_arrays_become_lists():
    graph = nx.grid_2d_graph(1, 2)
    graph.nodes[0, 1]["pos"] = array("d", [0.5, 1])
    doc = from_networkx(graph)
    assert doc.graph.vertices() == ["(0, 0)", "(0, 1)"]
    assert doc.graph.vertex_attrs("(0, 1)") == {"pos": [0.5, 1]}
    assert from_networkx(graph, node_id=sum).graph.endpoints(0) == (0, 1)
    with pytest.raises(DuplicateIdError, match=r"\(0, 0\) and \(0, 1\).*node_id"):
        from_networkx(graph, node_id=len)


def test_keys_that_cannot_be_ids_give_way_to_generated_ones():
    for key in 0, 1.5, True, ("a", 1):
        doc = from_networkx(nx.MultiGraph([("x", "y", key, {})]), document(K4))
        assert doc.graph.edges() == list(range(7))


def test_a_graph_that_cannot_be_held_changes_nothing():
    doc = document(K4)
    before = state_of(doc)
    with pytest.raises(TypeError, match=r"the edge \(1, 2\): .* not set"):
        from_networkx(nx.Graph([(0, 1), (1, 2, {"tags": {"a"}})]), doc)
    with pytest.raises(DuplicateIdError, match="'a'"):
        from_networkx(nx.path_graph("xa"), doc)
    with pytest.raises(TypeError, match="networkx graph, not list"):
        from_networkx([(1, 2)], doc)
    with pytest.raises(ValueError, match="not sound"):
        from_networkx(half_an_edge(), doc)
    assert state_of(doc) == before


def half_an_edge():
    embedding = nx.PlanarEmbedding()
    embedding.add_half_edge(1, 2)
    return embedding


@pytest.mark.parametrize("graph_class", [dict, nx.Graph(), nx.PlanarEmbedding])
def test_a_wrong_class_is_refused(graph_class):
    with pytest.raises(TypeError):
        to_networkx(document(), graph_class)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(12))
def test_a_planar_embedding_has_the_rotations_and_brings_them_back(seed):
    rng = random.Random(seed)
    pairs = moves.nested_gadgets(rng, model.Graph(), 25)
    doc = document([*pairs, *rng.sample(pairs, 4), ("loop", "loop"), *K4], "stable")
    for v in rng.choices(doc.graph.vertices(), k=10):
        if flips := doc.embedding.flips_at(v):
            doc.flip(rng.choice(flips))
    embedding = to_planar_embedding(doc)
    embedding.check_structure()
    ends = judges.proper_ends(doc)
    simple = {e for e, (u, v) in ends.items() if e == doc.graph.edges_between(u, v)[0]}
    assert cyclic_neighbours(embedding) == {
        v: rotations.cyclic(w for e in ring if e in simple for w in ends[e] if w != v)
        for v, ring in judges.rings(doc).items()
    }
    for policy in "bounded", "stable":
        back = from_networkx(embedding, Editor(policy))
        assert cyclic_neighbours(to_planar_embedding(back)) == cyclic_neighbours(embedding)
        assert not any(map(back.graph.edge_attrs, back.graph.edges()))
    assert from_networkx(embedding, Editor("canonical")).graph.number_of_edges() == len(simple)


def test_a_graph_that_is_not_planar_has_no_planar_embedding():
    with pytest.raises(NotPlanarError) as caught:
        to_planar_embedding(document(K5))
    assert caught.value.obstruction == list(range(10))


def test_networkx_is_imported_only_when_needed():
    script = "import sys, replanar; replanar.Editor(); print('networkx' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "False"


def test_a_missing_networkx_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "networkx", None)
    with pytest.raises(ImportError, match="pip install networkx"):
        to_networkx(document())
