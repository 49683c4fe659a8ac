"""Coordinates for a net whose pieces have their headings.

Spots that vertical pieces join share an x, and so form a *column*; rows are alike. Cutting each
face into rectangles orders the columns and the rows, which gives a first drawing. Then each axis in
turn is pulled together as far as the things that see each other along it allow.
"""

import math
from collections.abc import Callable, Iterator

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from replanar.drawing.geometry import Indices, Points, Reals
from replanar.drawing.tidying.linear import closest_places
from replanar.drawing.tidying.plan import Net
from replanar.drawing.tidying.rectangles import Wall, orders
from replanar.drawing.tidying.shape import EAST, NORTH, SOUTH, WEST
from replanar.events.codes import NONE, end_of_dart

LINE_MARGIN, BOX_MARGIN, LABEL_MARGIN = 7, 20, 6
CAGE_PADDING = 11
_MOST_ROUNDS = 5
_FAR = 1e15
_FAN_DEPTH = 0.3  # of its width

Sides = dict[int, dict[int, list[int]]]
"""For each ring, the spots on the side that has each clockwise heading."""


def sides_of_rings(net: Net, headings: dict[int, int]) -> Sides:
    sides: Sides = {}
    for at, heading in headings.items():
        if net.is_ring(owner := net.plane.owner(at)) and not end_of_dart(at):
            sides.setdefault(owner, {}).setdefault(heading, []).append(net.plane.spot[at])
    return sides


