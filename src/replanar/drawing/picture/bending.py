"""Makes a good line of a way that a search has found."""

import math
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from replanar.drawing.geometry import Points, Reals, cross
from replanar.drawing.routes import Polyline, without_idle_points

BEND_COST = 40.0
_SLANT_COST = 300.0
_LOOK_AHEAD = 24


class Terrain(Protocol):
    def costs(self, starts: Points, ends: Points) -> Reals: ...

    def knows(self, points: Points) -> NDArray[np.bool_]: ...


def shortcut(terrain: Terrain, way: Points) -> Points:
    """The best line that bends at some of the way's points."""
    early, late = np.triu_indices(len(way), 1)
    is_tried = (late - early <= _LOOK_AHEAD) | (early == 0) | (late == len(way) - 1)
    early, late = early[is_tried], late[is_tried]
    costs = terrain.costs(way[early], way[late]) + BEND_COST
    return way[[0, *late[_cheapest_chain(early.tolist(), late.tolist(), costs)]]]


def with_fewer_bends(terrain: Terrain, line: Points) -> Polyline:
    """Puts one bend for two, where the stretches before and after them meet."""
    while len(line) > 3:
        a, b, c, d = line[:-3], line[1:-2], line[2:-1], line[3:]
        with np.errstate(all="ignore"):
            share = cross(d - a, c - d) / cross(b - a, c - d)
        tips = np.round(a + np.where((share > 0) & (share < 4), share, 1) * (b - a))
        tips = np.where(terrain.knows(tips), tips, b)
        old = terrain.costs(line[:-1], line[1:])
        new = terrain.costs(np.concatenate([a, tips]), np.concatenate([tips, d]))
        gains = BEND_COST + old[:-2] + old[1:-1] + old[2:] - new.reshape(2, -1).sum(axis=0)
        at = int(np.argmax(gains))
        if gains[at] <= 0:
            break
        line = np.concatenate([line[: at + 1], tips[at : at + 1], line[at + 3 :]])
    return list(line.tolist())


def squared(terrain: Terrain, way: Points) -> Polyline:
    """Goes from one of the way's points to a later one by an L or a Z, or else at a slant."""
    early, late = np.triu_indices(len(way), 1)
    early, late = early[late - early <= 3], late[late - early <= 3]
    a, d = way[early], way[late]
    turns: list[tuple[np.ndarray, np.ndarray]] = [(a, d)]
    for middle in a, d, *(np.round(a + share * (d - a)) for share in (0.5, 0.25, 0.75)):
        turns.append((middle.real + 1j * a.imag, middle.real + 1j * d.imag))
        turns.append((a.real + 1j * middle.imag, d.real + 1j * middle.imag))
    options = np.array([(a, b, c, d) for b, c in turns])  # by option, point and pair
    starts, ends = options[:, :-1], options[:, 1:]
    is_step = np.abs(ends - starts) > 1e-6
    costs = np.zeros(starts.shape)
    costs[is_step] = terrain.costs(starts[is_step], ends[is_step]) + BEND_COST
    totals = np.where(terrain.knows(options[:, 1:3]).all(axis=1), costs.sum(axis=1), math.inf)
    totals[0] = costs[0].sum(axis=0) + _SLANT_COST
    chain = _cheapest_chain(early.tolist(), late.tolist(), totals.min(axis=0))
    points = options[totals.argmin(axis=0)[chain], :, chain]
    return without_idle_points(points.ravel().tolist())


def _cheapest_chain(early: list[int], late: list[int], costs: Reals) -> list[int]:
    """The hops that lead from point 0 to the last. They are given in the order of `early`."""
    best = {0: (0.0, -1)}
    for hop, cost in enumerate(costs.tolist()):
        offer = best[early[hop]][0] + cost, hop
        best[late[hop]] = min(best.get(late[hop], offer), offer)
    chain = [best[max(late)][1]]
    while early[chain[-1]]:
        chain.append(best[early[chain[-1]]][1])
    return chain[::-1]
