"""What is selected. It is no part of the graph, but each step keeps it in its meta. No Qt."""

from collections.abc import Container
from typing import Any, NamedTuple

from replanar import Commit, Id

from .attributes import is_among
from .items import Items


class Selection(NamedTuple):
    vertices: tuple[Id, ...] = ()
    edges: tuple[Id, ...] = ()

    def as_meta(self) -> dict[str, Any]:
        return {"selected_vertices": self.vertices, "selected_edges": self.edges}

    def toggled(self, vertex: Id | None, edge: Id | None) -> "Selection":
        return Selection(_toggled(self.vertices, vertex), _toggled(self.edges, edge))

    def after(self, commit: Commit, items: Items) -> "Selection":
        """Undo selects what its step began with. An edit or a redo selects what it made."""
        meta = commit.meta
        vertices = meta.get("selected_vertices", self.vertices)
        edges = meta.get("selected_edges", self.edges)
        if commit.kind != "undo" and "selected_vertices" in meta:
            new = {
                e["id"]: e["after"]["attrs"] for e in commit.patch["vertices"] if not e["before"]
            }
            outermost = [v for v, attrs in new.items() if not is_among(attrs.get("parent"), new)]
            if made := outermost or meta.get("freed"):
                vertices, edges = made, ()
        return Selection(_present(vertices, items.vertices), _present(edges, items.edges))


def _present(ids: object, items: Container[Id]) -> tuple[Id, ...]:
    return tuple(id for id in ids if is_among(id, items)) if isinstance(ids, list | tuple) else ()


def _toggled(ids: tuple[Id, ...], id: Id | None) -> tuple[Id, ...]:
    return tuple(other for other in ids if other != id) if id is None or id in ids else (*ids, id)
