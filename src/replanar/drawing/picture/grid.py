"""A spatial index that can change. shapely's cannot."""

import math
from collections.abc import Iterable
from itertools import product
from typing import NamedTuple

from replanar import Id

_FINEST = 6  # cells are 2 ** level pixels wide


class Bounds(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @classmethod
    def around(cls, points: Iterable[complex]) -> "Bounds":
        xs, ys = zip(*((point.real, point.imag) for point in points), strict=True)
        return cls(min(xs), min(ys), max(xs), max(ys))

    @property
    def corners(self) -> tuple[complex, complex]:
        return complex(self.left, self.top), complex(self.right, self.bottom)

    @property
    def size(self) -> complex:
        return complex(self.right - self.left, self.bottom - self.top)

    @property
    def area(self) -> float:
        return (self.right - self.left) * (self.bottom - self.top)

    def grown(self, margin: float) -> "Bounds":
        left, top, right, bottom = self
        return Bounds(left - margin, top - margin, right + margin, bottom + margin)

    def meets(self, other: "Bounds") -> bool:
        left, top, right, bottom = other
        return self.left < right and left < self.right and self.top < bottom and top < self.bottom

    def covers(self, other: "Bounds") -> bool:
        left, top, right, bottom = other
        return self.left <= left <= right <= self.right and self.top <= top <= bottom <= self.bottom


class Grid:
    """Each item is in one cell: at its top left corner, on the finest level that is as large."""

    def __init__(self) -> None:
        self.bounds: dict[Id, Bounds] = {}
        self._levels: dict[int, dict[tuple[int, int], dict[Id, Bounds]]] = {}

    def put(self, item: Id, bounds: Bounds) -> None:
        self.discard(item)
        self.bounds[item] = bounds
        level, cell = _home(bounds)
        self._levels.setdefault(level, {}).setdefault(cell, {})[item] = bounds

    def discard(self, item: Id) -> None:
        if (bounds := self.bounds.pop(item, None)) is not None:
            level, cell = _home(bounds)
            cells = self._levels[level]
            del cells[cell][item]
            if not cells[cell]:
                del cells[cell]

    def meeting(self, bounds: Bounds) -> list[Id]:
        """The items whose bounds meet these."""
        left, top, right, bottom = bounds
        found: list[Id] = []
        for level, cells in self._levels.items():
            side = 1 << level
            columns = range(int(left // side) - 1, int(right // side) + 1)
            rows = range(int(top // side) - 1, int(bottom // side) + 1)
            is_sparse = len(cells) < len(columns) * len(rows)
            for held in cells.values() if is_sparse else map(cells.get, product(columns, rows)):
                for item, (x0, y0, x1, y1) in held.items() if held else ():
                    if x0 <= right and left <= x1 and y0 <= bottom and top <= y1:
                        found.append(item)
        return found


def _home(bounds: Bounds) -> tuple[int, tuple[int, int]]:
    left, top, right, bottom = bounds
    level = max(_FINEST, math.frexp(max(right - left, bottom - top))[1])
    return level, (int(left // (1 << level)), int(top // (1 << level)))
