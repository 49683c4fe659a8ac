"""Puts each label of a picture of discs where it hides the least."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import pairwise, product
from xml.etree.ElementTree import Element

from replanar.drawing.labels import LINE_HEIGHT, size_of, wrap
from replanar.drawing.markup import FONT_SIZE, Extent, add

_CELL = 5  # pixels
_MAX_CELLS_PER_SEGMENT = 200
_MARGIN = 10 + 10j  # what lies this near a label could be taken for its owner
_SIDES = (1j, -1j, 1, -1, 1 + 1j, -1 + 1j, 1 - 1j, -1 - 1j)


class Labeller:
    """Keeps a coarse map of what has been drawn, and writes labels in the emptiest spots."""

    def __init__(self) -> None:
        self._cost: Counter[tuple[int, int]] = Counter()
        self.corners: list[complex] = []

    def avoid_line(self, route: Iterable[complex]) -> None:
        self._cost.update(_cells_along(route))

    def avoid_box(self, box: Extent) -> None:
        for cell in _cells(box):
            self._cost[cell] += 4

    def write(
        self,
        parent: Element,
        label: str,
        beside: list[complex],
        gap: float,
        own_line: Iterable[complex] = (),
    ) -> None:
        """Writes the label `gap` away from one of the points, preferring the earlier ones."""
        lines = wrap(label)
        if not lines:
            return
        half = size_of(lines) / 2
        own = Counter(_cells_along(own_line))

        def badness(at: complex) -> int:
            hidden = sum(self._cost.get(cell, 0) for cell in _cells((at - half, at + half)))
            around = _cells((at - half - _MARGIN, at + half + _MARGIN)) if own else ()
            return 2 * hidden + sum(self._cost.get(cell, 0) - own.get(cell, 0) for cell in around)

        least, centre = math.inf, beside[0]
        for point, side in product(beside, _SIDES):
            at = point + gap * side / abs(side)
            at += complex(side.real * half.real, side.imag * half.imag)
            if (cost := badness(at)) < least:
                least, centre = cost, at
            if least == 0:
                break
        self.avoid_box((centre - half, centre + half))
        self.corners += [centre - half, centre + half]
        for row, line in enumerate(lines):
            baseline = centre.imag - half.imag + row * LINE_HEIGHT + FONT_SIZE - 1
            add(parent, "text", line, x=centre.real, y=baseline)


def _cell(point: complex) -> tuple[int, int]:
    return int(point.real // _CELL), int(point.imag // _CELL)


def _cells_along(route: Iterable[complex]) -> Iterator[tuple[int, int]]:
    for start, end in pairwise(route):
        steps = min(int(abs(end - start) / _CELL) + 1, _MAX_CELLS_PER_SEGMENT)
        yield from (_cell(start + (end - start) * step / steps) for step in range(steps))


def _cells(box: Extent) -> Iterator[tuple[int, int]]:
    (left, top), (right, bottom) = map(_cell, box)
    return product(range(left, right + 1), range(top, bottom + 1))
