"""Spreads a crossing-free drawing out, without ever letting a point pass through an edge.

The energy is stress (Gansner, Koren and North, Graph drawing by stress majorization, GD 2004)
plus a barrier between each point and the edges of its faces. Each Newton step stops short of
the first contact (Li et al., Incremental potential contact, SIGGRAPH 2020), so every iterate
has the embedding of the first. Lengths are in units of an ordinary edge.
"""

import numpy as np

from replanar.drawing.geometry import Indices, Points, Reals, distance, first_contact, foot
from replanar.drawing.plane import Rotations, edges, faces

_REACH = 0.8  # the barrier is zero beyond this gap
_BEND_REACH = 0.4  # a bend needs less room than a vertex
_BEND_LEG = 0.6
_DAMPING = 0.3  # stiffens squeezed edges, whose turning a linear model cannot foresee
_OVERSHOOT = 1.8  # majorization overrates the curvature of stress
_MAX_STEPS = 200
_PATIENCE = 5  # stop when this many steps together gain less than _TOLERANCE
_TOLERANCE = 2e-3


class Relaxation:
    """The energy of one connected plane graph, in which the points from `vertices` on are bends."""

    def __init__(self, rotations: Rotations, vertices: int) -> None:
        size = len(rotations)
        self._pairs = _facing_pairs(rotations)
        self._reach = np.where(self._pairs[0] < vertices, _REACH, _BEND_REACH)
        self._ideal = _ideal_distances(rotations, vertices)
        weight = (self._ideal + np.diag(np.full(size, np.inf))) ** -2
        self._weight = weight * (3 * size / weight.sum())
        self._anchors = np.zeros(size, dtype=complex)
        self._pull = np.zeros(size)

    def anchor(self, anchors: Points, pull: Reals) -> None:
        """Ties each point to its anchor by a spring of the given stiffness."""
        self._anchors, self._pull = anchors, pull

    def rescale(self, places: Points) -> Points:
        """Twice the size that stress alone would choose, which leaves room to move."""
        apart = np.abs(places[:, None] - places)
        best = (self._weight * self._ideal * apart).sum() / (self._weight * apart**2).sum()
        return places * float(2 * best)

    def room(self, places: Points) -> Reals:
        """Each point's gap to the nearest edge, as a share of the gap that it wants."""
        shares = np.ones(len(places))
        np.minimum.at(shares, self._pairs[0], distance(*places[self._pairs]) / self._reach)
        return shares

    def settle(self, places: Points) -> Points:
        """Moves downhill until there is little more to gain."""
        energies = [self._energy(places, self._pairs, self._reach)]
        for _ in range(_MAX_STEPS):
            places, energy = self._descend(places, energies[-1])
            energies.append(energy)
            if len(energies) > _PATIENCE:
                gain = energies[-1 - _PATIENCE] - energy
                if gain < _TOLERANCE * (energy + 1e-3):
                    break
        return places

    def _descend(self, places: Points, energy: float) -> tuple[Points, float]:
        along, away = foot(*places[self._pairs])
        gaps = np.abs(away)
        moves = _OVERSHOOT * self._newton_step(places, along, away)
        point, start, end = moves[self._pairs]
        in_play = gaps - np.maximum(np.abs(point - start), np.abs(point - end)) < self._reach
        pairs, reach = self._pairs[:, in_play], self._reach[in_play]
        stride = min(1, 0.8 * first_contact(places[pairs], moves[pairs]))
        for halvings in range(12):
            trial = places + moves * (stride / 2**halvings)
            trial_energy = self._energy(trial, pairs, reach)
            if trial_energy < energy:
                return trial, trial_energy
        return places, energy

    def _energy(self, places: Points, pairs: Indices, reach: Reals) -> float:
        stress = self._weight * (np.abs(places[:, None] - places) - self._ideal) ** 2
        squeeze = np.maximum(reach / distance(*places[pairs]) - 1, 0)
        strain = self._pull * np.abs(places - self._anchors) ** 2
        return float(stress.sum() / 4 + (squeeze**2).sum() + strain.sum() / 2)

    def _newton_step(self, places: Points, along: Reals, away: Points) -> Points:
        size = len(places)
        apart = np.abs(places[:, None] - places) + np.eye(size)
        tension = self._weight * (1 - self._ideal / apart)
        force = tension @ places - tension.sum(axis=1) * places
        force += self._pull * (self._anchors - places)

        squeezed = np.abs(away) < self._reach
        pairs, reach = self._pairs[:, squeezed], self._reach[squeezed]
        along, gap = along[squeezed], np.abs(away[squeezed])
        normal = away[squeezed] / gap
        widening = np.stack([normal, (along - 1) * normal, -along * normal])
        push = 2 * (reach / gap - 1) * reach / gap**2
        stiffness = 2 * (3 * reach / gap - 2) * reach / gap**3
        np.add.at(force, pairs, widening * push)

        # The unknowns are every x, then every y.
        unknowns = np.concatenate([pairs, pairs + size])
        slopes = np.concatenate([widening.real, widening.imag])
        hessian = _scatter(
            2 * size, unknowns[:, None], unknowns, slopes[:, None] * slopes * stiffness
        )
        damping = _DAMPING * push / np.abs(places[pairs[1]] - places[pairs[2]])
        springs = _scatter(size, pairs[[0, 0, 1]], pairs[[1, 2, 2]], np.tile(damping, (3, 1)))
        springs += springs.T + self._weight
        laplacian = np.diag(springs.sum(axis=1) * (1 + 1e-9) + self._pull) - springs
        hessian[:size, :size] += laplacian
        hessian[size:, size:] += laplacian
        step = np.linalg.solve(hessian, np.concatenate([force.real, force.imag]))
        return np.asarray(step[:size] + 1j * step[size:], dtype=complex)


def _scatter(size: int, rows: Indices, columns: Indices, values: Reals) -> Reals:
    """A square matrix of the values, summed where they fall in the same cell."""
    cells = np.bincount((rows * size + columns).ravel(), values.ravel(), size * size)
    return cells.reshape(size, size).astype(float, copy=False)


def _facing_pairs(rotations: Rotations) -> Indices:
    """Rows of points, starts and ends: a point can only ever hit an edge of one of its faces."""
    sides = edges(rotations)
    number = {side: index for index, side in enumerate(sides)}
    facing = np.zeros((len(rotations), len(sides)), dtype=bool)
    for walk in faces(rotations):
        around = zip(walk, walk[1:] + walk[:1], strict=True)
        facing[np.ix_(walk, [number[min(u, v), max(u, v)] for u, v in around])] = True
    ends = np.array(sides).T
    facing[ends, np.arange(len(sides))] = False
    points, facing_sides = np.nonzero(facing)
    return np.vstack([points, ends[:, facing_sides]])


def _ideal_distances(rotations: Rotations, vertices: int) -> Reals:
    """Shortest paths, with longer edges at busy points, whose neighbours need the room."""
    size = len(rotations)
    ideal = np.full((size, size), np.inf)
    np.fill_diagonal(ideal, 0)
    for u, v in edges(rotations):
        crowding = max(1, (len(rotations[u]) + len(rotations[v])) / 8) ** 0.6
        ideal[u, v] = ideal[v, u] = crowding * (1 if v < vertices else _BEND_LEG)
    for via in range(size):
        np.minimum(ideal, ideal[:, via, None] + ideal[via], out=ideal)
    return ideal
