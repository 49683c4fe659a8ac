"""Carrying a flip that a person chose into the trees."""

from replanar.algorithms import flips, heavy_paths, moves, pieces, seats, struts
from replanar.algorithms.routes import CriticalPath, slot_towards
from replanar.algorithms.work import Work
from replanar.events import trees
from replanar.events.embedding import Reflect, Slide
from replanar.events.trees import PARALLEL
from replanar.structure.navigation import (
    anchor_of,
    is_chain,
    kind_of,
    link_of,
    mate,
    node_of,
    piece_of,
    top_slot,
    twin,
)
from replanar.structure.parts import Slot


def apply_flip(w: Work, flip: Reflect | Slide) -> None:
    """`w` must be still, or it would take the flip back at once."""
    if flip.v >= 0:
        _at_a_pair(w, flip)
        return
    vertex = w.forest.vertices[flip.u]
    pieces.part_at(w, vertex)
    w.emit(flip)
    pieces.rebalance(w, anchor_of(vertex))


def _at_a_pair(w: Work, flip: Reflect | Slide) -> None:
    member = w.forest.real[flip.first_at_u]
    top = top_slot(member)
    if is_chain(node_of(top)):
        pieces.single_out(w, top)
        struts.remove_strut(w, top)
    u = pieces.grip(w, piece_of(member), w.forest.vertices[flip.u])
    v = pieces.grip(w, piece_of(member), w.forest.vertices[flip.v])
    path = CriticalPath(w.forest, u.vertex, u.slot, v.vertex, v.slot)
    pair = path.pair
    if pair is not None and pair.link is not None and kind_of(node_of(twin(pair))) == PARALLEL:
        pair = twin(pair)
    if pair is None:
        u.slot, v.slot = path.at_x, path.at_y
        heavy_paths.evert(w, u)
        heavy_paths.expose(w, v)
        chord = seats.chord(w, u, v)
        w.emit(trees.Toggle(link_of(chord).serial))
        w.emit(flip)
        heavy_paths.adopt(w, chord)
    elif kind_of(node_of(pair)) == PARALLEL:
        u.slot = pair
        heavy_paths.evert(w, u)
        _in_bundle(w, slot_towards(node_of(u.slot), member), flip)
    else:
        w.emit(trees.Toggle(link_of(pair).serial))
        w.emit(flip)
    heavy_paths.repair(w, u.slot)
    seats.restore_root(w, member)
    pieces.rebalance(w, member)


def _in_bundle(w: Work, branch: Slot, flip: Reflect | Slide) -> None:
    if isinstance(flip, Reflect):
        w.emit(trees.Toggle(link_of(branch).serial))
    else:
        drawing = w.topology.drawing
        beside = slot_towards(node_of(branch), w.forest.real[flip.to_at_u])
        side = flips.Run(w, drawing, beside, w.forest.vertices[flip.u]).last_side
        following = moves.beyond(w, beside, 0, side) >> 2
        flips.reorder(w, branch, beside, int(mate(beside, 0)[0].code != following))
    w.emit(flip)
