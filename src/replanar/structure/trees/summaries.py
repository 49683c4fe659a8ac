"""What the canonical policy must know of every subtree: its lowest ids and its heaviest members.

Summaries travel up as the weights do. But an event only *outdates* those above it, since most are
outdated again by the next. They are made anew when one is read, and at the latest by `catch_up`.
"""

from typing import cast

from mypy_extensions import mypyc_attr

from replanar.sequences import avl
from replanar.sequences.avl import Item
from replanar.sequences.places import subtrees_ahead
from replanar.sequences.stamps import Stamped
from replanar.structure.graph.graph import Graph
from replanar.structure.graph.id_order import Priority, loser, winner
from replanar.structure.trees.anatomy import Hook, Node, Segment, Slot, Vertex
from replanar.structure.trees.navigation import (
    dashed_child,
    holder_of,
    is_chain,
    node_of,
    path_of,
    top_slot,
)


@mypyc_attr(acyclic=True)
class Summary:
    """Of a slot, a node or a hook, or of a stretch of them. It names things by serial or code."""

    def __init__(self) -> None:
        self.lowest_vertex: Priority | None = None  # of all that lies or hangs below
        self.lowest_edge: Priority | None = None  # of those below it in the same piece
        self.fullest: Priority | None = None  # there too: the vertex from which most hangs
        # Of the real slots and dashed children themselves, by their weight and lowest edge. A hook
        # goes by the lowest edge of its first block.
        self.heaviest: Priority | None = None
        self.lightest: Priority | None = None
        self.has_virtual = False  # slot

    def include(self, other: "Summary") -> None:
        self.lowest_vertex = winner(self.lowest_vertex, other.lowest_vertex)
        self.lowest_edge = winner(self.lowest_edge, other.lowest_edge)
        self.fullest = winner(self.fullest, other.fullest)
        self.heaviest = winner(self.heaviest, other.heaviest)
        self.lightest = loser(self.lightest, other.lightest)
        self.has_virtual = self.has_virtual or other.has_virtual


