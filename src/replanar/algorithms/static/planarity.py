"""Planarity testing and embedding of a whole multigraph, in linear time.

A graph is the list of its edges' ends. Vertices are any ints, and an edge is its index in the
list. Loops are ignored.
"""

from replanar.algorithms.static.edge_addition import EdgeAddition, edge_of
from replanar.algorithms.static.palm_tree import PalmTree


def is_planar(ends: list[tuple[int, int]]) -> bool:
    """Whether the graph can be drawn in the plane without crossings."""
    return EdgeAddition(PalmTree(ends)).run()


def embed(ends: list[tuple[int, int]]) -> dict[int, list[int]] | None:
    """The edges around each vertex, clockwise in some plane embedding; None if there is none."""
    tree = PalmTree(ends)
    drawing = EdgeAddition(tree)
    if not drawing.run():
        return None
    n = len(tree.names)
    rotations: dict[int, list[int]] = {}
    turned = [0] * n
    for v in range(n):
        parent = tree.parent[v]
        if drawing.merged[v]:
            turned[v] = turned[parent] ^ int(drawing.mirrored[v])
        elif parent >= 0:  # a block on a cut vertex fits in any corner
            rotations[tree.names[parent]].extend(_edges(drawing.arcs(2 * (n + v)), tree))
        rotations[tree.names[v]] = _edges(drawing.arcs(2 * v + turned[v]), tree)
    return rotations


def _edges(arcs: list[int], tree: PalmTree) -> list[int]:
    """The arcs' edges, with their parallel edges in opposite orders at the two ends."""
    edges: list[int] = []
    for arc in arcs:
        edge = edge_of(arc)
        parallels = tree.parallels.get(edge)
        if parallels is None:
            edges.append(edge)
        elif arc & 1:
            edges.append(edge)
            edges.extend(parallels)
        else:
            edges.extend(reversed(parallels))
            edges.append(edge)
    return edges
