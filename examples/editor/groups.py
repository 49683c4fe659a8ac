"""Grouping. A group is a vertex that others name as their `parent`. No Qt."""

from collections.abc import Collection
from functools import partial

from replanar import Editor, Id, Patch

from .selection import Selection


def declare(doc: Editor) -> None:
    """From here on the model deletes, copies and pastes a group whole."""
    doc.declare_reference("parent")
    doc.add_rule(partial(_drop_emptied, doc))


def group(doc: Editor, selection: Selection) -> None:
    inner = {inner for vertex in selection.vertices for inner in doc.graph.descendants(vertex)}
    members = [vertex for vertex in selection.vertices if vertex not in inner]
    if not members:
        raise ValueError("To make a group, select its members.")
    with doc.transaction("Group", meta=selection.as_meta()):
        new = doc.add_vertex(attrs={"label": "Group"})
        _put(doc, [new], _parent(doc, members[0]))
        _put(doc, members, new)


def ungroup(doc: Editor, selection: Selection) -> None:
    freed = [member for vertex in selection.vertices for member in doc.graph.children(vertex)]
    if not freed:
        raise ValueError("To ungroup, select a group.")
    with doc.transaction("Ungroup", meta=selection.as_meta() | {"freed": freed}):
        for vertex in selection.vertices:
            _put(doc, doc.graph.children(vertex), _parent(doc, vertex))


def _parent(doc: Editor, vertex: Id) -> Id | None:
    return _existing(doc, doc.graph.vertex_attrs(vertex).get("parent"))


def _existing(doc: Editor, value: object) -> Id | None:
    return value if type(value) in (int, str) and doc.graph.has_vertex(value) else None


def _put(doc: Editor, vertices: Collection[Id], parent: Id | None) -> None:
    for vertex in vertices:
        if parent is None:
            doc.remove_vertex_attrs(vertex, "parent")
        else:
            doc.set_vertex_attrs(vertex, {"parent": parent})


def _drop_emptied(doc: Editor, patch: Patch) -> None:
    """A group goes with its last member, whichever command took it, unless it has edges."""
    named = (e["before"]["attrs"].get("parent") for e in patch["vertices"] if e["before"])
    left = list(dict.fromkeys(_existing(doc, value) for value in named))
    for parent in left:
        if _existing(doc, parent) is None or doc.graph.children(parent):
            continue
        if not doc.graph.incident(parent):
            left.append(_parent(doc, parent))
            doc.remove_vertex(parent)
