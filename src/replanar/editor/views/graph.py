"""`doc.graph`: the vertices and edges."""

from typing import Any

from replanar.editor.session.session import Session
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
        return len(self._session.ready().graph.vertices.serials)

    def number_of_edges(self) -> int:
        return len(self._session.ready().graph.edges.serials)

    def has_vertex(self, v: Id) -> bool:
        return as_id(v) in self._session.ready().graph.vertices.serials

    def has_edge(self, e: Id) -> bool:
        return as_id(e) in self._session.ready().graph.edges.serials

    def endpoints(self, e: Id) -> tuple[Id, Id]:
        """The source and the target."""
        graph = self._session.ready().graph
        edge = graph.edges.serial(e)
        return graph.end_ids(edge)

    def incident(self, v: Id) -> list[Id]:
        """The edges at v, oldest first. A self-loop is listed once."""
        graph = self._session.ready().graph
        return list(map(graph.edge_id, graph.incidence.edges_at(graph.vertices.serial(v))))

    def neighbors(self, v: Id) -> list[Id]:
        """The other end of each edge at v, without repeats."""
        graph = self._session.ready().graph
        vertex = graph.vertices.serial(v)
        ends = (graph.incidence.far_end(edge, vertex) for edge in graph.incidence.edges_at(vertex))
        return [graph.vertex_id(end) for end in dict.fromkeys(ends)]

    def edges_between(self, u: Id, v: Id) -> list[Id]:
        """The edges that join u and v in either direction, oldest first."""
        graph = self._session.ready().graph
        ends = graph.vertices.serial(u), graph.vertices.serial(v)
        near, far = sorted(ends, key=graph.incidence.degree)
        edges = graph.incidence.edges_at(near)
        return [graph.edge_id(edge) for edge in edges if graph.incidence.far_end(edge, near) == far]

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
