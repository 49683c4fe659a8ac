"""The way from one vertex to another through the pieces of the BC tree. Read-only.

This is the path along which the paper's §5.2 contracts.
"""

from replanar.sequences.sums import weight_before
from replanar.structure.trees.anatomy import Segment, Slot, Vertex
from replanar.structure.trees.navigation import (
    hook_of,
    is_chain,
    lower_end,
    next_in_chain,
    node_of,
    path_of,
    previous_in_chain,
    top_slot,
    upper_end,
)


class Stop:
    """A vertex in a piece. `slot` is at the vertex, and `top` is the piece's slot above that."""

    def __init__(self, vertex: Vertex, slot: Slot) -> None:
        self.vertex = vertex
        self.slot = slot
        self.top = top_slot(slot)
        self.piece: Segment = path_of(node_of(self.top))


class Passage:
    """The way between two vertices of one piece.

    In a chain, `upper` is the higher one, and the way leads through the slots `first` to `last`.
    """

    def __init__(self, one: Stop, other: Stop) -> None:
        self.in_chain = is_chain(one.piece)
        if self.in_chain and _depth(other) < _depth(one):
            one, other = other, one
        self.upper = one
        self.lower = other
        self.first = one.top
        self.last = other.top
        if self.in_chain:
            if one.vertex is lower_end(one.top):
                self.first = next_in_chain(one.top) or one.top
            if other.vertex is upper_end(other.top):
                self.last = previous_in_chain(other.top) or other.top

    def in_one_block(self) -> bool:
        return not self.in_chain or self.first is self.last


def _depth(stop: Stop) -> int:
    within = 1
    if stop.top.touches(stop.vertex):
        within = 2 if stop.vertex is lower_end(stop.top) else 0
    return 3 * weight_before(stop.top) + within


class Way:
    """The passages from x and from y up to their common piece, which has `from_x` and `from_y`."""

    def __init__(self, from_x: Stop, from_y: Stop, passages: list[Passage]) -> None:
        self.from_x = from_x
        self.from_y = from_y
        self.passages = passages  # in no order, but that one in the common piece comes last

    def block(self) -> Passage | None:
        """The only passage, if x and y are in one block."""
        if len(self.passages) == 1 and self.passages[0].in_one_block():
            return self.passages[0]
        return None


def find_way(x: Vertex, y: Vertex) -> Way | None:
    """None if the two distinct vertices are not connected."""
    if x.anchor is None or y.anchor is None:
        return None
    passages: list[Passage] = []
    from_x, from_y = Stop(x, x.anchor), Stop(y, y.anchor)
    while from_x.piece is not from_y.piece:
        # A piece weighs more than any below it, so the lighter one is not the common one.
        x_climbs = from_x.piece.total < from_y.piece.total
        stop = from_x if x_climbs else from_y
        hook = hook_of(stop.piece)
        if hook is None:
            return None
        assert hook.vertex.anchor is not None
        passages.append(Passage(Stop(hook.vertex, hook.slot), stop))
        if x_climbs:
            from_x = Stop(hook.vertex, hook.vertex.anchor)
        else:
            from_y = Stop(hook.vertex, hook.vertex.anchor)
    if from_x.vertex is not from_y.vertex:
        passages.append(Passage(from_x, from_y))
    return Way(from_x, from_y, passages)
