"""Putting the branches of a P node in order: the heavy one outermost, and the others by weight."""

from typing import cast

from replanar.algorithms.canonical.upkeep.parts import Part
from replanar.algorithms.canonical.upkeep.rows import BACKWARDS, EITHER_WAY, FORWARDS, Row
from replanar.algorithms.canonical.upkeep.runs import Run
from replanar.algorithms.canonical.upkeep.sides import Sides
from replanar.structure.trees.anatomy import Vertex


def put_heavy_outermost(sides: Sides, bond: Part, side: Vertex) -> None:
    """Makes it the last branch at this pole."""
    parts, lone = sides.parts, sides.lone
    present, heavy = sides.present(bond), parts.heavy(bond)
    if present is side:
        return
    if present is not None and sides.present(heavy) is not side and not sides.is_plain(heavy):
        lone.reflect(bond.slot())  # which turns the heavy branch round as well
        return
    lone.slide_after(heavy.slot(), bond.slot(), side)


class Others(Row):
    """The lesser branches, seen from the pole that is to be their side. There the weight rises."""

    def __init__(self, sides: Sides, bond: Part) -> None:
        self._side = sides.wanted_by_others(bond)
        super().__init__(self._side.serial)
        self._sides = sides
        self._parts = sides.parts
        self._bond = bond
        self._far = bond.opposite(self._side)
        self._rotation = sides.lone.rotation(self._side.serial)
        self._far_rotation = sides.lone.rotation(self._far.serial)
        self._start = self._rotation.before(sides.run_of_others(bond, self._side).first)
        self._far_start = self._far_rotation.after(sides.run_of_others(bond, self._far).last)

    def put_in_order(self, strays: list[Part]) -> None:
        """All but these branches are in order among themselves, between any two of these."""
        whole, rotation = self._sides.run_of_others(self._bond, self._side), self._rotation
        singles = dict.fromkeys([self._branch(whole.first), self._branch(whole.last), *strays])
        runs = [self._parts.run(branch, self._side) for branch in singles]
        by_steps = {rotation.steps(whole.first, run.first, clockwise=True): run for run in runs}
        runs = [by_steps[steps] for steps in sorted(by_steps)]
        between = [
            Run(self.vertex, rotation.after(runs[at - 1].last), rotation.before(runs[at].first))
            for at in range(1, len(runs))
            if rotation.after(runs[at - 1].last) != runs[at].first
        ]
        self.arrange(runs, between, self._start)

    def precedes(self, edge: int, other: int) -> bool:
        priority = self._parts.priority(self._branch(edge))
        return self._parts.priority(self._branch(other)).beats(priority)

    def neighbour(self, edge: int, *, clockwise: bool) -> int:
        return self._rotation.neighbour(edge, clockwise=clockwise)

    def last_on_its_hand(self, run: Run, member: int) -> int:
        hand = self.precedes(run.first, member)
        return self._rotation.last_passing(
            run.first, run.last, lambda edge: self.precedes(edge, member) == hand, clockwise=True
        )

    def direction_of(self, member: int) -> int:
        side = self._sides.present(self._branch(member))
        return EITHER_WAY if side is None else FORWARDS if side is self._side else BACKWARDS

    def reflect(self, run: Run) -> None:
        flipper = self._sides.lone.flipper
        flipper.reflect_part(self._rotation, run, self._far_rotation, self._far_run(run))

    def slide(self, run: Run, after: int) -> None:
        before = self._far_start
        if after != self._start:
            before = self._parts.run(self._branch(after), self._far).first
        flipper = self._sides.lone.flipper
        flipper.slide_part(
            self._rotation, run, after, self._far_rotation, self._far_run(run), before
        )

    def _branch(self, edge: int) -> Part:
        return cast(Part, self._parts.child_with(self._bond, edge))

    def _far_run(self, run: Run) -> Run:
        first = self._parts.run(self._branch(run.last), self._far).first
        return Run(
            self._far.serial, first, self._parts.run(self._branch(run.first), self._far).last
        )
