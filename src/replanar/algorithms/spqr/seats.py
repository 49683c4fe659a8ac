"""Making room for an edge or a strut in the SPQR tree of a block, and closing up after one.

The cases are those of the paper's §4.2, on the pre-split tree of its §4.4.
"""

from typing import cast

from replanar.algorithms import moves
from replanar.algorithms.embedding import flips
from replanar.algorithms.spqr import fitting, heavy_paths
from replanar.algorithms.spqr.critical_paths import CriticalPath
from replanar.algorithms.work import Pin, Work
from replanar.events import codes, trees
from replanar.events.trees import PARALLEL, RIGID, SERIES
from replanar.sequences import avl
from replanar.sequences.avl import Item
from replanar.sequences.rings import faces_forward
from replanar.structure.embedding.embedding import Embedding
from replanar.structure.trees.anatomy import Node, Segment, Slot, TreeEdge, Vertex
from replanar.structure.trees.navigation import (
    dashed_child,
    hook_of,
    kind_of,
    link_of,
    lower_slot,
    mate,
    neighbour_at,
    node_of,
    parent_link,
    piece_of,
    slots_of,
    solid_above,
    solid_below,
    twin,
    upper_slot,
)


class Wanted:
    """Of the faces of a P node, that which has the corner clockwise after an edge at a pole."""

    def __init__(self, pole: Vertex, edge: int) -> None:
        self.pole = pole
        self.edge = edge


class Seat:
    """Where a new slot between x and y goes, in what is now the root of the block."""

    def __init__(self, at_x: Slot, at_y: Slot, port: int, *, contracted: bool) -> None:
        self.at_x = at_x
        self.at_y = at_y
        self.beside = at_x.port(port)
        self.contracted = contracted
        self.needs_flips = False  # whether that is all that keeps it from fitting
        self.corner_at_x = -1  # flags; -1 if it does not fit, or if there are no faces
        self.corner_at_y = -1


def prepare(work: Work, path: CriticalPath, remedy: int, wanted: Wanted | None) -> Seat:
    """Reshapes the tree as an edge from x to y requires. The caller adds it, then conceals."""
    pair = path.pair
    if pair is not None and not _splits_a_cycle(pair):
        return _beside(work, _parallel_root(work, pair), path.x, wanted)
    x, y = work.pin(path.x, path.at_x), work.pin(path.y, path.at_y)
    heavy_paths.evert(work, x)
    if path.start < path.stop or kind_of(node_of(x.slot)) != RIGID:
        heavy_paths.expose(work, y)
    if kind_of(node_of(x.slot)) == SERIES and node_of(x.slot) is node_of(y.slot):
        return _beside(work, _parallel_root(work, chord(work, x, y)), path.x, wanted)
    contracted = solid_above(node_of(y.slot)) is not None
    if contracted:
        _select(work, x)
        _select(work, y)
    face, needs_flips = None, False
    if work.has_faces:
        path = CriticalPath(work.forest, x.vertex, x.slot, y.vertex, y.slot)
        face = fitting.fit(work, path, remedy)
        needs_flips = face is None and remedy != fitting.FLIP and fitting.fits(work, path)
    seat = in_rigid(work, x, y, face, contracted=contracted)
    seat.needs_flips = needs_flips
    if contracted:
        work.emit(trees.Contract(work.tag, x.slot.code))
    return seat


def in_rigid(work: Work, x: Pin, y: Pin, face: Item | None, *, contracted: bool) -> Seat:
    seat = Seat(x.slot, y.slot, 0, contracted=contracted)
    node = node_of(x.slot)
    if node.kind == RIGID:  # the order of its ring is no part of the state, and the end is cached
        seat.beside = cast(Slot, avl.last(cast(Item, node.ring))).port(0)
    if face is not None:
        seat.corner_at_x = fitting.corner(work, x.vertex, x.slot, face)
        seat.corner_at_y = fitting.corner(work, y.vertex, y.slot, face)
    return seat


def _splits_a_cycle(slot: Slot) -> bool:
    """Whether the slot is half of a tree edge between two S nodes."""
    if slot.link is None:
        return False
    return kind_of(node_of(slot)) == SERIES and kind_of(node_of(twin(slot))) == SERIES


def _select(work: Work, end: Pin) -> None:
    """Splits an S node at an end of the exposed path into a triangle at the pin's vertex."""
    node = node_of(end.slot)
    if kind_of(node) != SERIES:
        return
    down, up = solid_below(node), solid_above(node)
    stop = upper_slot(down) if down is not None else lower_slot(cast(TreeEdge, up))
    port = end.slot.end_at(end.vertex)
    other, other_port = mate(end.slot, port)
    heavy_paths.split_up_to(work, end.slot, port, stop)
    heavy_paths.split_up_to(work, other, other_port, stop)
    end.slot = neighbour_at(stop, 0)


