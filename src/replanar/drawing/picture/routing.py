"""A line from one box to another, round what lies between."""

import cmath
import math
from collections.abc import Container

import numpy as np
import shapely

from replanar import Id
from replanar.drawing import routes
from replanar.drawing.picture.bending import BEND_COST, squared
from replanar.drawing.picture.corridor import Corridor, Wedge
from replanar.drawing.picture.obstacles import CLEARANCE, Obstacles
from replanar.drawing.picture.roles import Roles
from replanar.drawing.picture.sheet import Sheet
from replanar.drawing.routes import Polyline

_AT_ALL_COSTS = 1e7  # stands for an infinite cost of crossing
_WORSE = 1000  # so many crossings are better than one box
_NARROW = 1.5  # the clearance when there is no other way
_STRAIGHT_MARGIN = 2.0
_FIRST_WIDTH = 70.0
_MOST_OBSTACLES = 500  # at a finite cost of crossing, a corridor with more is not widened


class Router:
    """Finds a line as if the `ignored` ones were not there. It shuns a `firm` one like a box."""

    def __init__(
        self,
        sheet: Sheet,
        roles: Roles,
        ends: tuple[Id, Id],
        crossing_cost: float,
        ignored: Container[Id] = (),
        firm: Container[Id] = (),
        wedges: tuple[Wedge, Wedge] = (None, None),
    ) -> None:
        self._sheet, self._roles, self._ends = sheet, roles, ends
        self._ignored, self._firm, self._wedges = ignored, firm, wedges
        self._crossing_cost = min(crossing_cost, _AT_ALL_COSTS)
        self._centres = np.array([sheet.centre(end) for end in ends])
        self._own = sheet.rectangles(ends)
        self._wholes = self._own.copy()
        wholes = [roles.whole_of(end) for end in ends]
        for index, whole in enumerate(wholes):
            if whole not in (ends[index], wholes[1 - index]):
                self._wholes[index] = shapely.union(self._own[index], *sheet.rectangles([whole]))

    def best(self, *, square: bool = False, reach: float | None = None) -> Polyline:
        """If `square`, it has right angles where those are no worse otherwise.

        With a `reach`, it looks so far from the straight line, and farther only if it is blocked.
        """
        if self._ends[0] == self._ends[1]:
            return self._loop()
        line, corridor = self._shortest(reach)
        return squared(corridor, np.array(line)) if square else line

    def _shortest(self, reach: float | None) -> tuple[Polyline, Corridor]:
        """Widens the corridor for as long as a way outside it might be better."""
        start, end = self._centres.tolist()
        corridor = self._corridor(width := reach or _FIRST_WIDTH)
        is_plain = all(whole is own for whole, own in zip(self._wholes, self._own, strict=True))
        is_plain &= not any(self._wedges)
        if start == end or (is_plain and corridor.obstacles.is_clear(start, end, _STRAIGHT_MARGIN)):
            return [start, end], corridor
        insists = self._crossing_cost == _AT_ALL_COSTS
        intolerable = _AT_ALL_COSTS if insists else corridor.obstacles.hit_cost
        clearances = [CLEARANCE]
        found: list[tuple[Polyline, float]] = []
        while True:
            found += map(corridor.search, clearances[len(found) :])
            line = min((line for line, _ in found), key=corridor.cost_of)
            least_outside = min(outside for _, outside in found)
            cost = corridor.cost_of(line) - BEND_COST * (len(line) - 1)
            if cost < intolerable:
                if reach or least_outside >= cost or len(corridor.obstacles) > _MOST_OBSTACLES:
                    return line, corridor
            elif least_outside >= cost - cost % intolerable:  # the length does not count then
                if _NARROW in clearances:
                    return line, corridor
                clearances.append(_NARROW)
                continue
            found, corridor = [], self._corridor(width := 2.5 * width)

    def _corridor(self, width: float) -> Corridor:
        hull = shapely.convex_hull(shapely.geometrycollections(self._wholes))
        obstacles = Obstacles(
            self._sheet,
            self._roles,
            shapely.buffer(hull, width, join_style="mitre"),
            crossing_cost=self._crossing_cost,
            hit_cost=_WORSE * max(self._crossing_cost, 1000),
            own=self._ends,
            ignored_lines=self._ignored,
            firm=self._firm,
        )
        return Corridor(obstacles, self._centres, self._own, self._wholes, self._wedges)

    def _loop(self) -> Polyline:
        at, size = complex(self._centres[0]), self._sheet.shapes[self._ends[0]].extent
        corners = size.conjugate(), size, -size.conjugate(), -size
        headings = [
            1,
            -1j,
            -1,
            1j,
            *corners,
            *(cmath.rect(1, step * math.tau / 24) for step in range(24)),
        ]
        loops = np.array([routes.ear(at, size, way, rank) for rank in range(3) for way in headings])
        loops[:, 1:3] = np.round(loops[:, 1:3])
        obstacles = self._corridor(_FIRST_WIDTH).obstacles
        costs = obstacles.costs(loops[:, :-1].ravel(), loops[:, 1:].ravel())
        faults = (costs - np.abs(np.diff(loops)).ravel()).reshape(len(loops), -1).sum(axis=1)
        return list(loops[np.argmin(np.round(faults))].tolist())
