"""An SPQR tree, rooted at its strut, as nested and weighted parts.

The paper's §6.1 builds an embedding from these: each replaces a virtual edge of its parent.
"""

from typing import Final

from replanar.algorithms.canonical.definition.rings import HIGH, Rings
from replanar.algorithms.canonical.definition.skeletons import (
    PARALLEL,
    SERIES,
    StaticSkeleton,
    cycle_from,
    top_down,
)
from replanar.events import codes

REAL: Final = "Q"  # the kind of a part that is one real edge


class TwoPolePart:
    """A subgraph that meets the rest only in the ends of `edge`, its *poles*.

    Until the part is embedded, `edge` is its *stand-in* in the rings. A series lists its children
    from the lower pole to the higher. A parallel part has two: its heaviest branch, and all the
    others as one.
    """

    def __init__(
        self, kind: str, edge: int, children: list["TwoPolePart"], inner_weight: int = 0
    ) -> None:
        self.kind = kind
        self.edge = edge
        self.children = children
        self.skeleton: StaticSkeleton | None = None  # of a rigid part
        self.weight = inner_weight  # real edges, those of blocks on inner vertices included
        self.least = edge  # the lowest real edge; stand-ins are higher than all of those
        for child in children:
            self.weight += child.weight
            self.least = min(self.least, child.least)

    def priority(self) -> tuple[int, int]:
        return self.weight, -self.least

    def heavy_child(self) -> "TwoPolePart":
        if self.kind == PARALLEL:  # the other branches are light, however much they weigh together
            return self.children[0]
        return max(self.children, key=TwoPolePart.priority)


def nest(tree: list[StaticSkeleton], strut: int, hanging: list[int], rings: Rings) -> TwoPolePart:
    """All of a tree but its strut, which is in the first node. Vertex v weighs `hanging[v]`."""
    parts: dict[int, TwoPolePart] = {}
    for node, top in reversed(top_down(tree, tree[0], strut)):
        edges = node.edges
        if node.kind == SERIES:
            # Going down the edge to the parent leads on to the child at the lower pole.
            darts = cycle_from(codes.dart(top, HIGH), edges, rings)
            edges = [codes.edge_of_dart(dart) for dart in darts]
        children = [
            parts.get(edge) or TwoPolePart(REAL, edge, [], 1) for edge in edges if edge != top
        ]
        if node.kind == PARALLEL:
            parts[top] = _parallel(top, children, rings)
            continue
        inner = {v for edge in edges for v in rings.ends(edge)}.difference(rings.ends(top))
        parts[top] = TwoPolePart(node.kind, top, children, sum([hanging[v] for v in inner]))
        parts[top].skeleton = node
    return parts[strut]


def _parallel(top: int, branches: list[TwoPolePart], rings: Rings) -> TwoPolePart:
    """Pre-splits a P node (the paper's §4.4) again and again, until each has two children."""
    low, high = rings.ends(top)
    branches.sort(key=TwoPolePart.priority)
    others = branches[0]
    for branch in branches[1:-1]:
        others = TwoPolePart(PARALLEL, rings.add_edge(low, high), [branch, others])
    return TwoPolePart(PARALLEL, top, [branches[-1], others])
