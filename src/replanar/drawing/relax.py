"""Spreads a crossing-free drawing out, without ever letting a point pass through an edge.

The energy is stress, plus a barrier between each point and the edges of its faces. Each Newton
step stops short of the first contact (Li et al., Incremental potential contact, SIGGRAPH 2020),
so every iterate has the embedding of the first. Lengths are in units of an ordinary edge.
"""

from collections.abc import Callable, Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np

from replanar.drawing import matrices
from replanar.drawing.barrier import Gaps
from replanar.drawing.boxes import Boxes
from replanar.drawing.facing import Facing
from replanar.drawing.geometry import Indices, Points, Reals, contact_times, distance
from replanar.drawing.plane import Rotations, edges
from replanar.drawing.stress import stress_of

_REACH = 0.8  # the barrier is zero beyond this gap
_BEND_REACH = 0.4  # a bend needs less room than a vertex
_BEND_LEG = 0.6
_TAUT, _SLACK = 2, 0.65  # times the length that an edge wants; times the length that it has
_CRAMPED = 0.05  # a share of the reach
_MOST_OVERSIZE = 6  # of a first drawing, since shrinking takes many steps
_OVERSHOOT = 1.8  # majorization overrates the curvature of stress
_EASING_STEPS = 33
_USUAL_STEPS = 40  # of half the work; how many it takes is not known beforehand
_PATIENCE = 5
_HORIZON_STEPS = 5  # for which a horizon is kept


class Pace(NamedTuple):
    tolerance: float  # it stops when a few steps together gain less than this share
    most_steps: int
    report: Callable[[float], None] = lambda share: None


CAREFUL = Pace(2e-3, 100)


