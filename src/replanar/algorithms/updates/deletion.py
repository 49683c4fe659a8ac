"""Deleting any edge, at a cost that follows what changes in the strict trees.

The paper can only take back an insertion, so this is our own.
"""

from typing import cast

from replanar.algorithms import moves
from replanar.algorithms.bc import pieces
from replanar.algorithms.embedding import flips
from replanar.algorithms.queries import answers
from replanar.algorithms.rigid.guide import Banks, short_banks
from replanar.algorithms.rigid.skeleton import Skeleton
from replanar.algorithms.rigid.unfolding import unfold
from replanar.algorithms.spqr import heavy_paths, seats
from replanar.algorithms.work import Work
from replanar.events import trees
from replanar.events.codes import NOWHERE
from replanar.events.trees import CHAIN, PARALLEL, PLANE, RIGID, SERIES
from replanar.sequences import avl
from replanar.structure.trees.anatomy import Hook, Slot, TreeEdge, Vertex
from replanar.structure.trees.navigation import (
    anchor_of,
    hook_of,
    is_chain,
    kind_of,
    link_of,
    lower_end,
    mate,
    neighbour_at,
    node_of,
    path_of,
    piece_of,
    slots_of,
    solid_below,
    twin,
    upper_end,
)


def delete(work: Work, slot: Slot, banks: Banks | None) -> Banks | None:
    """A forest with faces returns the edge's `banks`, if they are of use, for the other forest."""
    if is_chain(node_of(slot)):
        _bridge(work, slot)
        return None
    pieces.unchain_block(work, slot)
    heavy_paths.evert(work, work.pin(slot.u, slot))
    heavy_paths.detach(work, node_of(slot))
    kind = kind_of(node_of(slot))
    if work.has_faces and kind != PARALLEL:
        banks = short_banks(work, slot)
    if kind == SERIES:
        _from_cycle(work, slot, banks)
    else:
        left = _from_parallel(work, slot) if kind == PARALLEL else _from_rigid(work, slot, banks)
        pin = work.pin(slot.u, left)
        seats.restore_root(work, left)
        pieces.rebalance(work, pin.slot)
    return banks


def _remove(work: Work, slot: Slot, heir_at_u: Slot, heir_at_v: Slot) -> None:
    moves.hand_over(work, slot, slot.u, heir_at_u)
    moves.hand_over(work, slot, slot.v, heir_at_v)
    if work.has_faces:
        moves.erase(work, slot)
        flips.lift(work, slot.edge())
    moves.move(work, slot, NOWHERE)


def _bridge(work: Work, slot: Slot) -> None:
    pieces.single_out(work, slot)
    ends = upper_end(slot), lower_end(slot)
    if slot.hook is not None:
        pieces.unhang(work, slot.hook)
    for vertex in ends:
        if vertex.anchor is slot:
            moves.anchor(work, vertex, None)
    if avl.is_turned(slot):
        work.emit(trees.Reverse(work.tag, slot.code))
    if work.has_faces:
        flips.lift(work, slot.edge())
    moves.move(work, slot, NOWHERE)
    for vertex in ends:
        if vertex.anchor is None and vertex.hooks is not None:
            pieces.make_root(work, _oldest_hook(work, vertex))
        if vertex.anchor is not None:
            pieces.rebalance(work, vertex.anchor)


def _oldest_hook(work: Work, vertex: Vertex) -> Hook:
    """That of the piece with the oldest edge at a vertex that has no anchor."""
    edge = work.topology.incidence.oldest(vertex.serial, work.forest.has_edge)
    return cast(Hook, hook_of(piece_of(work.forest.real[edge])))


def _from_parallel(work: Work, slot: Slot) -> Slot:
    """Deletes from a P node at the root. Returns a slot of the block at the edge's source."""
    other = neighbour_at(slot, 0)
    _remove(work, slot, other, other)
    if neighbour_at(other, 0) is other:
        top = other.u if other.hook is None else other.hook.vertex
        work.emit(trees.Retype(work.tag, other.port_at(top), PARALLEL, CHAIN))
        return other
    pin = work.pin(slot.u, other)
    heavy_paths.conceal(work, seats.close_up_parallel(work, other))
    return pin.slot


def _from_rigid(work: Work, slot: Slot, banks: Banks | None) -> Slot:
    """The same for an R node."""
    skeleton = Skeleton(work, slot)
    at_u = skeleton.any_at(slot.u)
    _remove(work, slot, at_u, skeleton.any_at(slot.v))
    fell_apart = _unfold_unless_intact(work, skeleton, banks, None)
    pin = work.pin(slot.u, at_u)
    if fell_apart:
        seats.close_up_path(work, path_of(node_of(at_u)))
    heavy_paths.conceal(work, node_of(pin.slot))
    return pin.slot


def _unfold_unless_intact(
    work: Work, skeleton: Skeleton, banks: Banks | None, spared: TreeEdge | None
) -> bool:
    guide = None if banks is None else banks.guide(work, skeleton)
    intact = _is_rigid_in_plane(work, skeleton.lost) if guide is None else not guide.pairs
    return not intact and unfold(work, skeleton, guide, spared)


def _is_rigid_in_plane(work: Work, slot: Slot) -> bool:
    """That forest has lost the edge before the whole one, and its three paths would do."""
    if work.has_faces:
        return False
    return answers.triconnected(Work(work.topology, [], PLANE), slot.u.serial, slot.v.serial)


def _from_cycle(work: Work, slot: Slot, banks: Banks | None) -> None:
    """Opens an S node at the root into a chain, whose virtual slots become struts."""
    first, port = mate(slot, 0)
    _remove(work, slot, first, neighbour_at(slot, 1))
    work.emit(trees.Retype(work.tag, first.port(port), SERIES, CHAIN))
    for member in slots_of(node_of(first)):
        if member.link is not None and kind_of(node_of(twin(member))) == RIGID:
            _make_strut(work, twin(member), banks)
    hook = hook_of(piece_of(first))
    if hook is None:
        pieces.rebalance(work, first)
        return
    # The chain must hang from a vertex somewhere along it: treat it as a root for a moment.
    vertex = hook.vertex
    above = anchor_of(vertex)
    moves.anchor(work, vertex, pieces.unhang(work, hook))
    pieces.hang_root_from(work, vertex)
    moves.anchor(work, vertex, above)
    pieces.rebalance(work, above)


def _make_strut(work: Work, slot: Slot, banks: Banks | None) -> None:
    """Makes an R node look as if its parent's slot was the last edge inserted into it."""
    down = solid_below(node_of(slot))
    if down is not None:
        work.emit(trees.Dash(work.tag, down.serial))
    skeleton = Skeleton(work, slot)
    at_u, at_v = skeleton.any_at(slot.u), skeleton.any_at(slot.v)
    fell_apart = _unfold_unless_intact(work, skeleton, banks, down)
    if fell_apart:
        work.emit(trees.Contract(work.tag, slot.code))
    link = link_of(slot)
    moves.unwitness(work, link)
    work.emit(trees.Witness(work.tag, link.serial, at_u.code, at_v.code, int(fell_apart)))
    if down is not None:
        work.emit(trees.Solidify(work.tag, down.serial))
