"""`doc.graph`: the vertices and edges."""

from typing import Any

from replanar.editor.session import Session
from replanar.events.values import Id, as_id, thaw


class GraphView:
    """Every answer is a copy, which later edits leave alone."""

    def __init__(self, session: Session) -> None:
        self._session = session

    def vertices(self) -> list[Id]:
        """The vertex ids, oldest first."""
        table = self._session.ready().graph.vertices
        return [table.ids[serial] for serial in table.in_order()]

    def edges(self) -> list[Id]:
        """The edge ids, oldest first."""
        table = self._session.ready().graph.edges
        return [table.ids[serial] for serial in table.in_order()]

    def number_of_vertices(self) -> int:
        return len(self._session.ready().graph.vertices.ids)

    def number_of_edges(self) -> int:
        return len(self._session.ready().graph.edges.ids)

    def has_vertex(self, v: Id) -> bool:
        return as_id(v) in self._session.ready().graph.vertices.serials

    def has_edge(self, e: Id) -> bool:
        return as_id(e) in self._session.ready().graph.edges.serials

    def endpoints(self, e: Id) -> tuple[Id, Id]:
        """The source and the target."""
        graph = self._session.ready().graph
        edge = graph.edges.serial(e)
        return graph.vertex_id(graph.source[edge]), graph.vertex_id(graph.target[edge])

    def incident(self, v: Id) -> list[Id]:
        """The edges at v, oldest first. A self-loop is listed once."""
        graph = self._session.ready().graph
        return [graph.edge_id(edge) for edge in sorted(graph.incident[graph.vertices.serial(v)])]

    def neighbors(self, v: Id) -> list[Id]:
        """The other end of each edge at v, without repeats."""
        graph = self._session.ready().graph
        vertex = graph.vertices.serial(v)
        ends = (graph.far_end(edge, vertex) for edge in sorted(graph.incident[vertex]))
        return [graph.vertex_id(end) for end in dict.fromkeys(ends)]

    def edges_between(self, u: Id, v: Id) -> list[Id]:
        """The edges that join u and v in either direction, oldest first."""
        graph = self._session.ready().graph
        ends = graph.vertices.serial(u), graph.vertices.serial(v)
        near, far = sorted(ends, key=lambda end: len(graph.incident[end]))
        edges = [edge for edge in graph.incident[near] if graph.far_end(edge, near) == far]
        return [graph.edge_id(edge) for edge in sorted(edges)]

    def vertex_attrs(self, v: Id) -> dict[str, Any]:
        return self._attrs("vertex", v)

    def edge_attrs(self, e: Id) -> dict[str, Any]:
        return self._attrs("edge", e)

    def attrs(self) -> dict[str, Any]:
        """The attributes of the document itself."""
        return self._attrs("document", None)

    def _attrs(self, owner: str, id: Id | None) -> dict[str, Any]:
        attrs: dict[str, Any] = thaw(self._session.ready().graph.attrs_of(owner, id))
        return attrs
