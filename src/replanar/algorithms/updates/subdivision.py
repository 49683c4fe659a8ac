"""Putting a vertex on an edge, in polylogarithmic time.

A deletion could take a whole R node apart, for the insertions to put together again. So the edge
leaves a *gap* in an S node instead, and nothing else changes until its two halves fill that.
"""

from replanar.algorithms import moves
from replanar.algorithms.bc import pieces
from replanar.algorithms.embedding import flips
from replanar.algorithms.spqr import heavy_paths, seats
from replanar.algorithms.updates.deletion import delete
from replanar.algorithms.updates.insertion import Insertion
from replanar.algorithms.work import Work
from replanar.events import trees
from replanar.events.codes import NONE, NOWHERE
from replanar.events.embedding import Lift, Place
from replanar.events.trees import PARALLEL, SERIES
from replanar.structure.trees.anatomy import Slot
from replanar.structure.trees.navigation import is_chain, kind_of, mate_code, neighbour_at, node_of


class Gap:
    """Making one takes the edge out of the forest, and out of the embedding."""

    def __init__(self, work: Work, slot: Slot) -> None:
        self._port = NONE  # in the S node, at the source; NONE for a bridge
        self._flags = NONE, NONE  # those that side 0 met
        self._lifted = Lift(slot.edge(), NONE, NONE, 0)
        self._parallel: Slot | None = None  # the other edge, if the block has only two
        if is_chain(node_of(slot)):  # a bridge is as quickly deleted
            if work.embedding is not None:
                self._lifted = flips.lift_of(work, slot.edge())
            delete(work, slot, None)
        else:
            self._enter_cycle(work, slot)
            self._leave(work, slot)

    def fill(self, work: Work, first: Slot, second: Slot) -> None:
        """With the two halves, from the old source on."""
        at_source = self._lifted.after_at_source, NONE
        at_target = first.edge(), self._lifted.after_at_target
        if self._port == NONE:
            Insertion(work, first, at_source).carry_out(None)
            Insertion(work, second, at_target).carry_out(None)
            return
        moves.move(work, first, self._port)
        moves.move(work, second, first.port(1))
        if work.has_faces:
            work.emit(trees.Draw(first.code, self._flags[0], NONE))
            work.emit(trees.Draw(second.code, first.flag(1, 0), self._flags[1]))
        if work.embedding is not None:
            work.emit(Place(first.edge(), *at_source, self._lifted.mirrored))
            work.emit(Place(second.edge(), *at_target, self._lifted.mirrored))
        moves.anchor(work, first.v, first)
        if self._parallel is not None:
            seats.close_up_parallel(work, self._parallel)
        heavy_paths.repair(work, first)
        seats.restore_root(work, first)
        pieces.rebalance(work, first)

    def _enter_cycle(self, work: Work, slot: Slot) -> None:
        """Leaves the slot in an S node without a solid child, and holding no vertex."""
        pieces.unchain_block(work, slot)
        heavy_paths.clear(work, slot)
        at_u, at_v = neighbour_at(slot, 0), neighbour_at(slot, 1)
        kind = kind_of(node_of(slot))
        if kind == PARALLEL and at_u is at_v:
            self._parallel = at_u
        if kind != SERIES:
            at_u = at_v = moves.split(work, slot, 0, slot, 1, SERIES).other
        moves.hand_over(work, slot, slot.u, at_u)
        moves.hand_over(work, slot, slot.v, at_v)

    def _leave(self, work: Work, slot: Slot) -> None:
        self._port = mate_code(slot, 0)
        if work.has_faces:
            self._flags = moves.beyond(work, slot, 0, 0), moves.beyond(work, slot, 1, 0)
            moves.erase(work, slot)
        if work.embedding is not None:  # the second half mends the tour, so no heir is sought
            self._lifted = flips.lift_of(work, slot.edge())
            work.emit(self._lifted)
        elif work.has_faces:
            flips.lift(work, slot.edge())
        moves.move(work, slot, NOWHERE)
