"""The energy that keeps points and boxes off edges and off each other, with its derivatives."""

from functools import cached_property
from typing import Self

import numpy as np
from attrs import frozen

from replanar.drawing import matrices
from replanar.drawing.geometry import Indices, Points, Reals, foot

# A linear model cannot foresee that a gap closes when its edge turns while its point slides.
_SLIP = 0.6  # so these two motions are damped
_STRETCH = 0.5  # and so is this share of the edge's stretching
_EDGE_MOTIONS = np.array([[0, 1j, -1j], [0, _STRETCH, -_STRETCH]])[:, :, None]


@frozen(slots=False)
class Gaps:
    """Each costs `firmness * (wanted / width - 1) ** 2` while it is narrower than wanted."""

    pairs: Indices
    """Rows of points, starts and ends. A start may be its own end."""
    along: Reals
    """Where on the segment the gap begins, from 0 to 1."""
    away: Points
    """The way across it."""
    wanted: Reals
    firmness: Reals

    @classmethod
    def of_points(cls, places: Points, pairs: Indices, wanted: Reals, horizon: Reals) -> Self:
        """Those that are narrower than their point's horizon."""
        along, away = foot(*places[pairs])
        near = np.flatnonzero(np.abs(away) < horizon[pairs[0]])
        pairs = pairs[:, near]
        return cls(pairs, along[near], away[near], wanted[pairs[0]], np.ones(len(near)))

    def shares(self) -> Reals:
        """How much of what it wants each has."""
        return np.abs(self.away) / self.wanted

    @cached_property
    def energy(self) -> float:
        return float(self.firmness @ (1 / self.shares() - 1) ** 2)

    def derivatives(self, places: Points) -> tuple[Points, matrices.Matrix]:
        """The force on each point, and a convex model of the curvature, in x0, y0, x1, y1, ..."""
        width = np.abs(self.away)
        squeeze, normal = self.wanted / width, self.away / width
        push = 2 * self.firmness * (squeeze - 1) * squeeze / width
        stiffness = 2 * self.firmness * (3 * squeeze - 2) * squeeze / width**2
        widening = np.array([normal, (self.along - 1) * normal, -self.along * normal])
        force = np.zeros_like(places)
        np.add.at(force, self.pairs.ravel(), (widening * push).ravel())

        side = places[self.pairs[2]] - places[self.pairs[1]]
        length = np.where(side == 0, np.inf, np.abs(side))
        damping = np.sqrt(_SLIP * push / length)
        across_and_along = widening * np.array([np.sqrt(stiffness), 1j * damping])[:, None]
        motions = np.concatenate([across_and_along, _EDGE_MOTIONS * (side * damping / length)])
        unknowns = np.concatenate([2 * self.pairs, 2 * self.pairs + 1])
        factors = np.concatenate([motions.real, motions.imag], axis=1)
        return force, matrices.squares(unknowns, factors, 2 * len(places))
