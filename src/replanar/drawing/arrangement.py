"""Moves the components of a drawing apart. Lengths are in units of an ordinary edge."""

import numpy as np
import shapely
from attrs import frozen

from replanar.drawing.boxes import corners
from replanar.drawing.geometry import Indices, Points, coordinates
from replanar.drawing.shelves import shelved

_GAP = 1.1
_TOUCHING = 0.4  # for points and edges; boxes must meet


@frozen
class Shape:
    """A component's points, the half of each one's box, and two rows with its edges' ends."""

    places: Points
    halves: Points
    sides: Indices

    def extent(self) -> Points:
        """The top left and the bottom right."""
        return _extent(corners(self.places, self.halves))

    def moved(self, shift: complex) -> "Shape":
        return Shape(self.places + shift, self.halves, self.sides)


def arranged(shapes: list[Shape], anchored: list[bool]) -> list[Shape]:
    """Leaves the anchored shapes in place if they can be, and packs the others alongside."""
    kept = _separated([shape for shape, stays in zip(shapes, anchored, strict=True) if stays])
    free = [shape for shape, stays in zip(shapes, anchored, strict=True) if not stays]
    extents = [shape.extent().tolist() for shape in free]
    places = zip(free, extents, shelved([high - low for low, high in extents], _GAP), strict=True)
    packed = [shape.moved(corner - low) for shape, (low, _), corner in places]
    if kept and packed:
        shift = _way_out(*(np.array([s.extent() for s in group]) for group in (packed, kept)))
        packed = [shape.moved(shift) for shape in packed]
    return [(kept if stays else packed).pop() for stays in reversed(anchored)][::-1]


def _separated(shapes: list[Shape]) -> list[Shape]:
    """Leaves each shape where it is, unless it touches a larger one: then it moves outside."""
    shapes = list(shapes)
    order = sorted(range(len(shapes)), key=lambda index: -len(shapes[index].places))
    settled = np.zeros((len(shapes), 2), dtype=complex)  # the extents, in that order
    lines, bodies = np.empty((2, len(shapes)), dtype=object)
    for count, index in enumerate(order if len(order) > 1 else ()):
        extent, (line, body) = shapes[index].extent(), _geometries(shapes[index])
        gaps = np.stack([extent[0] - settled[:count, 1], settled[:count, 0] - extent[1]])
        nearby = np.flatnonzero(np.maximum(gaps.real, gaps.imag).max(axis=0) <= _TOUCHING)
        if (
            shapely.dwithin(lines[nearby], line, _TOUCHING).any()
            or shapely.intersects(bodies[nearby], body).any()
        ):
            shapes[index] = shapes[index].moved(_way_out(extent, settled[:count]))
            line, body = _geometries(shapes[index])
        settled[count], lines[count], bodies[count] = shapes[index].extent(), line, body
        shapely.prepare([line, body])
    return shapes


def _geometries(shape: Shape) -> tuple[shapely.Geometry, shapely.Geometry]:
    """Its edges or its only point; and those with its boxes."""
    places, sized = shape.places, shape.halves != 0
    if shape.sides.size:
        line = shapely.multilinestrings(coordinates(places[shape.sides.T]))
    else:
        line = shapely.points(coordinates(places[0]))
    low, high = (places - shape.halves)[sized], (places + shape.halves)[sized]
    # The hull of a box without area is still a valid geometry.
    boxes = shapely.convex_hull(shapely.box(low.real, low.imag, high.real, high.imag))
    return line, shapely.geometrycollections([line, *boxes]) if sized.any() else line


def _way_out(moving: Points, taken: Points) -> complex:
    """The shortest shift that takes the one set of points clear of the extent of the other."""
    (low, high), (taken_low, taken_high) = _extent(moving), _extent(taken)
    ahead = complex(taken_high - low) + _GAP * (1 + 1j)
    back = complex(taken_low - high) - _GAP * (1 + 1j)
    return min(ahead.imag * 1j, ahead.real + 0j, back.imag * 1j, back.real + 0j, key=abs)


def _extent(points: Points) -> Points:
    x, y = points.real, points.imag
    return np.array([complex(x.min(), y.min()), complex(x.max(), y.max())])
