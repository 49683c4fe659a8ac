"""Sorting a row of members round a vertex, of which all but a few are in order.

The members are the lesser branches of a P node, or the light blocks at a cut vertex. Each must also
have the row's side, so a stretch that runs backwards is one reflect from being right.
"""

from typing import Final

from replanar.algorithms.canonical.upkeep.runs import Run
from replanar.events.codes import NONE

FORWARDS: Final = 1
EITHER_WAY: Final = 0
BACKWARDS: Final = -1


class Stretch:
    """Members that follow each other in the row, in its order or in the opposite one."""

    def __init__(self, first: int, last: int, direction: int) -> None:
        self.first = first  # edges
        self.last = last
        self.direction = direction

    def earliest(self) -> int:
        """An edge of the member that is to come first."""
        return self.last if self.direction == BACKWARDS else self.first

    def latest(self) -> int:
        return self.first if self.direction == BACKWARDS else self.last


class Row:
    """A member is named by any of its edges at the vertex."""

    def __init__(self, vertex: int) -> None:
        self.vertex = vertex

    def precedes(self, edge: int, other: int) -> bool:
        """Whether one member is to come before another, clockwise."""
        raise NotImplementedError

    def neighbour(self, edge: int, *, clockwise: bool) -> int:
        raise NotImplementedError

    def last_on_its_hand(self, run: Run, member: int) -> int:
        """The last edge of a sorted run that is on the same hand of a member as its first."""
        raise NotImplementedError

    def direction_of(self, member: int) -> int:
        """By its own side."""
        raise NotImplementedError

    def reflect(self, run: Run) -> None:
        raise NotImplementedError

    def slide(self, run: Run, after: int) -> None:
        raise NotImplementedError

    def arrange(self, strays: list[Run], ordered: list[Run], start: int) -> None:
        """Takes single members, and runs that are sorted one way or the other.

        The row is to begin after the edge `start`, or anywhere if that is NONE.
        """
        stretches = [self._stretch(run) for run in ordered]
        for stray in strays:
            stretches = [half for whole in stretches for half in self._parted(whole, stray.first)]
        stretches += [Stretch(run.first, run.last, self.direction_of(run.first)) for run in strays]
        for stretch in self._joined(self._in_order(stretches)):
            run = Run(self.vertex, stretch.first, stretch.last)
            if stretch.direction == BACKWARDS:
                self.reflect(run)
                run = Run(self.vertex, run.last, run.first)
            if start != NONE and self.neighbour(start, clockwise=True) != run.first:
                self.slide(run, start)
            start = run.last

    def _stretch(self, run: Run) -> Stretch:
        if self.precedes(run.first, run.last):
            return Stretch(run.first, run.last, FORWARDS)
        is_single = not self.precedes(run.last, run.first)
        return Stretch(
            run.first, run.last, self.direction_of(run.first) if is_single else BACKWARDS
        )

    def _parted(self, stretch: Stretch, member: int) -> list[Stretch]:
        if not self.precedes(stretch.earliest(), member) or self.precedes(stretch.latest(), member):
            return [stretch]
        middle = self.last_on_its_hand(Run(self.vertex, stretch.first, stretch.last), member)
        return [
            Stretch(stretch.first, middle, stretch.direction),
            Stretch(self.neighbour(middle, clockwise=True), stretch.last, stretch.direction),
        ]

    def _in_order(self, stretches: list[Stretch]) -> list[Stretch]:
        ordered: list[Stretch] = []
        for stretch in stretches:
            low, high = 0, len(ordered)
            while low < high:
                middle = (low + high) // 2
                if self.precedes(ordered[middle].first, stretch.first):
                    low = middle + 1
                else:
                    high = middle
            ordered.insert(low, stretch)
        return ordered

    def _joined(self, ordered: list[Stretch]) -> list[Stretch]:
        """Those that lie rightly beside each other can move as one."""
        joined = ordered[:1]
        may_turn = any(stretch.direction == BACKWARDS for stretch in ordered)
        for later in ordered[1:]:
            earlier = joined[-1]
            directions = earlier.direction, later.direction
            if BACKWARDS not in directions and self._meet(earlier, later):
                joined[-1] = Stretch(earlier.first, later.last, FORWARDS)
            elif may_turn and FORWARDS not in directions and self._meet(later, earlier):
                joined[-1] = Stretch(later.first, earlier.last, BACKWARDS)
            else:
                joined.append(later)
        return joined

    def _meet(self, one: Stretch, other: Stretch) -> bool:
        return self.neighbour(one.last, clockwise=True) == other.first
