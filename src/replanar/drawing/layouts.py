"""Where the vertices and edges of a document go."""

import math
from collections.abc import Iterable, Mapping
from itertools import pairwise

import numpy as np
from attrs import evolve, frozen
from threadpoolctl import ThreadpoolController

from replanar import Editor, Id
from replanar.drawing import curves
from replanar.drawing.arrangement import Shape, arranged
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
        a, b = _segments([self.routes[edge]])[:, :, None]
        others = {other: route for other, route in self.routes.items() if other != edge}
        owners = [other for other, route in others.items() for _ in route[1:]]
        met = crosses(a, b, *_segments(others.values())).any(axis=0)
        return list(dict.fromkeys(owners[index] for index in np.flatnonzero(met)))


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

    A vertex with `width` and `height` gets room for its box, unless it is another's `parent`.

    >>> doc = Editor()
    >>> _ = doc.add_edges([("a", "b")])
    >>> round(math.dist(*layout(doc, spacing=50).positions.values()))
    50
    """
    sketch = completed(Sketch.of(doc), doc)
    groups = set(sketch.parents.values())
    sizes = {vertex: size for vertex, size in sketch.sizes.items() if vertex not in groups}
    return lay_out(evolve(sketch, sizes=sizes), near or {}, spacing, hold)


def lay_out(sketch: Sketch, near: Mapping[Id, Point], spacing: float, hold: bool = True) -> Layout:
    if not 0 < spacing < math.inf:
        raise ValueError(f"spacing must be a positive number, not {spacing!r}")
    wishes = {}
    for vertex, (x, y) in near.items():
        if not (math.isfinite(x) and math.isfinite(y)):
            raise ValueError(f"the position of {vertex!r} in near is not finite: {(x, y)!r}")
        wishes[vertex] = complex(x, y) / spacing
    halves = {vertex: size / 2 / spacing for vertex, size in sketch.sizes.items()}

    components = list(bent_components(sketch))
    with _THREAD_POOLS.limit(limits=1, user_api="blas"):
        shapes = [_shape(component, halves, wishes, hold) for component in components]
    anchored = [not wishes.keys().isdisjoint(component.vertices) for component in components]
    positions: dict[Id, complex] = {}
    lines: dict[Id, Polyline] = {}
    for component, shape in zip(components, arranged(shapes, anchored), strict=True):
        positions.update(zip(component.vertices, shape.places.tolist(), strict=False))
        lines |= curves.rounded(component.chains, shape.places, shape.halves)
    obstacles = np.array(list(positions.values()))
    radii = np.abs([halves.get(vertex, 0j) for vertex in positions])
    for (u, v), bundle in sketch.bundles(sketch.crossing()).items():
        arcs = curves.dodging_arcs(positions[u], positions[v], len(bundle), obstacles, radii)
        for edge, line in zip(bundle, arcs, strict=True):
            lines[edge] = line if sketch.ends[edge][0] == u else line[::-1]
    return finished(sketch, positions, lines, spacing)


def require_complete(layout: Layout, vertices: Iterable[Id], edges: Iterable[Id]) -> None:
    for kind, ids, known in ("vertex", vertices, layout.positions), ("edge", edges, layout.routes):
        for id in ids:
            if id not in known:
                raise ValueError(f"the layout lacks the {kind} {id!r}; lay the document out again")


def _segments(routes: Iterable[tuple[Point, ...]]) -> Points:
    """A row of starts and a row of ends."""
    numbers = [(*start, *end) for route in routes for start, end in pairwise(route)]
    return np.array(numbers, dtype=float).reshape(-1, 4).view(complex).T


def _shape(
    component: Bent, halves: dict[Id, complex], wishes: dict[Id, complex], hold: bool
) -> Shape:
    def by_point(values: dict[Id, complex], missing: complex) -> Points:
        row = np.full(len(component.rotations), missing, dtype=complex)
        row[: len(component.vertices)] = [values.get(v, missing) for v in component.vertices]
        return row

    boxes = by_point(halves, 0)
    places = place(component, boxes, by_point(wishes, np.nan), hold)
    return Shape(places, boxes, np.array(edges(component.rotations)).T)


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
