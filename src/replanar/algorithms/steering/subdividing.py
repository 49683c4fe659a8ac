"""Subdividing an edge in both forests, in two steps between which the graph itself changes."""

from replanar.algorithms.steering.forests import Forests
from replanar.algorithms.updates.subdivision import Gap
from replanar.algorithms.work import Work


class Subdivision:
    """Making one takes the edge out, as a deletion does. It is no loop."""

    def __init__(self, forests: Forests, edge: int) -> None:
        topology = forests.topology
        self._edge = edge
        self._in_whole: Gap | None = None
        self._in_plane: Gap | None = None
        slot = topology.plane.real[edge]
        self._change = (
            forests.start_change(slot) if topology.is_canonical and slot.in_trees else None
        )
        if self._change is not None:
            self._change.before_subdivision()
        if not topology.alike:
            self._in_whole = Gap(self._work(forests.whole_work()), topology.whole.real[edge])
        if slot.in_trees:
            self._in_plane = Gap(self._work(forests.plane_work()), slot)

    def finish(self, forests: Forests, rest: int) -> None:
        """The edge is registered again, up to the new vertex, and `rest` goes on from there."""
        if self._in_plane is not None:
            self._fill(forests.plane_work(), self._in_plane, rest)
        else:
            forests.embed_if_it_fits(self._edge)
            forests.embed_if_it_fits(rest)
        if self._in_whole is not None:
            self._fill(forests.whole_work(), self._in_whole, rest)
        if self._change is not None:
            self._change.after_subdivision(rest)

    def _work(self, work: Work) -> Work:
        if self._change is not None:
            work.spill = None
        return work

    def _fill(self, work: Work, gap: Gap, rest: int) -> None:
        gap.fill(self._work(work), work.forest.real[self._edge], work.forest.real[rest])
