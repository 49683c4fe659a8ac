"""What a picture needs to know of a document, copied out of it."""

from collections.abc import Iterable
from typing import Self

from attrs import Factory, frozen

from replanar import Editor, Id
from replanar.drawing import attributes
from replanar.drawing.looks import Look

Point = tuple[float, float]


@frozen
class Sketch:
    """A snapshot. `rotations` has every vertex and `ends` every edge, in the document's order."""

    rotations: dict[Id, list[Id]] = Factory(dict)
    ends: dict[Id, tuple[Id, Id]] = Factory(dict)
    labels: dict[Id, str] = Factory(dict)
    edge_labels: dict[Id, str] = Factory(dict)
    directed: set[Id] = Factory(set)
    stored: dict[Id, complex] = Factory(dict)
    stored_routes: dict[Id, list[complex]] = Factory(dict)
    sizes: dict[Id, complex] = Factory(dict)
    looks: dict[Id, Look] = Factory(dict)  # of the vertices that have a size
    parents: dict[Id, Id] = Factory(dict)

    @classmethod
    def of(cls, doc: Editor, only: Iterable[Id] | None = None) -> Self:
        """The whole document, or only some vertices and the edges between them."""
        graph = doc.graph
        vertices = dict.fromkeys(graph.vertices() if only is None else only)
        edges = graph.edges() if only is None else (e for v in vertices for e in graph.incident(v))
        sketch = cls()
        all_directed = graph.attrs().get("directed")
        for edge in edges:
            source, target = graph.endpoints(edge)
            if source in vertices and target in vertices:
                sketch.ends[edge] = source, target
                attrs = graph.edge_attrs(edge)
                if label := attributes.label(attrs):
                    sketch.edge_labels[edge] = label
                if attrs.get("directed", all_directed) is not False:
                    sketch.directed.add(edge)
                if route := attributes.polyline(attrs):
                    sketch.stored_routes[edge] = route
        for vertex in vertices:
            rotation = doc.embedding.rotation(vertex)
            sketch.rotations[vertex] = [edge for edge in rotation if edge in sketch.ends]
            sketch.labels[vertex] = label_of(doc, vertex)
            attrs = graph.vertex_attrs(vertex)
            if (position := attributes.centre(attrs)) is not None:
                sketch.stored[vertex] = position
            if size := attributes.size(attrs):
                sketch.sizes[vertex] = size
                sketch.looks[vertex] = Look.of(vertex, attrs)
            parent = attributes.parent(attrs)
            if parent is not None and parent != vertex and parent in vertices:
                sketch.parents[vertex] = parent
        return sketch

    def other_end(self, edge: Id, vertex: Id) -> Id:
        source, target = self.ends[edge]
        return target if source == vertex else source

    def crossing(self) -> list[Id]:
        """The edges that are neither embedded nor loops."""
        embedded = {edge for rotation in self.rotations.values() for edge in rotation}
        return [edge for edge, (u, v) in self.ends.items() if u != v and edge not in embedded]

    def bundles(self, edges: Iterable[Id]) -> dict[tuple[Id, Id], list[Id]]:
        """Groups edges by their ends, whichever way they point."""
        bundles: dict[tuple[Id, Id], list[Id]] = {}
        for edge in edges:
            u, v = self.ends[edge]
            bundles.setdefault((v, u) if (v, u) in bundles else (u, v), []).append(edge)
        return bundles


def label_of(doc: Editor, vertex: Id) -> str:
    """The attribute `label`, or else the id."""
    label = attributes.label(doc.graph.vertex_attrs(vertex))
    return str(vertex) if label is None else label
