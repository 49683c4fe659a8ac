"""The curved edges of a layout, which keep clear of its vertices."""

import numpy as np

from replanar.drawing.geometry import Points, cross, distance
from replanar.drawing.routes import Polyline, arc, parabola

_BULGES = (0.06, -0.06, 0.11, -0.11, 0.18, -0.18, 0.28, -0.28, 0.4, -0.4, 0.55, -0.55)


def rounded(chain: list[int], places: Points) -> Polyline:
    """Rounds each bend inside a triangle that holds no other point, and so meets no other edge."""
    route = [complex(places[chain[0]])]
    for before, bend, after in zip(chain, chain[1:], chain[2:], strict=False):
        corner = places[bend]
        back, ahead = places[before] - corner, places[after] - corner
        others = np.delete(places, [before, bend, after]) - corner
        with np.errstate(all="ignore"):
            shares = np.stack([cross(others, ahead), cross(back, others)]) / cross(back, ahead)
        room = shares.sum(axis=0)[(shares >= 0).all(axis=0)].min(initial=np.inf)
        cut = min(0.9 * room, 0.95 if len(chain) == 3 else 0.49)
        route += parabola(corner + cut * back, corner, corner + cut * ahead).tolist()
    return [*route, complex(places[chain[-1]])]


def dodging_arcs(start: complex, end: complex, count: int, vertices: Points) -> list[Polyline]:
    """That many different arcs, as flat as they can be while they keep clear of the vertices."""
    length = abs(end - start)
    nearby = vertices[np.abs(vertices - (start + end) / 2) < length]
    nearby = nearby[(nearby != start) & (nearby != end), None]

    def badness(bulge: float) -> float:
        line = np.array(arc(start, end, bulge * length))
        gaps = distance(nearby, line[:-1], line[1:]).min(axis=1)
        return float(np.maximum(0.35 - gaps, 0).sum() + abs(bulge) * length / 12)

    best = sorted(_BULGES, key=badness)
    return [
        arc(start, end, best[rank % len(best)] * length * (1 + rank // len(best) / 17))
        for rank in range(count)
    ]
