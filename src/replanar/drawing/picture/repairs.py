"""Which changes to try, for a sheet to lose its faults."""

import math
from collections import Counter
from collections.abc import Callable, Collection, Iterable
from functools import partial
from itertools import islice

import numpy as np

from replanar import Id
from replanar.drawing.picture.faults import Fault, faults_of, weight_of
from replanar.drawing.picture.grid import Bounds
from replanar.drawing.picture.moving import Mover
from replanar.drawing.picture.reembedding import Goal
from replanar.drawing.picture.routing import Router
from replanar.drawing.picture.sheet import Sheet
from replanar.drawing.picture.trials import DETOUR, MOST_REROUTED, Change, Trials

_MOST_ASTRAY = 16  # lines; more detours are worse than a fresh layout
_PADDING = 30.0  # within a container that had no place
_SUSPECTS = 3
_ROUNDS = 4
_LONGEST_PUSH = 8


class Repairs(Trials):
    def __init__(self, sheet: Sheet) -> None:
        super().__init__(sheet)
        self._tried: dict[tuple[str, Id], int] = {}

    def blame(self, faults: Iterable[Fault]) -> Counter[Id]:
        """The weight of the faults that moving each unit might mend."""
        blame: Counter[Id] = Counter()
        for fault in faults:
            blame.update(dict.fromkeys(self.culprits(fault), fault.weight))
        return blame

    def culprits(self, fault: Fault) -> list[Id]:
        ends = (end for edge in fault.lines for end in self._sheet.ends[edge])
        units = dict.fromkeys(map(self.nesting.unit, (*fault.boxes, *ends)))
        return [unit for unit in units if not self.nesting.is_loose(unit)]

    def mend(self, report: Callable[[float], None]) -> None:
        """Again and again moves a box or reroutes its lines, the worst offender first."""
        start = weight_of(self.faults)
        for _ in range(_ROUNDS):
            before, tried = weight_of(self.faults), set[Id]()
            while blame := Counter(
                {v: w for v, w in self.blame(self.faults).items() if v not in tried}
            ):
                worst = max(blame, key=blame.__getitem__)
                tried.add(worst)
                own = [fault for fault in self.faults if worst in self.culprits(fault)]
                known = dict(self._tried)
                if self._keep_best(self._trials_for(worst, own)):
                    self._tried = known  # those that lost were not in vain
                report(1 - weight_of(self.faults) / start)
            if weight_of(self.faults) == before:
                return

    def reroute_faulty(self) -> None:
        """Those that run through a box, or end at a part of one. Nothing moves."""
        sheet, whole_of = self._sheet, self.nesting.roles.whole_of
        for edge, (u, v) in sheet.ends.items():
            if (
                sheet.lines[edge]
                and whole_of(u) != whole_of(v)
                and (whole_of(u), whole_of(v)) != (u, v)
            ):
                self._reroute([edge], even_if_sound=True)
                self._keep()
        for edge in dict.fromkeys(e for fault in self.faults if fault.boxes for e in fault.lines):
            self._keep_best([partial(self._reroute, [edge])])

    def place_all(self, unplaced: list[Id]) -> None:
        """Each beside its neighbours, and then each container round its members."""
        sheet, nesting = self._sheet, self.nesting
        waiting = [vertex for vertex in unplaced if vertex not in nesting.held]
        while waiting:
            near = {vertex: self._places_near(vertex) for vertex in waiting}
            ready = [vertex for vertex in waiting if near[vertex]] or waiting[:1]
            for vertex in ready:
                self._place(vertex, complex(np.round(np.mean(near[vertex] or [0j]))))
            waiting = [vertex for vertex in waiting if vertex not in sheet.boxes]
        containers = (vertex for vertex in unplaced if vertex in nesting.held)
        for vertex in sorted(containers, key=lambda vertex: -len(nesting.around(vertex))):
            corners = (at for member in nesting.held[vertex] for at in sheet.boxes[member].corners)
            low, high = Bounds.around(corners).grown(_PADDING).corners
            sheet.put_shape(vertex, sheet.shapes[vertex]._replace(size=high - low))
            self._put_at(vertex, (low + high) / 2)

    def _places_near(self, vertex: Id) -> list[complex]:
        sheet = self._sheet
        ends = [end for edge in sheet.edges_at[vertex] for end in sheet.ends[edge]]
        for related in ends, self.nesting.around(vertex)[:1]:
            if found := [sheet.centre(other) for other in related if other in sheet.boxes]:
                return found
        return []

    def _place(self, vertex: Id, start: complex) -> None:
        self._put_at(vertex, start)
        mover = Mover(self._sheet, self.nesting, vertex)
        self._move(mover, next(iter(mover.shifts(1)), 0j))
        self._keep()

    def _put_at(self, vertex: Id, start: complex) -> None:
        sheet = self._sheet
        sheet.put_shape(vertex, sheet.shapes[vertex]._replace(centre=start))
        for edge in sheet.edges_at[vertex]:
            if all(end in sheet.boxes for end in sheet.ends[edge]):
                sheet.put_line(edge, sheet.ends[edge], list(map(sheet.centre, sheet.ends[edge])))
        self.faults |= faults_of(sheet, self.nesting, sheet.edges_at[vertex], [vertex])

    def insist(self, edges: Collection[Id]) -> None:
        """Takes the crossings off these lines if any detour does it, of theirs or of others'."""
        before = math.inf
        while weight_of(self.faults) < before:
            before = weight_of(self.faults)
            for fault in [
                f for f in self.faults if not f.boxes and any(e in edges for e in f.lines)
            ]:
                if fault in self.faults:
                    pushes = (
                        partial(self._push, *pair) for pair in (fault.lines, fault.lines[::-1])
                    )
                    self._keep_best(pushes, at_any_price=True)
        if any(not fault.boxes and any(e in edges for e in fault.lines) for fault in self.faults):
            self._keep_best([partial(self._reach, Goal(self._sheet, edges))], at_any_price=True)

    def _reach(self, goal: Goal) -> None:
        """Reroutes the lines that are astray, each through the corners that it has in the goal.

        A line that one of them must cross has a box on the wrong side, and so is astray too.
        """
        sheet, waiting = self._sheet, dict.fromkeys(goal.astray)

        def lines_at_barer_end(edge: Id) -> int:
            return min(len(sheet.edges_at[end].keys() - waiting) for end in sheet.ends[edge])

        for left in range(_MOST_ASTRAY, 0, -1):
            if not 0 < len(waiting) <= left:
                return
            edge = min(waiting, key=lines_at_barer_end)
            u, v = ends = sheet.ends[edge]
            wedges = goal.wedge(u, edge, waiting), goal.wedge(v, edge, waiting)
            router = Router(sheet, self.nesting.roles, ends, math.inf, waiting, wedges=wedges)
            self._apply(Change(lines={edge: router.best(square=self._is_square, reach=DETOUR)}))
            del waiting[edge]
            waiting |= dict.fromkeys(filter(goal.has, sheet.crossed().get(edge, ())))

    def _trials_for(self, worst: Id, faults: list[Fault]) -> Iterable[Callable[[], None]]:
        nesting = self.nesting
        lines = Counter(edge for fault in faults for edge in fault.lines)
        ranked = (edge for edge, _ in lines.most_common())
        fresh = (e for e in ranked if self._is_news("line", e, self._weight_on(e)))
        yield partial(self._reroute, list(islice(fresh, MOST_REROUTED)))
        blame, rivals = self.blame(self.faults), self.blame(faults)
        suspects = sorted(rivals, key=lambda unit: (-rivals[unit], -blame[unit]))[:_SUSPECTS]
        for unit in dict.fromkeys([worst, *suspects, *nesting.around(worst)[:1]]):
            is_free = unit in self._sheet.boxes and nesting.may_move(unit)
            if is_free and self._is_news("box", unit, blame[unit] or blame[worst]):
                mover = Mover(self._sheet, nesting, unit)
                yield from (partial(self._move, mover, shift) for shift in mover.shifts(1))

    def _is_news(self, kind: str, id: Id, weight: int) -> bool:
        """Whether the faults of a line or a box have changed since it was last tried in vain."""
        last, self._tried[kind, id] = self._tried.get((kind, id)), weight
        return last != weight

    def _push(self, edge: Id, other: Id) -> None:
        """Moves a line off another, then those that it crosses instead off both, and so on."""
        firm, waiting = {other}, [edge]
        for edge in waiting:
            if len(firm) > _LONGEST_PUSH:
                return
            if edge not in firm and edge in self._sheet.crossed():
                line = Router(
                    self._sheet, self.nesting.roles, self._sheet.ends[edge], math.inf, [edge], firm
                ).best(square=self._is_square, reach=DETOUR)
                self._apply(Change(lines={edge: line}))
                firm.add(edge)
                crossed = self._sheet.crossed().get(edge, {})
                if not firm.isdisjoint(crossed):
                    return
                waiting += crossed
