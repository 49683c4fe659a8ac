"""Judges a drawing from its coordinates alone, sharing no code with the drawing package."""

import math
from itertools import pairwise

import numpy as np


def crossings(routes, positions):
    """The pairs of routes that meet anywhere but at a vertex where both end."""
    owners, ranks, segments = [], [], []
    for edge, route in routes.items():
        for rank, segment in enumerate(pairwise(route)):
            owners.append(edge)
            ranks.append(rank)
            segments.append(segment)
    if not segments:
        return set()
    low, high = np.min(segments, axis=1), np.max(segments, axis=1)
    overlap = ((low[:, None] <= high) & (low <= high[:, None])).all(axis=2)
    vertices = set(positions.values())
    found = set()
    for i, j in zip(*np.nonzero(np.triu(overlap, 1)), strict=True):
        if owners[i] == owners[j] and ranks[j] == ranks[i] + 1:
            continue
        if _meet(*segments[i], *segments[j], vertices):
            found.add((owners[i], owners[j]))
    return found


def _turn(a, b, c):
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])


def _meet(a, b, c, d, vertices):
    if shared := {a, b} & {c, d} & vertices:
        at = shared.pop()
        one, other = (b if a == at else a), (d if c == at else c)
        return _angle(at, one) == _angle(at, other)
    return _turn(a, b, c) * _turn(a, b, d) <= 0 and _turn(c, d, a) * _turn(c, d, b) <= 0


def _angle(origin, point):
    return math.atan2(point[1] - origin[1], point[0] - origin[0])


def clearance(routes, positions):
    """The least distance from a vertex to another vertex, or to a route that does not end there."""
    points = np.array([complex(*point) for point in positions.values()])
    apart = np.abs(points[:, None] - points)[np.triu_indices(len(points), 1)]
    least = apart.min(initial=math.inf)
    for route in routes.values():
        line = np.array([complex(*point) for point in route])
        others = points[(points != line[0]) & (points != line[-1]), None]
        sides = np.diff(line)
        along = np.clip(((others - line[:-1]) / sides).real, 0, 1)
        least = min(least, np.abs(others - line[:-1] - along * sides).min(initial=math.inf))
    return least


def assert_follows_embedding(doc, routes, positions):
    """Only the crossing edges cross, and the others leave each vertex clockwise on a screen."""
    assert list(positions) == list(doc.graph.vertices())
    assert list(routes) == list(doc.graph.edges())
    for edge, route in routes.items():
        assert (route[0], route[-1]) == tuple(positions[end] for end in doc.graph.endpoints(edge))
    left_out = set(doc.embedding.crossing_edges())
    plane = {edge: route for edge, route in routes.items() if edge not in left_out}
    assert crossings(plane, positions) == set()
    assert clearance(plane, positions) > 0
    for vertex, at in positions.items():
        rotation = list(doc.embedding.rotation(vertex))
        angles = [_angle(at, routes[e][1 if routes[e][0] == at else -2]) for e in rotation]
        descents = sum(a >= b for a, b in zip(angles, angles[1:] + angles[:1], strict=True))
        assert descents == min(1, len(rotation)), vertex
