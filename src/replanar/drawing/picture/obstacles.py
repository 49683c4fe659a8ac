"""The boxes and lines in one region, and what a straight stretch of a new line costs among them.

Costs are in pixels: a line would go that much farther to avoid the thing.
"""

from collections.abc import Collection, Container

import numpy as np
import shapely

from replanar import Id
from replanar.drawing.geometry import Indices, Points, Reals, coordinates, cross
from replanar.drawing.picture.grid import Bounds
from replanar.drawing.picture.meetings import Geometries
from replanar.drawing.picture.roles import Roles
from replanar.drawing.picture.sheet import Sheet, as_points

CLEARANCE = 12.0
_TOUCH = 0.5
_GRAZE_COST = 60.0  # for passing something with no clearance at all
_SHALLOW_COST = 400.0  # for running along a line


class Obstacles:
    """What meets the `region`, less the `ignored` lines and all that the `own` boxes hide.

    To cross a `firm` line is as bad as to hit a box.
    """

    def __init__(
        self,
        sheet: Sheet,
        roles: Roles,
        region: shapely.Geometry,
        *,
        crossing_cost: float,
        hit_cost: float,
        own: Collection[Id] = (),
        ignored_lines: Container[Id] = (),
        ignored_boxes: Container[Id] = (),
        firm: Container[Id] = (),
    ) -> None:
        self._sheet = sheet
        self.hit_cost = hit_cost
        bounds = Bounds(*shapely.bounds(region).tolist()).grown(CLEARANCE)
        shapely.prepare(region)
        self.region = region
        vertices = [
            vertex
            for vertex in sheet.box_index.meeting(bounds)
            if vertex not in ignored_boxes and not is_hidden(sheet, vertex, own)
        ]
        is_near = shapely.dwithin(region, sheet.rectangles(vertices), CLEARANCE)
        self.vertices = [
            vertex
            for vertex, near in zip(vertices, is_near, strict=True)
            if near and roles.is_obstacle(vertex)
        ]
        self.boxes = sheet.rectangles(self.vertices)
        is_text = [sheet.shapes[v].is_text and not sheet.edges_at[v] for v in self.vertices]
        self._box_costs = np.where(is_text, min(crossing_cost, _SHALLOW_COST), self.hit_cost)

        edges = [edge for edge in sheet.line_index.meeting(bounds) if edge not in ignored_lines]
        is_near = shapely.dwithin(region, lines := sheet.visible(edges), CLEARANCE)
        line_costs = np.array([self.hit_cost if e in firm else crossing_cost for e in edges])[
            is_near
        ]
        lines = lines[is_near]
        for box in sheet.rectangles(own):
            is_cut = shapely.crosses(box, lines) | shapely.contains(box, lines)
            lines[is_cut] = shapely.difference(lines[is_cut], box)
        self.lines = lines
        starts, ends, owners = segments_of(lines)
        self._line_costs = line_costs[owners]
        self._headings = _headings(starts, ends)
        self._things = np.concatenate([self.boxes, stretches(starts, ends)])
        reach = shapely.bounds(self._things) + CLEARANCE * np.array([-1, -1, 1, 1])
        self._tree = shapely.STRtree(shapely.box(*reach.T))

    def __len__(self) -> int:
        return len(self._things)

    def costs(self, starts: Points, ends: Points, spared: Container[Id] = ()) -> Reals:
        """The length of each stretch, and all that it runs into or grazes, but for some boxes."""
        stretch, thing, gap = self._near(stretches(starts, ends))
        is_line = thing >= len(self.boxes)
        segment = thing[is_line] - len(self.boxes)
        turn = cross(_headings(starts, ends)[stretch[is_line]], self._headings[segment])
        touched = np.empty(len(thing))
        touched[~is_line] = self._box_costs[thing[~is_line]]
        touched[is_line] = self._line_costs[segment] + _SHALLOW_COST * (1 - np.abs(turn)) ** 8
        each = np.where(gap < _TOUCH, touched, _GRAZE_COST * (1 - gap / CLEARANCE) ** 2)
        if spared:
            each[np.isin(thing, [at for at, v in enumerate(self.vertices) if v in spared])] = 0
        return np.asarray(np.abs(ends - starts) + np.bincount(stretch, each, len(starts)))

    def costs_to(self, starts: Points, vertex: Id) -> Reals:
        """Of straight lines to a box that was not given as our own."""
        sheet = self._sheet
        centre, half = sheet.centre(vertex), sheet.shapes[vertex].extent / 2
        away = starts - centre
        reach = np.maximum(np.abs(away.real) / half.real, np.abs(away.imag) / half.imag)
        spared = {other for other in self.vertices if is_hidden(sheet, other, [vertex])}
        return self.costs(starts, centre + away / np.maximum(reach, 1), spared)

    def box_costs(self, boxes: Geometries) -> Reals:
        """The same for each place at which a box might be put."""
        box, thing, gap = self._near(boxes)
        nearly = np.where(thing < len(self.boxes), self.hit_cost / 2, 4 * _GRAZE_COST)
        covered = np.full(len(thing), self.hit_cost)
        covered[thing < len(self.boxes)] = 2 * self._box_costs[thing[thing < len(self.boxes)]]
        each = np.where(gap < _TOUCH, covered, nearly * (1 - gap / CLEARANCE))
        return np.bincount(box, each, len(boxes)).astype(float)

    def is_clear(self, start: complex, end: complex, margin: float) -> bool:
        return not (self._near(stretches(np.array([start]), np.array([end])))[2] < margin).any()

    def _near(self, drawn: Geometries) -> tuple[Indices, Indices, Reals]:
        """The pairs of these and our things that have less than the clearance, and their gaps."""
        one, other = self._tree.query(drawn)
        gaps = shapely.distance(drawn[one], self._things[other])
        is_near = gaps < CLEARANCE
        return one[is_near], other[is_near], gaps[is_near]


def stretches(starts: Points, ends: Points) -> Geometries:
    return np.asarray(shapely.linestrings(coordinates(np.stack([starts, ends], axis=1))))


def segments_of(lines: Geometries) -> tuple[Points, Points, Indices]:
    """The starts and the ends of all straight parts, and the line of each."""
    parts, owners = shapely.get_parts(lines, return_index=True)
    rows, part = shapely.get_coordinates(parts, return_index=True)
    points, goes_on = as_points(rows), part[:-1] == part[1:]
    return points[:-1][goes_on], points[1:][goes_on], owners[part[1:][goes_on]]


def _headings(starts: Points, ends: Points) -> Points:
    return np.asarray((ends - starts) / np.maximum(np.abs(ends - starts), 1e-12), dtype=complex)


def is_hidden(sheet: Sheet, vertex: Id, own: Collection[Id]) -> bool:
    """Whether a box lies within one of those, or under its centre, so that no way avoids it."""
    box = sheet.boxes[vertex]
    return any(
        sheet.boxes[end].covers(box) or box.covers(Bounds.around([sheet.centre(end)]))
        for end in own
    )
