"""Deleting any edge, at a cost that follows what changes in the strict trees."""

from typing import Final, cast

from replanar.algorithms import moves
from replanar.algorithms.bc import pieces, struts
from replanar.algorithms.embedding import flips
from replanar.algorithms.queries import answers
from replanar.algorithms.rigid.skeleton import Skeleton
from replanar.algorithms.rigid.unfolding import unfold
from replanar.algorithms.spqr import heavy_paths, seats
from replanar.algorithms.work import Work
from replanar.events import trees
from replanar.events.trees import CHAIN, NOWHERE, PARALLEL, PLANE, RIGID, SERIES
from replanar.sequences import avl
from replanar.structure.trees.anatomy import Hook, Slot, Vertex
from replanar.structure.trees.navigation import (
    anchor_of,
    chain_end,
    hook_of,
    is_chain,
    kind_of,
    link_of,
    mate,
    node_of,
    path_of,
    piece_of,
    slots_of,
    solid_below,
    top_slot,
    twin,
)

_FEW_PAIRS: Final = 128  # beyond this, searching is quicker than trying each pair of vertices


def delete(w: Work, slot: Slot) -> None:
    top = top_slot(slot)
    if is_chain(node_of(top)):
        pieces.single_out(w, top)
        if top is slot:
            _bridge(w, slot)
            return
        struts.remove_strut(w, top)
    heavy_paths.evert(w, w.pin(slot.u, slot))
    heavy_paths.release(w, node_of(slot))
    kind = kind_of(node_of(slot))
    if kind == SERIES:
        _from_cycle(w, slot)
        return
    left = _from_bundle(w, slot) if kind == PARALLEL else _from_rigid(w, slot)
    pin = w.pin(slot.u, left)
    seats.restore_root(w, left)
    pieces.rebalance(w, pin.slot)


def _remove(w: Work, slot: Slot, heir_at_u: Slot, heir_at_v: Slot) -> None:
    moves.regrip(w, slot, slot.u, heir_at_u)
    moves.regrip(w, slot, slot.v, heir_at_v)
    if w.has_faces:
        moves.erase(w, slot)
        flips.lift(w, slot.code >> 1)
    moves.move(w, slot, NOWHERE)


def _bridge(w: Work, slot: Slot) -> None:
    """Deletes an edge that is a chain by itself."""
    ends = chain_end(slot, False), chain_end(slot, True)
    if slot.hook is not None:
        pieces.unhang(w, slot.hook)
    for vertex in ends:
        if vertex.anchor is slot:
            moves.anchor(w, vertex, None)
    if avl.is_turned(slot):
        w.emit(trees.Reverse(w.tag, slot.code))
    if w.has_faces:
        flips.lift(w, slot.code >> 1)
    moves.move(w, slot, NOWHERE)
    for vertex in ends:
        if vertex.anchor is None and vertex.hooks is not None:
            pieces.crown(w, _oldest_hook(w, vertex))
        if vertex.anchor is not None:
            pieces.rebalance(w, vertex.anchor)


def _oldest_hook(w: Work, vertex: Vertex) -> Hook:
    real = w.forest.real
    edge = next(edge for edge in w.topology.incidence.edges_at(vertex.serial) if real[edge].placed)
    return cast(Hook, hook_of(piece_of(real[edge])))


def _from_bundle(w: Work, slot: Slot) -> Slot:
    """Deletes from a P node at the root. Returns a slot of the block at the edge's source."""
    other, _ = mate(slot, 0)
    _remove(w, slot, other, other)
    if mate(other, 0)[0] is other:
        top = other.u if other.hook is None else other.hook.vertex
        w.emit(trees.Retype(w.tag, 2 * other.code + other.end_at(top), PARALLEL, CHAIN))
        return other
    pin = w.pin(slot.u, other)
    heavy_paths.conceal(w, seats.close_up_parallel(w, other))
    return pin.slot


def _from_rigid(w: Work, slot: Slot) -> Slot:
    """The same for an R node."""
    skeleton = Skeleton(w.forest, w.topology.incidence, slot)
    at_u = skeleton.any_at(slot.u)
    intact = _surely_stays_rigid(w, slot)
    _remove(w, slot, at_u, skeleton.any_at(slot.v))
    fell_apart = not intact and unfold(w, skeleton, slot.u, slot.v, None)
    pin = w.pin(slot.u, at_u)
    if fell_apart:
        seats.close_up_path(w, path_of(node_of(at_u)))
    heavy_paths.conceal(w, node_of(pin.slot))
    return pin.slot


def _surely_stays_rigid(w: Work, slot: Slot) -> bool:
    """Whether the embedding shows, without a search, that an R node can do without a slot."""
    if not w.has_faces:
        # The plane forest has lost the edge already, and three paths there are three paths here.
        plane = Work(w.topology, [], PLANE, False)
        return answers.triconnected(plane, slot.u.serial, slot.v.serial)
    faces = w.topology.faces
    flag = 4 * slot.code
    if slot.link is not None:
        return False
    pairs = int(faces.face(flag).total) * int(faces.face(flag + 1).total)
    if pairs > _FEW_PAIRS:
        return False
    # A new separation pair would join the edge's two faces by way of a third.
    others = faces.vertices_beside(flag + 1)
    return all(faces.shared_face(u, v) is None for u in faces.vertices_beside(flag) for v in others)


def _from_cycle(w: Work, slot: Slot) -> None:
    """Opens an S node at the root into a chain, whose virtual slots become struts."""
    first, port = mate(slot, 0)
    _remove(w, slot, first, mate(slot, 1)[0])
    w.emit(trees.Retype(w.tag, 2 * first.code + port, SERIES, CHAIN))
    for member in slots_of(node_of(first)):
        if member.link is not None and kind_of(node_of(twin(member))) == RIGID:
            _make_strut(w, twin(member))
    hook = hook_of(piece_of(first))
    if hook is None:
        pieces.rebalance(w, first)
        return
    # The chain must hang from a vertex somewhere along it: treat it as a root for a moment.
    vertex = hook.vertex
    above = anchor_of(vertex)
    moves.anchor(w, vertex, pieces.unhang(w, hook))
    pieces.dethrone(w, vertex)
    moves.anchor(w, vertex, above)
    pieces.rebalance(w, above)


def _make_strut(w: Work, slot: Slot) -> None:
    """Makes an R node look as if its parent's slot was the last edge inserted into it."""
    down = solid_below(node_of(slot))
    if down is not None:
        w.emit(trees.Dash(w.tag, down.serial))
    skeleton = Skeleton(w.forest, w.topology.incidence, slot)
    at_u, at_v = skeleton.any_at(slot.u), skeleton.any_at(slot.v)
    fell_apart = not _surely_stays_rigid(w, slot) and unfold(w, skeleton, slot.u, slot.v, down)
    if fell_apart:
        w.emit(trees.Contract(w.tag, slot.code))
    link = link_of(slot)
    moves.unwitness(w, link)
    w.emit(trees.Witness(w.tag, link.serial, at_u.code, at_v.code, int(fell_apart)))
    if down is not None:
        w.emit(trees.Solidify(w.tag, down.serial))
