"""Finds the items in an area without looking at all the others."""

from collections import defaultdict
from itertools import product

from PySide6.QtCore import QRectF

from .items import Item

CELL = 400
MOST_CELLS = 400  # for one item or one search
LARGE = None  # the cell of the items that would need more


class Index:
    def __init__(self) -> None:
        self._cells: dict[tuple[int, int] | None, set[Item]] = defaultdict(set)

    def add(self, item: Item) -> None:
        for cell in _cells_under(item.bounds) or [LARGE]:
            self._cells[cell].add(item)

    def remove(self, item: Item) -> None:
        for cell in _cells_under(item.bounds) or [LARGE]:
            self._cells[cell].remove(item)

    def within(self, area: QRectF) -> set[Item]:
        cells = [LARGE, *(_cells_under(area) or self._cells)]
        near = set().union(*(self._cells.get(cell, ()) for cell in cells))
        return {item for item in near if area.intersects(item.bounds)}


def _cells_under(area: QRectF) -> list[tuple[int, int]]:
    left, top, right, bottom = (int(side // CELL) for side in area.getCoords())
    if (right - left + 1) * (bottom - top + 1) > MOST_CELLS:
        return []
    return list(product(range(left, right + 1), range(top, bottom + 1)))
