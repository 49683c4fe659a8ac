"""The way in: keeps the embedding canonical across one insertion, deletion or subdivision."""

from typing import cast

from replanar.algorithms.canonical.upkeep.block_repair import BlockRepair
from replanar.algorithms.canonical.upkeep.fitting import fit_across_blocks
from replanar.algorithms.canonical.upkeep.flipper import Flipper
from replanar.algorithms.canonical.upkeep.gluing import Gluing
from replanar.algorithms.canonical.upkeep.netting import MOST_NETTED, place_directly
from replanar.algorithms.canonical.upkeep.short_cut import ShortCut
from replanar.algorithms.canonical.upkeep.survey import Bearings, Survey
from replanar.algorithms.embedding import flips
from replanar.algorithms.work import Work
from replanar.events.base import Event
from replanar.events.codes import NONE
from replanar.events.embedding import Lift, Place
from replanar.structure.state import State


class Change:
    """Make one while the embedding is canonical. Then call a `before_`, edit, and its `after_`.

    The edit's events must stay in the log meanwhile, as it may be taken back for a moment.
    """

    def __init__(self, state: State, work: Work, edge: int) -> None:
        self.work = work
        self._state = state
        self._start = len(work.log)
        self._edge = edge
        self._x, self._y = work.topology.ends(edge)
        self._flipper = Flipper(work.topology.embedding, work.emit)
        self._before = Survey(work.topology, self._flipper)
        self._short_cut = ShortCut(self._flipper, edge, self._x, self._y)
        self._is_cut_short = False
        self._lifted: Lift | None = None

    def before_insertion(self, *, is_bridge: bool) -> None:
        """Also puts the edge into the embedding, with the flips that make it fit."""
        blocks, x, y = self._before.blocks, self._x, self._y
        self._is_cut_short = self._short_cut.before_insertion(self._before)
        if not self._is_cut_short:
            self._survey_before([])
        if is_bridge:
            after = blocks.rotations.lowest_at(x), blocks.rotations.lowest_at(y)
        else:
            self._before.guard_roots([x])
            after = fit_across_blocks(blocks, self._flipper, x, y)
        self.work.emit(Place(self._edge, after[0], after[1], 0))

    def after_insertion(self) -> None:
        after = Survey(self.work.topology, self._flipper)
        if self._is_cut_short:
            self._short_cut.after_insertion(after)
        else:
            self._survey_after(after, [self._edge])
            self._repair_blocks(after)
        Gluing(after.openings).carry_out()
        if 0 < self._flipper.count <= MOST_NETTED:
            place_directly(self.work, self._start, self._edge, self._flipper.suspects)
        self.work.topology.stale.clear()

    def before_deletion(self) -> None:
        self._is_cut_short = self._short_cut.before_deletion(self._before)
        if not self._is_cut_short:
            self._survey_before([self._edge])

    def after_deletion(self) -> None:
        after = Survey(self.work.topology, self._flipper)
        if not (self._is_cut_short and self._short_cut.after_deletion(after)):
            if self._is_cut_short:
                events = self._go_back()
                self._survey_before([self._edge])
                self._state.apply_all(events)
            self._survey_after(after, [])
            self._repair_blocks(after)
        Gluing(after.openings).carry_out()
        self.work.topology.stale.clear()

    def before_subdivision(self) -> None:
        """Also lifts the edge. It needs no heir in the spanning tree: its halves mend that."""
        self._survey_before([self._edge])
        self._lifted = flips.lift_of(self.work, self._edge)
        self.work.emit(self._lifted)

    def after_subdivision(self, rest: int) -> None:
        """The edge now ends at the new vertex, and `rest` goes on from there."""
        lifted = cast(Lift, self._lifted)
        self.work.emit(Place(self._edge, lifted.after_at_source, NONE, lifted.mirrored))
        self.work.emit(Place(rest, self._edge, lifted.after_at_target, lifted.mirrored))
        after = Survey(self.work.topology, self._flipper)
        self._survey_after(after, [self._edge, rest])
        self._repair_blocks(after)
        Gluing(after.openings).carry_out()
        self.work.topology.stale.clear()

    def _go_back(self) -> list[Event]:
        events = self.work.log[self._start :]
        self._state.take_back(events)
        return events

    def _survey_before(self, leaving: list[int]) -> None:
        self._before.follow_edit([self._x, self._y], leaving)
        self._before.look_into_all()

    def _survey_after(self, after: Survey, arrived: list[int]) -> None:
        topology, suspects, x, y = self.work.topology, self._flipper.suspects, self._x, self._y
        ends = list(dict.fromkeys([x, y] + [v for edge in arrived for v in topology.ends(edge)]))
        after.follow_edit(ends, arrived)
        self._visit_what_moved(after)
        for end in (x, y):
            if not arrived or end not in topology.ends(self._edge):
                suspects.discard(end, self._edge)
        if after.is_parted:
            suspects.glued.update(dict.fromkeys(suspects.at))  # the corners of a former cycle
        suspects.glued = {v: None for v in suspects.glued if after.blocks.has_edges(v)}
        after.guard_roots(ends)

    def _visit_what_moved(self, after: Survey) -> None:
        """A root or a strut that only one version has is a goal in both."""
        before = self._before
        roots = before.roots | after.roots
        vertices = [root for root in roots if (root in before.roots) != (root in after.roots)]
        # Blocks that merge can have the bearings of one of them, and other blocks at its exit.
        merged = before.edited + after.edited if before.is_parted or after.is_parted else []
        visited: set[Bearings] = set()
        while True:
            moved = [
                bearings
                for bearings in before.bearings | after.bearings
                if (
                    bearings in merged
                    or (bearings in before.bearings) != (bearings in after.bearings)
                )
                and bearings not in visited
            ]
            if not moved and not vertices:
                return
            visited.update(moved)
            vertices += [vertex for bearings in moved for vertex in bearings if vertex != NONE]
            after.visit(vertices, moved)
            events = self._go_back()
            before.visit(vertices, moved)
            before.look_into_all()
            self._state.apply_all(events)
            vertices = []

    def _repair_blocks(self, after: Survey) -> None:
        blocks, suspects = after.blocks, self._flipper.suspects
        due = dict.fromkeys([*after.goals, *map(blocks.block_of, suspects.in_blocks)])
        darts: dict[int, list[tuple[int, int]]] = {}
        for vertex, edges in suspects.at.items():
            for edge in edges:
                darts.setdefault(blocks.key_of(edge), []).append((vertex, edge))
        for block in due:
            if not block.is_bridge:
                seen = len(suspects.in_order)
                sides = after.openings.open_up(block)
                after.look_into(sides)
                BlockRepair(sides).carry_out(darts.get(block.key, []), seen)
                after.openings.close(sides)
                old = self._before.opened.get(after.bearings_of(block))
                if old is None or not old.is_surely(after.openings.fixed(block)):
                    after.suspect_ends(block)
