"""The lines that edges follow. A curve is a polyline, fine enough to look smooth."""

import cmath
from collections.abc import Callable, Iterable
from functools import partial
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


def _petal(at: complex, neighbours: Iterable[complex], size: float) -> Polyline:
    """A loop that points into the widest gap between the vertex's edges."""
    angles = sorted(cmath.phase(neighbour - at) for neighbour in neighbours) or [cmath.pi / 2]
    gaps = pairwise([*angles, angles[0] + 2 * cmath.pi])
    outward = cmath.rect(size, sum(max(gaps, key=lambda gap: gap[1] - gap[0])) / 2)
    shape = 4 * _STEPS * (1 - _STEPS) * (1 + 0.9j * (2 * _STEPS - 1))
    return list((at + outward * shape).tolist())


def ear(at: complex, size: complex, heading: complex, rank: int) -> Polyline:
    """A loop that sticks out of a box. One of a higher rank goes round it."""
    heading /= abs(heading)
    halves = (size.real / 2, heading.real), (size.imag / 2, heading.imag)
    reach = min(half / abs(part) for half, part in halves if part) + 24 + 12 * rank
    tips = (at + heading * complex(reach, side * (10 + 8 * rank)) for side in (-1, 1))
    return [at, *tips, at]


def of_bundle(
    start: complex,
    end: complex,
    members: list[tuple[bool, Polyline]],
    plain_loop: Callable[[int], Polyline] | None,
) -> list[Polyline]:
    """The lines of all edges between two vertices: as stored, or else fanned out or nested.

    Each member says whether it runs from `start`, and has its stored route or an empty one.
    """
    usable = [bool(line) and _is_closed(line) == _is_closed([start, end]) for _, line in members]
    plain, lines = len(usable) - sum(usable), []
    ranks = iter(range(plain))
    for (is_forward, line), is_usable in zip(members, usable, strict=True):
        if is_usable:
            lines.append(refitted(line, start, end) if is_forward else refitted(line, end, start))
        elif plain_loop:
            lines.append(plain_loop(next(ranks)))
        else:
            line = arc(start, end, 9 * (2 * next(ranks) + 1 - plain))
            lines.append(line if is_forward else line[::-1])
    return lines


def loops_at(
    at: complex, size: complex | None, neighbours: Iterable[complex]
) -> Callable[[int], Polyline]:
    """Gives the line of a vertex's first loop without a stored route, of its second, and so on."""
    if size:
        return partial(ear, at, size, size.conjugate())
    around = list(neighbours)
    return lambda rank: _petal(at, around, 42 + 14 * rank)


def refitted(route: Polyline, start: complex, end: complex) -> Polyline:
    """The same shape between other ends. A loop keeps its size."""
    if (route[0], route[-1]) == (start, end):
        return route
    stretch = 1 if _is_closed(route) else (end - start) / (route[-1] - route[0])
    return [start, *(start + (point - route[0]) * stretch for point in route[1:-1]), end]


def _is_closed(line: Polyline) -> bool:
    return abs(line[0] - line[-1]) < 1e-6


def without_idle_points(points: Polyline) -> Polyline:
    """Drops those at which the line goes straight on, and repeated ones."""
    line = points[:1]
    for point in points[1:]:
        if len(line) > 1:
            turn = (line[-1] - line[-2]).conjugate() * (point - line[-1])
            if abs(turn.imag) <= 1e-9 * turn.real:
                line.pop()
        if point != line[-1]:
            line.append(point)
    return line if len(line) > 1 else line * 2


def parabola(start: complex, control: complex, end: complex) -> Points:
    t = _STEPS.astype(complex)
    return np.asarray((1 - t) ** 2 * start + 2 * t * (1 - t) * control + t**2 * end)
