"""The clusters of a DOT file, which are no vertices, as containers while a sheet is laid out."""

from collections.abc import Iterator
from contextlib import contextmanager

from replanar import Editor
from replanar.drawing import attributes
from replanar.drawing.picture.sheet import Shape, Sheet
from replanar.drawing.sketch import Sketch


@contextmanager
def as_containers(doc: Editor, sheet: Sheet, sketch: Sketch) -> Iterator[None]:
    listed = doc.graph.attrs().get("clusters")
    clusters = listed if isinstance(listed, dict) else {}
    prefix = "\0" * (1 + max((len(str(vertex)) for vertex in sheet.shapes), default=0))
    added: list[str] = []

    def container(name: object) -> str | None:
        if not isinstance(name, str) or not isinstance(attrs := clusters.get(name), dict):
            return None
        if (vertex := prefix + name) not in sheet.shapes:
            sheet.put_shape(vertex, Shape(None, None))
            sheet.put_shape(vertex, Shape(None, None, container(attrs.get("parent"))))
            sketch.labels[vertex] = attributes.label(attrs) or ""
            added.append(vertex)
        return vertex

    for vertex, shape in list(sheet.shapes.items()) if clusters else ():
        if shape.parent is None:
            parent = container(doc.graph.vertex_attrs(vertex).get("cluster"))
            sheet.put_shape(vertex, shape._replace(parent=parent))
    yield
    for vertex in added:
        sheet.drop_shape(vertex)
