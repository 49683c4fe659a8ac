"""The entry point: computes the canonical embedding of whole components (the paper's §7.4).

Serials depend on history, so the construction never sees them. It numbers vertices and real edges
by the rank of their ids, and "lowest" in this package always means by that rank.
"""

from replanar.algorithms.canonical.definition.chains import Block, embed_blocks
from replanar.algorithms.canonical.definition.rings import Rings
from replanar.algorithms.canonical.definition.skeletons import PARALLEL, StaticSkeleton
from replanar.events import codes
from replanar.structure.graph.graph import Graph

# Each node is its kind, its real edges and its virtual edges (u, v, neighbouring node).
SpqrTree = list[tuple[str, list[int], list[tuple[int, int, int]]]]


def canonical_rotations(
    ends: dict[int, tuple[int, int]],
    ids: Graph,
    spqr_trees: list[SpqrTree],
    blocks: list[list[int]],
) -> dict[int, list[int]]:
    """The edges around each vertex that has any, clockwise in the canonical embedding.

    `ends` is a planar graph without loops. `spqr_trees` holds the strict tree of each of its
    `blocks` that has three edges or more, in any order.
    """
    vertices = _in_id_order([(ids.vertex_id(v), v) for v in {v for e in ends.values() for v in e}])
    edges = _in_id_order([(ids.edge_id(e), e) for e in ends])
    vertex_rank = {v: rank for rank, v in enumerate(vertices)}
    edge_rank = {e: rank for rank, e in enumerate(edges)}

    rings = Rings()
    for e in edges:
        source, target = ends[e]
        rings.add_upward_edge(vertex_rank[source], vertex_rank[target])
    trees = [_skeletons(tree, vertex_rank, edge_rank, rings) for tree in spqr_trees]
    trees += [[StaticSkeleton(PARALLEL, [edge_rank[e] for e in b])] for b in blocks if len(b) < 3]
    embed_blocks([Block(tree, rings, len(edges)) for tree in trees], rings, len(vertices))

    rotations: dict[int, list[int]] = {}
    for edge in range(len(edges)):
        for end in range(2):
            dart = codes.dart(edge, end)
            v = vertices[rings.vertex[dart]]
            if v not in rotations:
                rotations[v] = [edges[codes.edge_of_dart(d)] for d in rings.ring(dart)]
    return rotations


def _in_id_order(named: list[tuple[str | int, int]]) -> list[int]:
    """The serials: first those with int ids, by value, then the others, by code point."""
    numbers = sorted([(name, serial) for name, serial in named if isinstance(name, int)])
    words = sorted([(name, serial) for name, serial in named if isinstance(name, str)])
    return [serial for _, serial in numbers] + [serial for _, serial in words]


def _skeletons(
    tree: SpqrTree, vertex_rank: dict[int, int], edge_rank: dict[int, int], rings: Rings
) -> list[StaticSkeleton]:
    """Adds one edge to `rings` for each tree edge, which both of its nodes then hold."""
    skeletons = [StaticSkeleton(kind, [edge_rank[e] for e in real]) for kind, real, _ in tree]
    for index, (_, _, virtual) in enumerate(tree):
        for u, v, neighbour in virtual:
            if index < neighbour:
                edge = rings.add_upward_edge(vertex_rank[u], vertex_rank[v])
                skeletons[index].edges.append(edge)
                skeletons[neighbour].edges.append(edge)
    return skeletons
