"""The best new place for one box, and for all that it holds."""

import math

import numpy as np
import shapely

from replanar import Id
from replanar.drawing.geometry import Points, Reals
from replanar.drawing.picture.grid import Bounds
from replanar.drawing.picture.nesting import Nesting
from replanar.drawing.picture.obstacles import CLEARANCE, Obstacles
from replanar.drawing.picture.sheet import Sheet

DISTANCE_COST = 0.6  # for each pixel that a box moves
_CROSSING_COST, _HIT_COST = 1000.0, 10_000.0
_ALIGNED = 30.0  # the worth of a line that is horizontal or vertical
_ROOM = 30.0  # that a box likes round it
_CROWDED_COST = 450.0
_MOST_NEIGHBOURS = 8  # round which places are tried


class Mover:
    """It judges places as if the lines to the rest of the picture were straight."""

    def __init__(self, sheet: Sheet, nesting: Nesting, unit: Id) -> None:
        self._sheet, self._nesting, self._unit = sheet, nesting, unit
        self.boxes = {v: None for v in nesting.contents(unit) if v in sheet.boxes}
        self.lines = {e: None for v in self.boxes for e in sheet.edges_at[v] if sheet.lines[e]}
        self._hull = Bounds.around(at for v in self.boxes for at in sheet.boxes[v].corners)
        ends = (sheet.ends[e][:: 1 if sheet.ends[e][0] in self.boxes else -1] for e in self.lines)
        self._outward = list(dict.fromkeys((u, v) for u, v in ends if v not in self.boxes))

    def shifts(self, count: int) -> list[complex]:
        """The best few, some way apart. None if its container has no other place."""
        shifts = self._within_container(self._candidates())
        if not len(shifts):
            return []
        costs = self._costs(shifts)
        found: list[complex] = []
        while len(found) < count and costs.min() < math.inf:
            found.append(complex(shifts[costs.argmin()]))
            costs[np.abs(shifts - found[-1]) < abs(self._hull.size)] = math.inf
        return found

    def _candidates(self) -> Points:
        """Round where it is, round its neighbours and their middle, and in line with them."""
        sheet, size = self._sheet, self._hull.size
        towards = [sheet.centre(v) - sheet.centre(u) for u, v in self._outward]
        turns = np.exp(2j * np.pi * np.arange(16) / 16)
        squares = turns / np.maximum(np.abs(turns.real), np.abs(turns.imag))

        def ring(reach: complex) -> Points:
            return np.asarray(squares.real * reach.real + 1j * squares.imag * reach.imag)

        found: list[np.ndarray] = [
            ring((size + _ROOM * (1 + 1j)) * share) for share in (0.2, 0.4, 0.7, 1, 1.5, 2, 3)
        ]
        for shift, (_, other) in list(zip(towards, self._outward, strict=True))[:_MOST_NEIGHBOURS]:
            apart = (size + sheet.shapes[other].extent) / 2
            found += [shift + ring(apart + gap * (1 + 1j)) for gap in (32, 60, 110)]
        if towards:
            near = np.array(towards[:_MOST_NEIGHBOURS])
            middle = complex(np.mean(towards))
            spread = float(np.abs(np.array(towards) - middle).mean())
            found += [middle + spread * share * turns for share in (0, 0.12, 0.25, 0.45, 0.7)]
            found.append((np.append(near.real, 0)[:, None] + 1j * np.append(near.imag, 0)).ravel())
        shifts = np.unique(np.concatenate(found).round(6))
        is_aligned = [
            np.isin(part(shifts), part(np.round(towards, 6))) for part in (np.real, np.imag)
        ]
        x, y = np.where(
            is_aligned, [shifts.real, shifts.imag], np.round([shifts.real, shifts.imag])
        )
        return np.asarray((x + 1j * y)[(x != 0) | (y != 0)])

    def _within_container(self, shifts: Points) -> Points:
        """It may neither leave the container that it is in, nor enter another."""
        sheet, around = self._sheet, self._nesting.around(self._unit)
        low, high = self._hull.corners
        if around and around[0] in sheet.boxes and sheet.shapes[around[0]].size:
            room = sheet.boxes[around[0]]
            least, most = room.corners[0] - low, room.corners[1] - high
            if room.covers(self._hull) or (least.real <= most.real and least.imag <= most.imag):
                padding = min(CLEARANCE, (most - least).real / 2, (most - least).imag / 2) * (
                    1 + 1j
                )
                least, most = least + padding, most - padding
                x = np.clip(shifts.real, least.real, most.real)
                shifts = np.unique(x + 1j * np.clip(shifts.imag, least.imag, most.imag))
        others = [
            vertex
            for vertex in sheet.box_index.meeting(self._region(shifts))
            if self._nesting.roles.is_container(vertex) and vertex not in self.boxes
            if vertex not in around and not _lies_across(self._hull, sheet.boxes[vertex])
        ]
        entering, _ = shapely.STRtree(sheet.rectangles(others)).query(self._hulls(shifts))
        return np.delete(shifts, entering)

    def _region(self, shifts: Points) -> Bounds:
        low, high = self._hull.corners
        reach = Bounds.around([0, *shifts.tolist()]).corners
        ends = (self._sheet.centre(other) for _, other in self._outward)
        return Bounds.around([low + reach[0], high + reach[1], *ends]).grown(_ROOM)

    def _hulls(self, shifts: Points, margin: float = 0) -> np.ndarray:
        left, top, right, bottom = self._hull.grown(margin)
        x, y = shifts.real, shifts.imag
        return np.asarray(shapely.box(left + x, top + y, right + x, bottom + y))

    def _costs(self, shifts: Points) -> Reals:
        """The lines are judged only at the places where the box itself fares best."""
        sheet, region = self._sheet, shapely.box(*self._region(shifts))
        obstacles = Obstacles(
            sheet,
            self._nesting.roles,
            region,
            crossing_cost=_CROSSING_COST,
            hit_cost=_HIT_COST,
            ignored_lines=self.lines,
            ignored_boxes=self.boxes,
        )
        costs = obstacles.box_costs(self._hulls(shifts)) + DISTANCE_COST * np.abs(shifts)
        crowded, _ = shapely.STRtree(obstacles.boxes).query(self._hulls(shifts, _ROOM))
        costs[np.unique(crowded)] += _CROWDED_COST
        hopeful = np.flatnonzero(costs < costs.min() + obstacles.hit_cost)
        for own, other in self._outward:
            starts, end = sheet.centre(own) + shifts[hopeful], sheet.centre(other)
            steps = end - starts
            line_costs = obstacles.costs_to(starts, other) - np.abs(steps) / 2
            costs[hopeful] += line_costs - _ALIGNED * (np.abs(steps.real * steps.imag) < 1e-3)
        costs[np.setdiff1d(np.arange(len(costs)), hopeful)] = math.inf
        return costs


def _lies_across(box: Bounds, container: Bounds) -> bool:
    return container.meets(box) and not container.covers(box)
