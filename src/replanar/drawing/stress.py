"""How far the distances in a drawing are from those in its graph.

Gansner, Koren and North, Graph drawing by stress majorization, GD 2004. In a large graph a few
pivots stand for all distant points: Ortmann, Klimenta and Brandes, A sparse stress model, GD 2016.
"""

import numpy as np
from attrs import frozen

from replanar.drawing import matrices
from replanar.drawing.geometry import Indices, Points, Reals

_MAX_EXACT = 130  # points
_FEWEST_PIVOTS, _PIVOT_TERMS = 100, 150_000  # there are more pivots while that is cheap
_BUSY = 12  # the neighbours of a point with more edges make too many pairs
_WEIGHT = 3  # of all the terms of an average point
_FAR = 0.35  # pivots count for less, or they ripple a grid and squeeze a crowded drawing
_FAR_CURVATURE = 1.2  # above 1, since a pivot moves too
_LEAST = 0.3  # the share of a distance that is kept, whatever is wished
_GOLDEN = (5**0.5 - 1) / 2


@frozen
class Stress:
    """Springs between pairs of points, and from each point to each pivot."""

    pairs: Indices
    lengths: Reals
    weights: Reals
    pivots: Indices
    pivot_lengths: Reals
    pivot_weights: Reals

    def at(self, places: Points) -> tuple[float, Points]:
        """The energy, and the force on each point. A pivot feels nothing of those that it pulls."""
        one, other = self.pairs
        energy, pulls = _springs(places[other] - places[one], self.lengths, self.weights)
        force = np.zeros_like(places)
        np.add.at(force, one, pulls)
        np.subtract.at(force, other, pulls)
        if len(self.pivots):
            ways = places[self.pivots] - places[:, None]
            far_energy, pulls = _springs(ways, self.pivot_lengths, self.pivot_weights)
            energy += far_energy / 2
            force += _balanced(pulls.sum(axis=1), places, self.pivot_weights.sum(axis=1))
        return energy, force

    def curvature(self, ties: Reals) -> matrices.Matrix:
        """A generous estimate in x0, y0, x1, y1, ..., with each point also tied to the ground."""
        ties = np.repeat(ties + _FAR_CURVATURE * self.pivot_weights.sum(axis=1), 2)
        ends = np.hstack([2 * self.pairs, 2 * self.pairs + 1])
        return matrices.springs(ends, np.tile(self.weights, 2), ties)

    def best_scale(self, places: Points) -> float:
        """The enlargement with the least stress."""
        near = np.abs(places[self.pairs[0]] - places[self.pairs[1]])
        far = np.abs(places[self.pivots] - places[:, None])
        agreement = 2 * self.weights * self.lengths @ near
        agreement += (self.pivot_weights * self.pivot_lengths * far).sum()
        return float(agreement / (2 * self.weights @ near**2 + (self.pivot_weights * far**2).sum()))


def stress_of(sides: Indices, lengths: Reals, wishes: Points) -> Stress:
    """For a connected graph, given two rows with the ends of its edges, and their lengths.

    Between two wishes that are not NaN, their distance counts in place of the graph's.
    """
    size = len(wishes)
    lengths = _wished(wishes[sides[0]] - wishes[sides[1]], lengths)
    if size <= _MAX_EXACT:
        pairs, apart = _all_pairs(sides, lengths, size)
        pivots, far, far_weights = np.zeros(0, dtype=np.intp), *np.zeros((2, size, 0))
    else:
        pairs, apart = _near_pairs(sides, lengths, size)
        pivots, far, far_weights = _pivots(sides, lengths, size)
    scale = _WEIGHT * size / (2 * (apart**-2).sum() + far_weights.sum())
    weights, far_weights = scale * apart**-2, _FAR * scale * far_weights
    apart = _wished(wishes[pairs[0]] - wishes[pairs[1]], apart)
    far = _wished(wishes[pivots] - wishes[:, None], far)
    return Stress(pairs, apart, weights, pivots, far, far_weights)


def _wished(ways: Points, lengths: Reals) -> Reals:
    return np.where(np.isnan(ways), lengths, np.maximum(np.abs(ways), _LEAST * lengths))


def _springs(ways: Points, lengths: Reals, weights: Reals) -> tuple[float, Points]:
    apart = np.abs(ways)
    tension = weights * (apart - lengths)
    return float(np.vdot(tension, apart - lengths) / 2), ways * (tension / (apart + 1e-300))


def _balanced(force: Points, places: Points, masses: Reals) -> Points:
    """Less what would push the whole drawing along, or spin it."""
    arms = places - masses @ places / masses.sum()
    spin = np.vdot(arms, force).imag / (masses @ np.abs(arms) ** 2)
    return np.asarray(force - masses * (force.sum() / masses.sum() + 1j * spin * arms))


def _all_pairs(sides: Indices, lengths: Reals, size: int) -> tuple[Indices, Reals]:
    apart = np.full((size, size), np.inf)
    apart[sides, sides[::-1]] = lengths
    for via in range(size):
        np.minimum(apart, apart[:, via, None] + apart[via], out=apart)
    pairs = np.array(np.triu_indices(size, 1))
    return pairs, apart[pairs[0], pairs[1]]


def _near_pairs(sides: Indices, lengths: Reals, size: int) -> tuple[Indices, Reals]:
    """The points that are one or two edges apart."""
    around: list[list[tuple[int, float]]] = [[] for _ in range(size)]
    apart = dict(zip(map(tuple, sides.T.tolist()), lengths.tolist(), strict=True))
    for (u, v), length in apart.items():
        around[u].append((v, length))
        around[v].append((u, length))
    for ring in around:
        for u, first in ring if len(ring) <= _BUSY else ():
            for v, second in ring:
                if u < v:
                    apart[u, v] = min(first + second, apart.get((u, v), np.inf))
    return np.array(list(apart)).T, np.array(list(apart.values()))


def _pivots(sides: Indices, lengths: Reals, size: int) -> tuple[Indices, Reals, Reals]:
    """Points spread evenly, with each point's distance to them and the weight of that."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import dijkstra

    both_ways = np.hstack([sides, sides[::-1]]).astype(np.int32)
    graph = csr_array((np.tile(lengths, 2), tuple(both_ways)), shape=(size, size))
    pivots, columns, nearest = [], [], dijkstra(graph, indices=0)
    tie_break = 1 + 1e-6 * (np.arange(size) * _GOLDEN % 1)  # spreads them evenly round a hub
    for _ in range(min(size, max(_FEWEST_PIVOTS, _PIVOT_TERMS // size))):
        pivots.append(int((nearest * tie_break).argmax()))
        columns.append(dijkstra(graph, indices=pivots[-1]))
        nearest = np.minimum(nearest, columns[-1]) if len(pivots) > 1 else columns[0]
    far = np.column_stack(columns)
    owners = far.argmin(axis=1)
    # A pivot stands for those of its points that are nearer to it than to the point it pulls.
    counts = [
        np.searchsorted(np.sort(column[owners == index]), column / 2, side="right")
        for index, column in enumerate(columns)
    ]
    return np.array(pivots), far, np.column_stack(counts) / np.where(far > 0, far, np.inf) ** 2
