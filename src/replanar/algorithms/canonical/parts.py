"""An SPQR tree, hung from its strut, as nested and weighted two-terminal parts."""

from typing import Final

from replanar.algorithms.canonical.rings import Rings
from replanar.algorithms.canonical.skeletons import PARALLEL, SERIES, Skeleton, cycle_from, hang

REAL: Final = "Q"


class Part:
    """A subgraph that meets the rest only in the ends of `edge`, its poles.

    Until the part is drawn, `edge` stands in for it. A series lists its children from the lower
    pole to the higher. A parallel part has two: its heaviest branch, and all the others as one.
    """

    def __init__(self, kind: str, edge: int, children: list["Part"], inner_weight: int = 0) -> None:
        self.kind = kind
        self.edge = edge
        self.children = children
        self.skeleton: Skeleton | None = None  # of a rigid part
        self.weight = inner_weight  # real edges, those of blocks on inner vertices included
        self.least = edge  # the lowest real edge; stand-ins are higher than all of those
        for child in children:
            self.weight += child.weight
            self.least = min(self.least, child.least)

    def priority(self) -> tuple[int, int]:
        return self.weight, -self.least

    def heavy_child(self) -> "Part":
        if self.kind == PARALLEL:  # the other branches are light, however much they weigh together
            return self.children[0]
        return max(self.children, key=Part.priority)


def nest(tree: list[Skeleton], strut: int, hanging: list[int], rings: Rings) -> Part:
    """All of a tree but its strut, which is in the first node. Vertex v weighs `hanging[v]`."""
    parts: dict[int, Part] = {}
    for node, top in reversed(hang(tree, tree[0], strut)):
        edges = node.edges
        if node.kind == SERIES:
            edges = [dart >> 1 for dart in cycle_from(2 * top + 1, edges, rings)]
        children = [parts.get(edge) or Part(REAL, edge, [], 1) for edge in edges if edge != top]
        if node.kind == PARALLEL:
            parts[top] = _parallel(top, children, rings)
            continue
        inner = {v for edge in edges for v in rings.ends(edge)}.difference(rings.ends(top))
        parts[top] = Part(node.kind, top, children, sum([hanging[v] for v in inner]))
        parts[top].skeleton = node
    return parts[strut]


def _parallel(top: int, branches: list[Part], rings: Rings) -> Part:
    low, high = rings.ends(top)
    branches.sort(key=Part.priority)
    others = branches[0]
    for branch in branches[1:-1]:
        others = Part(PARALLEL, rings.add_edge(low, high), [branch, others])
    return Part(PARALLEL, top, [branches[-1], others])
