"""Finding runs in the rotation of a vertex, by bisection.

Other blocks lie in some corners of a block, and no test on its own edges can place those. But at
any time only a few corners hold any, so each search steps over them as it meets them.
"""

from collections.abc import Callable
from typing import Final, cast

from replanar.algorithms.canonical.upkeep.blocks import Block, Blocks
from replanar.events import codes
from replanar.events.codes import NONE
from replanar.sequences import avl, rings
from replanar.sequences.sums import at_weight, weight_before
from replanar.structure.embedding.faces import Side

_FEW: Final = 5  # edges that are quicker to pass one by one


class Run:
    """The edges at a vertex from `first` clockwise to `last`."""

    def __init__(self, vertex: int, first: int, last: int) -> None:
        self.vertex = vertex
        self.first = first
        self.last = last


class Rotation:
    """All edges at a vertex, as they are at each call."""

    def __init__(self, blocks: Blocks, vertex: int) -> None:
        self.blocks = blocks
        self.vertex = vertex

    def flag(self, edge: int, *, clockwise: bool) -> int:
        flag = self.blocks.embedding.flag_after(self.vertex, edge)
        return flag if clockwise else codes.other_side(flag)

    def adjacent(self, edge: int, *, clockwise: bool) -> int:
        faces = self.blocks.embedding.faces
        return codes.edge_of_flag(faces.beyond(self.flag(edge, clockwise=clockwise)))

    def steps(self, start: int, goal: int, *, clockwise: bool) -> int:
        end = int(self.blocks.topology.incidence.end(goal, 0) != self.vertex)
        flag = self.flag(start, clockwise=clockwise)
        return self.blocks.rotations.steps(flag, codes.real_flag(goal, end, 0))

    def is_in(self, edge: int, first: int, last: int) -> bool:
        """Of the run between two edges."""
        return self.steps(first, edge, clockwise=True) <= self.steps(first, last, clockwise=True)

    def boundary(
        self, start: int, stop: int, holds: Callable[[int], bool], *, clockwise: bool
    ) -> int:
        """An edge before `stop` that passes a test, as `start` does, while the next fails it."""
        flag, rotations = self.flag(start, clockwise=clockwise), self.blocks.rotations
        low, high, found = 0, self.steps(start, stop, clockwise=clockwise), start
        while high - low > 1:
            probe = min(2 * low + 1, (low + high) // 2)  # most runs are short
            edge = rotations.turn(flag, probe)
            if holds(edge):
                low, found = probe, edge
            else:
                high = probe
        return found


class BlockRotation(Rotation):
    """The same as one block sees it. Its *own* edges are the block's."""

    def __init__(self, blocks: Blocks, block: Block, vertex: int) -> None:
        super().__init__(blocks, vertex)
        self.block = block
        self._after: dict[int, int] = {}
        self._before: dict[int, int] = {}
        self._read_at = blocks.rotations.changes

    def is_own(self, edge: int) -> bool:
        return self.blocks.key_of(edge) == self.block.key

    def neighbour(self, edge: int, *, clockwise: bool) -> int:
        """The next own edge after one."""
        if self.block.is_bridge:
            return edge
        if self._read_at != self.blocks.rotations.changes:
            self._after, self._before, self._read_at = {}, {}, self.blocks.rotations.changes
        ahead, back = (self._after, self._before) if clockwise else (self._before, self._after)
        found = ahead.get(edge, NONE)
        if found == NONE:
            found = ahead[edge] = self._next_own(edge, clockwise=clockwise)
            back[found] = edge
        return found

    def after(self, edge: int) -> int:
        return self.neighbour(edge, clockwise=True)

    def before(self, edge: int) -> int:
        return self.neighbour(edge, clockwise=False)

    def has_degree_two(self, edge: int) -> bool:
        return not self.block.is_bridge and self.after(self.after(edge)) == edge

    def corner_at(self, flag: int) -> int:
        """The own edge that comes before the corner at an own flag."""
        edge = codes.edge_of_flag(flag)
        return edge if self.blocks.embedding.is_after(flag) else self.before(edge)

    def corner_holding(self, foreign: int, own: int) -> int:
        """The own edge that comes last before an edge of another block. `own` is any."""
        while True:
            own = self.boundary(own, foreign, self.is_own, clockwise=True)
            following = self.after(own)
            if following == own or self.is_in(foreign, own, following):
                return own
            own = following

    def run_after(self, corner: int) -> Run:
        """All own edges, with what lies between them, but for one corner."""
        return Run(self.vertex, self.after(corner), corner)

    def run_around(self, inside: int, outside: int, holds: Callable[[int], bool]) -> Run:
        """The own edges that pass a test, which are consecutive. Takes one of either kind."""
        first = self.last_passing(inside, outside, holds, clockwise=False)
        return Run(self.vertex, first, self.last_passing(inside, outside, holds, clockwise=True))

    def last_passing(
        self, start: int, stop: int, holds: Callable[[int], bool], *, clockwise: bool
    ) -> int:
        while True:
            following = self.neighbour(start, clockwise=clockwise)
            if following == stop or not holds(following):
                return start
            start = self.boundary(
                following, stop, lambda edge: self.is_own(edge) and holds(edge), clockwise=clockwise
            )

    def lowest(self, own: int) -> int:
        """The own edge with the lowest id. `own` is any."""
        lowest = self.blocks.rotations.lowest_at(self.vertex)
        if self.is_own(lowest):
            return lowest
        run = self.run_after(self.corner_holding(lowest, own))
        return self._lowest_in(run.first, run.last)

    def _lowest_in(self, first: int, last: int) -> int:
        flag, steps = self.flag(first, clockwise=True), self.steps(first, last, clockwise=True)
        lowest = self.blocks.rotations.lowest_within(flag, steps)
        if self.is_own(lowest):
            return lowest
        corner = self.corner_holding(lowest, first)
        one, other = self._lowest_in(first, corner), self._lowest_in(self.after(corner), last)
        return one if self.blocks.is_lower_edge(one, other) else other

    def _next_own(self, edge: int, *, clockwise: bool) -> int:
        found = edge
        for _ in range(_FEW):
            found = self.adjacent(found, clockwise=clockwise)
            if self.is_own(found):
                return found
        return self._along_face(edge, clockwise=clockwise)

    def _along_face(self, edge: int, *, clockwise: bool) -> int:
        """A face of a block meets a vertex once, so all that lies in that corner is in one row."""
        flag = self.flag(edge, clockwise=clockwise)
        side = self.blocks.embedding.faces.side(flag)
        face, start = avl.root(side), weight_before(side)
        step = 1 if rings.faces_forward(side, codes.end_of_flag(flag)) else -1
        low, high, found = 1, int(face.total), edge
        while high - low > 1:
            probe = min(2 * low, (low + high) // 2)
            met = codes.edge_of_flag(
                cast(Side, at_weight(face, (start + step * probe) % face.total)[0]).code
            )
            if self.blocks.lies_beyond(self.block, self.vertex, met):
                low = probe
            else:
                high, found = probe, met
        return found


def distance_along_face(blocks: Blocks, start: int, goal: int) -> int:
    """From the side of one flag to that of another, going away from the first one's vertex."""
    faces = blocks.embedding.faces
    side = faces.side(start)
    ahead = weight_before(faces.side(goal)) - weight_before(side)
    forward = not rings.faces_forward(side, codes.end_of_flag(start))
    return (ahead if forward else -ahead) % int(avl.root(side).total)