class Summaries:
    """Those of one forest. Read them only between operations, when every weight is right."""

    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self._outdated: set[Stamped] = set()  # each was the root of a component's top path

    def outdate(self, holder: Stamped | None) -> None:
        """After a change of what a slot, a node or a hook holds."""
        passed: Stamped | None = None
        steps = 0
        while holder is not None:
            if holder is passed:
                raise ValueError("a tree hangs from itself")
            steps += 1
            if steps & (steps - 1) == 0:  # Brent's test, for senseless events
                passed = holder
            holder.summary = None
            while holder.up is not None:
                holder = cast(Stamped, holder.up)
                holder.summary = None
            if isinstance(holder, Segment) and holder.above is None:
                self._outdated.add(holder)
            holder = holder_of(holder)

    def catch_up(self) -> None:
        """So that no later edit pays for what earlier ones, or undos or queries, have outdated."""
        while self._outdated:
            self.of(self._outdated.pop())

    def of(self, top: Item) -> Summary:
        """That of an item's subtree, and so of a whole sequence at its root."""
        item = cast(Stamped, top)
        if item.summary is not None:
            return cast(Summary, item.summary)
        summary = self.own(item)
        if item.left is not None:
            summary.include(self.of(item.left))
        if item.right is not None:
            summary.include(self.of(item.right))
        item.summary = summary
        return summary

    def own(self, item: Item) -> Summary:
        """A new one, of the item alone."""
        summary = Summary()
        if isinstance(item, Slot):
            self._sum_up_slot(item, summary)
        elif isinstance(item, Node):
            if item.ring is not None:
                summary.include(self.of(item.ring))
        elif isinstance(item, Hook):
            top = top_slot(item.slot)
            piece = path_of(node_of(top))
            summary.lowest_vertex = self.of(piece).lowest_vertex
            edge = self.lowest_edge_of_block(top)
            summary.heaviest = Priority(item.weight, edge.id, edge.owner)
        return summary

    def lowest_edge_of_block(self, top: Slot) -> Priority:
        """Takes the `top_slot` of any of its edges."""
        block: Segment | None = path_of(node_of(top))
        if is_chain(cast(Segment, block)):
            block = dashed_child(top)
        if block is None:
            return Priority(0, self.graph.edge_id(top.edge()), top.edge())
        return cast(Priority, self.of(block).lowest_edge)

    def after(self, item: Item) -> Summary:
        """That of all that follows an item in its sequence."""
        summary = Summary()
        for subtree, single in subtrees_ahead(item, forward=True):
            if subtree is not None:
                summary.include(self.of(subtree))
            if single is not None:
                summary.include(self.own(single))
        return summary

    def heaviest_but(self, top: Item | None, owners: list[int]) -> Priority | None:
        """Of the slots of a ring or of a path's nodes, or the hooks of a vertex."""
        if top is None:
            return None
        found = self.of(top).heaviest
        if found is None or int(found.owner) not in owners:
            return found
        found = winner(self.heaviest_but(top.left, owners), self.heaviest_but(top.right, owners))
        if isinstance(top, Node):
            return winner(found, self.heaviest_but(top.ring, owners))
        own = self.own(top).heaviest
        return found if own is None or int(own.owner) in owners else winner(found, own)

    def lightest_but(self, top: Item | None, code: int) -> Priority | None:
        if top is None:
            return None
        found = self.of(top).lightest
        if found is None or found.owner != code:
            return found
        found = loser(self.lightest_but(top.left, code), self.lightest_but(top.right, code))
        own = self.own(top).lightest
        return found if own is None or own.owner == code else loser(found, own)

    def fullest_but(self, top: Item | None, vertex: Vertex) -> Priority | None:
        """Of the vertices that are anchored in a path or a ring, or below it in its piece."""
        if top is None:
            return None
        found = self.of(top).fullest
        if found is None or found.owner != vertex.serial:
            return found
        found = winner(self.fullest_but(top.left, vertex), self.fullest_but(top.right, vertex))
        if isinstance(top, Node):
            return winner(found, self.fullest_but(top.ring, vertex))
        if isinstance(top, Slot):
            for end in (top.u, top.v):
                if end is not vertex and end.anchor is top and end.hooks is not None:
                    found = winner(found, self.of_vertex(end, end.hanging()))
            return winner(found, self.fullest_but(dashed_child(top), vertex))
        return found

    def next_virtual(self, slot: Slot, *, forward: bool) -> Slot | None:
        """The nearest one beyond a slot in its sequence."""
        for subtree, single in subtrees_ahead(slot, forward=forward):
            found = self.first_virtual(subtree, forward=forward)
            if found is not None:
                return found
            if single is not None and cast(Slot, single).link is not None:
                return cast(Slot, single)
        return None

    def first_virtual(self, top: Item | None, *, forward: bool) -> Slot | None:
        while top is not None and self.of(top).has_virtual:
            top.push()
            near = top.left if forward else top.right
            if near is not None and self.of(near).has_virtual:
                top = near
            elif cast(Slot, top).link is not None:
                return cast(Slot, top)
            else:
                top = top.right if forward else top.left
        return None

    def of_vertex(self, vertex: Vertex, weight: int) -> Priority:
        return Priority(weight, self.graph.vertex_id(vertex.serial), vertex.serial)

    def check(self, paths: list[Segment]) -> None:
        """Holds each summary against one that is made afresh from those below it."""
        self.catch_up()
        if any(path.summary is None for path in paths):
            raise AssertionError("a summary was left for a later edit to make")
        items: list[Item] = [segment for path in paths for segment in avl.items(path)]
        for item in items:  # which grows
            if isinstance(item, Node):
                items += avl.items(item.ring)
            elif isinstance(item, Slot):
                for end in (item.u, item.v):
                    items += avl.items(end.hooks) if end.anchor is item else []
            kept = _facts(self.of(item))
            cast(Stamped, item).summary = None
            if _facts(self.of(item)) != kept:
                raise AssertionError("a summary is out of date")

    def _sum_up_slot(self, slot: Slot, summary: Summary) -> None:
        if slot.link is None:
            summary.lowest_vertex = winner(self.of_vertex(slot.u, 0), self.of_vertex(slot.v, 0))
            id = self.graph.edge_id(slot.edge())
            summary.lowest_edge = Priority(0, id, slot.edge())
            summary.heaviest = summary.lightest = Priority(1, id, slot.code)
        else:
            summary.has_virtual = True
            child = dashed_child(slot)
            if child is not None:
                below = self.of(child)
                summary.lowest_vertex, summary.fullest = below.lowest_vertex, below.fullest
                edge = summary.lowest_edge = cast(Priority, below.lowest_edge)
                summary.heaviest = summary.lightest = Priority(child.total, edge.id, slot.code)
        self._add_hanging(slot, slot.u, summary)
        self._add_hanging(slot, slot.v, summary)

    def _add_hanging(self, slot: Slot, end: Vertex, summary: Summary) -> None:
        if end.anchor is slot and end.hooks is not None:
            summary.lowest_vertex = winner(summary.lowest_vertex, self.of(end.hooks).lowest_vertex)
            summary.fullest = winner(summary.fullest, self.of_vertex(end, end.hanging()))


def _facts(summary: Summary) -> list[object]:
    priorities = [summary.lowest_vertex, summary.lowest_edge, summary.fullest]
    priorities += [summary.heaviest, summary.lightest]
    facts: list[object] = [summary.has_virtual]
    return facts + [
        None if each is None else (each.weight, each.id, each.owner) for each in priorities
    ]
