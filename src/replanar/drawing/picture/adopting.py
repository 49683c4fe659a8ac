"""Makes the embedding follow the picture."""

from collections.abc import Iterable

from replanar import Corner, Editor, Id
from replanar.drawing.picture.angles import departure, plane_part
from replanar.drawing.picture.pages import Pages
from replanar.drawing.routes import Polyline


def adopt(doc: Editor, pages: Pages) -> None:
    """Where lines cross, it leaves out first those that cross most."""
    graph = doc.graph
    crossed = {e: len(others) for sheet in pages.sheets for e, others in sheet.crossed().items()}
    edges = sorted(graph.edges(), key=lambda e: (not pages.line(e), crossed.get(e, 0)))
    ends = {edge: pair for edge in edges if len(set(pair := graph.endpoints(edge))) == 2}
    if any(map(pages.line, ends)):
        proper = ((v, [e for e in graph.incident(v) if e in ends]) for v in graph.vertices())
        doc.set_rotations(plane_part({v: _clockwise(doc, pages, v, at) for v, at in proper}, ends))


def corners_along(
    doc: Editor, pages: Pages, ends: tuple[Id, Id], line: Polyline
) -> list[Corner] | None:
    """Those through which a line leaves its ends, or None if their faces are not as drawn."""
    corners = []
    for vertex, outward in zip(ends, (line, line[::-1]), strict=True):
        if ring := _clockwise(doc, pages, vertex, doc.embedding.rotation(vertex)):
            new = departure(outward, pages.sheet_of[vertex].shapes[vertex].extent)
            later = (edge for edge in ring if _departure(doc, pages, vertex, edge) > new)
            corners.append(Corner(vertex, next(later, ring[0])))
    for vertex in {vertex for corner in corners for vertex, _ in doc.embedding.face(*corner)}:
        ring = doc.embedding.rotation(vertex)
        seen = _clockwise(doc, pages, vertex, ring) if len(ring) > 2 else ring
        start = seen.index(ring[0])
        if seen[start:] + seen[:start] != ring:
            return None
    return corners


def _clockwise(doc: Editor, pages: Pages, vertex: Id, edges: Iterable[Id]) -> list[Id]:
    def place(edge: Id) -> tuple[list[float], int]:
        # Parallel edges that lie on each other must have opposite orders at their two ends.
        is_first = repr(vertex) == min(map(repr, doc.graph.endpoints(edge)))
        return _departure(doc, pages, vertex, edge), age[edge] if is_first else -age[edge]

    age = {edge: rank for rank, edge in enumerate(doc.graph.incident(vertex))}
    return sorted(edges, key=place)


def _departure(doc: Editor, pages: Pages, vertex: Id, edge: Id) -> list[float]:
    line = pages.line(edge)
    outward = line if doc.graph.endpoints(edge)[0] == vertex else line[::-1]
    return departure(outward, pages.sheet_of[vertex].shapes[vertex].extent)
