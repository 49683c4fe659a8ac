"""Where the vertices and edges of a document go."""

import math
from collections.abc import Iterable, Mapping

import numpy as np
from attrs import frozen
from threadpoolctl import ThreadpoolController

from replanar import Editor, Id
from replanar.drawing import arrangement, curves
from replanar.drawing.bends import Bent, bent_components
from replanar.drawing.completion import completed
from replanar.drawing.geometry import Points, crosses
from replanar.drawing.placement import place
from replanar.drawing.plane import edges
from replanar.drawing.routes import Polyline
from replanar.drawing.sketch import Point, Sketch

SPACING = 80.0

# On matrices this small, BLAS threads gain little, and on a busy machine they lose tenfold.
_THREAD_POOLS = ThreadpoolController()


@frozen
class Layout:
    """A drawing's geometry, in pixels, with y pointing down."""

    positions: Mapping[Id, Point]
    """The centre of each vertex."""
    routes: Mapping[Id, tuple[Point, ...]]
    """A polyline for each edge, from its source's centre to its target's."""
    crossing: frozenset[Id] = frozenset()
    """The edges outside the planar subgraph that was drawn."""

    def crossed_by(self, edge: Id) -> list[Id]:
        """The other edges whose routes cross this edge's."""
        a, b = _segments(self.routes[edge])[:, :, None]
        others = (other for other in self.routes if other != edge)
        return [other for other in others if crosses(a, b, *_segments(self.routes[other])).any()]


def layout(
    doc: Editor,
    *,
    near: Mapping[Id, Point] | None = None,
    hold: bool = True,
    spacing: float = SPACING,
) -> Layout:
    """A drawing in which edges leave each vertex in the order of `doc.embedding.rotation`.

    No edges cross, except those outside a maximal planar subgraph: `crossing_edges()`, less any
    for which deletions have made room. Vertices stay as close to their positions in `near` as
    the embedding allows. With `hold=False`, those only say where the drawing goes and which way
    up. `spacing` is the length of an uncrowded edge.

    >>> doc = Editor()
    >>> _ = doc.add_edges([("a", "b")])
    >>> round(math.dist(*layout(doc, spacing=50).positions.values()))
    50
    """
    return lay_out(completed(Sketch.of(doc)), near or {}, spacing, hold)


def lay_out(sketch: Sketch, near: Mapping[Id, Point], spacing: float, hold: bool = True) -> Layout:
    if not 0 < spacing < math.inf:
        raise ValueError(f"spacing must be a positive number, not {spacing!r}")
    wishes = {}
    for vertex, (x, y) in near.items():
        if not (math.isfinite(x) and math.isfinite(y)):
            raise ValueError(f"the position of {vertex!r} in near is not finite: {(x, y)!r}")
        wishes[vertex] = complex(x, y) / spacing

    positions: dict[Id, complex] = {}
    lines = {}
    with _THREAD_POOLS.limit(limits=1, user_api="blas"):
        arranged = _arranged(list(bent_components(sketch)), wishes, hold)
    for component, places in arranged:
        positions.update(zip(component.vertices, places.tolist(), strict=False))
        for edge, chain in component.chains.items():
            lines[edge] = curves.rounded(chain, places)
    obstacles = np.array(list(positions.values()))
    for (u, v), bundle in sketch.bundles(sketch.crossing()).items():
        arcs = curves.dodging_arcs(positions[u], positions[v], len(bundle), obstacles)
        for edge, line in zip(bundle, arcs, strict=True):
            lines[edge] = line if sketch.ends[edge][0] == u else line[::-1]
    return finished(sketch, positions, lines, spacing)


def require_complete(layout: Layout, vertices: Iterable[Id], edges: Iterable[Id]) -> None:
    for kind, ids, known in ("vertex", vertices, layout.positions), ("edge", edges, layout.routes):
        for id in ids:
            if id not in known:
                raise ValueError(f"the layout lacks the {kind} {id!r}; lay the document out again")


def _segments(route: tuple[Point, ...]) -> Points:
    points = [complex(*point) for point in route]
    return np.array([points[:-1], points[1:]])


def _arranged(
    components: list[Bent], wishes: dict[Id, complex], hold: bool
) -> list[tuple[Bent, Points]]:
    """Places the components that have wishes near them, and packs the others alongside."""
    anchored: list[tuple[Bent, Points]] = []
    free: list[tuple[Bent, Points]] = []
    for component in components:
        wished = np.full(len(component.rotations), np.nan, dtype=complex)
        wished[: len(component.vertices)] = [wishes.get(v, np.nan) for v in component.vertices]
        places = place(component, wished, hold)
        (free if np.isnan(wished).all() else anchored).append((component, places))
    kept = arrangement.separate(
        [
            (places, np.array(edges(component.rotations) or [(0, 0)]).T)
            for component, places in anchored
        ]
    )
    packed = arrangement.shelve([places for _, places in free])
    if kept and packed:
        together = np.concatenate(packed)
        shift = arrangement.beside(together, np.concatenate(kept))[0] - together[0]
        packed = [places + shift for places in packed]
    return list(zip((component for component, _ in anchored + free), kept + packed, strict=True))


def finished(
    sketch: Sketch, positions: dict[Id, complex], lines: dict[Id, Polyline], scale: float
) -> Layout:
    def pixels(point: complex) -> Point:
        return point.real * scale, point.imag * scale

    return Layout(
        {vertex: pixels(positions[vertex]) for vertex in sketch.rotations},
        {edge: tuple(map(pixels, lines[edge])) for edge in sketch.ends},
        frozenset(sketch.crossing()),
    )
