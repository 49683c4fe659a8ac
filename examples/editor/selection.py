"""What is selected. It is no part of the graph, but each step keeps it in its meta. No Qt."""

from collections.abc import Callable
from typing import Any, NamedTuple

from replanar import Commit, Editor, Id

from .attributes import is_among


class Selection(NamedTuple):
    vertices: tuple[Id, ...] = ()
    edges: tuple[Id, ...] = ()

    def as_meta(self) -> dict[str, Any]:
        return {"selected_vertices": self.vertices, "selected_edges": self.edges}

    def toggled(self, vertex: Id | None, edge: Id | None) -> "Selection":
        return Selection(_toggled(self.vertices, vertex), _toggled(self.edges, edge))

    def after(self, commit: Commit, doc: Editor) -> "Selection":
        """Undo selects what its step began with. An edit or a redo selects what it made."""
        meta, graph = commit.meta, doc.graph
        vertices = meta.get("selected_vertices", self.vertices)
        edges = meta.get("selected_edges", self.edges)
        if commit.kind != "undo" and "selected_vertices" in meta:
            new = {
                e["id"]: e["after"]["attrs"] for e in commit.patch["vertices"] if not e["before"]
            }
            outermost = [v for v, attrs in new.items() if not is_among(attrs.get("parent"), new)]
            if made := outermost or meta.get("freed"):
                vertices, edges = made, ()
        return Selection(_present(vertices, graph.has_vertex), _present(edges, graph.has_edge))


def _present(ids: object, exists: Callable[[Id], bool]) -> tuple[Id, ...]:
    listed = ids if isinstance(ids, list | tuple) else ()
    return tuple(id for id in listed if type(id) in (int, str) and exists(id))


def _toggled(ids: tuple[Id, ...], id: Id | None) -> tuple[Id, ...]:
    return tuple(other for other in ids if other != id) if id is None or id in ids else (*ids, id)
