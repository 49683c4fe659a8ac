"""The everyday edit, which lies in the bulk of its component and clear of its heavy path.

It needs no strut and no survey of the BC tree; `bulk` says why. Only the version without the edge
can show that, so a deletion learns afterwards whether it was right to hope.
"""

from typing import cast

from replanar.algorithms.canonical.upkeep.block_repair import BlockRepair
from replanar.algorithms.canonical.upkeep.bulk import Clearance, open_bulk
from replanar.algorithms.canonical.upkeep.flipper import Flipper
from replanar.algorithms.canonical.upkeep.sides import Sides
from replanar.algorithms.canonical.upkeep.survey import Survey
from replanar.algorithms.canonical.upkeep.ways import Goals, suspect_ways
from replanar.events.codes import NONE
from replanar.structure.trees.anatomy import Vertex


class ShortCut:
    """A step that returns False has made no flip, and the edit must be surveyed in full."""

    def __init__(self, flipper: Flipper, edge: int, x: int, y: int) -> None:
        self._flipper = flipper
        self._edge = edge
        self._x = x
        self._y = y
        self._held: list[Vertex] = []

    def before_insertion(self, before: Survey) -> bool:
        sides = self._look_without_edge(before)
        if sides is not None:
            sides.lone.restore()
        return sides is not None

    def after_insertion(self, after: Survey) -> None:
        self._repair(after, cast(Sides, self._look_with_edge(after)))

    def before_deletion(self, before: Survey) -> bool:
        sides = self._look_with_edge(before)
        if sides is not None:
            sides.lone.restore()
        return sides is not None

    def after_deletion(self, after: Survey) -> bool:
        if not (after.blocks.has_edges(self._x) and after.blocks.has_edges(self._y)):
            return False
        after.guard_roots([self._x])
        sides = self._look_without_edge(after)
        if sides is not None:
            self._flipper.suspects.discard(self._x, self._edge)
            self._flipper.suspects.discard(self._y, self._edge)
            self._repair(after, sides)
        return sides is not None

    def _look_without_edge(self, survey: Survey) -> Sides | None:
        blocks = survey.blocks
        block = blocks.common_block(self._x, self._y)
        if block is None:
            return None
        ends = [end for end in (block.entry, blocks.exit_of(block)) if end != NONE]
        parts = open_bulk(blocks, block, self._flipper)
        if parts is None:
            return None
        clearance = Clearance(parts, self._x, self._y)
        if not clearance.is_clear(blocks.graph.edge_id(self._edge), ends):
            parts.lone.restore()
            return None
        self._held = clearance.held
        sides = Sides(parts, self._held)
        suspect_ways(sides, Goals([self._x, self._y], []))
        return sides

    def _look_with_edge(self, survey: Survey) -> Sides | None:
        block = survey.blocks.block_of(self._edge)
        parts = open_bulk(survey.blocks, block, self._flipper)
        if parts is None:
            return None
        survey.suspect_edge(self._edge)
        sides = Sides(parts, self._held)
        suspect_ways(sides, Goals([], [self._edge]))
        return sides

    def _repair(self, after: Survey, sides: Sides) -> None:
        BlockRepair(sides).carry_out([], 0)
        sides.lone.restore()
        if self._flipper.count:  # a cross block's corners are read off the ends of a local path
            after.suspect_ends(sides.lone.block)
