"""The whole-graph algorithms, against networkx and the definitions."""

import random

import definitions
import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from replanar.algorithms.static.kuratowski import obstruction, obstruction_around, obstruction_near
from replanar.algorithms.static.planarity import embed, is_planar
from replanar.algorithms.static.separator import smallest_separator


def judge(ends):
    """Either answer comes with its proof, so no other planarity test is needed."""
    rings, witness = embed(ends), obstruction(ends)
    assert is_planar(ends) == (rings is not None) == (not witness)
    if rings is None:
        assert definitions.is_kuratowski(ends[e] for e in witness)
    else:
        assert definitions.is_plane({e: (u, v) for e, (u, v) in enumerate(ends) if u != v}, rings)
    return rings is not None


def numbered(graph):
    return list(nx.convert_node_labels_to_integers(graph).edges)


def nearly_planar(rng, size):
    """Part of a random triangulation, and up to two stray edges."""
    ends, triangles = [(0, 1), (1, 2), (0, 2)], [(0, 1, 2), (0, 1, 2)]
    for v in range(3, size):
        a, b, c = triangles.pop(rng.randrange(len(triangles)))
        triangles += [(a, b, v), (b, c, v), (a, c, v)]
        ends += [(a, v), (b, v), (c, v)]
    ends = rng.sample(ends, int(len(ends) * rng.uniform(0.5, 1)))
    ends += [tuple(rng.sample(range(size), 2)) for _ in range(rng.randrange(3))]
    return rng.sample(ends, len(ends))


def test_every_graph_of_up_to_seven_vertices():
    rng = random.Random(0)
    graphs = [list(graph.edges) for graph in nx.graph_atlas_g()]
    planar = sum(judge(rng.sample(ends, len(ends))) for ends in graphs)
    assert planar == 1 + 1 + 2 + 4 + 11 + 33 + 142 + 822  # OEIS A005470


@settings(derandomize=True, deadline=None)
@given(st.lists(st.tuples(st.integers(-4, 4), st.integers(-4, 4)), max_size=40))
def test_multigraphs_with_loops_and_several_components(ends):
    assert judge(ends) == definitions.is_planar(dict(enumerate(ends)))


def test_nearly_planar_graphs():
    rng = random.Random(1)
    assert {judge(nearly_planar(rng, rng.randrange(6, 40))) for _ in range(400)} == {True, False}


def test_an_obstruction_that_spans_a_long_graph():
    rungs = 3000
    moebius_ladder = numbered(nx.circulant_graph(2 * rungs, [1, rungs]))
    witness = obstruction(moebius_ladder)
    assert len(witness) > rungs
    assert definitions.is_kuratowski(moebius_ladder[e] for e in witness)


@pytest.mark.parametrize("seed", range(40))
def test_obstruction_near_an_edge_stays_in_its_component(seed):
    rng = random.Random(seed)
    ends = nearly_planar(rng, 30)
    index = rng.randrange(len(ends))
    graph = nx.Graph(ends)
    component = graph.subgraph(nx.node_connected_component(graph, ends[index][0]))
    ends += [(u + 100, v + 100) for u, v in nx.complete_graph(5).edges]
    witness = [ends[e] for e in obstruction_near(ends, index)]
    assert definitions.is_kuratowski(witness) == bool(witness) != nx.is_planar(component)
    assert all(u in component for u, _ in witness)


def test_a_local_obstruction_is_found_in_an_endless_grid():
    width, asked = 1 << 20, []

    def neighbours(v):
        asked.append(v)
        return [
            (2 * v, v + 1),
            (2 * v - 2, v - 1),
            (2 * v + 1, v + width),
            (2 * (v - width) + 1, v - width),
        ]

    def ends(edge):
        return edge // 2, edge // 2 + (width if edge % 2 else 1)

    u = width * width // 2
    witness = obstruction_around(-1, u, u + 2, neighbours)
    assert definitions.is_kuratowski((u, u + 2) if e == -1 else ends(e) for e in witness)
    assert len(witness) < 25
    assert len(asked) < 50


def test_a_separator_is_a_smallest_one():
    rng, sizes = random.Random(2), set()
    for seed in range(300):
        graph = nx.gnm_random_graph(rng.randrange(4, 30), rng.randrange(3, 70), seed=seed)
        u, v = rng.sample(list(graph), 2)
        if not graph.has_edge(u, v):
            cut = smallest_separator(u, v, lambda w, graph=graph: list(enumerate(graph[w])))
            assert definitions.separates(graph, cut, u, v)
            assert len(cut) == nx.node_connectivity(graph, u, v)
            sizes.add(len(cut))
    assert sizes >= {0, 1, 2, 3}


def test_a_separator_is_found_when_the_shortest_path_blocks_both_others():
    graph = nx.path_graph(5)
    nx.add_path(graph, [0, 10, 11, 12, 3])
    nx.add_path(graph, [1, 20, 21, 22, 4])
    cut = smallest_separator(0, 4, lambda w: list(enumerate(graph[w])))
    assert sorted(cut) == [1, 10]
