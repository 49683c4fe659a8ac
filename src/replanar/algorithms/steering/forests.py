"""Inserting and deleting one edge. While the forests are alike, one decision serves both."""

from collections.abc import Callable

from replanar.algorithms.bc import pieces
from replanar.algorithms.bc.passages import Way, find_way
from replanar.algorithms.canonical import redrawing
from replanar.algorithms.canonical.upkeep.change import Change
from replanar.algorithms.queries import answers
from replanar.algorithms.rigid.guide import Banks
from replanar.algorithms.steering.keeping_up import pay_for_redrawing
from replanar.algorithms.updates.deletion import delete
from replanar.algorithms.updates.insertion import Insertion
from replanar.algorithms.work import Work
from replanar.events.base import Event
from replanar.events.codec import PART_EVENTS
from replanar.events.trees import BOTH, PLANE, WHOLE, Diverge
from replanar.structure.graph.graph import Graph
from replanar.structure.state import State
from replanar.structure.topology import Topology
from replanar.structure.trees.anatomy import Slot


class Forests:
    """Applies each event that it decides on, and appends it to `log`.

    Its caller counts each change in and out of the topology's `integrity`.
    """

    def __init__(self, topology: Topology, log: list[Event], graph: Graph | None = None) -> None:
        """Only the canonical policy needs the graph."""
        self.topology = topology
        self._graph = graph
        self.log = log
        self.spill: Callable[[], None] | None = None  # empties `log` when it is long
        self.searched = 0  # how many edges the deletions have looked at
        self._stable = topology.policy == "stable"

    def plane_work(self) -> Work:
        tag = BOTH if self.topology.alike else PLANE
        return self._work(tag, avoids_flips=self._stable)

    def whole_work(self) -> Work:
        return self._work(WHOLE, avoids_flips=False)

    def still_work(self) -> Work:
        """For a change that leaves an embedding which need not be good."""
        self.diverge()
        return self._work(PLANE, avoids_flips=True)

    def diverge(self) -> None:
        if self.topology.alike:
            self.plane_work().emit(Diverge())

    def insert(self, edge: int) -> None:
        """Adds a registered edge to the trees, unless it is there, and embeds it if it fits."""
        slot = self.topology.whole.real.get(edge)
        if slot is not None and not slot.in_trees:
            self.embed_if_it_fits(edge)
            self.insert_unembedded(edge)

    def insert_across(self, edge: int, after_at_source: int, after_at_target: int) -> None:
        """Adds an edge clockwise after the given ones, which bound one face, with no flip."""
        work = self.still_work()
        slot = work.forest.real[edge]
        if way_of(slot) is not None:
            pieces.cut_chain_at(work, slot.u)
            pieces.cut_chain_at(work, slot.v)
        Insertion(work, slot, (after_at_source, after_at_target)).carry_out(way_of(slot))
        self.insert_unembedded(edge)

    def insert_unembedded(self, edge: int) -> None:
        """Adds a registered edge to the trees of the whole graph, unless it is there."""
        slot = self.topology.whole.real.get(edge)
        if slot is not None and not slot.in_trees:
            self.diverge()
            Insertion(self.whole_work(), slot, None).carry_out(way_of(slot))

    def embed_if_it_fits(self, edge: int) -> bool:
        slot = self.topology.plane.real[edge]
        way = way_of(slot)
        if self.topology.is_canonical:
            return self._embed_canonically(slot, way)
        insertion = Insertion(self.plane_work(), slot, None)
        passage = None if way is None else way.block()
        if passage is not None and not passage.in_chain:
            return insertion.try_in_lone_block(passage.upper.piece)
        fits = self.fits(way)
        if fits:
            insertion.carry_out(way)
        return fits

    def start_change(self, slot: Slot) -> Change | None:
        """Before an edge enters or leaves `plane`, if the canonical embedding is to follow."""
        topology = self.topology
        topology.edits_in_a_row += 1
        if pay_for_redrawing(topology.edits_in_a_row, len(topology.plane.real)):
            return None
        self.redraw()
        spill = self.spill
        if spill is not None and len(self.log) > PART_EVENTS:
            spill()
        work = self.plane_work()
        work.spill = None
        return Change(self.state(), work, slot.edge())

    def redraw(self) -> None:
        """Brings the canonical embedding up to date, if it lags."""
        if self.topology.stale:
            redrawing.redraw(self.state(), self.plane_work())

    def state(self) -> State:
        assert self._graph is not None
        return State(self._graph, self.topology)

    def fits(self, way: Way | None) -> bool:
        return way is None or answers.can_add(Work(self.topology, [], PLANE), way)

    def delete(self, edge: int) -> None:
        """Takes an edge out of the trees and the embedding. No crossing edge is tried again."""
        whole, plane = self.topology.whole, self.topology.plane
        banks = None
        if plane.has_edge(edge):
            change = self.start_change(plane.real[edge]) if self.topology.is_canonical else None
            if change is not None:
                change.before_deletion()
            work = self.plane_work() if change is None else change.work
            banks = self.delete_in(work, plane.real[edge])
            if change is not None:
                change.after_deletion()
        if whole.has_edge(edge):
            self.delete_in(self.whole_work(), whole.real[edge], banks)

    def delete_in(self, work: Work, slot: Slot, banks: Banks | None = None) -> Banks | None:
        banks = delete(work, slot, banks)
        self.searched += work.searched
        return banks

    def _embed_canonically(self, slot: Slot, way: Way | None) -> bool:
        if not self.fits(way):
            return False
        change = self.start_change(slot)
        if change is not None:
            change.before_insertion(is_bridge=way is None)
        work = self.plane_work() if change is None else change.work
        Insertion(work, slot, None).carry_out(way_of(slot))  # the old way is of old tree nodes
        if change is not None:
            change.after_insertion()
        return True

    def _work(self, tag: int, *, avoids_flips: bool) -> Work:
        work = Work(self.topology, self.log, tag, avoids_flips=avoids_flips)
        work.spill = self.spill
        return work


def way_of(slot: Slot) -> Way | None:
    return find_way(slot.u, slot.v)
