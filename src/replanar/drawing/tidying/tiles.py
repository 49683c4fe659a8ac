"""Rigid pieces of a picture, and how they are set side by side."""

from collections.abc import Iterable

import numpy as np
import shapely
from attrs import Factory, frozen

from replanar import Id
from replanar.drawing.geometry import Reals
from replanar.drawing.picture.grid import Bounds
from replanar.drawing.picture.meetings import Geometries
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


def clear_of(tile: Tile, corner: complex, fixed: Geometries, *, back: bool) -> Tile:
    """At the corner, or as near as keeps it off what is fixed; if not `back`, right or below."""
    sides, size = shapely.bounds(fixed).reshape(-1, 4), tile.bounds.size

    def offsets(start: float, lows: Reals, highs: Reals, length: float) -> Reals:
        places = np.unique(np.concatenate([highs + _GAP, lows - _GAP - length, [start]]))
        places = places if back else places[places >= start]
        return np.append(places[np.argsort(np.abs(places - start))[:_MOST_OFFSETS]], places[-1])

    xs = offsets(corner.real, sides[:, 0], sides[:, 2], size.real)
    corners = xs[:, None] + 1j * offsets(corner.imag, sides[:, 1], sides[:, 3], size.imag)
    low = corners.ravel() - _GAP / 2 * (1 + 1j)
    high = low + size + _GAP * (1 + 1j)
    boxes = shapely.box(low.real, low.imag, high.real, high.imag)
    free = np.delete(
        corners.ravel(), shapely.STRtree(fixed).query(boxes, predicate="intersects")[0]
    )
    return tile.with_corner_at(complex(free[np.abs(free - corner).argmin()]))
