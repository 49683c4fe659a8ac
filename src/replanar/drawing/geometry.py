"""Distances and collisions between points and segments, many at a time.

A point is a complex number x + yj. Arguments broadcast against each other.
"""

import numpy as np
from numpy.typing import NDArray

Points = NDArray[np.complex128]
Reals = NDArray[np.float64]
Indices = NDArray[np.intp]


def coordinates(points: Points) -> Reals:
    """With a last axis of x and y, as shapely and scipy take them."""
    return np.stack([points.real, points.imag], axis=-1)


def cross(u: Points, v: Points) -> Reals:
    """Positive where v points clockwise of u."""
    return u.real * v.imag - u.imag * v.real


def crosses(a: Points, b: Points, c: Points, d: Points) -> NDArray[np.bool_]:
    """Whether the segments ab and cd cross, other than at an end of both."""
    # A point in line counts as on one side, so that a crossing at a polyline's bend is found.
    straddles_ab = (cross(b - a, c - a) > 0) != (cross(b - a, d - a) > 0)
    straddles_cd = (cross(d - c, a - c) > 0) != (cross(d - c, b - c) > 0)
    return np.asarray(straddles_ab & straddles_cd & (a != c) & (a != d) & (b != c) & (b != d))


def foot(point: Points, start: Points, end: Points) -> tuple[Reals, Points]:
    """How far along the segment its nearest place lies, and the way from there to the point."""
    side, offset = end - start, point - start
    square = np.maximum(side.real**2 + side.imag**2, 1e-300)
    along = np.clip((offset.real * side.real + offset.imag * side.imag) / square, 0, 1)
    return along, offset - along * side


def distance(point: Points, start: Points, end: Points) -> Reals:
    """From the point to the segment."""
    return np.abs(foot(point, start, end)[1])


def contact_times(places: Points, moves: Points) -> Reals:
    """The least t > 0 at which `places + t * moves` has each point on its segment, or infinity.

    Both arguments have three rows: the points, and the two ends of their segments.
    """
    offset, side = places[0] - places[1], places[2] - places[1]
    offset_move, side_move = moves[0] - moves[1], moves[2] - moves[1]
    a = cross(offset_move, side_move)
    b = cross(offset, side_move) + cross(offset_move, side)
    c = cross(offset, side)
    with np.errstate(all="ignore"):
        q = -(b + np.copysign(np.sqrt(b * b - 4 * a * c), b)) / 2
        in_line = np.stack([q / a, c / q])
        along = ((offset + in_line * offset_move) / (side + in_line * side_move)).real
        # A point that slides along its segment's own line is in line at every t.
        head_on = -(places[0] - places[1:]) / (moves[0] - moves[1:])
    sideways = np.where((in_line > 0) & (along > -1e-6) & (along < 1 + 1e-6), in_line, np.inf)
    lengthways = np.where(np.abs(head_on.imag) < 1e-6 * head_on.real, head_on.real, np.inf)
    return np.asarray(np.minimum(sideways, lengthways).min(axis=0))
