"""`fits` and `crossings_for`, against the definition and against the published method."""

import random
from itertools import combinations, pairwise, permutations

import networkx as nx
import pytest
from families import FAMILIES

from replanar import Editor, UnknownIdError
from replanar.algorithms.queries.dual import NodeDual

POLICIES = "bounded", "stable", "canonical"
OCTAHEDRON = [pair for pair in combinations(range(6), 2) if sum(pair) != 5]


def embedded(doc):
    edges = {e for v in doc.graph.vertices() for e in doc.embedding.rotation(v)}
    return {e: doc.graph.endpoints(e) for e in sorted(edges)}


def can_be_drawn(ends, u, v, crossed):
    graph = nx.Graph(pair for e, pair in ends.items() if e not in crossed)
    graph.add_edges_from((end, ("on", e)) for e in crossed for end in ends[e])
    graph.add_edges_from(pairwise([u, *(("on", e) for e in crossed), v]))
    return nx.is_planar(graph)


def faces_between(faces, starts, goals, closed=()):
    """Each face is a set of the vertices and edges on it."""
    reached, edges = [face for face in faces if face & starts], set()
    for distance in range(len(faces) + 1):
        if any(face & goals for face in reached):
            return distance
        edges |= {item for face in reached for item in face if item[0] == "e"} - set(closed)
        reached = [face for face in faces if face & edges]
    return 0


def faces_of(doc):
    return [{x for v, e in face for x in (("v", v), ("e", e))} for face in doc.embedding.faces()]


def fewest(ends, u, v):
    """Sums the dual distances of every node on the way, each in a document of its own."""
    plane = Editor()
    ids = dict(zip(plane.add_edges(ends.values()), ends.values(), strict=True))
    tree, nodes = nx.Graph(), {}
    for number, block in enumerate(plane.connectivity.blocks()):
        tree.add_edges_from((("b", number), ("v", end)) for e in block for end in ids[e])
        nodes[number] = plane.connectivity.spqr_tree(min(block))
    if not all(("v", end) in tree for end in (u, v)) or not nx.has_path(tree, ("v", u), ("v", v)):
        return 0
    way = [name for _, name in nx.shortest_path(tree, ("v", u), ("v", v))]
    legs = zip(way[::2], way[1::2], way[2::2], strict=False)
    return sum(fewest_in_block(nodes[block], ids, x, y) for x, block, y in legs if nodes[block])


def fewest_in_block(nodes, ends, x, y):
    tree = nx.Graph((i, j) for i, node in enumerate(nodes) for *_, j in node.virtual)
    holding = tree.copy()
    for i, node in enumerate(nodes):
        pairs = [ends[e] for e in node.edges] + [link[:2] for link in node.virtual]
        holding.add_edges_from((i, ("v", w)) for pair in pairs for w in pair if w in (x, y))
    path, total = nx.shortest_path(holding, ("v", x), ("v", y)), 0
    for before, i, after in zip(path, path[1:], path[2:], strict=False):
        rest = tree.subgraph(set(tree) - {before, after})
        part = Editor()
        within = nx.node_connected_component(rest, i) if tree else [i]
        part.add_edges(ends[e] for j in within for e in nodes[j].edges)
        links = {j: ("e", part.add_edges([(a, b)])[0]) for a, b, j in nodes[i].virtual if j in path}
        if nodes[i].kind == "R":
            starts, goals = {links.get(before, before)}, {links.get(after, after)}
            total += faces_between(faces_of(part), starts, goals, links.values())
    return total


def nested(rng, policy):
    """Rigid parts on edges and at vertices of each other, with some edges taken out again."""
    pairs, size = list(OCTAHEDRON), 6
    for _ in range(rng.randrange(2, 14)):
        at = rng.randrange(len(pairs))
        poles = pairs.pop(at) if rng.random() < 0.5 else pairs[at]
        poles = poles if rng.random() < 0.75 else (poles[0], size + 6)
        part = rng.choice([OCTAHEDRON, OCTAHEDRON[1:], [(0, 2), (2, 3), (3, 1)], [(0, 1)] * 2])
        pairs += [tuple(poles[w] if w < 2 else size + w for w in pair) for pair in part]
        size += 7
    doc = Editor(policy)
    doc.add_edges(rng.sample(pairs, len(pairs)))
    doc.add_edges(rng.sample(doc.graph.vertices(), 2) for _ in range(rng.randrange(3)))
    for edge in rng.sample(doc.graph.edges(), rng.randrange(3)):
        doc.remove_edge(edge)
    for pair in rng.sample(pairs, 6):
        if offer := doc.embedding.flips_at(*pair):
            doc.flip(rng.choice(offer))
    return doc


@pytest.mark.parametrize("policy", POLICIES)
@pytest.mark.parametrize("seed", range(6))
def test_the_way_is_real_and_as_short_as_the_published_method_finds(policy, seed):
    rng = random.Random(seed)
    doc = nested(rng, policy)
    ends, faces, digest = embedded(doc), faces_of(doc), doc.digest()
    for u, v in (rng.sample(doc.graph.vertices(), 2) for _ in range(8)):
        best, fixed = (doc.embedding.crossings_for(u, v, flips=flips) for flips in (True, False))
        assert len(best) == fewest(ends, u, v)
        assert len(fixed) == faces_between(faces, {("v", u)}, {("v", v)})
        assert can_be_drawn(ends, u, v, best)
        assert can_be_drawn(ends, u, v, fixed)
        assert doc.embedding.fits(u, v) == (not best)
    assert doc.digest() == digest


def test_no_shorter_way_exists_at_all():
    doc = Editor()
    doc.add_edges([*OCTAHEDRON, *((-u, -v) for u, v in OCTAHEDRON)])
    ends, way = embedded(doc), doc.embedding.crossings_for(5, -5)
    assert [min(ends[e]) < 0 for e in way] == [False, True]
    assert not any(can_be_drawn(ends, 5, -5, other) for other in permutations(ends, 1))


def test_fits_answers_in_a_graph_that_is_not_planar():
    doc = Editor()
    doc.add_edges([*combinations(range(5), 2), (0, "leaf")])
    assert not doc.embedding.can_add("leaf", 1)
    assert doc.embedding.fits("leaf", 1)
    assert not doc.embedding.fits(3, 4)
    assert doc.embedding.fits(3, 3)
    assert doc.embedding.crossings_for(3, 3) == []
    assert doc.embedding.crossings_for(3, doc.add_vertex("apart"), flips=False) == []
    with pytest.raises(UnknownIdError, match="nobody"):
        doc.embedding.crossings_for(3, "nobody")


@pytest.mark.parametrize("family", FAMILIES)
def test_only_the_rigid_node_in_the_way_is_searched(family, monkeypatch):
    pairs, hard = family(240)
    doc = Editor()
    doc.add_edges(pairs)
    name = {0: hard[0], **{w: f"o{w}" for w in range(1, 6)}}
    doc.add_edges((name[u], name[v]) for u, v in OCTAHEDRON if (u, v) != (1, 2))
    doc.add_edges(pairwise(["o1", *(f"p{i}" for i in range(200)), "o2"]))
    goal = next(v for v in reversed(hard) if doc.embedding.fits(hard[0], v))
    steps, step = [], NodeDual.across_corner
    if not hasattr(step, "__code__"):
        pytest.skip("compiled methods cannot be counted")
    monkeypatch.setattr(NodeDual, "across_corner", lambda *args: steps.append(1) or step(*args))
    assert len(doc.embedding.crossings_for(goal, "o5")) == 1
    assert len(steps) < 30
