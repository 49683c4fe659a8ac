"""Which points can hit which edges: only those that share a face."""

import numpy as np
import shapely

from replanar.drawing.geometry import Indices, Points, Reals, coordinates
from replanar.drawing.plane import Rotations, edges, faces

_LONG_FACE = 24  # edges; in a longer face, most pairs are far apart
_NEIGHBOURS = 10  # within a point's horizon, at most
_FEW_PAIRS = 20_000  # to look at them all is faster than to search


class Facing:
    """Finds pairs of a point and an edge, as three rows: the points, the starts and the ends."""

    def __init__(self, rotations: Rotations) -> None:
        sides = edges(rotations)
        number = {side: index for index, side in enumerate(sides)}
        self._sides = np.array(sides).T
        walks = faces(rotations)
        search = sum(len(set(walk)) ** 2 for walk in walks if len(walk) > _LONG_FACE) > _FEW_PAIRS
        listed: list[int] = []
        self._face_sides = np.full((2, len(sides)), -1)  # the long faces beside each edge
        corners = []
        for face, walk in enumerate(walks):
            around = zip(walk, walk[1:] + walk[:1], strict=True)
            rim = {number[min(u, v), max(u, v)] for u, v in around}
            if search and len(walk) > _LONG_FACE:
                beside = list(rim)
                self._face_sides[:, beside] = self._face_sides[1, beside], [face] * len(rim)
                corners += [face * len(rotations) + point for point in walk]
            else:
                listed += [point * len(sides) + side for point in set(walk) for side in rim]
        self._corners = np.unique(np.array(corners, dtype=np.intp))
        self._points = np.unique(self._corners % len(rotations))
        self._rim = np.flatnonzero(self._face_sides[1] >= 0)
        self._size = len(rotations)
        points, facing = np.divmod(np.unique(np.array(listed, dtype=np.intp)), len(sides))
        unsearched = ~self._share_long_face(points, facing)
        self._listed = self._rows(points[unsearched], facing[unsearched])
        if self._size == 2:  # no edge stands between them, so one counts as an edge itself
            self._listed = np.array([[0], [1], [1]])

    def horizon(self, places: Points, reach: Reals) -> Reals:
        """The reach, cut short where a long face is so crowded that it would take in too much."""
        if not len(self._rim):
            return reach
        from scipy.spatial import KDTree

        apart, _ = KDTree(coordinates(places)).query(coordinates(places), [_NEIGHBOURS])
        return np.asarray(np.minimum(reach, apart[:, 0]))

    def near(self, before: Points, after: Points, halves: Points, reach: Reals) -> Indices:
        """At least the pairs in which, on the way, a point's box comes within its reach."""
        if not len(self._rim):
            return self._listed
        tree = shapely.STRtree(_swept(before, after, halves, self._sides[:, self._rim]))
        reached = _swept(before, after, halves + reach * (1 + 1j), self._points[None])
        points, sides = tree.query(reached)
        points, sides = self._points[points], self._rim[sides]
        facing = self._share_long_face(points, sides)
        return np.hstack([self._listed, self._rows(points[facing], sides[facing])])

    def _share_long_face(self, points: Indices, sides: Indices) -> np.ndarray:
        corners = self._face_sides[:, sides] * self._size + points
        return np.asarray(np.isin(corners, self._corners).any(axis=0))

    def _rows(self, points: Indices, sides: Indices) -> Indices:
        rows = np.vstack([points, self._sides[:, sides]])
        return rows[:, (rows[0] != rows[1]) & (rows[0] != rows[2])]


def _swept(before: Points, after: Points, halves: Points, columns: Indices) -> np.ndarray:
    """For each column of points, the diagonal of all that their boxes pass over."""
    ends, margin = coordinates(np.array([before, after])), coordinates(halves)
    low, high = ends.min(axis=0) - margin, ends.max(axis=0) + margin
    diagonals = np.stack([low[columns].min(axis=0), high[columns].max(axis=0)], axis=1)
    return np.asarray(shapely.linestrings(diagonals))