def chord(work: Work, x: Pin, y: Pin) -> Slot:
    """Splits the root, an S node, in two at x and y. Returns the root's new slot."""
    first, first_port = x.slot, x.slot.end_at(x.vertex)
    last, last_port = y.slot, y.slot.end_at(y.vertex)
    if faces_forward(first, first_port) == faces_forward(last, last_port):
        last, last_port = mate(last, last_port)
    link = moves.split(work, first, first_port, last, last_port, SERIES)
    heavy_paths.finish_secondary(work, link)
    return link.other


def _parallel_root(work: Work, pair: Slot) -> Slot:
    """Makes the root a P node with the ends of a slot. Returns one of its slots."""
    if pair.link is not None and kind_of(node_of(twin(pair))) == PARALLEL:
        pair = twin(pair)
    pin = work.pin(pair.u, pair)
    heavy_paths.evert(work, pin)
    if kind_of(node_of(pin.slot)) == PARALLEL:
        return pin.slot
    heavy_paths.detach(work, node_of(pair))
    link = moves.split(work, pair, 0, pair, 1, PARALLEL)
    if pair.link is not None:
        heavy_paths.presplit(work, node_of(twin(pair)))
    work.emit(trees.Solidify(work.tag, link.serial))
    work.emit(trees.Reverse(work.tag, pair.code))
    return pair


def _beside(work: Work, slot: Slot, x: Vertex, wanted: Wanted | None) -> Seat:
    """A seat in a P node: next to the slot, or wherever the wanted face is."""
    if not work.has_faces:
        return Seat(slot, slot, 0, contracted=False)
    port, embedding = 0, work.embedding
    if wanted is None or embedding is None:
        side = work.forest.common_side(slot, neighbour_at(slot, port))
    else:
        slot = _branch_before(work, embedding, avl.root(slot), wanted)
        port = flips.clockwise_port(work, slot, wanted.pole)
        side = flips.SlotRun(work, embedding, slot, wanted.pole).last_side
    seat = Seat(slot, slot, port, contracted=False)
    seat.corner_at_x = slot.flag_at(x, side)
    seat.corner_at_y = codes.other_end(seat.corner_at_x)
    return seat


def _branch_before(work: Work, embedding: Embedding, ring: Item, wanted: Wanted) -> Slot:
    """The last to begin before the wanted corner, by bisection: the ring follows the rotation."""
    pole = wanted.pole
    head = best = cast(Slot, avl.first(ring))
    start = flips.SlotRun(work, embedding, head, pole).first
    is_clockwise = faces_forward(head, flips.clockwise_port(work, head, pole))
    item: Item | None = ring
    while item is not None:
        item.push()
        first = flips.SlotRun(work, embedding, cast(Slot, item), pole).first
        is_before = embedding.in_run(pole.serial, start, wanted.edge, first)
        if is_before and item is not head:
            best = cast(Slot, item)
        item = item.right if item is head or is_before == is_clockwise else item.left
    return best


def close_up_parallel(work: Work, slot: Slot) -> Node:
    """The root is a P node that has lost a slot. If two are left, it gives way to a neighbour.

    It has no solid child. Returns the root.
    """
    other = neighbour_at(slot, 0)
    if neighbour_at(slot, 1) is not other or (slot.link is None and other.link is None):
        return node_of(slot)
    if slot.link is None:
        slot, other = other, slot
    link, root = link_of(slot), node_of(twin(slot))
    heavy_paths.detach(work, root)
    work.emit(trees.Solidify(work.tag, link.serial))
    work.emit(trees.Reverse(work.tag, slot.code))
    work.emit(trees.Dash(work.tag, link.serial))
    moves.merge(work, link)
    if other.link is not None and kind_of(root) == SERIES:
        heavy_paths.adopt(work, other)
    return root


def close_up_path(work: Work, path: Segment) -> None:
    """Takes the secondaries back into the S nodes at the ends of an expanded path."""
    for item in (avl.first(path), avl.last(path)):
        node = cast(Node, item)
        if kind_of(node) == SERIES:
            for slot in slots_of(node):
                if dashed_child(slot) is not None:
                    heavy_paths.adopt(work, slot)


def restore_root(work: Work, slot: Slot) -> None:
    """Roots a block that hangs at the vertex it hangs from, so that paths up from it are short."""
    hook = hook_of(piece_of(slot))
    if hook is not None and parent_link(node_of(hook.slot)) is not None:
        heavy_paths.evert(work, work.pin(hook.vertex, hook.slot))
