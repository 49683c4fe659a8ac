"""Finds, among the places offered for a label, the one where it hides the least."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import pairwise, product

import numpy as np
import shapely

from replanar.drawing.geometry import Points, Reals, cross
from replanar.drawing.painting.figures import Figure
from replanar.drawing.routes import Polyline

HIDING = 1.0  # the cost of lying on one line; what costs less hides nothing

_NEAR = 0.1  # of lying so near a line that it could be taken for the label's own
_ON_OWN_LINE = 0.25
_ON_SOLID = 2.0, 10.0  # for touching it, and for lying wholly on it
_MARGIN = 7 + 7j
_CELL = 100
_MOST_PIECES = 200_000


class Clearing:
    """Knows the lines, the solid figures, and the labels that have been given a place."""

    def __init__(self, lines: list[Polyline], solids: list[Figure]) -> None:
        segments = [(a, b, n) for n, line in enumerate(lines) for a, b in pairwise(line) if a != b]
        # A solid is the box round its diagonal, and belongs to no line.
        diagonals = [(*solid.extent, -1) for solid in solids]
        starts, ends, owners = np.hstack([_chopped(*_columns(segments)), _columns(diagonals)])
        self._owners = owners.real.astype(int)
        self._centres, self._ways = (starts + ends) / 2, (ends - starts) / 2
        self._halves = np.abs(self._ways.real) + 1j * np.abs(self._ways.imag)
        self._tree = shapely.STRtree(_rectangles(self._centres, self._halves))
        self._labels: defaultdict[tuple[int, int], set[Figure]] = defaultdict(set)
        self.work = 0  # how many places and pieces have been compared

    def take(self, label: Figure) -> None:
        for cell in _cells(label):
            self._labels[cell].add(label)

    def best(
        self, centres: Points, half: complex, dislikes: Reals, own: int | None = None
    ) -> tuple[float, Figure]:
        """The least cost, and its place. `own` is the number of the line that the label names."""
        costs = self._fixed_costs(centres, half, own) + dislikes
        least, found = math.inf, Figure(complex(centres[0]), half)
        for index in np.argsort(costs, kind="stable").tolist():
            if (cost := float(costs[index])) >= least:
                break
            place = Figure(complex(centres[index]), half)
            for other in self._labels_under(place):
                cost += _ON_SOLID[0] + _ON_SOLID[1] * place.shared_area(other) / place.area
            if cost < least:
                least, found = cost, place
        return least, found

    def _labels_under(self, place: Figure) -> Iterable[Figure]:
        near = {label for cell in _cells(place) for label in self._labels.get(cell, ())}
        return [label for label in near if place.shared_area(label)]

    def _fixed_costs(self, centres: Points, half: complex, own: int | None) -> Reals:
        places, pieces = self._tree.query(_rectangles(centres, half + _MARGIN))
        self.work += len(centres) + len(pieces)
        offsets, sizes = centres[places] - self._centres[pieces], self._halves[pieces]
        owners, aside = self._owners[pieces], np.abs(cross(self._ways[pieces], offsets))
        width = np.minimum(sizes.real + half.real - np.abs(offsets.real), 2 * half.real)
        height = np.minimum(sizes.imag + half.imag - np.abs(offsets.imag), 2 * half.imag)
        overlaps = (width > 0) & (height > 0)

        def reaches(half: complex) -> Reals:
            return np.asarray(aside < sizes.real * half.imag + sizes.imag * half.real)

        is_on = overlaps & reaches(half)
        for_lines = np.where(is_on, HIDING, 0 if own is None else _NEAR * reaches(half + _MARGIN))
        for_lines = np.where(owners == own, _ON_OWN_LINE * is_on, for_lines)
        share = width * height / (4 * half.real * half.imag)
        for_solids = overlaps * (_ON_SOLID[0] + _ON_SOLID[1] * share)
        costs = np.where(owners < 0, for_solids, for_lines)
        return np.bincount(places, costs, len(centres)).astype(float)


def _columns(rows: list[tuple[complex, complex, int]]) -> Points:
    return np.array(rows, dtype=complex).reshape(-1, 3).T


def _chopped(starts: Points, ends: Points, owners: Points) -> Points:
    """Cuts up long diagonals, whose bounding boxes would meet every query."""
    ways = ends - starts
    slants = np.minimum(np.abs(ways.real), np.abs(ways.imag))
    counts = (slants // max(_CELL, slants.sum() / _MOST_PIECES)).astype(int) + 1
    whole = np.repeat(np.arange(len(ways)), counts)
    ranks = np.arange(len(whole)) - (np.cumsum(counts) - counts)[whole]
    steps = (ways / counts)[whole]
    firsts = starts[whole] + ranks * steps
    return np.stack([firsts, firsts + steps, owners[whole]])


def _rectangles(centres: Points, halves: Points | complex) -> object:
    low, high = centres - halves, centres + halves
    return shapely.box(low.real, low.imag, high.real, high.imag)


def _cells(figure: Figure) -> Iterator[tuple[int, int]]:
    low, high = figure.extent
    return product(
        range(int(low.real // _CELL), int(high.real // _CELL) + 1),
        range(int(low.imag // _CELL), int(high.imag // _CELL) + 1),
    )