class Relaxation:
    """The energy of one connected plane graph, in which the points from `vertices` on are bends."""

    def __init__(self, rotations: Rotations, vertices: int, halves: Points, pace: Pace) -> None:
        self._pace, self._steps = pace, 0
        size = len(rotations)
        self.sides = np.array(edges(rotations)).T
        self._facing = Facing(rotations)
        self._reach = np.where(np.arange(size) < vertices, _REACH, _BEND_REACH)
        self._lengths = _lengths(self.sides, vertices, halves)
        self._boxes: Boxes | None = None
        self.anchor(np.zeros(size, dtype=complex), np.zeros(size))

    def anchor(self, anchors: Points, pull: Reals) -> None:
        """Ties each point to its anchor by a spring, and lets the stress agree with the anchors."""
        self._anchors, self._pull = anchors, pull
        self._stress = stress_of(self.sides, self._lengths, np.where(pull > 0, anchors, np.nan))
        # The little extra keeps a drawing that nothing holds from being free to slide.
        self._bowl = self._stress.curvature(pull + 1e-7)

    def slacken(self, places: Points) -> None:
        """Lets the edges that a crowd has stretched be long, so that they stop squeezing it."""
        stretched = np.abs(places[self.sides[0]] - places[self.sides[1]])
        self._lengths = np.where(
            stretched > _TAUT * self._lengths, _SLACK * stretched, self._lengths
        )
        self.anchor(self._anchors, self._pull)

    def mind(self, boxes: Boxes) -> None:
        """From now on the drawing must not be turned, since boxes do not turn with it."""
        self._boxes = boxes

    def room(self, places: Points) -> Reals:
        """Each point's gap to the nearest edge, as a share of the gap that it wants."""
        pairs = self._facing.near(places, places, np.zeros_like(places), self._reach)
        shares = np.ones(len(places))
        np.minimum.at(shares, pairs[0], distance(*places[pairs]) / self._reach[pairs[0]])
        return shares

    def box_shares(self, places: Points, boxes: Boxes) -> Reals:
        """For each gap that lacks its margin, what the drawing must be divided by to give that."""
        pairs = self._facing.near(places, places, boxes.reach(), np.zeros(len(places)))
        return boxes.gaps(places, pairs).shares()

    def prepare(self, places: Points, least_room: float = 0) -> Points:
        """Scales a first drawing, and opens any gaps so narrow that they would drown the rest.

        Most points of a cramped one get `least_room`, if that does not take too much.
        """
        scale = self._stress.best_scale(places)
        room = self.room(places * scale)
        if room.min() > _CRAMPED:
            return places * scale
        # Enlarged until most gaps are wide enough, only the few others have a barrier.
        roomy = places * scale / np.quantile(room, 0.3)
        steps = islice(self._descent(roomy, lambda at: (0, np.zeros_like(at))), _EASING_STEPS)
        for eased, energy in steps:
            places = eased
            if energy < len(places) / 10:
                break
        # In a small drawing every gap resists. In a large one, steps end at gaps that did not.
        scale = self._stress.best_scale(places)
        return places * float(np.clip(least_room, scale, _MOST_OVERSIZE * scale))

    def settle(self, places: Points) -> Points:
        """Moves downhill until there is little more to gain."""
        energies = []
        for moved, energy in islice(self._descent(places, self._springs), self._pace.most_steps):
            places = moved
            energies.append(energy)
            if len(energies) > _PATIENCE:
                gain = energies[-1 - _PATIENCE] - energy
                if gain < self._pace.tolerance * (energy + 1e-3):
                    break
        return places

    def _springs(self, places: Points) -> tuple[float, Points]:
        stress, force = self._stress.at(places)
        pulls = self._pull * (self._anchors - places)
        return stress + float(np.vdot(pulls, self._anchors - places).real) / 2, force + pulls

    def _descent(
        self, places: Points, springs: Callable[[Points], tuple[float, Points]]
    ) -> Iterator[tuple[Points, float]]:
        """Each iterate with its energy, until a step fails."""
        while True:
            horizon = self._facing.horizon(places, self._reach)
            gaps = self._gaps(places, self._near(places, places, horizon), horizon)
            for _ in range(_HORIZON_STEPS):
                self._steps += 1
                self._pace.report(1 - 0.5 ** (self._steps / _USUAL_STEPS))
                energy, pulls = springs(places)
                yield places, energy + sum(kind.energy for kind in gaps)
                if (step := self._step(places, pulls, gaps, horizon)) is None:
                    return
                places, gaps = step

    def _step(
        self, places: Points, pulls: Points, gaps: list[Gaps], horizon: Reals
    ) -> tuple[Points, list[Gaps]] | None:
        forces, curvatures = zip(*(kind.derivatives(places) for kind in gaps), strict=True)
        step = _OVERSHOOT * matrices.solve(
            sum(curvatures, self._bowl), sum(forces, pulls).view(float)
        )
        moves = step.view(complex)

        pairs = self._near(places, places + moves, horizon)
        at, by = places[pairs], moves[pairs]
        closing = np.abs(by[1:] - by[0]).max(axis=0)
        in_play = np.flatnonzero(distance(*at) - closing < horizon[pairs[0]])
        stride = min(1, 0.8 * contact_times(at[:, in_play], by[:, in_play]).min(initial=np.inf))
        pairs = pairs if self._boxes else pairs[:, in_play]

        # The change in the springs' energy is at most a parabola with this slope and bend.
        slope, bend = pulls.view(float) @ step, step @ (self._bowl @ step)
        barrier = self._barrier(gaps, horizon)
        for halvings in range(12):
            share = stride / 2**halvings
            trial = places + moves * share
            gaps = self._gaps(trial, pairs, horizon)
            if self._barrier(gaps, horizon) + share * (share * bend / 2 - slope) < barrier:
                return trial, gaps
        return None

    def _near(self, before: Points, after: Points, horizon: Reals) -> Indices:
        halves = self._boxes.reach() if self._boxes else np.zeros_like(before)
        return self._facing.near(before, after, halves, horizon)

    def _gaps(self, places: Points, pairs: Indices, horizon: Reals) -> list[Gaps]:
        of_points = Gaps.of_points(places, pairs, self._reach, horizon)
        return [of_points, self._boxes.gaps(places, pairs)] if self._boxes else [of_points]

    def _barrier(self, gaps: list[Gaps], horizon: Reals) -> float:
        """A gap that comes within the horizon starts at no cost."""
        energy = sum(kind.energy for kind in gaps)
        if horizon is self._reach:
            return energy
        return energy - float(((gaps[0].wanted / horizon[gaps[0].pairs[0]] - 1) ** 2).sum())


def _lengths(sides: Indices, vertices: int, halves: Points) -> Reals:
    """Edges are longer between boxes, and at busy points, whose neighbours need the room."""
    crowding = np.maximum(1, np.bincount(sides.ravel())[sides].sum(axis=0) / 8) ** 0.6
    covered = (halves.real + halves.imag)[sides].sum(axis=0) / 2
    return np.asarray(crowding * (np.where(sides[1] < vertices, 1, _BEND_LEG) + covered))
