"""A straight-line drawing in which distances are about those in the graph. It may have crossings.

U. Brandes and C. Pich, Eigensolver methods for progressive multidimensional scaling, GD 2006.
M. Ortmann, M. Klimenta and U. Brandes, A sparse stress model, GD 2016.
"""

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import dijkstra

from replanar.drawing.geometry import Indices, Points, Reals

_PIVOTS = 40
_ROUNDS = 60


def stress_drawing(ends: Indices, lengths: Reals, seed: int) -> Points:
    """Of a connected graph on the vertices 0, 1, 2, ... `ends` has two rows."""
    size, rng = int(ends.max()) + 1, np.random.default_rng(seed)
    ends, first = np.unique(np.sort(ends, axis=0), axis=1, return_index=True)
    lengths = lengths[first]
    graph = coo_array((lengths, tuple(ends)), shape=(size, size)).tocsr()
    pivots, rows = [int(rng.integers(size))], []
    for _ in range(min(size, _PIVOTS)):
        rows.append(dijkstra(graph, directed=False, indices=pivots[-1]))
        pivots.append(int(np.min(rows, axis=0).argmax()))
    distances, pivots = np.array(rows), pivots[:-1]

    squares = distances**2
    squares -= squares.mean(axis=0)
    squares -= squares.mean(axis=1, keepdims=True)
    axes = np.linalg.eigh(squares @ squares.T)[1][:, -2:].T @ squares
    places = axes[0] + 1j * axes[1]
    places *= distances.mean() / np.abs(places - places[pivots, None]).mean()
    places += (rng.random(size) + 1j * rng.random(size)) / 5

    # Each pivot stands for the vertices that are nearest to it.
    shares = np.bincount(distances.argmin(axis=0), minlength=len(pivots))[:, None]
    far_weights = np.where(distances > 0, shares / np.maximum(distances, 1) ** 2, 0) / 2
    here, there = np.concatenate([ends, ends[::-1]], axis=1)
    lengths = np.tile(lengths, 2)
    total = far_weights.sum(axis=0) + np.bincount(here, lengths**-2.0)
    for _ in range(_ROUNDS):
        wished = (far_weights * _at_distance(places, places[pivots, None], distances)).sum(axis=0)
        np.add.at(wished, here, _at_distance(places[here], places[there], lengths) / lengths**2)
        places += 0.9 * (wished / total - places)
    return np.asarray(places, dtype=complex)


def _at_distance(points: Points, origins: Points, distances: Reals) -> Points:
    away = points - origins
    return np.asarray(origins + away * (distances / (np.abs(away) + 1e-9)), dtype=complex)
