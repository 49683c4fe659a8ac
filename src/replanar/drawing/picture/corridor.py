"""The best line between two boxes within some distance of the straight one.

The search runs on the *shores*, the outlines of the room that is left when every box and line has
its clearance. A shore goes all the way round its face, so no way through a face is missed.
"""

import math

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import dijkstra
from scipy.spatial import Delaunay

from replanar.drawing.geometry import Indices, Points, Reals, coordinates
from replanar.drawing.picture.bending import BEND_COST, shortcut, with_fewer_bends
from replanar.drawing.picture.meetings import Geometries
from replanar.drawing.picture.obstacles import CLEARANCE, Obstacles, stretches
from replanar.drawing.picture.sheet import as_points
from replanar.drawing.routes import Polyline

_SHORE_STEP = 90.0
_FIRST_STEPS = 40  # each end is linked to so many points
_WITHIN_COST = 8.0  # for each pixel that a line runs over the table of its own row, or the like

Wedge = tuple[float, float] | None
"""The directions from the first clockwise to the second, or any."""


class Corridor:
    """For each end: its centre, its own box, the whole solid box, and the wedge to leave by."""

    def __init__(
        self,
        obstacles: Obstacles,
        centres: Points,
        own: Geometries,
        wholes: Geometries,
        wedges: tuple[Wedge, Wedge],
    ) -> None:
        self._wedges = wedges
        self.obstacles = obstacles
        self._centres, self._own, self._wholes = centres, own, wholes
        shapely.prepare(wholes)

    def knows(self, points: Points) -> NDArray[np.bool_]:
        """Whether each is in the corridor. Beyond it everything looks clear."""
        return np.asarray(shapely.intersects_xy(self.obstacles.region, points.real, points.imag))

    def costs(self, starts: Points, ends: Points) -> Reals:
        """A line leaves the box at each end by a short way, and does not come back."""
        costs, drawn = self.obstacles.costs(starts, ends), stretches(starts, ends)
        sides = zip(self._centres, self._own, self._wholes, self._wedges, strict=True)
        for centre, own, whole, wedge in sides:
            leaves = (starts == centre) | (ends == centre)
            costs[shapely.intersects(whole, drawn) & ~leaves] += self.obstacles.hit_cost
            if wedge:
                turn = (np.angle(starts + ends - 2 * centre) - wedge[0]) % math.tau
                costs[leaves & (turn > (wedge[1] - wedge[0]) % math.tau)] += self.obstacles.hit_cost
            if whole is not own:
                within = shapely.intersection(drawn[leaves], whole.difference(own))
                costs[leaves] += _WITHIN_COST * shapely.length(within)
        return costs + 1e-6  # scipy takes zero for no link

    def cost_of(self, line: Polyline) -> float:
        points = np.array(line)
        return float(self.costs(points[:-1], points[1:]).sum()) + BEND_COST * (len(line) - 2)

    def search(self, clearance: float) -> tuple[Polyline, float]:
        """Also returns about the least that a line which leaves the corridor can cost."""
        region = self.obstacles.region
        things = np.concatenate([self.obstacles.boxes, self.obstacles.lines, self._wholes])
        taken = shapely.buffer(
            shapely.geometrycollections(things), clearance, cap_style="square", join_style="mitre"
        )
        points, links = self._graph(shapely.boundary(shapely.difference(region, taken)))
        graph = coo_array((self.costs(*points[links]), tuple(links)), shape=(len(points),) * 2)
        reached, toward = dijkstra(graph, directed=False, indices=[0, 1], return_predecessors=True)
        way = [0]
        while way[-1] != 1:
            way.append(toward[1, way[-1]])
        line = with_fewer_bends(self, shortcut(self, points[way]))

        if shapely.contains_properly(region, taken):
            return line, math.inf
        is_on_rim = shapely.dwithin(region.boundary, shapely.points(coordinates(points)), 1)
        if not is_on_rim.any():
            return line, 0
        out, home = reached[:, is_on_rim], np.abs(points[is_on_rim] - self._centres[::-1, None])
        return line, float(max((out + home).min(axis=1).max(), out.min(axis=1).sum()))

    def _graph(self, shores: shapely.Geometry) -> tuple[Points, Indices]:
        """The points, of which the centres are the first two, and the links between them."""
        step = max(_SHORE_STEP, shores.length / (2 * shapely.count_coordinates(shores) + 1))
        parts = shapely.get_parts(shapely.segmentize(shores, step))
        rows, shore = shapely.get_coordinates(parts, return_index=True)
        listed = np.round(2 * np.concatenate([as_points(rows), self._handy_points()])) / 2
        waypoints, number = np.unique(listed, return_inverse=True)
        points = np.concatenate([self._centres, waypoints]).astype(complex)

        along = np.flatnonzero(shore[:-1] == shore[1:])
        links = [np.stack([number[along], number[along + 1]]) + 2, np.array([[0], [1]])]
        if len(points) > 3:
            triangles = Delaunay(coordinates(points - points[0]), qhull_options="QJ").simplices.T
            links += [triangles[[0, 1]], triangles[[1, 2]], triangles[[2, 0]]]
        for end in 0, 1:
            nearest = np.argsort(np.abs(points - points[end]), kind="stable")[:_FIRST_STEPS]
            links.append(np.stack([np.full(len(nearest), end), nearest]))
        low, high = np.sort(np.concatenate(links, axis=1), axis=0)
        codes = np.unique((low * len(points) + high)[low != high])
        return points, np.array(np.divmod(codes, len(points)))

    def _handy_points(self) -> Points:
        """Straight out from each side of the two boxes, and where those ways meet."""
        start, end = self._centres
        points = [complex(start.real, end.imag), complex(end.real, start.imag)]
        rims = shapely.bounds(self._wholes) + 2 * CLEARANCE * np.array([-1, -1, 1, 1])
        for centre, (left, top, right, bottom) in zip(self._centres, rims, strict=True):
            points += [complex(x, centre.imag) for x in (left, right)]
            points += [complex(centre.real, y) for y in (top, bottom)]
        found = np.array(points)
        gaps = shapely.distance(self._wholes[:, None], shapely.points(coordinates(found)))
        return np.asarray(found[(gaps > CLEARANCE).all(axis=0) & self.knows(found)])
