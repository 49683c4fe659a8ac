"""A first crossing-free drawing, exact and in linear time, but cramped. Nesting does it no harm.

W. Schnyder, Embedding planar graphs on the grid, SODA 1990.
"""

import cmath
from collections import deque
from itertools import pairwise

from replanar.drawing.plane import Rotations, faces, successors

_Successors = list[dict[int, int]]


def grid_drawing(rotations: Rotations, outer: list[int]) -> list[complex]:
    """Puts the points on a triangular grid of unit spacing, with the face `outer` outside."""
    size = len(rotations)
    frame = (size, size + 1, size + 2)
    following = _triangulate(_framed(rotations, outer))
    order, parents = _realizer(following, frame)
    places = [0j] * size
    for colour in range(3):
        towards_root = cmath.rect(3**-0.5, 2 * cmath.pi * colour / 3)
        for point, count in enumerate(_region_sizes(order, parents, colour)[:size]):
            places[point] += count * towards_root
    return places


def _framed(rotations: Rotations, outer: list[int]) -> Rotations:
    """Adds a clockwise triangle of three new points, tied to a corner of the outer face."""
    a, b, c = range(len(rotations), len(rotations) + 3)
    framed = [*rotations, [b, outer[1], c], [c, a], [a, b]]
    ring = framed[outer[1]] = list(framed[outer[1]])
    ring.insert(ring.index(outer[0]) + 1, a)
    return framed


def _triangulate(rotations: Rotations) -> _Successors:
    """Cuts ears off every face. Of two ears side by side, one is never already an edge."""
    following = successors(rotations)
    for face in faces(rotations):
        walk = deque(face)
        while len(walk) > 3:
            before, u, ear, v = walk[-1], walk[0], walk[1], walk[2]
            if u != v and v not in following[u]:
                following[u][before], following[u][v] = v, ear
                following[v][u], following[v][ear] = following[v][ear], u
                del walk[1]
            walk.rotate(-1)
    return following


def _realizer(
    following: _Successors, frame: tuple[int, int, int]
) -> tuple[list[int], list[dict[int, int]]]:
    """Peels the triangulation from the frame's last point down to its first side.

    Returns the inner points in the order peeled, and their parents in the three trees.
    """
    a, b, top = frame
    parents: list[dict[int, int]] = [{}, {}, {}]
    left, right = {top: a}, {top: b}
    rim = {a, b, top}
    chords = [0] * len(following)
    order = []
    ready = deque([top])
    while ready:
        point = ready.popleft()
        if point in (a, b) or point not in rim or chords[point]:
            continue
        rim.remove(point)
        first, last = left[point], right[point]
        if point != top:
            order.append(point)
            parents[0][point], parents[1][point] = first, last
        uncovered = [first]
        while uncovered[-1] != last:
            uncovered.append(following[point][uncovered[-1]])
        for on_left, on_right in pairwise(uncovered):
            left[on_right], right[on_left] = on_left, on_right
        if len(uncovered) == 2:
            chords[first] -= 1
            chords[last] -= 1
        for below in uncovered[1:-1]:
            parents[2][below] = point
            rim.add(below)
            for other in following[below]:
                if other in rim and other not in (left[below], right[below]):
                    chords[below] += 1
                    chords[other] += 1
        ready += uncovered
    return order, parents


def _region_sizes(order: list[int], parents: list[dict[int, int]], colour: int) -> list[int]:
    """Counts the points in each point's region opposite one root, less one bounding path."""
    # In the first two trees a point is peeled before its parent, and in the third after it.
    leaves_first = [order, order, order[::-1]]
    subtree = [1] * (len(order) + 3)
    for point in leaves_first[colour]:
        subtree[parents[colour][point]] += subtree[point]
    sizes = [-count for count in subtree]
    for side, on_path in (((colour + 1) % 3, 0), ((colour + 2) % 3, 1)):
        along = [1 - on_path] * len(subtree)
        for point in reversed(leaves_first[side]):
            along[point] = along[parents[side][point]] + subtree[point] - on_path
            sizes[point] += along[point]
    return sizes
