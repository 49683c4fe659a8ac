"""The lines that edges follow. A curve is a polyline, fine enough to look smooth."""

import cmath
from collections.abc import Iterable
from itertools import pairwise

import numpy as np

from replanar.drawing.geometry import Points

Polyline = list[complex]

_STEPS = np.linspace(0, 1, 17)


def arc(start: complex, end: complex, bulge: float) -> Polyline:
    """Passes `bulge` to the right of the midpoint."""
    if bulge == 0 or start == end:
        return [start, end]
    right = 1j * (end - start) / abs(end - start)
    return list(parabola(start, (start + end) / 2 + 2 * bulge * right, end).tolist())


def petal(at: complex, neighbours: Iterable[complex], size: float) -> Polyline:
    """A loop that points into the widest gap between the vertex's edges."""
    angles = sorted(cmath.phase(neighbour - at) for neighbour in neighbours) or [cmath.pi / 2]
    gaps = pairwise([*angles, angles[0] + 2 * cmath.pi])
    outward = cmath.rect(size, sum(max(gaps, key=lambda gap: gap[1] - gap[0])) / 2)
    shape = 4 * _STEPS * (1 - _STEPS) * (1 + 0.9j * (2 * _STEPS - 1))
    return list((at + outward * shape).tolist())


def refitted(route: Polyline, start: complex, end: complex) -> Polyline:
    """The same shape between other ends. A loop keeps its size."""
    stretch = 1 if start == end else (end - start) / (route[-1] - route[0])
    return [start, *(start + (point - route[0]) * stretch for point in route[1:-1]), end]


def parabola(start: complex, control: complex, end: complex) -> Points:
    t = _STEPS.astype(complex)
    return np.asarray((1 - t) ** 2 * start + 2 * t * (1 - t) * control + t**2 * end)
