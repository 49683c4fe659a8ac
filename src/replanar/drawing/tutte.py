"""A first drawing for a large graph, in which each point is a weighted mean of its neighbours.

With any positive weights, a triangulation in a convex frame has no crossings (Floater, One-to-one
piecewise linear mappings over triangulations, 2003). It is round and even, unless cycles are
nested: each then shrinks what it holds, until rounding spoils the drawing.
"""

import numpy as np

from replanar.drawing import matrices
from replanar.drawing.geometry import Indices, Points, cross
from replanar.drawing.plane import Rotations, faces

_ROUNDS = 5
_LEAST_AREA = 1e-10  # of a triangle, when the edges of the outer face have length 1
_CRAMPED = 1e-3  # of an even share of such an area; a tenth of the triangles may have less


def spring_drawing(rotations: Rotations, outer: list[int]) -> Points | None:
    """Pulls the outer face towards a distant circle. None if some part comes out too small."""
    triangles = _triangulation(rotations, outer)
    inner, rim = triangles[:, : -2 * len(outer)], np.array([outer, np.roll(outer, 1)])
    free, radius = int(triangles.max()) + 1 - len(outer), 10 * len(rotations)
    frame = radius * np.exp(2j * np.pi * np.arange(len(outer)) / len(outer))
    pull = np.zeros(free, dtype=complex)
    np.add.at(pull, rim.ravel(), np.tile(frame / radius, 2))
    sides = np.array([inner.ravel(), np.roll(inner, 1, axis=0).ravel()])
    ties = np.bincount(rim.ravel(), minlength=free) / radius
    fixed = matrices.springs(sides, np.ones(inner.size), ties)
    stiffness = np.ones(len(outer))
    for _ in range(_ROUNDS):
        matrix = fixed + matrices.springs(rim, stiffness, np.zeros(free))
        x, y = matrices.solve(matrix, np.column_stack([pull.real, pull.imag])).T
        places = x + 1j * y
        stiffness = np.maximum(1, stiffness * np.abs(places[rim[0]] - places[rim[1]]))
    a, b, c = np.concatenate([places, frame])[triangles]
    areas = cross(c - a, b - a)
    is_usable = areas.min() > _LEAST_AREA and np.quantile(areas, 0.1) > _CRAMPED / len(areas)
    return places[: len(rotations)] if is_usable else None


def _triangulation(rotations: Rotations, outer: list[int]) -> Indices:
    """Three rows of corners, anticlockwise. The last points are the frame round `outer`."""
    triangles: list[tuple[int, int, int]] = []
    count = len(rotations)

    def lined(walk: list[int]) -> list[int]:
        """A cycle of new points just within the face."""
        nonlocal count
        lining = list(range(count, count + len(walk)))
        count += len(walk)
        for at in range(len(walk)):
            triangles.append((walk[at - 1], walk[at], lining[at]))
            triangles.append((walk[at - 1], lining[at], lining[at - 1]))
        return lining

    for walk in faces(rotations):
        if walk == outer:
            continue
        if len(walk) == 3:
            triangles.append((walk[0], walk[1], walk[2]))
            continue
        # A point that the walk meets twice cannot have two straight edges to the middle.
        cycle = walk if len(set(walk)) == len(walk) else lined(walk)
        triangles += [(cycle[at - 1], cycle[at], count) for at in range(len(cycle))]
        count += 1
    lined(outer)
    return np.array(triangles).T
