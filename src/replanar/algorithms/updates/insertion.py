"""Inserting an edge: within a block, along a chain of blocks, or between two components.

See the paper's §4.2 for one block, and its §5.2 for several.
"""

from typing import cast

from replanar.algorithms import moves
from replanar.algorithms.bc import pieces, struts
from replanar.algorithms.bc.passages import Way
from replanar.algorithms.bc.straightening import straighten
from replanar.algorithms.embedding import flips
from replanar.algorithms.rigid.dissolving import dissolve_below, dissolve_near
from replanar.algorithms.spqr import absorbing, fitting, heavy_paths, seats
from replanar.algorithms.spqr.critical_paths import CriticalPath
from replanar.algorithms.work import Work
from replanar.events import codes, trees
from replanar.events.codes import ALONE, LOOSE
from replanar.events.embedding import Place
from replanar.events.trees import CHAIN, PARALLEL, SERIES
from replanar.sequences import avl
from replanar.sequences.avl import Item
from replanar.sequences.sums import at_weight
from replanar.structure.trees.anatomy import Hook, Segment, Slot, TreeEdge, Vertex
from replanar.structure.trees.navigation import (
    anchor_of,
    component_weight,
    first_in_chain,
    last_in_chain,
    lower_end,
    node_of,
    piece_of,
    previous_in_chain,
    twin,
    upper_end,
)


