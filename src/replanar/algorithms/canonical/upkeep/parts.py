"""The SPQR tree of a block as the canonical embedding sees it: rooted at its strut.

The forest's own operations root it there for a moment. Its solid edges are then canonical heavy
edges as well, since they lead to more than half the weight, so a way up passes O(log n) others.
Those are judged one by one, by the summaries. See `definition.parts` for the whole tree at once.
"""

from typing import Final, cast

from replanar.algorithms.canonical.upkeep.lone import LoneBlock
from replanar.algorithms.canonical.upkeep.runs import Run
from replanar.algorithms.spqr import heavy_paths
from replanar.algorithms.spqr.critical_paths import TreePath, slot_towards
from replanar.events.trees import RIGID, SERIES
from replanar.sequences.avl import Item
from replanar.structure.graph.id_order import Priority
from replanar.structure.trees.anatomy import Node, Slot, Vertex
from replanar.structure.trees.navigation import (
    dashed_above,
    kind_of,
    link_at,
    link_of,
    node_of,
    parent_link,
    path_of,
    rank_of,
    solid_above,
    solid_below,
    twin,
    upper_slot,
    weight_below,
)

REAL: Final = -1  # the kind of a part that is one edge


class Part:
    """A node of the strict tree with all below it, or a real edge."""

    def __init__(self, slot: Slot | None, node: Node | None, u: Vertex, v: Vertex) -> None:
        self.above = slot  # that stands for it in its parent; None at the root
        self.node = node
        self.kind = REAL if node is None else kind_of(node)
        self.u = u
        self.v = v
        # What `Parts` has found out so far.
        self.parent: Part | None = None
        self.heavy: Part | None = None
        self.top: Part | None = None
        self.is_whole = False

    def slot(self) -> Slot:
        return cast(Slot, self.above)

    def opposite(self, pole: Vertex) -> Vertex:
        return self.v if pole is self.u else self.u

    def has_pole(self, vertex: Vertex) -> bool:
        return vertex is self.u or vertex is self.v


class Parts:
    """Those of a lone block whose tree is rooted at this node, between these poles."""

    def __init__(self, lone: LoneBlock, root: Node, u: Vertex, v: Vertex) -> None:
        self.lone = lone
        self.root = Part(None, root, u, v)
        self._summaries = lone.blocks.summaries
        self._parts: dict[Slot, Part] = {}

    def part(self, slot: Slot) -> Part:
        """For a real slot, or the upper half of an edge of the strict tree."""
        part = self._parts.get(slot)
        if part is None:
            node = None if slot.link is None else node_of(twin(slot))
            part = self._parts[slot] = Part(slot, node, slot.u, slot.v)
        return part

    def of_edge(self, edge: int) -> Part:
        return self.part(self.lone.forest.real[edge])

    def highest_with(self, vertex: Vertex) -> Part:
        """The root, or the part of which the vertex is an inner one of the skeleton."""
        return self._holding(self.highest_slot(vertex))

    def parent(self, part: Part) -> Part:
        if part.parent is None:
            part.parent = self._holding(part.slot())
        return part.parent

    def heavy(self, part: Part) -> Part:
        """Its heaviest child. A solid one is, and without one no secondary hides any."""
        if part.heavy is None:
            node = cast(Node, part.node)
            down = solid_below(node)
            if down is not None:
                part.heavy = self.part(upper_slot(down))
            else:
                up = solid_above(node)
                summaries = self._summaries
                summary = summaries.of(path_of(node)) if up is None else summaries.after(up)
                part.heavy = self._child(summary.heaviest)
        return part.heavy

    def ring(self, part: Part) -> Item:
        """That of an S or P node, with its secondaries merged and all its children dashed."""
        node = cast(Node, part.node)
        if not part.is_whole:
            self.heavy(part)  # while a solid edge can still tell
            heavy_paths.detach(self.lone.work, node)
            part.is_whole = True
        return cast(Item, node.ring)

    def second(self, bond: Part) -> Part:
        """The heaviest of the other branches of a P node."""
        heavy = self.heavy(bond).slot()
        return self._child(self._summaries.heaviest_but(self.ring(bond), [heavy.code]))

    def lightest(self, bond: Part) -> Part:
        heavy = self.heavy(bond).slot()
        return self._child(self._summaries.lightest_but(self.ring(bond), heavy.code))

    def priority(self, branch: Part) -> Priority:
        self.ring(self.parent(branch))
        return cast(Priority, self._summaries.own(branch.slot()).heaviest)

    def child_with(self, part: Part, edge: int) -> Part | None:
        """None if the edge is not in the part."""
        if part.kind != RIGID:
            self.ring(part)
        slot = slot_towards(cast(Node, part.node), self.lone.forest.real[edge])
        return None if slot.link is not None and twin(slot) is part.above else self.part(slot)

    def fork(self, edge: int, other_edge: int) -> Part:
        """The lowest part that has both edges."""
        real = self.lone.forest.real
        one, other = real[edge], real[other_edge]
        here, there = path_of(node_of(one)), path_of(node_of(other))
        while here is not there:
            if here.total > there.total:
                one, other, here, there = other, one, there, here
            link = dashed_above(here)
            assert link is not None
            one = upper_slot(link)
            here = path_of(node_of(one))
        return self._holding(one if rank_of(node_of(one)) <= rank_of(node_of(other)) else other)

    def is_local_path(self, part: Part) -> bool:
        """Whether it is a series that is light itself, so that all its children take one side."""
        if part.kind != SERIES:
            return False
        parent = self.parent(part)
        if self.heavy(parent) is part:
            return False
        return parent.kind == RIGID or self.lightest(parent) is part

    def is_top(self, part: Part) -> bool:
        """Of a heavy path. Each lesser branch of a P node counts as one."""
        if part is self.root:
            return True
        parent = self.parent(part)
        return self.heavy(parent) is not part or self.is_local_path(parent)

    def top(self, part: Part) -> Part:
        if part.top is None:
            top = part
            while not self.is_top(top):
                top = self.parent(top)
                node = cast(Node, top.node)
                # A solid path may begin with a secondary, and go on into a local path.
                if rank_of(node) > 2:
                    top = self.part(upper_slot(link_at(path_of(node), 1)))
            part.top = top
        return part.top

    def light_depth(self, part: Part) -> int:
        depth, top = 0, self.top(part)
        while top is not self.root:
            depth, top = depth + 1, self.top(self.parent(top))
        return depth

    def weight(self, part: Part) -> int:
        """It may include what hangs from the poles, but is always less than its parent's."""
        if part.above is None or not link_of(part.above).solid:
            return path_of(cast(Node, part.node)).total
        return weight_below(link_of(part.above))

    def run(self, part: Part, pole: Vertex) -> Run:
        return self.lone.run(part.slot(), pole)

    def _holding(self, slot: Slot) -> Part:
        """The part in whose strict skeleton a slot is."""
        link = parent_link(node_of(slot))
        if link is not None and heavy_paths.is_secondary(link):
            link = parent_link(node_of(upper_slot(link)))
        return self.root if link is None else self.part(upper_slot(link))

    def highest_slot(self, vertex: Vertex) -> Slot:
        slot = self.lone.forest.real[self.lone.edge_at(vertex)]
        way_up = TreePath(node_of(slot), cast(Node, self.root.node))
        passed = way_up.count_touching(vertex, from_start=True)
        return twin(way_up.near_slot(passed - 1)) if passed else slot

    def _child(self, priority: Priority | None) -> Part:
        return self.part(self.lone.forest.slot(cast(Priority, priority).owner))
