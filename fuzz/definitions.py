"""Slow judges that follow the definitions. They share no code with replanar.

A graph is `ends`, a dict from each edge to its two ends. An embedding is `rings`, a dict from
each vertex to the list of its edges, clockwise.
"""

from collections import Counter
from itertools import combinations

import networkx as nx


def simple(ends, vertices=()):
    graph = nx.Graph(pair for pair in ends.values() if pair[0] != pair[1])
    graph.add_nodes_from(vertices)
    return graph


def is_planar(ends):
    return nx.is_planar(simple(ends))


def far_end(ends, edge, v):
    source, target = ends[edge]
    return target if source == v else source


def faces(ends, rings):
    """Each face as a list of corners (v, e): the corner clockwise after e at v."""
    unseen = {(v, e): None for v, ring in rings.items() for e in ring}
    found = []
    while unseen:
        v, edge = next(iter(unseen))
        found.append([])
        while (v, edge) in unseen:
            del unseen[v, edge]
            found[-1].append((v, edge))
            edge = rings[v][(rings[v].index(edge) + 1) % len(rings[v])]
            v = far_end(ends, edge, v)
    return found


def is_plane(ends, rings):
    """Whether the rings hold exactly these edges and put each component on a sphere."""
    listed = Counter((v, e) for v, ring in rings.items() for e in ring)
    if listed != Counter((v, e) for e, pair in ends.items() for v in pair):
        return False
    graph = simple(ends)
    euler = len(graph) - len(ends) + len(faces(ends, rings))
    return euler == 2 * nx.number_connected_components(graph)


def is_kuratowski(pairs):
    """Whether a list of edges is a subdivision of K5 or of K3,3."""
    graph = nx.MultiGraph(list(pairs))
    for v in list(graph):
        if graph.degree(v) == 2 and len(graph[v]) == 2:
            graph.add_edge(*graph[v])
            graph.remove_node(v)
    forbidden = (nx.complete_graph(5), nx.complete_bipartite_graph(3, 3))
    return any(nx.is_isomorphic(graph, nx.MultiGraph(each)) for each in forbidden)


def separates(graph, cut, u, v):
    seen, stack = {u, *cut}, [u]
    while stack:
        fresh = graph[stack.pop()].keys() - seen
        seen |= fresh
        stack += fresh
    return v not in seen


def disjoint_paths(ends, u, v):
    """How many paths from u to v share no edge and no inner vertex, up to 3. By Menger."""
    others = {e: pair for e, pair in ends.items() if set(pair) != {u, v}}
    direct = len(ends) - len(others)
    graph = simple(others, (u, v))
    inner = [w for w in graph if w not in (u, v)]
    for size in range(3 - direct):
        if any(separates(graph, cut, u, v) for cut in combinations(inner, size)):
            return direct + size
    return 3


def blocks(ends):
    """The edge set of each block."""
    return [
        frozenset(e for e, (u, v) in ends.items() if u != v and {u, v} <= vertices)
        for vertices in nx.biconnected_components(simple(ends))
    ]


def is_separation_pair(block, u, v):
    """Hopcroft and Tarjan's definition, for the `ends` of one block."""
    rest = simple(block)
    rest.remove_nodes_from((u, v))
    single_edges = sum(set(pair) == {u, v} for pair in block.values())
    larger_classes = nx.number_connected_components(rest)
    return larger_classes >= 2 or single_edges >= (2 if larger_classes else 4)


def skeleton_kind(pairs):
    """S for a cycle, P for a bond, R for a simple triconnected graph, otherwise None."""
    graph = nx.Graph(pairs)
    if len(pairs) < 3 or not nx.is_connected(graph):
        return None
    if len(graph) == 2:
        return "P"
    if graph.number_of_edges() < len(pairs):
        return None
    if all(degree == 2 for _, degree in graph.degree):
        return "S"
    without_one = (nx.Graph([pair for pair in pairs if v not in pair]) for v in graph)
    rigid = all(len(rest) == len(graph) - 1 and nx.is_biconnected(rest) for rest in without_one)
    return "R" if rigid and len(graph) >= 4 else None


def check_spqr_tree(nodes, block, ends):
    """Glues the skeletons together, leaf by leaf, and expects the block. Returns the diameter.

    Only one tree of cycles, bonds and triconnected graphs does that with no two cycles and no
    two bonds adjacent.
    """
    if len(block) < 3:
        assert len(nodes) == 0
        return 0
    real = [list(node.edges) for node in nodes]
    spanned = []
    for node in nodes:
        pairs = [ends[e] for e in node.edges] + [(u, v) for u, v, _ in node.virtual]
        assert node.kind == skeleton_kind(pairs), f"{node.kind} node with skeleton {pairs}"
        spanned.append({v for pair in pairs for v in pair})
    links = [{other: {u, v} for u, v, other in node.virtual} for node in nodes]
    assert sum(len(node.virtual) for node in nodes) == 2 * len(nodes) - 2
    height, diameter = [0] * len(nodes), 0
    for _ in range(len(nodes) - 1):
        leaf = next(at for at, linked in enumerate(links) if len(linked) == 1)
        parent, pair = links[leaf].popitem()
        assert links[parent].pop(leaf) == pair == spanned[leaf] & spanned[parent]
        assert nodes[leaf].kind + nodes[parent].kind not in ("SS", "PP")
        spanned[parent] |= spanned[leaf]
        real[parent] += real[leaf]
        diameter = max(diameter, height[parent] + height[leaf] + 1)
        height[parent] = max(height[parent], height[leaf] + 1)
    assert Counter(max(real, key=len)) == Counter(block)
    return diameter
