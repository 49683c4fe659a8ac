"""Holds a document's public answers against the definitions."""

from collections import Counter
from itertools import combinations, pairwise

import definitions
import networkx as nx
import rotations
from model import exact, references

from replanar import Editor


def proper_ends(doc):
    ends = {e: doc.graph.endpoints(e) for e in doc.graph.edges()}
    return {e: (u, v) for e, (u, v) in ends.items() if u != v}


def rings(doc):
    return {v: doc.embedding.rotation(v) for v in doc.graph.vertices()}


def look(doc):
    """What the model cannot predict, but undo must restore."""
    return rotations.frozen(rings(doc)), set(doc.embedding.crossing_edges()), doc.digest()


def check_graph(doc, model):
    """Compares reprs, to tell 1 from True and 1.0, and to see the order of keys."""
    graph = doc.graph
    assert repr(graph.attrs()) == repr(model.attrs)
    assert repr({v: graph.vertex_attrs(v) for v in graph.vertices()}) == repr(model.vertices)
    assert repr({e: graph.edge_attrs(e) for e in graph.edges()}) == repr(model.edges)
    assert {e: graph.endpoints(e) for e in graph.edges()} == model.ends


def adopt_order_of_keys(doc, model):
    """Nothing says where a key goes that a revert brings back."""
    graph = doc.graph
    pairs = [(graph.attrs(), model.attrs)]
    pairs += [(graph.vertex_attrs(v), attrs) for v, attrs in model.vertices.items()]
    pairs += [(graph.edge_attrs(e), attrs) for e, attrs in model.edges.items()]
    for found, attrs in pairs:
        assert exact(found) == exact(attrs)
        for key in found:
            attrs[key] = attrs.pop(key)


def check_queries(doc, model, rng):
    """Those of direction and of groups, at a vertex that is often referred to."""
    if not model.vertices:
        return
    graph, vertices, key = doc.graph, list(model.vertices), rng.choice(["parent", "layer"])
    named = [attrs.get(key) for attrs in model.vertices.values()]
    u = rng.choice(vertices)
    v = rng.choice([u, *(each for each in named if references.names_one_of(each, model.vertices))])
    assert graph.out_edges(u) == [e for e in model.edges if model.ends[e][0] == u]
    assert graph.in_edges(u) == [e for e in model.edges if model.ends[e][1] == u]
    arrows = nx.DiGraph([(u, u), *model.ends.values()])
    assert {w for w in vertices if graph.reaches(u, w)} == {u, *nx.descendants(arrows, u)}
    children = references.children(model, [v], [key])
    assert graph.children(v, key) == [w for w in vertices if w in children]
    descendants = references.descendants(model, [v], [key]) - {v}
    assert graph.descendants(v, key) == [w for w in vertices if w in descendants]
    edges = rng.choice([None, rng.sample(list(model.edges), min(2, len(model.edges)))])
    assert repr(tuple(doc.copy([u, v], edges))) == repr(model.fragment([u, v], edges))


def check_embedding(doc, ends):
    crossing, around = doc.embedding.crossing_edges(), rings(doc)
    assert set(crossing) <= ends.keys()
    assert definitions.is_plane({e: ends[e] for e in ends if e not in crossing}, around)
    # Either answer comes with its proof: the embedding, or an obstruction.
    assert doc.embedding.is_planar() == (not crossing)
    witness = doc.embedding.obstruction()
    assert definitions.is_kuratowski(ends[e] for e in witness) if crossing else not witness
    for v, ring in around.items():
        assert [doc.embedding.next_edge(v, e) for e in ring] == ring[1:] + ring[:1]
        assert [doc.embedding.previous_edge(v, e) for e in ring] == ring[-1:] + ring[:-1]


