"""Moves the components of a drawing apart. Lengths are in units of an ordinary edge."""

import numpy as np

from replanar.drawing.geometry import Indices, Points, crosses, distance

_GAP = 1.1
_TOUCHING = 0.4
_MAX_PAIRS = 1_000_000  # of points; larger shapes touch as soon as their boxes do

Shape = tuple[Points, Indices]
"""A component's points, and two rows with the ends of its segments."""


def shelve(drawings: list[Points]) -> list[Points]:
    """Fills rows from the top left, tallest first, aiming at a landscape page."""
    sizes = [_high(points) - _low(points) + _GAP * (1 + 1j) for points in drawings]
    area = sum(size.real * size.imag for size in sizes)
    width = max([(1.6 * area) ** 0.5, *(size.real for size in sizes)])
    shelved = list(drawings)
    x = y = bottom = 0.0
    for index in sorted(range(len(sizes)), key=lambda index: -round(sizes[index].imag, 2)):
        if x + sizes[index].real > width + _GAP / 2:
            x, y = 0, bottom
        shelved[index] = drawings[index] - _low(drawings[index]) + complex(x, y)
        x += sizes[index].real
        bottom = max(bottom, y + sizes[index].imag)
    return shelved


def separate(shapes: list[Shape]) -> list[Points]:
    """Leaves each shape where it is, unless it touches a larger one: then it moves outside."""
    moved = [points for points, _ in shapes]
    settled: list[Shape] = []
    lows, highs = np.zeros((2, len(shapes)), dtype=complex)  # the boxes round the settled shapes
    for count, index in enumerate(sorted(range(len(shapes)), key=lambda i: -len(moved[i]))):
        points, segments = shapes[index]
        gaps = np.stack([_low(points) - highs[:count], lows[:count] - _high(points)])
        nearby = np.flatnonzero(np.maximum(gaps.real, gaps.imag).max(axis=0) <= _TOUCHING)
        if any(_touch(shapes[index], settled[other]) for other in nearby):
            moved[index] = beside(points, np.concatenate([lows[:count], highs[:count]]))
        settled.append((moved[index], segments))
        lows[count], highs[count] = _low(moved[index]), _high(moved[index])
    return moved


def beside(points: Points, taken: Points) -> Points:
    """The points, shifted the shortest way out of the box round `taken`."""
    ahead = _high(taken) - _low(points) + _GAP * (1 + 1j)
    back = _low(taken) - _high(points) - _GAP * (1 + 1j)
    return points + min(ahead.imag * 1j, ahead.real + 0j, back.imag * 1j, back.real + 0j, key=abs)


def _touch(one: Shape, other: Shape) -> bool:
    if len(one[0]) * len(other[0]) > _MAX_PAIRS:
        return True
    a, b = one[0][one[1]][:, :, None]
    c, d = other[0][other[1]]
    nearest = min(distance(one[0][:, None], c, d).min(), distance(other[0], a, b).min())
    return bool(nearest < _TOUCHING or crosses(a, b, c, d).any())


def _low(points: Points) -> complex:
    return complex(points.real.min(), points.imag.min())


def _high(points: Points) -> complex:
    return complex(points.real.max(), points.imag.max())