class Insertion:
    """One edge on its way into a forest. If that has faces, the edge must fit.

    `after_edges` are those after which to place the two ends, or None. If they are given, and the
    ends are connected, `work` must avoid flips.
    """

    def __init__(self, work: Work, slot: Slot, after_edges: tuple[int, int] | None) -> None:
        self.work = work
        self.slot = slot
        self.after_edges = after_edges

    def try_in_lone_block(self, block: Segment) -> bool:
        """The everyday case. Returns whether the edge fits; if not, it changes nothing."""
        path = self._critical_path(block)
        face = fitting.fit(self.work, path, fitting.AS_IS)
        if face is None and not fitting.fits(self.work, path):
            return False
        self._across(path, face)
        self._finish()
        return True

    def carry_out(self, way: Way | None) -> None:
        if way is None:
            self._bridge()
            pieces.rebalance(self.work, self.slot)
        else:
            passage = way.block()
            if passage is None:
                self._close(straighten(self.work, self._chain(way)))
            elif passage.in_chain and passage.first.link is None:
                pieces.single_out(self.work, passage.first)
                self._close(passage.first)
            else:
                self._across(self._critical_path(pieces.lone_block(self.work, passage)), None)
            self._finish()

    def _finish(self) -> None:
        seats.restore_root(self.work, self.slot)
        pieces.rebalance(self.work, self.slot)

    def _bridge(self) -> None:
        """Hangs the lighter component from the heavier."""
        work, slot = self.work, self.slot
        after_edges = self.after_edges
        if work.embedding is not None and after_edges is None:
            after_edges = self._any_edge(slot.u), self._any_edge(slot.v)
        upper, lower = slot.u, slot.v
        if component_weight(upper) < component_weight(lower):
            upper, lower = lower, upper
        pieces.evert(work, lower)
        moves.move(work, slot, ALONE)
        if upper is slot.v:
            work.emit(trees.Reverse(work.tag, slot.code))
        moves.anchor(work, lower, slot)
        if upper.anchor is None:
            moves.anchor(work, upper, slot)
        else:
            pieces.hang(work, upper, slot)
        if work.embedding is not None and after_edges is not None:
            work.emit(Place(slot.edge(), after_edges[0], after_edges[1], 0))

    def _any_edge(self, vertex: Vertex) -> int:
        slot = vertex.anchor
        if slot is None:
            return -1
        if slot.link is not None and (slot.marks | twin(slot).marks) & LOOSE:
            slot = moves.witness_of(self.work, slot, vertex)
        return codes.edge_of_flag(flips.outermost(self.work, slot, vertex, 0))

    def _across(self, path: CriticalPath, face: Item | None) -> None:
        """`face` is one that the ends share, if one is known."""
        work, slot = self.work, self.slot
        links = absorbing.absorbable(path)
        if links is not None:
            self._take(self._seat_by_short_cut(path, links, face))
            return
        wanted = None if self.after_edges is None else seats.Wanted(slot.u, self.after_edges[0])
        seat = seats.prepare(work, path, fitting.FLIP, wanted)
        self._take(seat)
        if seat.contracted:
            dissolve_near(work, slot)
        heavy_paths.conceal(work, node_of(slot))

    def _critical_path(self, block: Segment) -> CriticalPath:
        x, y = self.slot.u, self.slot.v
        at_x, at_y = pieces.slot_in(block, x), pieces.slot_in(block, y)
        return CriticalPath(self.work.forest, x, at_x, y, at_y)

    def _seat_by_short_cut(
        self, path: CriticalPath, links: list[TreeEdge], face: Item | None
    ) -> seats.Seat:
        work = self.work
        if work.has_faces and face is None:
            face = fitting.fit(work, path, fitting.FLIP)
        x, y = work.pin(path.x, path.at_x), work.pin(path.y, path.at_y)
        # A face goes by its root, which may be a gate that the merges remove.
        on_face = None if face is None else at_weight(face, 0)[0]
        absorbing.absorb(work, links)
        face = None if on_face is None else avl.root(on_face)
        return seats.in_rigid(work, x, y, face, contracted=False)

    def _take(self, seat: seats.Seat) -> None:
        moves.move(self.work, self.slot, seat.beside)
        self._draw(seat.corner_at_x, seat.corner_at_y)

    def _chain(self, way: Way) -> Slot:
        """Makes the blocks between x and y one chain, with those as its ends. Returns a slot of it.

            x ... x_arrives ==strut== y_arrives ... y

        The strut is in the highest block on the way; without one, the two arrive at one vertex.
        One hook stays, to keep the chain attached, and may then be in its middle.
        """
        work, x, y = self.work, self.slot.u, self.slot.v
        x_arrives, y_arrives = self._reduce_common_piece(way)
        x_hook = None if x is x_arrives else pieces.expose(work, x, x_arrives)
        y_hook = None if y is y_arrives else pieces.expose(work, y, y_arrives)
        if x_arrives is not y_arrives:
            block = piece_of(anchor_of(x_arrives))
            pins = pieces.pin_in(work, block, x_arrives), pieces.pin_in(work, block, y_arrives)
            lower = struts.add_strut(work, pins[0], pins[1])
            if y_hook is not None:
                struts.meld(work, lower, pieces.unhang(work, y_hook))
        elif y_hook is None:
            return cast(Hook, x_hook).slot
        else:
            lower = y_hook.slot
        if x_hook is not None:
            upper = pieces.unhang(work, x_hook)
            work.emit(trees.Reverse(work.tag, upper.code))
            struts.meld(work, upper, lower)
        return lower

    def _reduce_common_piece(self, way: Way) -> tuple[Vertex, Vertex]:
        """Reduces the piece where the ways up from x and y meet to one vertex or one lone block.

        What it cuts off now hangs from there. Returns the vertices at which the two ways arrive.
        """
        work, x_arrives, y_arrives = self.work, way.from_x.vertex, way.from_y.vertex
        if x_arrives is y_arrives:
            pieces.cut_chain_at(work, x_arrives)
            return x_arrives, y_arrives
        passage = way.passages[-1]
        if not passage.in_chain:
            return x_arrives, y_arrives
        first, top = passage.first, passage.upper.vertex
        if first.touches(top):  # it is a junction or the chain's top, and not inside a block
            above = previous_in_chain(first)
            if above is None:  # only the root piece has its top anchored in itself
                pieces.hang_root_from(work, top)
            else:
                pieces.cut_below(work, above)
            return top, top
        bottom = passage.lower.vertex if first is passage.last else lower_end(first)
        pieces.single_out(work, first)
        struts.remove_strut(work, first)
        return (top, bottom) if top is x_arrives else (bottom, top)

    def _close(self, member: Slot) -> None:
        """Turns a chain into a cycle with the new edge."""
        work, slot = self.work, self.slot
        first, last = first_in_chain(member), last_in_chain(member)
        top = upper_end(first)
        kind = PARALLEL if first is last else SERIES
        work.emit(trees.Retype(work.tag, first.port_at(top), CHAIN, kind))
        at_u, at_v = (first, last) if top is slot.u else (last, first)
        moves.move(work, slot, at_u.port_at(slot.u))
        self._draw(at_u.flag_at(slot.u, 0), at_v.flag_at(slot.v, 0))
        dissolve_below(work, node_of(slot))
        heavy_paths.conceal(work, node_of(slot))

    def _draw(self, at_u: int, at_v: int) -> None:
        if self.work.has_faces:
            moves.draw(self.work, self.slot, at_u, at_v)
            flips.place(self.work, self.slot, self.after_edges)
