"""Rigid pieces of a picture, and how they are set side by side."""

from collections.abc import Iterable

import numpy as np
import shapely
from attrs import Factory, frozen

from replanar import Id
from replanar.drawing.picture.grid import Bounds
from replanar.drawing.picture.sheet import Geometries
from replanar.drawing.routes import Polyline
from replanar.drawing.shelves import shelved

_GAP = 40.0
_MOST_OFFSETS = 60


@frozen
class Tile:
    bounds: Bounds
    boxes: dict[Id, tuple[complex, complex]] = Factory(dict)  # the centre and the size
    lines: dict[Id, Polyline] = Factory(dict)

    @classmethod
    def of_box(cls, vertex: Id, centre: complex, size: complex) -> "Tile":
        return cls(Bounds.around([centre - size / 2, centre + size / 2]), {vertex: (centre, size)})

    @classmethod
    def of_line(cls, edge: Id, line: Polyline) -> "Tile":
        return cls(Bounds.around(line), lines={edge: line})

    @classmethod
    def joined(cls, tiles: Iterable["Tile"]) -> "Tile":
        listed = list(tiles)
        bounds = Bounds.around(corner for tile in listed for corner in tile.bounds.corners)
        boxes = {vertex: box for tile in listed for vertex, box in tile.boxes.items()}
        return cls(bounds, boxes, {e: line for tile in listed for e, line in tile.lines.items()})

    def moved(self, by: complex) -> "Tile":
        return Tile(
            Bounds.around(corner + by for corner in self.bounds.corners),
            {vertex: (centre + by, size) for vertex, (centre, size) in self.boxes.items()},
            {edge: [point + by for point in line] for edge, line in self.lines.items()},
        )

    def with_corner_at(self, corner: complex) -> "Tile":
        """Within a pixel, so that whole coordinates stay whole."""
        by = corner - self.bounds.corners[0]
        return self.moved(complex(round(by.real), round(by.imag)))


def packed(tiles: list[Tile]) -> Tile:
    corners = shelved([tile.bounds.size for tile in tiles], _GAP)
    return Tile.joined(map(Tile.with_corner_at, tiles, corners))


def clear_of(tile: Tile, corner: complex, fixed: Geometries) -> Tile:
    """At the corner, or as little to the right and below as keeps it off what is fixed."""
    sides = shapely.bounds(fixed).reshape(-1, 4)

    def offsets(start: float, edges: np.ndarray) -> np.ndarray:
        beyond = np.unique(edges[edges + _GAP > start]) + _GAP
        return np.concatenate([[start], beyond[:_MOST_OFFSETS], beyond[-1:]])

    corners = offsets(corner.real, sides[:, 2])[:, None] + 1j * offsets(corner.imag, sides[:, 3])
    low = corners.ravel() - _GAP / 2 * (1 + 1j)
    high = low + tile.bounds.size + _GAP * (1 + 1j)
    boxes = shapely.box(low.real, low.imag, high.real, high.imag)
    free = np.delete(
        corners.ravel(), shapely.STRtree(fixed).query(boxes, predicate="intersects")[0]
    )
    return tile.with_corner_at(complex(free[np.abs(free - corner).argmin()]))
