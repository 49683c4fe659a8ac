"""Draws a large net with straight lines, by relaxing it. Right angles would take far more room."""

from collections.abc import Callable

import numpy as np
import shapely

from replanar.drawing.geometry import Indices, Points, coordinates, cross, crosses
from replanar.drawing.picture.grid import Bounds
from replanar.drawing.picture.obstacles import stretches
from replanar.drawing.placement import place_tightly
from replanar.drawing.relax import Pace
from replanar.drawing.routes import without_idle_points
from replanar.drawing.tidying.plan import Drawn, Net
from replanar.events.codes import opposite_dart

_SPACING = 80.0
_TOLERANCE = 0.02
_FEWEST_STEPS, _MOST_STEPS, _SPOTS_PER_STEP = 24, 36, 120  # in each phase of the relaxation
_CLEARANCE = 4.0
_ENLARGEMENTS = [1.09**step for step in range(20)]
_STRAIGHTENINGS = 8


def drawn(net: Net, report: Callable[[float], None]) -> Drawn | None:
    """None if it leaves some box without room. The net has no frames, and gets more spots."""
    plane, plan = net.plane, net.plan
    _make_simple(net)
    size, boxes = len(plane.first), len(plan.sizes)
    halves = np.zeros(size, dtype=np.complex128)
    halves[:boxes] = np.array(plan.sizes) / 2
    halves[list(net.label_at)] = [plan.labels[edge] / 2 for edge in net.label_at.values()]
    rotations = [list(map(plane.far_spot, plane.around(spot))) for spot in range(size)]
    steps = min(max(_FEWEST_STEPS, size // _SPOTS_PER_STEP), _MOST_STEPS)
    scaled, pace = (halves / _SPACING).astype(complex), Pace(_TOLERANCE, steps, report)
    relaxed = _SPACING * place_tightly(rotations, boxes, scaled, pace)

    pieces = np.array([(u, v) for u, ring in enumerate(rotations) for v in ring if u < v]).T
    for enlargement in _ENLARGEMENTS:
        room = _Room(np.round(relaxed * enlargement), halves, pieces)
        if room.is_clear():
            break
    else:
        return None
    crossings = [(spot, *ring) for spot, ring in enumerate(rotations) if spot >= boxes]
    room.straighten(np.array([row for row in crossings if len(row) == 5], np.intp).reshape(-1, 5))
    places: list[complex] = room.places.tolist()
    walks = net.walks({box: box for box in range(boxes)})
    chains = ([plane.spot[walk[0]], *map(plane.far_spot, walk)] for walk in walks)
    lines = [without_idle_points([places[spot] for spot in chain]) for chain in chains]
    labels = [Bounds.around([places[s] - halves[s], places[s] + halves[s]]) for s in net.label_at]
    return Drawn(places[:boxes], lines, labels, [])


def _make_simple(net: Net) -> None:
    """Gives a bend to each piece that is parallel to another."""
    plane, seen = net.plane, set[frozenset[int]]()
    for at in plane.darts():
        if at < opposite_dart(at):
            pair = frozenset((plane.spot[at], plane.far_spot(at)))
            if pair in seen:
                plane.subdivide(at)
            seen.add(pair)


class _Room:
    """Spots at their places, some with a box, and straight pieces between them."""

    def __init__(self, places: Points, halves: Points, pieces: Indices) -> None:
        self.places, self._pieces = places, pieces
        self._boxed = np.flatnonzero(halves)
        reach = halves[self._boxed] + _CLEARANCE * (1 + 1j)
        low, high = (coordinates(places[self._boxed] + sign * reach).T for sign in (-1, 1))
        self._boxes = shapely.STRtree(shapely.box(*low, *high))

    def is_clear(self) -> bool:
        starts, ends = self.places[self._pieces]
        if self._boxes.query(self._boxes.geometries).shape[1] > len(self._boxed):
            return False
        is_blocked = self._hits(starts, ends, self._pieces)
        return not is_blocked.any() and not _crossing_pairs(starts, ends, starts, ends).size

    def straighten(self, crossings: Indices) -> None:
        """Moves crossings to where their lines need not bend. Each row: one, and its neighbours."""
        rng = np.random.default_rng(0)
        for _ in range(_STRAIGHTENINGS if len(crossings) else 0):
            luck = np.zeros(len(self.places))
            luck[crossings[:, 0]] = rng.random(len(crossings))
            rows = crossings[luck[crossings].argmax(axis=1) == 0]  # no two of them are neighbours
            rows = rows[crosses(*self.places[rows[:, [1, 3, 2, 4]].T])]
            a, b, c, d = self.places[rows[:, 1:].T]
            goals = a + (c - a) * cross(b - a, d - b) / cross(c - a, d - b)

            spots = np.stack([np.repeat(rows[:, 0], 4), rows[:, 1:].ravel()])
            starts, ends = np.repeat(goals, 4), self.places[spots[1]]
            is_blocked = self._hits(starts, ends, spots) | (np.abs(ends - starts) < 3 * _CLEARANCE)
            new, old = _crossing_pairs(starts, ends, *self.places[self._pieces])
            is_blocked[new[(self._pieces[:, old] != spots[0, new]).all(axis=0)]] = True
            is_blocked[_crossing_pairs(starts, ends, starts, ends)[0]] = True
            is_blocked[self._boxes.query(shapely.points(coordinates(starts)))[0]] = True
            is_free = ~is_blocked.reshape(-1, 4).any(axis=1)
            self.places[rows[is_free, 0]] = goals[is_free]

    def _hits(self, starts: Points, ends: Points, spots: Indices) -> np.ndarray:
        """Whether each stretch between those spots meets the box of another."""
        stretch, box = self._boxes.query(stretches(starts, ends), predicate="intersects")
        is_foreign = (spots[:, stretch] != self._boxed[box]).all(axis=0)
        return np.isin(np.arange(len(starts)), stretch[is_foreign])


def _crossing_pairs(a: Points, b: Points, c: Points, d: Points) -> Indices:
    one, other = pairs = shapely.STRtree(stretches(c, d)).query(stretches(a, b))
    return np.asarray(pairs[:, crosses(a[one], b[one], c[other], d[other])])
