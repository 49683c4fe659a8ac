"""The way in: keeps the embedding canonical across one insertion, deletion or subdivision."""

from typing import cast

from replanar.algorithms.canonical.upkeep.block_repair import BlockRepair
from replanar.algorithms.canonical.upkeep.blocks import Block
from replanar.algorithms.canonical.upkeep.bulk import clear_of_heavy_path, open_bulk
from replanar.algorithms.canonical.upkeep.fitting import fit_across_blocks
from replanar.algorithms.canonical.upkeep.flipper import Flipper
from replanar.algorithms.canonical.upkeep.gluing import Gluing
from replanar.algorithms.canonical.upkeep.netting import place_directly
from replanar.algorithms.canonical.upkeep.openings import Opening
from replanar.algorithms.canonical.upkeep.parts import Parts
from replanar.algorithms.canonical.upkeep.sides import Sides
from replanar.algorithms.canonical.upkeep.survey import Bearings, Survey
from replanar.algorithms.canonical.upkeep.ways import suspect_ways
from replanar.algorithms.embedding import flips
from replanar.algorithms.work import Work
from replanar.events.codes import NONE
from replanar.events.embedding import Lift, Place
from replanar.structure.state import State
from replanar.structure.trees.anatomy import Vertex


class Change:
    """Make one while the embedding is canonical, then make the edit, and then `finish`.

    The edit's events must stay in the log until then, as it may have to be taken back for a moment.
    """

    def __init__(self, state: State, work: Work, edge: int) -> None:
        """The edit takes the edge out if it is in the trees, and otherwise puts it in."""
        topology = work.topology
        self._state = state
        self.work = work
        self._start = len(work.log)
        source, target = topology.ends(edge)
        self._ends = [source, target]
        self._edge = edge
        self._leaves = topology.plane.has_edge(edge)
        self._lifted: Lift | None = None
        self._flipper = Flipper(topology.embedding, work.emit)
        self._openings: dict[Bearings, Opening] = {}  # as they were
        self._before = Survey(topology, self._flipper)
        self._held: list[Vertex] | None = None  # in the bulk, if the edit keeps clear of them
        if self._leaves or not self._survey_in_bulk():
            self._before.follow_edit(self._ends, [edge] if self._leaves else [])
            self._look_into_old_blocks()

    def place(self, *, is_bridge: bool) -> None:
        """Puts a new edge into the embedding, before it goes into the trees."""
        blocks, (x, y) = self._before.blocks, self._ends
        if is_bridge:
            after = blocks.rotations.lowest_at(x), blocks.rotations.lowest_at(y)
        else:
            self._guard_roots(self._before)
            after = fit_across_blocks(blocks, self._flipper, x, y)
        self.work.emit(Place(self._edge, after[0], after[1], 0))

    def lift_for_subdivision(self) -> None:
        """No heir is sought for its place in the spanning tree, since its halves will mend that."""
        self._lifted = flips.lift_of(self.work, self._edge)
        self.work.emit(self._lifted)

    def finish_subdivision(self, rest: int) -> None:
        """The edge now ends at the new vertex, and `rest` goes on from there."""
        lifted = cast(Lift, self._lifted)
        self.work.emit(Place(lifted.edge, lifted.after_at_source, NONE, lifted.mirrored))
        self.work.emit(Place(rest, lifted.edge, lifted.after_at_target, lifted.mirrored))
        self.finish([lifted.edge, rest])

    def finish(self, arrived: list[int]) -> None:
        """Takes the edges that the edit has put in."""
        topology = self.work.topology
        after = Survey(topology, self._flipper)
        if self._held is None:
            self._survey_after(after, arrived)
            self._repair_blocks(after)
        else:
            self._repair_in_bulk(after, self._held)
        Gluing(after.openings).carry_out()
        if not self._leaves and self._flipper.count:
            place_directly(self.work, self._start, self._edge, self._flipper.suspects)
        topology.stale.clear()

    def _survey_in_bulk(self) -> bool:
        blocks, (x, y) = self._before.blocks, self._ends
        block = blocks.common_block(x, y)
        if block is None:
            return False
        exit_, edge_id = blocks.exit_of(block), blocks.graph.edge_id(self._edge)
        parts = open_bulk(blocks, block, self._flipper)
        if parts is None:
            return False
        sides = clear_of_heavy_path(parts, self._ends, edge_id, exit_)
        if sides is not None:
            suspect_ways(sides, self._ends, [])
            self._held = sides.held
        parts.lone.restore()
        self._before.roots[blocks.root_of(x)] = None
        return sides is not None

    def _repair_in_bulk(self, after: Survey, held: list[Vertex]) -> None:
        block = after.blocks.block_of(self._edge)
        after.suspect_edge(self._edge)
        sides = Sides(cast(Parts, open_bulk(after.blocks, block, self._flipper)), held)
        suspect_ways(sides, [], [self._edge])
        BlockRepair(sides).carry_out([], 0)
        sides.lone.restore()
        if self._flipper.count:  # a cross block's corners are read off the ends of a local path
            after.suspect_ends(block)

    def _survey_after(self, after: Survey, arrived: list[int]) -> None:
        topology, suspects = self.work.topology, self._flipper.suspects
        ends = dict.fromkeys(self._ends + [end for edge in arrived for end in topology.ends(edge)])
        after.follow_edit(list(ends), arrived)
        self._visit_what_moved(after)
        for end in self._ends:
            if not arrived or end not in topology.ends(self._edge):
                suspects.discard(end, self._edge)
        if not arrived and self._is_split(after):
            suspects.glued.update(dict.fromkeys(suspects.at))
        suspects.glued = {v: None for v in suspects.glued if after.blocks.has_edges(v)}
        self._guard_roots(after)

    def _guard_roots(self, survey: Survey) -> None:
        rotations = survey.blocks.rotations
        self._flipper.guard_roots([(root, rotations.lowest_at(root)) for root in survey.roots])

    def _is_split(self, after: Survey) -> bool:
        """Whether a cycle has become a chain, so that its suspect corners are junctions now."""
        blocks, (x, y) = after.blocks, self._ends
        if len(after.roots) != 1 or not blocks.has_edges(x) or not blocks.has_edges(y):
            return False
        block = blocks.towards(x, y)
        return block.is_bridge or blocks.gateway(block, y) != y

    def _visit_what_moved(self, after: Survey) -> None:
        """A root or a strut that only one version has is a goal in both."""
        before = self._before
        vertices = [
            v for v in before.roots | after.roots if (v in before.roots) != (v in after.roots)
        ]
        visited: set[Bearings] = set()
        while True:
            moved = [
                bearings
                for bearings in before.bearings | after.bearings
                if (bearings in before.bearings) != (bearings in after.bearings)
                and bearings not in visited
            ]
            if not moved and not vertices:
                return
            visited.update(moved)
            vertices += [vertex for bearings in moved for vertex in bearings if vertex != NONE]
            after.visit(vertices, moved)
            events = self.work.log[self._start :]
            self._state.take_back(events)
            before.visit(vertices, moved)
            self._look_into_old_blocks()
            self._state.apply_all(events)
            vertices = []

    def _look_into_old_blocks(self) -> None:
        before = self._before
        for block in list(before.goals):
            sides = before.openings.open_up(block)
            before.look_into(sides)
            before.openings.close(sides)
        for bearings, block in before.bearings.items():
            self._openings[bearings] = before.openings.fixed(block)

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
                self._suspect_opening(after, block)

    def _suspect_opening(self, after: Survey, block: Block) -> None:
        strut, exit_ = after.openings.strut(block), after.blocks.exit_of(block)
        old, new = (
            self._openings.get((block.entry, exit_, strut.u, strut.v)),
            after.openings.fixed(block),
        )
        if (
            old is None
            or old.is_cycle
            or new.is_cycle
            or (old.at_entry, old.at_exit) != (new.at_entry, new.at_exit)
        ):
            after.suspect_ends(block)
