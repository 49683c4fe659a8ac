"""Copy and paste of a subgraph."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from replanar.editor.edits import basic
from replanar.editor.session.session import Session
from replanar.errors import UnknownIdError
from replanar.events.values import Id, thaw
from replanar.structure.graph.graph import Graph


class Fragment(NamedTuple):
    """A subgraph apart from any document, as plain data that can go on a clipboard.

    A vertex is `(id, attrs)` and an edge is `(id, source, target, attrs)`.
    """

    vertices: list[tuple[Id, dict[str, Any]]]
    edges: list[tuple[Id, Id, Id, dict[str, Any]]]


class Pasted(NamedTuple):
    """The new id for each id in a fragment."""

    vertices: dict[Id, Id]
    edges: dict[Id, Id]


def copy(graph: Graph, vertices: Iterable[Id], edges: Iterable[Id] | None) -> Fragment:
    if isinstance(vertices, str) or isinstance(edges, str):
        raise TypeError("copy takes collections of ids, not one id")
    chosen = {graph.vertices.serial(vertex) for vertex in vertices}
    incidence = graph.incidence
    if edges is None:
        among = {
            e for v in chosen for e in incidence.edges_at(v) if incidence.far_end(e, v) in chosen
        }
    else:
        among = {graph.edges.serial(edge) for edge in edges}
        chosen.update(end for e in among for end in graph.incidence.ends(e))
    return Fragment(
        [(graph.vertex_id(v), thaw(graph.vertices.attrs_of(v))) for v in sorted(chosen)],
        [
            (graph.edge_id(e), *graph.end_ids(e), thaw(graph.edges.attrs_of(e)))
            for e in sorted(among)
        ],
    )


def paste(session: Session, fragment: Fragment) -> Pasted:
    vertices, edges = fragment
    new = Pasted({id: basic.add_vertex(session, None, attrs) for id, attrs in vertices}, {})
    for id, source, target, attrs in edges:
        if source not in new.vertices or target not in new.vertices:
            raise UnknownIdError(f"the fragment lacks an end of its edge {id!r}")
        ends = new.vertices[source], new.vertices[target]
        new.edges[id] = basic.add_edge(session, *ends, attrs=attrs)
    return new
