"""A line from one box to another, round what lies between.

The search runs on the *shores*, the outlines of the room that is left when every box and line has
its clearance. A shore goes all the way round its face, so no way through a face is missed. It
begins in a corridor along the straight line, and widens that while a way outside might be better.
"""

import cmath
import math
from collections.abc import Container
from itertools import product

import numpy as np
import shapely
from scipy.sparse import coo_array
from scipy.sparse.csgraph import dijkstra
from scipy.spatial import Delaunay

from replanar import Id
from replanar.drawing import routes
from replanar.drawing.geometry import Indices, Points, Reals, coordinates, cross
from replanar.drawing.picture.obstacles import BEND_COST, CLEARANCE, Obstacles, stretches
from replanar.drawing.picture.roles import Roles
from replanar.drawing.picture.sheet import Sheet, as_points
from replanar.drawing.routes import Polyline

_AT_ALL_COSTS = 1e7  # stands for an infinite cost of crossing
_WORSE = 1000  # so many crossings are better than one box
_NARROW = 1.5  # the clearance when there is no other way
_FIRST_WIDTH = 70.0
_MOST_OBSTACLES = 500  # at a finite cost of crossing, a corridor with more is not widened
_SHORE_STEP = 90.0
_FIRST_STEPS = 40  # each end is linked to so many points
_LOOK_AHEAD = 24
_SLANT_COST = 300.0


