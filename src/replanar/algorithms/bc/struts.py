"""Struts, meld and sever: the operations on chains, which are the solid paths of the BC tree.

See the paper's §5.4 and §5.6, and its §7.2 for blocks that face each other. The paper's strut spans
a whole solid path. Ours spans one block of it, and the chain itself is left open.
"""

from replanar.algorithms import moves
from replanar.algorithms.embedding import flips
from replanar.algorithms.spqr import fitting, heavy_paths, seats
from replanar.algorithms.spqr.critical_paths import CriticalPath
from replanar.algorithms.work import Pin, Work
from replanar.events import codes, trees
from replanar.events.codes import CONTRACTED, LOOSE, NEEDS_FLIPS, ON_LOWER, ON_UPPER
from replanar.events.embedding import Slide
from replanar.events.trees import PARALLEL, RIGID
from replanar.sequences import avl
from replanar.structure.embedding.embedding import Embedding
from replanar.structure.trees.anatomy import Slot, Vertex
from replanar.structure.trees.navigation import (
    hook_of,
    kind_of,
    link_of,
    lower_end,
    mate_code,
    neighbour_at,
    next_in_chain,
    node_of,
    path_of,
    piece_of,
    previous_in_chain,
    solid_above,
    twin,
    upper_end,
)


def add_strut(
    work: Work, x: Pin, y: Pin, *, insist: bool = False, wanted: seats.Wanted | None = None
) -> Slot:
    """Turns a block into a chain from x down to y. Returns the chain's one slot.

    The strut stays loose if it cannot fit. Unless we insist, it also does if it takes flips that
    `work` avoids, or many in an embedding made by hand.
    """
    path = CriticalPath(work.forest, x.vertex, x.slot, y.vertex, y.slot)
    remedy = fitting.AS_IS if work.avoids_flips else fitting.FEW_FLIPS
    seat = seats.prepare(work, path, fitting.FLIP if insist else remedy, wanted)
    code = codes.virtual_slot(work.forest.fresh_link(), 0)
    witnesses = (-1, -1, 0)
    if kind_of(node_of(seat.at_x)) == RIGID:
        bits = (CONTRACTED if seat.contracted else 0) | (NEEDS_FLIPS if seat.needs_flips else 0)
        witnesses = (seat.at_x.code, seat.at_y.code, bits)
    work.emit(trees.Link(work.tag, code, x.vertex.serial, y.vertex.serial, seat.beside, *witnesses))
    slot = work.forest.slot(code)
    if seat.corner_at_x >= 0:
        moves.draw(work, twin(slot), seat.corner_at_x, seat.corner_at_y)
    heavy_paths.presplit(work, node_of(twin(slot)))
    heavy_paths.conceal(work, node_of(twin(slot)))
    hook = hook_of(node_of(slot))
    for vertex in (y.vertex, x.vertex):
        if hook is not None and hook.vertex is vertex:
            work.emit(trees.Hang(work.tag, vertex.serial, hook.slot.code, code))
        elif vertex.anchor is not None and piece_of(vertex.anchor) is node_of(slot):
            raise_anchor(work, vertex, slot)
    return slot


def raise_anchor(work: Work, vertex: Vertex, slot: Slot | None) -> None:
    """Anchors a vertex elsewhere, and repairs the block that bore its weight."""
    old = vertex.anchor
    moves.anchor(work, vertex, slot)
    if old is not None and old is not slot and vertex.hooks is not None:
        heavy_paths.repair(work, old)


def remove_strut(work: Work, slot: Slot) -> tuple[Pin, Pin]:
    """Turns a chain of one block back into that block. Returns pins at its top and bottom."""
    inner = twin(slot)
    root = node_of(inner)
    parallel, expand = is_in_parallel(slot), hides_a_path(slot)
    if parallel or expand:
        heavy_paths.detach(work, root)
    pins: list[Pin] = []
    for vertex in (upper_end(slot), lower_end(slot)):
        heir = neighbour_at(inner, 0) if parallel else moves.witness_of(work, slot, vertex)
        moves.hand_over(work, slot, vertex, heir)
        moves.hand_over(work, inner, vertex, heir)
        pins.append(work.pin(vertex, heir))
    cut(work, slot)
    top = pins[0]
    if parallel:
        root = seats.close_up_parallel(work, top.slot)
    elif expand:
        work.emit(trees.Expand(work.tag, top.slot.code))
        if solid_above(node_of(top.slot)) is not None:
            work.emit(trees.Reverse(work.tag, top.slot.code))
        seats.close_up_path(work, path_of(root))
    heavy_paths.conceal(work, root)
    return top, pins[1]


