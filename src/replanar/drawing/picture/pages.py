"""A document's picture as one sheet for each page, kept up with its edits."""

from collections.abc import Iterable

from replanar import Editor, Id
from replanar.drawing import attributes, routes
from replanar.drawing.picture.sheet import Shape, Sheet
from replanar.drawing.routes import Polyline


class Pages:
    """An edge from one page to another is on no sheet."""

    def __init__(self, doc: Editor) -> None:
        self._graph = doc.graph
        self._has_pages = _has_pages(doc)
        self._by_name: dict[str | None, Sheet] = {}
        self.sheet_of: dict[Id, Sheet] = {}
        self.ends: dict[Id, tuple[Id, Id]] = {}  # of every edge
        self._looped: set[Id] = set()  # vertices that have had a loop
        self.read_again(doc.graph.vertices(), ())

    @property
    def sheets(self) -> list[Sheet]:
        return list(self._by_name.values())

    def is_of(self, doc: Editor) -> bool:
        """False once the document has got or lost its pages."""
        return self._has_pages == _has_pages(doc)

    def line(self, edge: Id) -> Polyline:
        return self.sheet_of[self.ends[edge][0]].lines.get(edge, [])

    def read_again(self, vertices: Iterable[Id], edges: Iterable[Id]) -> None:
        graph = self._graph
        pairs: list[tuple[Id, Id]] = []
        for edge in edges:
            if (ends := self.ends.pop(edge, None)) is not None:
                pairs.append(ends)
                if (sheet := self.sheet_of.get(ends[0])) and edge in sheet.ends:
                    sheet.drop_line(edge)
            if graph.has_edge(edge):
                pairs.append(graph.endpoints(edge))
        for vertex in vertices:
            if self._read_vertex(vertex):
                pairs += map(graph.endpoints, graph.incident(vertex))
        # The loops of a vertex without a size point away from its neighbours.
        pairs += [(end, end) for pair in pairs for end in pair if self._has_petals(end)]
        for u, v in {frozenset(pair): pair for pair in pairs}.values():
            if u in self.sheet_of and v in self.sheet_of:
                self._read_bundle(graph.edges_between(u, v))

    def _read_vertex(self, vertex: Id) -> bool:
        """Returns whether its lines must be read again."""
        old, sheet = self.sheet_of.get(vertex), None
        if self._graph.has_vertex(vertex):
            attrs = self._graph.vertex_attrs(vertex)
            name = repr(attrs.get("page")) if self._has_pages else None
            sheet = self._by_name.get(name) or self._by_name.setdefault(name, Sheet())
        if old is not None and old is not sheet:
            del self.sheet_of[vertex]
            old.drop_shape(vertex)
        if sheet is None:
            return False
        shape = Shape.of(attrs)
        if sheet.shapes.get(vertex) == shape:
            return False
        self.sheet_of[vertex] = sheet
        sheet.put_shape(vertex, shape)
        return True

    def _has_petals(self, vertex: Id) -> bool:
        sheet = self.sheet_of.get(vertex)
        return vertex in self._looped and sheet is not None and not sheet.shapes[vertex].size

    def _read_bundle(self, edges: list[Id]) -> None:
        graph = self._graph
        self.ends.update((edge, graph.endpoints(edge)) for edge in edges)
        if not edges:
            return
        u, v = self.ends[edges[0]]
        if u == v:
            self._looped.add(u)
        sheet = self.sheet_of[u]
        if sheet is not self.sheet_of[v]:
            return
        (start, size, *_), end = sheet.shapes[u], sheet.shapes[v].centre
        lines: list[Polyline] = [[] for _ in edges]
        if start is not None and end is not None:
            members = [
                (self.ends[e][0] == u, attributes.polyline(graph.edge_attrs(e))) for e in edges
            ]
            loop = routes.loops_at(start, size, self._neighbours(u)) if u == v else None
            lines = routes.of_bundle(start, end, members, loop)
        for edge, line in zip(edges, lines, strict=True):
            sheet.put_line(edge, self.ends[edge], line)

    def _neighbours(self, vertex: Id) -> Iterable[complex]:
        for other in self._graph.neighbors(vertex):
            centre = self.sheet_of[other].shapes[other].centre
            if other != vertex and centre is not None:
                yield centre


def _has_pages(doc: Editor) -> bool:
    return isinstance(doc.graph.attrs().get("pages"), list)