class Router:
    """Finds a line from u to v, as if the `ignored` lines were not there."""

    def __init__(
        self,
        sheet: Sheet,
        roles: Roles,
        ends: tuple[Id, Id],
        crossing_cost: float,
        ignored: Container[Id] = (),
        firm: Container[Id] = (),
    ) -> None:
        self._sheet, self._roles, self._ends, self._ignored = sheet, roles, ends, ignored
        self._firm = firm
        self._crossing_cost = min(crossing_cost, _AT_ALL_COSTS)
        self._centres = np.array([sheet.centre(end) for end in ends])
        self._own = sheet.rectangles(ends)
        self._hull = shapely.convex_hull(shapely.geometrycollections(self._own))

    def best(self, *, square: bool = False, reach: float | None = None) -> Polyline:
        """If `square`, it has right angles where those are no worse otherwise.

        With a `reach`, it looks so far from the straight line, and farther only if it is blocked.
        """
        if self._ends[0] == self._ends[1]:
            return self._loop()
        line, obstacles = self._shortest(reach)
        return self._squared(obstacles, np.array(line)) if square else line

    def _shortest(self, reach: float | None) -> tuple[Polyline, Obstacles]:
        start, end = self._centres.tolist()
        width = reach or _FIRST_WIDTH
        corridor = self._corridor(width)
        obstacles = self._obstacles(corridor)
        if start == end or obstacles.is_clear(start, end, 2):
            return [start, end], obstacles
        insists = self._crossing_cost == _AT_ALL_COSTS
        intolerable, clearances = _AT_ALL_COSTS if insists else obstacles.hit_cost, [CLEARANCE]
        found: list[tuple[Polyline, float]] = []
        while True:
            found += [self._search(obstacles, corridor, each) for each in clearances[len(found) :]]
            line = min((line for line, _ in found), key=obstacles.cost_of)
            least_outside = min(outside for _, outside in found)
            cost = obstacles.cost_of(line) - BEND_COST * (len(line) - 1)
            if cost < intolerable:
                if reach or least_outside >= cost or len(obstacles) > _MOST_OBSTACLES:
                    return line, obstacles
            elif least_outside >= cost - cost % intolerable:  # the length does not count then
                if _NARROW in clearances:
                    return line, obstacles
                clearances.append(_NARROW)
                continue
            found = []
            width *= 2.5
            corridor = self._corridor(width)
            obstacles = self._obstacles(corridor)

    def _corridor(self, width: float) -> shapely.Geometry:
        return shapely.buffer(self._hull, width, join_style="mitre")

    def _obstacles(self, region: shapely.Geometry) -> Obstacles:
        costs = self._crossing_cost, _WORSE * max(self._crossing_cost, 1000)
        return Obstacles(
            self._sheet, self._roles, region, *costs, self._ends, self._ignored, (), self._firm
        )

    def _loop(self) -> Polyline:
        at, size = complex(self._centres[0]), self._sheet.shapes[self._ends[0]].extent
        corners = size.conjugate(), size, -size.conjugate(), -size
        headings = [*corners, *(cmath.rect(1, step * math.tau / 24) for step in range(24))]
        loops = [routes.ear(at, size, *way[::-1]) for way in product(range(3), headings)]
        points = np.array(loops)
        points[:, 1:3] = np.round(points[:, 1:3])
        obstacles = self._obstacles(self._corridor(_FIRST_WIDTH))
        costs = obstacles.costs(points[:, :-1].ravel(), points[:, 1:].ravel())
        faults = (costs - np.abs(np.diff(points)).ravel()).reshape(len(loops), -1).sum(axis=1)
        return list(points[np.argmin(np.round(faults))].tolist())

    def _search(
        self, obstacles: Obstacles, corridor: shapely.Geometry, clearance: float
    ) -> tuple[Polyline, float]:
        """The best line in the corridor, and about the least that one which leaves it can cost."""
        things = np.concatenate([obstacles.boxes, obstacles.lines, self._own])
        taken = shapely.buffer(
            shapely.geometrycollections(things), clearance, cap_style="square", join_style="mitre"
        )
        shores = shapely.boundary(shapely.difference(corridor, taken))
        step = max(
            _SHORE_STEP, shapely.length(shores) / (2 * shapely.count_coordinates(shores) + 1)
        )
        rows, shore = shapely.get_coordinates(
            shapely.get_parts(shapely.segmentize(shores, step)), return_index=True
        )
        handy = self._handy_points()
        listed = np.round(2 * np.concatenate([as_points(rows), handy[obstacles.knows(handy)]])) / 2
        waypoints, number = np.unique(listed, return_inverse=True)
        points = np.concatenate([self._centres, waypoints])
        along = np.flatnonzero(shore[:-1] == shore[1:])
        links = _links(points, np.stack([number[along], number[along + 1]]) + 2)

        costs = self._costs(obstacles, *points[links])
        graph = coo_array((costs, tuple(links)), shape=(len(points),) * 2).tocsr()
        reached, previous = dijkstra(
            graph, directed=False, indices=[0, 1], return_predecessors=True
        )
        way = [0]
        while way[-1] != 1:
            way.append(previous[1, way[-1]])
        line = self._with_fewer_bends(obstacles, self._shortcut(obstacles, points[way]))

        is_out = shapely.dwithin(corridor.boundary, shapely.points(coordinates(points)), 1)
        if shapely.contains_properly(corridor, taken):
            return line, math.inf
        if not is_out.any():
            return line, 0
        home = np.abs(points[is_out] - self._centres[::-1, None])
        out = reached[:, is_out]
        return line, float(max((out + home).min(axis=1).max(), out.min(axis=1).sum()))

    def _handy_points(self) -> Points:
        """Straight out from each side of the two boxes, and where those ways meet."""
        start, end = self._centres
        points = [complex(start.real, end.imag), complex(end.real, start.imag)]
        for centre, vertex in zip(self._centres, self._ends, strict=True):
            reach = self._sheet.shapes[vertex].extent / 2 + 2 * CLEARANCE * (1 + 1j)
            points += [centre + s * way for s in (1, -1) for way in (reach.real, reach.imag * 1j)]
        found = np.array(points)
        is_own = shapely.dwithin(self._own[:, None], shapely.points(coordinates(found)), CLEARANCE)
        return np.asarray(found[~is_own.any(axis=0)])

    def _costs(self, obstacles: Obstacles, starts: Points, ends: Points) -> Reals:
        """A line may not come back to one of its own boxes."""
        costs = obstacles.costs(starts, ends)
        drawn = stretches(starts, ends)
        for centre, box in zip(self._centres, self._own, strict=True):
            shapely.prepare(box)
            returns = shapely.intersects(box, drawn) & (starts != centre) & (ends != centre)
            costs[returns] += obstacles.hit_cost
        return costs + 1e-6  # scipy takes zero for no link

    def _shortcut(self, obstacles: Obstacles, way: Points) -> Points:
        """The best line that bends at some of the way's points."""
        early, late = np.triu_indices(len(way), 1)
        is_tried = (late - early <= _LOOK_AHEAD) | (early == 0) | (late == len(way) - 1)
        early, late = early[is_tried], late[is_tried]
        costs = self._costs(obstacles, way[early], way[late]) + BEND_COST
        best = [(0.0, 0)] + [(math.inf, 0)] * (len(way) - 1)
        for one, other, cost in zip(early.tolist(), late.tolist(), costs.tolist(), strict=True):
            best[other] = min(best[other], (best[one][0] + cost, one))
        kept = [len(way) - 1]
        while kept[-1]:
            kept.append(best[kept[-1]][1])
        return way[kept[::-1]]

    def _squared(self, obstacles: Obstacles, way: Points) -> Polyline:
        """Goes from one of the way's points to a later one by an L or a Z, or else straight."""
        early, late = np.triu_indices(len(way), 1)
        is_tried = late - early <= 3
        a, d = way[early[is_tried]], way[late[is_tried]]
        turns = [(a, d)]
        for share in 0, 1, 0.5, 0.25, 0.75:
            middle = a + share * (d - a) if share in (0, 1) else np.round(a + share * (d - a))
            turns.append((middle.real + 1j * a.imag, middle.real + 1j * d.imag))
            turns.append((a.real + 1j * middle.imag, d.real + 1j * middle.imag))
        options = np.array([(a, b, c, d) for b, c in turns])  # by option, point and pair
        starts, ends = options[:, :-1], options[:, 1:]
        is_step = np.abs(ends - starts) > 1e-6
        costs = np.zeros(starts.shape)
        costs[is_step] = self._costs(obstacles, starts[is_step], ends[is_step]) + BEND_COST
        costs[:, 0][~obstacles.knows(options[:, 1]) | ~obstacles.knows(options[:, 2])] = np.inf
        totals = costs.sum(axis=1)
        totals[0] = self._costs(obstacles, a, d) + BEND_COST + _SLANT_COST
        best: list[tuple[float, Polyline]] = [(0, [complex(way[0])])] + [(math.inf, [])] * (
            len(way) - 1
        )
        for pair, (one, other) in enumerate(zip(early[is_tried], late[is_tried], strict=True)):
            option = int(totals[:, pair].argmin())
            if (cost := best[one][0] + totals[option, pair]) < best[other][0]:
                best[other] = cost, best[one][1] + options[option, 1:, pair].tolist()
        return routes.without_idle_points(best[-1][1])

    def _with_fewer_bends(self, obstacles: Obstacles, line: Points) -> Polyline:
        """Puts one bend for two, where the stretches before and after them meet."""
        while len(line) > 3:
            a, b, c, d = line[:-3], line[1:-2], line[2:-1], line[3:]
            with np.errstate(all="ignore"):
                share = cross(d - a, c - d) / cross(b - a, c - d)
            tips = np.round(a + np.where((share > 0) & (share < 4), share, 1) * (b - a))
            tips = np.where(obstacles.knows(tips), tips, b)
            old = self._costs(obstacles, line[:-1], line[1:])
            new = self._costs(obstacles, np.concatenate([a, tips]), np.concatenate([tips, d]))
            gains = BEND_COST + old[:-2] + old[1:-1] + old[2:] - new.reshape(2, -1).sum(axis=0)
            at = int(np.argmax(gains))
            if gains[at] <= 0:
                break
            line = np.concatenate([line[: at + 1], tips[at : at + 1], line[at + 3 :]])
        return list(line.tolist())


def _links(points: Points, along_shores: Indices) -> Indices:
    """Those, the ones between neighbouring points, and the first steps from points 0 and 1."""
    links = [along_shores, np.array([[0], [1]])]
    if len(points) > 3:
        triangles = Delaunay(coordinates(points - points[0]), qhull_options="QJ").simplices.T
        links += [triangles[[0, 1]], triangles[[1, 2]], triangles[[2, 0]]]
    for end in 0, 1:
        nearest = np.argsort(np.abs(points - points[end]), kind="stable")[:_FIRST_STEPS]
        links.append(np.stack([np.full(len(nearest), end), nearest]))
    low, high = np.sort(np.concatenate(links, axis=1), axis=0)
    return np.array(np.divmod(np.unique((low * len(points) + high)[low != high]), len(points)))
