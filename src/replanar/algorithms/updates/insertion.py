"""Inserting an edge: within a block, along a chain of blocks, or between two components.

See the paper's §4.2 for one block, and its §5.2 for several.
"""

from typing import cast

from replanar.algorithms import moves
from replanar.algorithms.bc import pieces, struts
from replanar.algorithms.bc.passages import Passage, Way
from replanar.algorithms.embedding import flips
from replanar.algorithms.rigid.dissolving import dissolve_near
from replanar.algorithms.spqr import fitting, heavy_paths, seats
from replanar.algorithms.spqr.critical_paths import CriticalPath
from replanar.algorithms.work import Work
from replanar.events import codes, trees
from replanar.events.codes import ALONE, ASKEW, LOOSE
from replanar.events.embedding import Place
from replanar.events.trees import CHAIN, PARALLEL, RIGID, SERIES
from replanar.sequences import avl
from replanar.sequences.sums import first_marked
from replanar.structure.trees.anatomy import Hook, Slot, Vertex
from replanar.structure.trees.navigation import (
    first_in_chain,
    kind_of,
    last_in_chain,
    lower_end,
    next_in_chain,
    node_of,
    piece_of,
    previous_in_chain,
    root_piece,
    twin,
    upper_end,
)


class Insertion:
    """One edge on its way into a forest. If that has faces, the edge must fit.

    `wanted` is a flag of the embedding on the face to cross, and `corners` are the edges after
    which to place the ends. For either, `work` must avoid flips.
    """

    def __init__(
        self, work: Work, slot: Slot, wanted: int, corners: tuple[int, int] | None
    ) -> None:
        self.work = work
        self.slot = slot
        self.wanted = wanted
        self.corners = corners

    def carry_out(self, way: Way | None) -> None:
        if way is None:
            self._bridge()
        else:
            passage = way.block()
            if passage is None:
                self._close(self._straighten(self._chain(way)))
            elif passage.in_chain and passage.first.link is None:
                pieces.single_out(self.work, passage.first)
                self._close(passage.first)
            else:
                self._within_block(passage)
            seats.restore_root(self.work, self.slot)
        pieces.rebalance(self.work, self.slot)

    def _bridge(self) -> None:
        """Hangs the lighter component from the heavier."""
        work, slot = self.work, self.slot
        corners = self.corners
        if work.embedding is not None and corners is None:
            corners = self._any_edge(slot.u), self._any_edge(slot.v)
        upper, lower = slot.u, slot.v
        if _component_weight(upper) < _component_weight(lower):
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
        if work.embedding is not None and corners is not None:
            work.emit(Place(slot.edge(), corners[0], corners[1], 0))

    def _any_edge(self, vertex: Vertex) -> int:
        slot = vertex.anchor
        if slot is None:
            return -1
        if slot.link is not None and (slot.marks | twin(slot).marks) & LOOSE:
            slot = moves.witness_of(self.work, slot, vertex)
        return codes.edge_of_flag(flips.outermost(self.work, slot, vertex, 0))

    def _within_block(self, passage: Passage) -> None:
        work, slot = self.work, self.slot
        piece = pieces.lone_block(work, passage)
        x, y = pieces.pin_in(work, piece, slot.u), pieces.pin_in(work, piece, slot.v)
        path = CriticalPath(work.forest, x.vertex, x.slot, y.vertex, y.slot)
        if path.start == path.stop and path.pair is None and kind_of(node_of(path.at_x)) == RIGID:
            x.slot, y.slot = path.at_x, path.at_y
            face = fitting.fit(work, path, fitting.GIVE_UP) if work.has_faces else None
            seat = seats.in_rigid(work, x, y, face, contracted=False)
        else:
            seat = seats.prepare(work, path, fitting.FLIP, self.wanted)
        moves.move(work, slot, seat.beside)
        self._draw(seat.corner_at_x, seat.corner_at_y)
        if seat.contracted:
            dissolve_near(work, slot)
        heavy_paths.conceal(work, node_of(slot))

    def _chain(self, way: Way) -> Slot:
        """Makes one chain that has the edge's ends as its own. Returns a slot of it."""
        work, x, y = self.work, self.slot.u, self.slot.v
        near, far = self._reduce_common_piece(way)
        from_x = None if x is near else pieces.expose(work, x, near)
        from_y = None if y is far else pieces.expose(work, y, far)
        if near is not far:
            piece = piece_of(cast(Slot, near.anchor))
            pins = pieces.pin_in(work, piece, near), pieces.pin_in(work, piece, far)
            middle = struts.add_strut(work, pins[0], pins[1])
            if from_y is not None:
                struts.meld(work, middle, pieces.unhang(work, from_y))
        elif from_y is None:
            return cast(Hook, from_x).slot
        else:
            middle = from_y.slot
        if from_x is not None:
            upper = pieces.unhang(work, from_x)
            work.emit(trees.Reverse(work.tag, upper.code))
            struts.meld(work, upper, middle)
        return middle

    def _reduce_common_piece(self, way: Way) -> tuple[Vertex, Vertex]:
        """Reduces the piece where the ways from x and y meet to one vertex or one lone block.

        Returns the vertices there at which the two arrive.
        """
        work, near, far = self.work, way.from_x.vertex, way.from_y.vertex
        if near is far:
            pieces.cut_chain_at(work, near)
            return near, far
        passage = way.passages[-1]
        if not passage.in_chain:
            return near, far
        first, top = passage.first, passage.upper.vertex
        if first.touches(top):
            upper = previous_in_chain(first)
            if upper is None:
                pieces.hang_root_from(work, top)
            else:
                pieces.cut_below(work, upper)
            return top, top
        bottom = passage.lower.vertex if first is passage.last else lower_end(first)
        pieces.single_out(work, first)
        struts.remove_strut(work, first)
        return (top, bottom) if top is near else (bottom, top)

    def _straighten(self, slot: Slot) -> Slot:
        """Clears the marks of a chain, from the top down. Returns a slot of it."""
        work = self.work
        if self.wanted >= 0:
            slot = self._reseat(first_in_chain(slot))
        marked = first_marked(avl.root(slot), LOOSE | ASKEW)
        while marked is not None:
            slot = cast(Slot, marked)
            above = codes.askew_at(slot.end_at(upper_end(slot)))
            if not slot.marks & (LOOSE | above):
                slot = cast(Slot, next_in_chain(slot))
            if self.wanted >= 0 or slot.marks & LOOSE:
                slot = self._reseat(slot)
            else:
                upper = cast(Slot, previous_in_chain(slot))
                struts.sever(work, upper, slot)
                struts.meld(work, upper, slot, insist=True)
            marked = first_marked(avl.root(slot), LOOSE | ASKEW)
        return slot

    def _reseat(self, slot: Slot) -> Slot:
        """Puts a strut in afresh, so that it fits, and in the wanted face."""
        work = self.work
        upper, lower = previous_in_chain(slot), next_in_chain(slot)
        if upper is not None:
            struts.sever(work, upper, slot)
        if lower is not None:
            struts.sever(work, slot, lower)
        if slot.link is not None:
            top, bottom = struts.remove_strut(work, slot)
            slot = struts.add_strut(work, top, bottom, insist=True, wanted=self.wanted)
            assert not slot.marks & LOOSE
        if upper is not None:
            struts.meld(work, upper, slot, insist=True)
        if lower is not None:
            struts.meld(work, slot, lower)
        return slot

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
        heavy_paths.conceal(work, node_of(slot))

    def _draw(self, at_u: int, at_v: int) -> None:
        if self.work.has_faces:
            moves.draw(self.work, self.slot, at_u, at_v)
            flips.place(self.work, self.slot, self.corners)


def _component_weight(vertex: Vertex) -> int:
    return 0 if vertex.anchor is None else root_piece(vertex.anchor).total
