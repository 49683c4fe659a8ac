"""The order in which lines leave a box, and as much of it as is a plane embedding."""

import cmath
import math
from collections.abc import Iterable, Mapping
from itertools import pairwise
from typing import TypeVar

import numpy as np
from scipy.cluster.hierarchy import DisjointSet

from replanar.drawing.routes import Polyline

Vertex = TypeVar("Vertex")
Edge = TypeVar("Edge")


def departure(line: Polyline, size: complex) -> list[float]:
    """Sorts lines that start at the centre of a box, clockwise.

    Of those that leave it together, the one that first turns left comes first.
    """
    points = [point - line[0] for point in line]
    outside = next((i for i, point in enumerate(points) if _reach(point, size) >= 1), None)
    if outside is None:
        return [cmath.phase(points[-1]) if points else 0]
    if outside > 1:  # from a port within the box
        near, far = points[outside - 1], points[outside]
        sides = (near.real, far.real, size.real / 2), (near.imag, far.imag, size.imag / 2)
        share = min((math.copysign(h, b) - a) / (b - a) for a, b, h in sides if abs(b) >= h)
        points[1:outside] = [near + share * (far - near)]
    key, travelled = [round(cmath.phase(points[1] + 1e-9j), 7)], 0.0
    steps = [end - start for start, end in pairwise(points) if abs(end - start) > 1e-9]
    for step, following in pairwise(steps):
        travelled += abs(step)
        if turn := round(cmath.phase(following / step), 7):
            key += [math.copysign(1, turn) / round(travelled + 1, 3), turn]
    return [*key, 0]


def _reach(offset: complex, size: complex) -> float:
    """1 on the border."""
    return 2 * max(abs(offset.real) / size.real, abs(offset.imag) / size.imag)


def plane_part(
    rotations: Mapping[Vertex, list[Edge]], ends: Mapping[Edge, tuple[Vertex, Vertex]]
) -> dict[Vertex, list[Edge]]:
    """The rotations, less the edges that do not fit among those listed before them in `ends`.

    Any rotations of a forest are plane. The other edges are then chords of the walk round it.
    """
    components = DisjointSet(rotations)
    kept = {edge for edge, pair in ends.items() if components.merge(*pair)}
    places: dict[Edge, list[int]] = {}
    size = 0
    for size, edge in enumerate(_ends_passed(rotations, ends, kept), 1):
        places.setdefault(edge, []).append(size - 1)
    face = np.zeros(size, dtype=np.int32)  # at each place on the walk
    for edge in ends:
        if edge in places:
            start, stop = places[edge]
            if face[start] == face[stop]:
                kept.add(edge)
                between = face[start:stop]
                between[between == face[stop]] = len(kept)
    return {vertex: [e for e in ring if e in kept] for vertex, ring in rotations.items()}


def _ends_passed(
    rotations: Mapping[Vertex, list[Edge]],
    ends: Mapping[Edge, tuple[Vertex, Vertex]],
    forest: set[Edge],
) -> Iterable[Edge]:
    """Walks round each tree, and yields the other edges as it passes their ends."""
    seen: set[Vertex] = set()
    for root, ring in rotations.items():
        waiting = [] if root in seen else [(root, edge) for edge in reversed(ring)]
        while waiting:
            vertex, edge = waiting.pop()
            if edge not in forest:
                yield edge
                continue
            child = ends[edge][ends[edge][0] == vertex]
            seen.add(child)
            at = rotations[child].index(edge)
            below = rotations[child][at + 1 :] + rotations[child][:at]
            waiting += [(child, other) for other in reversed(below)]