class Compaction:
    def __init__(self, net: Net, headings: dict[int, int], outer: int) -> None:
        self._net, self._headings, self._outer = net, headings, outer
        plane = net.plane
        self._sides = sides_of_rings(net, headings)
        self._spots = np.unique([plane.spot[at] for at in headings])
        self._reach = self._reaches()
        self._pieces, self._weights, self._rims = [], [], []
        for heading in EAST, SOUTH:
            darts = [at for at, own in headings.items() if own == heading]
            pairs = [(plane.spot[at], plane.far_spot(at)) for at in darts]
            self._pieces.append(np.array(pairs, dtype=np.intp).reshape(-1, 2).T)
            self._weights.append(np.array([self._weight(plane.owner(at)) for at in darts]))
            self._rims.append(np.array([plane.owner(at) in net.frame_of for at in darts], bool))
        size = len(plane.first)
        self._ranks = [_joined(self._pieces[1 - axis], size) for axis in (0, 1)]

    def places(self, report: Callable[[float], None]) -> Points:
        """Of every spot."""
        places = np.array([self._first_places(axis, pairs) for axis, pairs in self._orders()])
        cost = np.inf
        for done in range(_MOST_ROUNDS):
            for axis in 1, 0:
                report((2 * done + 2 - axis) / (2 * _MOST_ROUNDS + 1))
                places[axis] = self._solved(axis, *self._gaps(axis, places))
            before, cost = cost, sum(self._length(axis, places) for axis in (0, 1))
            if cost > 0.97 * before:
                break
        return np.asarray(places[0] + 1j * places[1], dtype=complex)

    def _first_places(self, axis: int, ordered: Indices) -> Reals:
        """Lines do not cross, but boxes may lie on them. The first two pulls mend that."""
        starts, ends = self._pieces[axis]
        gaps = self._reach[starts, axis] + self._reach[ends, axis + 2]
        gaps = np.concatenate([gaps, np.full(ordered.shape[1], 2 * LINE_MARGIN)])
        pairs = np.concatenate([self._pieces[axis], ordered], axis=1)
        return self._solved(axis, *self._with_rings(axis, pairs, gaps))

    def _weight(self, owner: int) -> float:
        return 1 if owner == NONE else 20 if owner in self._net.caged else 3

    def _length(self, axis: int, places: Reals) -> float:
        return float(
            (np.diff(places[axis][self._pieces[axis]], axis=0) * self._weights[axis]).sum()
        )

    def _reaches(self) -> Reals:
        """How far the room of each spot goes in each heading."""
        net = self._net
        reach = np.full((len(net.plane.first), 4), float(LINE_MARGIN))
        sized = [(box, size, BOX_MARGIN) for box, size in enumerate(net.plan.sizes)]
        sized += [(spot, net.plan.labels[e], LABEL_MARGIN) for spot, e in net.label_at.items()]
        for spot, size, margin in sized:
            reach[spot] = np.ceil([size.real / 2, size.imag / 2] * 2) + margin
        for owner, frame in net.frame_of.items():
            sides = self._sides[owner]
            top = [*sides[EAST], *(s for s in sides[SOUTH] if self._is_end_of(s, EAST, owner))]
            reach[top, NORTH] += np.ceil(net.plan.frames[frame].title.imag)
        return reach

    def _is_end_of(self, spot: int, heading: int, owner: int) -> bool:
        plane, back = self._net.plane, (heading + 2) % 4
        return any(
            plane.owner(a) == owner and self._headings[a] == back for a in plane.around(spot)
        )

    def _orders(self) -> Iterator[tuple[int, Indices]]:
        """For each axis, pairs of spots of which the second must lie farther on."""
        found: list[list[tuple[int, int]]] = [[], []]
        for face in self._net.plane.faces():
            for one, heading, other in orders(self._walls(face), is_outer=self._outer in face):
                found[heading % 2].append((one, other) if heading < WEST else (other, one))
        return enumerate(np.array(pairs, dtype=np.intp).reshape(-1, 2).T for pairs in found)

    def _walls(self, face: list[int]) -> list[Wall]:
        """The end of a dead end is one too."""
        plane, walls, length = self._net.plane, [], 0.0
        for at in face:
            heading, end = self._headings[at], plane.far_spot(at)
            length += self._reach[plane.spot[at], heading] + self._reach[end, (heading + 2) % 4]
            if turn := (self._headings[plane.onward(at)] - heading) % 4:
                walls.append(Wall(end, heading, length, turn == 3))
                length = 0
            if turn == 2:
                across = (heading + 1) % 4
                walls.append(Wall(end, across, 2 * self._reach[end, across], ends_narrow=False))
        walls[0].length += length
        return walls

    def _gaps(self, axis: int, places: Reals) -> tuple[Indices, Reals]:
        """The pairs that see each other along an axis, and how far apart they must be."""
        reach, across = self._reach, places[1 - axis]
        ahead, behind, high, low = (reach[:, (axis + turn) % 4] for turn in (0, 2, 1, 3))
        high, low = (low, high) if axis else (high, low)
        starts, ends = self._pieces[1 - axis]
        is_rim = self._rims[1 - axis]
        things = np.concatenate([self._spots, starts])
        lows = np.concatenate([(across - low)[self._spots], (across + high)[starts]])
        highs = np.concatenate([(across + high)[self._spots], (across - low)[ends]])
        aheads = np.concatenate([ahead[self._spots], np.full(len(starts), LINE_MARGIN)])
        behinds = np.concatenate(
            [behind[self._spots], np.where(is_rim, behind[starts], LINE_MARGIN)]
        )
        order = np.lexsort((self._ranks[axis][things], places[axis][things]))
        seen = _in_sight(order, lows, highs)
        return self._with_rings(axis, things[seen], aheads[seen[0]] + behinds[seen[1]])

    def _with_rings(self, axis: int, pairs: Indices, gaps: Reals) -> tuple[Indices, Reals]:
        least = [each for owner in self._sides for each in self._ring_gaps(owner, axis)]
        more = np.array(least, dtype=np.intp).reshape(-1, 3).T
        return np.concatenate([pairs, more[:2]], axis=1), np.concatenate([gaps, more[2]])

    def _ring_gaps(self, owner: int, axis: int) -> Iterator[tuple[int, int, int]]:
        """A frame has room for its title. A cage has its edges in the middle of each side."""
        net, sides = self._net, self._sides[owner]
        near, far = sides[EAST if axis else NORTH], sides[WEST if axis else SOUTH]
        if owner in net.frame_of:
            title = net.plan.frames[net.frame_of[owner]].title
            yield near[0], far[0], 0 if axis else math.ceil(title.real)
            return
        size = net.plan.sizes[net.caged[owner]]
        own, other = (size.imag, size.real) if axis else (size.real, size.imag)
        half = math.ceil(own / 2) + CAGE_PADDING
        for heading in axis, axis + 2:
            exits = self._exits(sides[heading])
            inset = half - LINE_MARGIN * (len(exits) - 1)
            for spot in exits:
                yield from ((near[0], spot, inset), (spot, far[0], inset))
        crowds = (2 * LINE_MARGIN * len(self._exits(side)) - other for side in (near, far))
        yield near[0], far[0], 2 * half + round(_FAN_DEPTH * sum(max(0, each) for each in crowds))

    def _exits(self, side: list[int]) -> list[int]:
        return [spot for spot in side if len(self._net.plane.around(spot)) == 3]

    def _solved(self, axis: int, pairs: Indices, gaps: Reals) -> Reals:
        ranks = self._ranks[axis]
        size = int(ranks.max()) + 3  # the last two are the borders of the drawing
        inner = np.unique(ranks[self._spots])
        is_first = np.isin(inner, ranks[pairs[1]], invert=True)
        is_last = np.isin(inner, ranks[pairs[0]], invert=True)
        borders = [
            np.stack([np.full(is_first.sum(), size - 2), inner[is_first]]),
            np.stack([inner[is_last], np.full(is_last.sum(), size - 1)]),
        ]
        pairs = np.concatenate([ranks[pairs], *borders], axis=1)
        gaps = np.concatenate([gaps, np.zeros(pairs.shape[1] - len(gaps))])
        order = np.argsort(-gaps, kind="stable")
        kept = order[np.unique((pairs[0] * size + pairs[1])[order], return_index=True)[1]]
        pairs, gaps = pairs[:, kept], gaps[kept]

        starts, ends = ranks[self._pieces[axis]]
        weights = self._weights[axis]
        pulls = (np.bincount(ends, weights, size) - np.bincount(starts, weights, size)).astype(
            float
        )
        pulls[-2:] = np.array([-1, 1]) * np.ceil(len(self._spots) ** 0.5)
        places = closest_places(pairs, gaps, pulls)
        return np.asarray(_centred(places, pairs, gaps, pulls == 0)[ranks])