def is_in_parallel(slot: Slot) -> bool:
    """Whether a slot of a chain is a strut with a choice of faces."""
    return slot.link is not None and kind_of(node_of(twin(slot))) == PARALLEL


def hides_a_path(strut: Slot) -> bool:
    return link_of(strut).contracted and not is_in_parallel(strut)


def cut(work: Work, slot: Slot) -> None:
    """The bare removal of a strut that is alone in its chain, and holds no vertex."""
    if avl.is_turned(slot):
        work.emit(trees.Reverse(work.tag, slot.code))
    if work.has_faces and not slot.marks & LOOSE:
        moves.erase(work, twin(slot))
    where = (slot.u.serial, slot.v.serial, mate_code(twin(slot), 0))
    work.emit(trees.Cut(work.tag, slot.code, *where, *link_of(slot).noted()))


def meld(work: Work, upper: Slot, lower: Slot, *, insist: bool = False) -> None:
    """Joins two chains. Their blocks are made to face each other, or else marked askew."""
    twisted = askew = 0
    embedding = work.embedding
    if embedding is not None and not (upper.marks | lower.marks) & LOOSE:
        vertex = lower_end(upper)
        above, below = (
            flips.SlotRun(work, embedding, upper, vertex),
            flips.SlotRun(work, embedding, lower, vertex),
        )
        twisted = int(above.last_side == below.last_side)
        at = vertex.serial
        if embedding.face_after(at, above.last) is not embedding.face_after(at, below.last):
            if work.avoids_flips and not insist:
                askew = ON_UPPER
            else:
                _turn_towards(work, embedding, at, above, below)
    work.emit(trees.Meld(work.tag, upper.code, lower.code, twisted, askew))


def sever(work: Work, upper: Slot, lower: Slot) -> None:
    twisted = askew = 0
    if work.has_faces:
        vertex = lower_end(upper)
        twisted = codes.side_of_flag(moves.beyond(work, upper, upper.end_at(vertex), 0))
        if upper.marks & codes.askew_at(upper.end_at(vertex)):
            askew |= ON_UPPER
        if lower.marks & codes.askew_at(lower.end_at(vertex)):
            askew |= ON_LOWER
    work.emit(trees.Sever(work.tag, upper.code, lower.code, twisted, askew))


def sever_both(work: Work, slot: Slot) -> tuple[Slot | None, Slot | None]:
    """Leaves a slot alone in its chain, and hangs nothing. Returns those above and below it."""
    upper, lower = previous_in_chain(slot), next_in_chain(slot)
    if upper is not None:
        sever(work, upper, slot)
    if lower is not None:
        sever(work, slot, lower)
    return upper, lower


def _turn_towards(
    work: Work, embedding: Embedding, at: int, one: flips.SlotRun, other: flips.SlotRun
) -> None:
    """Slides two blocks at a cut vertex until each lies in the corner after the other's run."""
    if embedding.in_run(at, other.first, other.last, one.last):
        if embedding.in_run(at, one.first, one.last, other.last):
            first, last = _run_around(work, embedding, at, other, one)
            _slide(work, embedding, at, first, last, one.last)
        one, other = other, one
    _slide(work, embedding, at, other.first, other.last, one.last)


def _slide(work: Work, embedding: Embedding, at: int, first: int, last: int, to: int) -> None:
    work.emit(Slide(at, first, last, embedding.previous_edge(at, first), to, -1, -1, -1, -1, -1))


def _run_around(
    work: Work, embedding: Embedding, at: int, block: flips.SlotRun, other: flips.SlotRun
) -> tuple[int, int]:
    """The run of a block's edges that leaves out the corner in which another block lies."""
    flag = embedding.flag_after(at, block.first)
    spokes = work.topology.faces.spokes
    if flag in spokes:
        low, high = 0, spokes.degree(flag) - 1
        while high - low > 1:
            middle = (low + high) // 2
            if embedding.in_run(at, block.first, spokes.turn(flag, middle), other.last):
                high = middle
            else:
                low = middle
        return spokes.turn(flag, high), spokes.turn(flag, low)
    last = block.first
    while True:
        flag = embedding.flag_after(at, last)
        first = codes.edge_of_flag(work.topology.faces.across(flag))
        if embedding.in_run(at, last, first, other.last):
            return first, last
        last = first
