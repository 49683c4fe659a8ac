"""The lines that edges follow. A curve is a polyline, fine enough to look smooth."""

import cmath
from collections.abc import Iterable
from itertools import pairwise

import numpy as np

from replanar.drawing.geometry import Points, cross, distance

Polyline = list[complex]

_STEPS = np.linspace(0, 1, 17)
_BULGES = (0.06, -0.06, 0.11, -0.11, 0.18, -0.18, 0.28, -0.28, 0.4, -0.4, 0.55, -0.55)


def rounded(chain: list[int], places: Points) -> Polyline:
    """Rounds each bend inside a triangle that holds no other point, and so meets no other edge."""
    route = [complex(places[chain[0]])]
    for before, bend, after in zip(chain, chain[1:], chain[2:], strict=False):
        corner = places[bend]
        back, ahead = places[before] - corner, places[after] - corner
        others = np.delete(places, [before, bend, after]) - corner
        with np.errstate(all="ignore"):
            shares = np.stack([cross(others, ahead), cross(back, others)]) / cross(back, ahead)
        room = shares.sum(axis=0)[(shares >= 0).all(axis=0)].min(initial=np.inf)
        cut = min(0.9 * room, 0.95 if len(chain) == 3 else 0.49)
        route += _parabola(corner + cut * back, corner, corner + cut * ahead).tolist()
    return [*route, complex(places[chain[-1]])]


def arc(start: complex, end: complex, bulge: float) -> Polyline:
    """Passes `bulge` to the right of the midpoint."""
    if bulge == 0 or start == end:
        return [start, end]
    right = 1j * (end - start) / abs(end - start)
    return list(_parabola(start, (start + end) / 2 + 2 * bulge * right, end).tolist())


def dodging_arcs(start: complex, end: complex, count: int, vertices: Points) -> list[Polyline]:
    """That many different arcs, as flat as they can be while they keep clear of the vertices."""
    length = abs(end - start)
    nearby = vertices[np.abs(vertices - (start + end) / 2) < length]
    nearby = nearby[(nearby != start) & (nearby != end), None]

    def badness(bulge: float) -> float:
        line = np.array(arc(start, end, bulge * length))
        gaps = distance(nearby, line[:-1], line[1:]).min(axis=1)
        return float(np.maximum(0.35 - gaps, 0).sum() + abs(bulge) * length / 12)

    best = sorted(_BULGES, key=badness)
    return [
        arc(start, end, best[rank % len(best)] * length * (1 + rank // len(best) / 17))
        for rank in range(count)
    ]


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


def _parabola(start: complex, control: complex, end: complex) -> Points:
    t = _STEPS.astype(complex)
    return np.asarray((1 - t) ** 2 * start + 2 * t * (1 - t) * control + t**2 * end)
