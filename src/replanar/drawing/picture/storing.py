"""Writes what has changed on a sheet into the document."""

from collections.abc import Iterable, Iterator

from replanar import Editor, Id
from replanar.drawing import attributes
from replanar.drawing.picture.sheet import Sheet
from replanar.drawing.routes import Polyline


def changed_boxes(doc: Editor, sheet: Sheet) -> Iterator[tuple[Id, dict[str, float]]]:
    """Each vertex whose box is another on the sheet, with the attributes that say so."""
    for vertex, (centre, size, *_) in sheet.shapes.items():
        attrs = doc.graph.vertex_attrs(vertex)
        changed: dict[str, float] = {}
        if centre is not None and not _is_same(centre, attributes.centre(attrs)):
            changed |= {"x": centre.real, "y": centre.imag}
        if size is not None and not _is_same(size, attributes.size(attrs)):
            changed |= {"width": size.real, "height": size.imag}
        if changed:
            yield vertex, changed


def changed_lines(doc: Editor, sheet: Sheet, routed: Iterable[Id]) -> Iterator[tuple[Id, Polyline]]:
    """A line without a polyline depends on those beside it, so they are all stored or none."""
    pairs = {frozenset(sheet.ends[edge]) for edge in routed}
    pairs |= {frozenset([end]) for pair in pairs for end in pair if not sheet.shapes[end].size}
    for edge, line in sheet.lines.items():
        if frozenset(sheet.ends[edge]) in pairs:
            old = attributes.polyline(doc.graph.edge_attrs(edge))
            if len(old) != len(line) or not all(map(_is_same, line, old)):
                yield edge, line


def store_line(doc: Editor, edge: Id, line: Polyline) -> None:
    """Its ends are the stored centres exactly, or it would be turned and scaled to meet them."""
    source, target = (doc.graph.vertex_attrs(end) for end in doc.graph.endpoints(edge))
    exact = [attributes.centre(source) or 0j, *line[1:-1], attributes.centre(target) or 0j]
    doc.set_edge_attrs(edge, {"polyline": [c for at in exact for c in (at.real, at.imag)]})


def _is_same(new: complex, old: complex | None) -> bool:
    return old is not None and abs(new - old) < 1e-6
