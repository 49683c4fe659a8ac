"""Writes what has changed on a sheet into the document."""

from collections.abc import Iterable

from replanar import Editor, Id
from replanar.drawing import attributes
from replanar.drawing.picture.sheet import Sheet
from replanar.drawing.routes import Polyline


def store(doc: Editor, sheet: Sheet, edges: Iterable[Id]) -> list[Id]:
    """Its boxes, and the lines of these edges. Returns the vertices that moved."""
    moved = []
    for vertex, (centre, size, *_) in sheet.shapes.items():
        attrs = doc.graph.vertex_attrs(vertex)
        changed: dict[str, float] = {}
        if centre is not None and not _is_same(centre, attributes.centre(attrs)):
            changed |= {"x": centre.real, "y": centre.imag}
            moved.append(vertex)
        if size is not None and not _is_same(size, attributes.size(attrs)):
            changed |= {"width": size.real, "height": size.imag}
        if changed:
            doc.set_vertex_attrs(vertex, changed)
    # A line without a polyline depends on those beside it, so they are all stored or none.
    pairs = {frozenset(sheet.ends[edge]) for edge in edges}
    pairs |= {frozenset([end]) for pair in pairs for end in pair if not sheet.shapes[end].size}
    for edge in (edge for edge, ends in sheet.ends.items() if frozenset(ends) in pairs):
        source, target = (doc.graph.vertex_attrs(end) for end in sheet.ends[edge])
        start, *bends, end = sheet.lines[edge]
        store_line(
            doc,
            edge,
            [attributes.centre(source) or start, *bends, attributes.centre(target) or end],
        )
    return moved


def store_line(doc: Editor, edge: Id, line: Polyline) -> None:
    if attributes.polyline(doc.graph.edge_attrs(edge)) != line:
        doc.set_edge_attrs(edge, {"polyline": [c for at in line for c in (at.real, at.imag)]})


def _is_same(new: complex, old: complex | None) -> bool:
    return old is not None and abs(new - old) < 1e-6
