"""The newest crossing edge of each component of the whole forest.

It travels up as the weights do: a slot, a node or a hook is stamped with the newest that it holds.
"""

from mypy_extensions import i32

from replanar.events.codes import NONE
from replanar.sequences.stamps import Stamped, highest_stamp, set_stamp
from replanar.structure.trees.anatomy import Hook, Node, Segment, Slot, Vertex
from replanar.structure.trees.navigation import dashed_child, holder_of, piece_of, root_piece


def newest_crossing(vertex: Vertex) -> int:
    """In the vertex's component, or NONE."""
    return NONE if vertex.anchor is None else int(root_piece(vertex.anchor).highest_stamp)


def restamp(holder: Stamped | None) -> None:
    """After a change of what it holds.

    On the way up it takes along the path that it came from, since a `Move` may have the slot out
    by which that would be found.
    """
    below = None if holder is None else _path_below(holder)
    while holder is not None:
        stamp = _held(holder, below)
        if stamp == holder.stamp:
            return
        top = set_stamp(holder, stamp)
        holder = holder_of(top)
        if holder is not None:
            below = top if isinstance(top, Segment) else _path_below(holder)


def held_by(holder: Stamped) -> i32:
    return _held(holder, _path_below(holder))


def _path_below(holder: Stamped) -> Segment | None:
    if isinstance(holder, Hook):
        return piece_of(holder.slot)
    return dashed_child(holder) if isinstance(holder, Slot) else None


def _held(holder: Stamped, below: Segment | None) -> i32:
    if isinstance(holder, Node):
        return highest_stamp(holder.ring)
    stamp = highest_stamp(below)
    if isinstance(holder, Slot):
        if holder.crosses:
            stamp = holder.edge()
        for end in (holder.u, holder.v):
            if end.anchor is holder:
                stamp = max(stamp, highest_stamp(end.hooks))
    return stamp
