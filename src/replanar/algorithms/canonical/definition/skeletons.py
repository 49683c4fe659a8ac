"""The SPQR tree of a block with a strut: one more edge, between two of its vertices.

An embedding of the block plus the strut has the strut's ends on one face, as the good embeddings
of the paper's §6.2 do. The tree changes as it would for an insertion (the paper's §4.2).
"""

from typing import Final

from replanar.algorithms.canonical.definition.rings import LOW, Rings
from replanar.algorithms.static.planarity import embed
from replanar.events import codes
from replanar.events.codes import NONE

SERIES: Final = "S"
PARALLEL: Final = "P"
RIGID: Final = "R"


class StaticSkeleton:
    """A node of an SPQR tree, as a plain list of edges of a `Rings`.

    A virtual edge has the same number in the two nodes that hold it.
    """

    def __init__(self, kind: str, edges: list[int]) -> None:
        self.kind = kind
        self.edges = edges
        self._rotations: dict[int, list[int]] | None = None

    def rotations(self, rings: Rings) -> dict[int, list[int]] | None:
        """Positions in `edges` around each vertex, in some plane embedding, if there is one."""
        if self._rotations is None:
            self._rotations = embed([rings.ends(edge) for edge in self.edges])
        return self._rotations

    def holds(self, vertex: int, rings: Rings) -> bool:
        return any(vertex in rings.ends(edge) for edge in self.edges)


def top_down(
    tree: list[StaticSkeleton], root: StaticSkeleton, top: int
) -> list[tuple[StaticSkeleton, int]]:
    """Each node with its edge towards the root, parents first. The root gets `top`."""
    holders: dict[int, list[StaticSkeleton]] = {}
    for node in tree:
        for edge in node.edges:
            holders.setdefault(edge, []).append(node)
    order = [(root, top)]
    for node, upward in order:
        for edge in node.edges:
            if edge != upward:
                order.extend([(child, edge) for child in holders[edge] if child is not node])
    return order


def cycle_from(start: int, edges: list[int], rings: Rings) -> list[int]:
    """The darts by which a walk around a cycle leaves each vertex, from the dart `start`."""
    both: dict[int, int] = {}  # the xor of the two darts at a vertex, so either gives the other
    for edge in edges:
        for end in range(2):
            dart = codes.dart(edge, end)
            both[rings.vertex[dart]] = both.get(rings.vertex[dart], 0) ^ dart
    darts = [start]
    for _ in range(len(edges) - 1):
        entry = codes.opposite_dart(darts[-1])
        darts.append(both[rings.vertex[entry]] ^ entry)
    return darts


def with_strut(tree: list[StaticSkeleton], strut: int, rings: Rings) -> list[StaticSkeleton] | None:
    """The strict tree of the block plus the strut, whose node comes first; None if not planar.

    The given tree is left as it is.
    """
    poles = rings.ends(strut)
    beside = [(node, edge) for node in tree for edge in node.edges if rings.ends(edge) == poles]
    if beside:
        return _beside_edge(tree, strut, beside, rings)

    # The critical path contracts into the strut's node, less the groups that split off from it.
    path, path_edges = _critical_path(tree, poles[0], poles[1], rings)
    only_cycle = len(path) == 1 and path[0].kind == SERIES
    root = StaticSkeleton(PARALLEL if only_cycle else RIGID, [strut])
    result = [root]
    for node in path:
        for group in _groups(node, path_edges, poles, rings):
            if len(group) == 1:
                root.edges.append(codes.edge_of_dart(group[0]))
            else:
                virtual = rings.add_upward_edge(rings.vertex[group[0]], rings.far_vertex(group[-1]))
                root.edges.append(virtual)
                edges = [codes.edge_of_dart(dart) for dart in group]
                edges.append(virtual)
                result.append(StaticSkeleton(node.kind, edges))
    if root.kind == RIGID and root.rotations(rings) is None:
        return None
    contracted = set(path)
    return result + [node for node in tree if node not in contracted]


def _beside_edge(
    tree: list[StaticSkeleton], strut: int, beside: list[tuple[StaticSkeleton, int]], rings: Rings
) -> list[StaticSkeleton]:
    """Puts the strut in the P node of its ends, which is made if there is none."""
    for node, _ in beside:
        if node.kind == PARALLEL:
            root = StaticSkeleton(PARALLEL, [*node.edges, strut])
            return [root] + [n for n in tree if n is not node]
    node, edge = beside[0]
    low, high = rings.ends(strut)
    virtual = rings.add_edge(low, high)
    child = StaticSkeleton(node.kind, [virtual if e == edge else e for e in node.edges])
    root = StaticSkeleton(PARALLEL, [edge, virtual, strut])
    return [root, child] + [n for n in tree if n is not node]


def _critical_path(
    tree: list[StaticSkeleton], u: int, v: int, rings: Rings
) -> tuple[list[StaticSkeleton], set[int]]:
    """The shortest path from a node that holds v to one that holds u, and its virtual edges."""
    order = top_down(tree, next(node for node in tree if node.holds(u, rings)), NONE)
    upward = dict(order)
    node_above = {edge: node for node, top in order for edge in node.edges if edge != top}
    path = [next(node for node, _ in order if node.holds(v, rings))]
    path_edges: set[int] = set()
    while not path[-1].holds(u, rings):
        path_edges.add(upward[path[-1]])
        path.append(node_above[upward[path[-1]]])
    return path, path_edges


def _groups(
    node: StaticSkeleton, path_edges: set[int], poles: tuple[int, int], rings: Rings
) -> list[list[int]]:
    """What is left of a node on the critical path. Each group of darts becomes one edge.

    The path's own edges go. A cycle falls apart where they were, and at the poles.
    """
    if node.kind == RIGID:
        return [[codes.dart(edge, LOW)] for edge in node.edges if edge not in path_edges]
    if node.kind == PARALLEL:
        return [[codes.dart(edge, LOW) for edge in node.edges if edge not in path_edges]]
    groups: list[list[int]] = [[]]
    for dart in cycle_from(codes.dart(node.edges[0], LOW), node.edges, rings):
        on_path = codes.edge_of_dart(dart) in path_edges
        if on_path or rings.vertex[dart] in poles:
            groups.append([])
        if not on_path:
            groups[-1].append(dart)
    groups[0] = groups.pop() + groups[0]  # the walk may have begun inside a group
    return [group for group in groups if group]