def check_blocks(doc, ends):
    """Returns the kinds of the SPQR nodes, and the greatest diameter of a tree."""
    blocks = definitions.blocks(ends)
    assert Counter(map(frozenset, doc.connectivity.blocks())) == Counter(blocks)
    cut_vertices = nx.articulation_points(definitions.simple(ends))
    assert set(doc.connectivity.cut_vertices()) == set(cut_vertices)
    kinds, diameter = Counter(), 0
    for block in blocks:
        nodes = doc.connectivity.spqr_tree(min(block, key=repr))
        diameter = max(diameter, definitions.check_spqr_tree(nodes, block, ends))
        kinds.update(node.kind for node in nodes)
    return kinds, diameter


def check_pair(doc, ends, u, v):
    paths = definitions.disjoint_paths(ends, u, v)
    answers = doc.connectivity.connected, doc.connectivity.biconnected
    assert [ask(u, v) for ask in (*answers, doc.connectivity.triconnected)] == [
        paths >= least for least in (1, 2, 3)
    ], (u, v)
    check_separator(doc, ends, u, v, paths)
    check_refusal(doc, ends, u, v)
    check_way_across(doc, ends, u, v)


def check_separator(doc, ends, u, v, paths):
    """No separator is smaller than the number of disjoint paths."""
    cut, graph = doc.connectivity.separator(u, v), definitions.simple(ends, (u, v))
    if paths == 3 or graph.has_edge(u, v):
        assert cut is None
    else:
        assert len(cut) == paths
        assert u not in cut
        assert v not in cut
        assert definitions.separates(graph, cut, u, v)


def check_refusal(doc, ends, u, v):
    fits = definitions.is_planar(ends | {None: (u, v)})
    assert doc.embedding.can_add(u, v) == fits, (u, v)
    witness = doc.embedding.obstruction_for(u, v)
    assert not witness if fits else explains_refusal(witness, ends, u, v)


def check_way_across(doc, ends, u, v):
    """With a vertex at each crossing, the new edge must leave the embedded ones planar."""
    crossing = doc.embedding.crossing_edges()
    embedded = {e: pair for e, pair in ends.items() if e not in crossing}
    best, fixed = (doc.embedding.crossings_for(u, v, flips=flips) for flips in (True, False))
    fits = (
        definitions.is_planar(embedded | {None: (u, v)})
        if crossing
        else doc.embedding.can_add(u, v)
    )
    assert doc.embedding.fits(u, v) == (not best) == fits
    assert len(best) <= len(fixed)
    if way := best or fixed:
        pairs = [pair for e, pair in embedded.items() if e not in way]
        pairs += [(end, ("on", e)) for e in way for end in embedded[e]]
        assert nx.is_planar(nx.Graph([*pairs, *pairwise([u, *(("on", e) for e in way), v])]))


def explains_refusal(witness, ends, u, v):
    pairs = [ends[e] for e in witness]
    return definitions.is_kuratowski([*pairs, (u, v)]) or definitions.is_kuratowski(pairs)


def check_separation_pairs(doc, ends):
    expected = Counter(
        frozenset(pair)
        for block in definitions.blocks(ends)
        for pair in combinations({v for e in block for v in ends[e]}, 2)
        if definitions.is_separation_pair({e: ends[e] for e in block}, *pair)
    )
    found = doc.connectivity.separation_pairs()
    assert Counter(map(frozenset, found)) == expected
    assert len(found) == len(expected)
    for pair in combinations(doc.graph.vertices(), 2):
        assert (pair in found) == (pair[::-1] in found) == (frozenset(pair) in expected)


def check_history_independence(doc, rng):
    twin = Editor("canonical")
    vertices, edges = doc.graph.vertices(), doc.graph.edges()
    with twin.transaction():
        for v in rng.sample(vertices, len(vertices)):
            twin.add_vertex(v)
        for e in rng.sample(edges, len(edges)):
            twin.add_edge(*doc.graph.endpoints(e), id=e)
    assert rotations.frozen(rings(twin)) == rotations.frozen(rings(doc))
