"""Makes the embedding follow the picture."""

from collections.abc import Iterable
from contextlib import suppress

from replanar import Corner, Editor, Id
from replanar.drawing.picture.angles import departure, plane_part
from replanar.drawing.picture.pages import Pages
from replanar.drawing.routes import Polyline


class _UnchangedError(Exception):
    """Rolls back edges that were left out of a planar block, and came back just as they were."""


def adopt(doc: Editor, pages: Pages) -> None:
    """Where lines cross, it leaves out first those that cross most."""
    graph = doc.graph
    crossed = {e: len(others) for sheet in pages.sheets for e, others in sheet.crossed().items()}
    edges = sorted(graph.edges(), key=lambda e: (not pages.line(e), crossed.get(e, 0)))
    ends = {edge: pair for edge in edges if len(set(pair := pages.ends[edge])) == 2}
    if any(map(pages.line, ends)):
        proper = ((v, [e for e in graph.incident(v) if e in ends]) for v in graph.vertices())
        seen = plane_part({v: _clockwise(pages, v, at) for v, at in proper}, ends)
        before = list(map(doc.embedding.rotation, seen))
        with suppress(_UnchangedError), doc.transaction():
            doc.set_rotations(seen)
            if before == list(map(doc.embedding.rotation, seen)):
                raise _UnchangedError


def corners_along(
    doc: Editor, pages: Pages, ends: tuple[Id, Id], line: Polyline
) -> list[Corner] | None:
    """Those through which a line leaves its ends, or None if their faces are not as drawn."""
    corners = []
    for vertex, outward in zip(ends, (line, line[::-1]), strict=True):
        if ring := _clockwise(pages, vertex, doc.embedding.rotation(vertex)):
            new = departure(outward, pages.sheet_of[vertex].shapes[vertex].extent)
            later = (edge for edge in ring if _departure(pages, vertex, edge) > new)
            corners.append(Corner(vertex, next(later, ring[0])))
    for vertex in {vertex for corner in corners for vertex, _ in doc.embedding.face(*corner)}:
        ring = doc.embedding.rotation(vertex)
        seen = _clockwise(pages, vertex, ring) if len(ring) > 2 else ring
        start = seen.index(ring[0])
        if seen[start:] + seen[:start] != ring:
            return None
    return corners


def _clockwise(pages: Pages, vertex: Id, edges: Iterable[Id]) -> list[Id]:
    def place(edge: Id) -> tuple[list[float], list[int]]:
        # Parallel edges that lie on each other must have opposite orders at their two ends.
        sign = 1 if repr(vertex) == min(map(repr, pages.ends[edge])) else -1
        return _departure(pages, vertex, edge), [sign * byte for byte in f"{edge!a}\0".encode()]

    return sorted(edges, key=place)


def _departure(pages: Pages, vertex: Id, edge: Id) -> list[float]:
    line = pages.line(edge)
    outward = line if pages.ends[edge][0] == vertex else line[::-1]
    return departure(outward, pages.sheet_of[vertex].shapes[vertex].extent)
