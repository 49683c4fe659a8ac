"""The curved edges of a layout, which keep clear of its vertices."""

from collections.abc import Mapping

import numpy as np
import shapely

from replanar import Id
from replanar.drawing.boxes import corners
from replanar.drawing.geometry import Points, Reals, coordinates, cross
from replanar.drawing.routes import Polyline, arc, parabola

_BULGES = np.array([0.06, -0.06, 0.11, -0.11, 0.18, -0.18, 0.28, -0.28, 0.4, -0.4, 0.55, -0.55])
_CLEARANCE = 0.35


def rounded(chains: Mapping[Id, list[int]], places: Points, halves: Points) -> dict[Id, Polyline]:
    """Rounds each bend inside a triangle that holds no other point, and no corner of a box."""
    routes: dict[Id, Polyline] = {edge: places[chain].tolist() for edge, chain in chains.items()}
    bent = {edge: chain for edge, chain in chains.items() if len(chain) > 2}
    if not bent:
        return routes
    sized = np.flatnonzero(halves)
    obstacles = np.concatenate([places, *corners(places[sized], halves[sized])])
    owners = np.concatenate([np.arange(len(places)), np.tile(sized, 4)])
    tree = shapely.STRtree(shapely.points(coordinates(obstacles)))
    for edge, chain in bent.items():
        nearby = tree.query(shapely.linestrings(coordinates(places[chain])))
        route, curve = routes[edge], []
        for at in range(1, len(chain) - 1):
            others = obstacles[nearby[(owners[nearby, None] != chain[at - 1 : at + 2]).all(axis=1)]]
            corner = route[at]
            back, ahead = route[at - 1] - corner, route[at + 1] - corner
            cut = min(0.9 * _room(others - corner, back, ahead), 0.95 if len(chain) == 3 else 0.49)
            curve += parabola(corner + cut * back, corner, corner + cut * ahead).tolist()
        route[1:-1] = curve
    return routes


def _room(others: Points, back: complex, ahead: complex) -> float:
    """The largest share of two legs from the origin whose triangle holds none of the others."""
    one, other = np.array([back]), np.array([ahead])
    with np.errstate(all="ignore"):
        shares = np.stack([cross(others, other), cross(one, others)]) / cross(one, other)
    return float(shares[:, (shares >= 0).all(axis=0)].sum(axis=0).min(initial=np.inf))


def dodging_arcs(
    start: complex, end: complex, count: int, vertices: Points, radii: Reals
) -> list[Polyline]:
    """That many different arcs, as flat as they can be while they keep clear of the vertices."""
    length = abs(end - start)
    seen = (vertices - start) / (end - start)  # the chord runs from 0 to 1
    between = (np.abs(seen.real - 0.5) < 0.5 - 1e-9) & (np.abs(seen.imag) < 1 + radii / length)
    x, y = seen[between].real, seen[between].imag
    heights, slopes = np.outer(_BULGES, 4 * x * (1 - x)), np.outer(_BULGES, 4 - 8 * x)
    gaps = np.abs(y - heights) * length / np.sqrt(1 + slopes**2) - radii[between]
    badness = np.maximum(_CLEARANCE - gaps, 0).sum(axis=1) + np.abs(_BULGES) * length / 12
    best = _BULGES[np.argsort(badness, kind="stable")].tolist()
    return [
        arc(start, end, best[rank % len(best)] * length * (1 + rank // len(best) / 17))
        for rank in range(count)
    ]
