"""The SPQR tree of a block with a strut: one more edge, between two of its vertices."""

from typing import Final

from replanar.algorithms.canonical.rings import Rings
from replanar.algorithms.static.planarity import embed

SERIES: Final = "S"
PARALLEL: Final = "P"
RIGID: Final = "R"


class Skeleton:
    """A node of an SPQR tree. A virtual edge has the same number in the two nodes that hold it."""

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


def hang(tree: list[Skeleton], root: Skeleton, top: int) -> list[tuple[Skeleton, int]]:
    """Each node with its edge towards the root, parents first. The root gets `top`."""
    holders: dict[int, list[Skeleton]] = {}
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
    both: dict[int, int] = {}
    for edge in edges:
        for dart in range(2 * edge, 2 * edge + 2):
            both[rings.vertex[dart]] = both.get(rings.vertex[dart], 0) ^ dart
    darts = [start]
    for _ in range(len(edges) - 1):
        entry = darts[-1] ^ 1
        darts.append(both[rings.vertex[entry]] ^ entry)
    return darts


def with_strut(tree: list[Skeleton], strut: int, rings: Rings) -> list[Skeleton] | None:
    """The strict tree of the block plus the strut, whose node comes first; None if not planar.

    The given tree is left as it is.
    """
    poles = rings.ends(strut)
    beside = [(node, edge) for node in tree for edge in node.edges if rings.ends(edge) == poles]
    if beside:
        return _beside_edge(tree, strut, beside, rings)

    path, gates = _critical_path(tree, poles[0], poles[1], rings)
    only_cycle = len(path) == 1 and path[0].kind == SERIES
    root = Skeleton(PARALLEL if only_cycle else RIGID, [strut])
    result = [root]
    for node in path:
        for group in _groups(node, gates, poles, rings):
            if len(group) == 1:
                root.edges.append(group[0] >> 1)
            else:
                link = rings.add_upward_edge(rings.vertex[group[0]], rings.vertex[group[-1] ^ 1])
                root.edges.append(link)
                result.append(Skeleton(node.kind, [dart >> 1 for dart in group] + [link]))
    if root.kind == RIGID and root.rotations(rings) is None:
        return None
    contracted = set(path)
    return result + [node for node in tree if node not in contracted]


def _beside_edge(
    tree: list[Skeleton], strut: int, beside: list[tuple[Skeleton, int]], rings: Rings
) -> list[Skeleton]:
    """Puts the strut in the P node of its ends, which is made if there is none."""
    for node, _ in beside:
        if node.kind == PARALLEL:
            return [Skeleton(PARALLEL, [*node.edges, strut])] + [n for n in tree if n is not node]
    node, edge = beside[0]
    low, high = rings.ends(strut)
    link = rings.add_edge(low, high)
    relinked = Skeleton(node.kind, [link if e == edge else e for e in node.edges])
    return [Skeleton(PARALLEL, [edge, link, strut]), relinked] + [n for n in tree if n is not node]


def _critical_path(
    tree: list[Skeleton], u: int, v: int, rings: Rings
) -> tuple[list[Skeleton], set[int]]:
    """The shortest path from a node that holds v to one that holds u, and its virtual edges."""
    order = hang(tree, next(node for node in tree if node.holds(u, rings)), -1)
    upward = dict(order)
    owner = {edge: node for node, top in order for edge in node.edges if edge != top}
    path = [next(node for node, _ in order if node.holds(v, rings))]
    gates: set[int] = set()
    while not path[-1].holds(u, rings):
        gates.add(upward[path[-1]])
        path.append(owner[upward[path[-1]]])
    return path, gates


def _groups(
    node: Skeleton, gates: set[int], poles: tuple[int, int], rings: Rings
) -> list[list[int]]:
    """What is left of a node on the critical path. Each group of darts becomes one edge."""
    if node.kind == RIGID:
        return [[2 * edge] for edge in node.edges if edge not in gates]
    if node.kind == PARALLEL:
        return [[2 * edge for edge in node.edges if edge not in gates]]
    groups: list[list[int]] = [[]]
    for dart in cycle_from(2 * node.edges[0], node.edges, rings):
        if dart >> 1 in gates or rings.vertex[dart] in poles:
            groups.append([])
        if dart >> 1 not in gates:
            groups[-1].append(dart)
    groups[0] = groups.pop() + groups[0]
    return [group for group in groups if group]