def _joined(pieces: Indices, size: int) -> Indices:
    graph = coo_array((np.ones(pieces.shape[1]), tuple(pieces)), shape=(size, size))
    return np.asarray(connected_components(graph, directed=False)[1], dtype=np.intp)


def _in_sight(order: Indices, lows: Reals, highs: Reals) -> Indices:
    """The pairs of these intervals, taken in this order, with a line of sight between them."""
    cuts = np.unique(np.concatenate([lows, highs]))
    firsts, lasts = (np.searchsorted(cuts, each).tolist() for each in (lows, highs))
    skyline = [NONE] * len(cuts)
    pairs: list[tuple[int, int]] = []
    for thing in order.tolist():
        first, last = firsts[thing], lasts[thing]
        if first < last:
            pairs += [(seen, thing) for seen in set(skyline[first:last]) if seen != NONE]
            skyline[first:last] = [thing] * (last - first)
    return np.array(pairs, dtype=np.intp).reshape(-1, 2).T


def _centred(places: Reals, pairs: Indices, gaps: Reals, is_free: NDArray[np.bool_]) -> Reals:
    """Moves what nothing pulls towards the middle of its room."""
    for _ in range(12):
        slack = places[pairs[1]] - places[pairs[0]] - gaps
        room = np.full((2, len(places)), _FAR)
        np.minimum.at(room[0], pairs[0], slack)
        np.minimum.at(room[1], pairs[1], slack)
        is_held = is_free & (room < _FAR).all(axis=0)
        places = places + np.where(is_held, np.trunc((room[0] - room[1]) / 2.5), 0)
    return places
