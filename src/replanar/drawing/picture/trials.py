"""Tries changes on a sheet, and keeps those that leave it with fewer faults."""

import math
from collections.abc import Callable, Iterable
from itertools import pairwise

import numpy as np
from attrs import Factory, define

from replanar import Id
from replanar.drawing.picture.bending import BEND_COST
from replanar.drawing.picture.faults import faults_of, weight_of
from replanar.drawing.picture.moving import DISTANCE_COST, Mover
from replanar.drawing.picture.nesting import Nesting
from replanar.drawing.picture.obstacles import segments_of
from replanar.drawing.picture.routing import Router
from replanar.drawing.picture.sheet import Sheet
from replanar.drawing.routes import Polyline, loops_at, of_bundle

_MOVE_COST = 300.0
DETOUR = 700.0  # that a crossing is worth
MOST_REROUTED = 4  # in one trial
_SQUARE = 0.7  # of the lines' length must be upright or level, for new ones to be so too


@define
class Change:
    centres: dict[Id, complex] = Factory(dict)
    lines: dict[Id, Polyline] = Factory(dict)


class Trials:
    """Knows the sheet's faults throughout, and can take back the trial that is under way."""

    def __init__(self, sheet: Sheet) -> None:
        self._sheet = sheet
        self.nesting = Nesting(sheet)
        self.faults = faults_of(sheet, self.nesting, sheet.lines, sheet.boxes)
        self.rerouted: dict[Id, None] = {}
        self._moved: set[Id] = set()
        self._undo = Change()  # of the trial that is under way
        self._is_square = _is_square(sheet)

    def _keep_best(self, trials: Iterable[Callable[[], None]], at_any_price: bool = False) -> bool:
        best, most = None, -math.inf if at_any_price else 0
        before = weight_of(self.faults)
        for trial in trials:
            trial()
            mended, price = before - weight_of(self.faults), self._price()
            change = self._take_back()
            if mended > 0 and (gain := mended - price) > most:
                best, most = change, gain
        if best is not None:
            self._apply(best)
            self._keep()
        return best is not None

    def _price(self) -> float:
        """What the trial has cost in movement, length and bends."""
        sheet, old = self._sheet, self._undo
        effort = sum(_effort(sheet.lines[edge]) - _effort(line) for edge, line in old.lines.items())
        shifts = [abs(sheet.centre(v) - centre) for v, centre in old.centres.items()]
        newly_moved = sum(v not in self._moved and bool(sheet.edges_at[v]) for v in old.centres)
        return effort + _MOVE_COST * newly_moved + DISTANCE_COST * max(shifts, default=0)

    def _apply(self, change: Change) -> None:
        sheet, undo = self._sheet, self._undo
        for fault in faults_of(sheet, self.nesting, change.lines, change.centres):
            self.faults.pop(fault, None)
        for vertex, centre in change.centres.items():
            undo.centres.setdefault(vertex, sheet.centre(vertex))
            sheet.put_shape(vertex, sheet.shapes[vertex]._replace(centre=centre))
        for edge, line in change.lines.items():
            undo.lines.setdefault(edge, sheet.lines[edge])
            sheet.put_line(edge, sheet.ends[edge], line)
        self.faults |= faults_of(sheet, self.nesting, change.lines, change.centres)

    def _take_back(self) -> Change:
        """Ends a trial, and returns what would make it again."""
        sheet, undo = self._sheet, self._undo
        centres = {vertex: sheet.centre(vertex) for vertex in undo.centres}
        again = Change(centres, {edge: sheet.lines[edge] for edge in undo.lines})
        self._apply(undo)
        self._undo = Change()
        return again

    def _keep(self) -> None:
        self._moved.update(self._undo.centres)
        self.rerouted |= dict.fromkeys(self._undo.lines)
        self._undo = Change()

    def _weight_on(self, edge: Id) -> int:
        return weight_of(fault for fault in self.faults if edge in fault.lines)

    def _reroute(self, edges: Iterable[Id], *, even_if_sound: bool = False) -> None:
        """Each of them that has a fault, where that is better."""
        for edge in edges:
            before = self._weight_on(edge)
            if before or even_if_sound:
                old = self._sheet.lines[edge]
                new = Router(
                    self._sheet, self.nesting.roles, self._sheet.ends[edge], DETOUR, [edge]
                ).best(square=self._is_square, reach=DETOUR / 3)
                self._apply(Change(lines={edge: new}))
                after = self._weight_on(edge)
                if after > before or (after == before and not even_if_sound):
                    self._apply(Change(lines={edge: old}))
                    if self._undo.lines[edge] is old:
                        del self._undo.lines[edge]

    def _move(self, mover: Mover, shift: complex) -> None:
        sheet = self._sheet
        change = Change({vertex: sheet.centre(vertex) + shift for vertex in mover.boxes})
        bundles: dict[frozenset[Id], list[Id]] = {}
        for edge in mover.lines:
            line, ends = sheet.lines[edge], sheet.ends[edge]
            if all(end in mover.boxes for end in ends) and line[0] != line[1]:
                change.lines[edge] = [point + shift for point in line]
            else:
                bundles.setdefault(frozenset(ends), []).append(edge)
        for bundle in bundles.values():
            ends = sheet.ends[bundle[0]]
            start, end = (change.centres.get(end, sheet.centre(end)) for end in ends)
            loop = loops_at(start, sheet.shapes[ends[0]].extent, ()) if len({*ends}) == 1 else None
            members = [(sheet.ends[edge] == ends, list[complex]()) for edge in bundle]
            change.lines.update(zip(bundle, of_bundle(start, end, members, loop), strict=True))
        outward = [edge for bundle in bundles.values() for edge in bundle]
        self._apply(change)
        if sum(edge in fault.lines for fault in self.faults for edge in outward) <= MOST_REROUTED:
            self._reroute(outward, even_if_sound=True)


def _is_square(sheet: Sheet) -> bool:
    """Whether its lines go round corners at right angles."""
    starts, ends, _ = segments_of(sheet.visible(list(sheet.line_index.bounds)))
    steps = ends - starts
    is_level = np.minimum(np.abs(steps.real), np.abs(steps.imag)) < 1
    has_bends = any(len(line) > 2 for line in sheet.lines.values())
    return has_bends and bool(np.abs(steps[is_level]).sum() > _SQUARE * np.abs(steps).sum())


def _effort(line: Polyline) -> float:
    return sum(abs(b - a) for a, b in pairwise(line)) * 0.8 + 1.5 * BEND_COST * len(line)
