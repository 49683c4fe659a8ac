"""Grouping. A group is a vertex that others name as their `parent`. No Qt."""

from collections.abc import Collection
from functools import partial

from replanar import Editor, Id, Patch

from .attributes import Box, ancestors, existing, is_from_a_file, parent, stored_box
from .moving import BoxOf
from .selection import Selection


def declare(doc: Editor) -> None:
    """From here on the model deletes, copies and pastes a group whole."""
    doc.declare_reference("parent")
    doc.add_rule(partial(_drop_emptied, doc))


def group(doc: Editor, selection: Selection, box_of: BoxOf) -> None:
    inner = {inner for vertex in selection.vertices for inner in doc.graph.descendants(vertex)}
    members = [vertex for vertex in selection.vertices if vertex not in inner]
    if not members:
        raise ValueError("To make a group, select its members.")
    with doc.transaction("Group", meta=selection.as_meta()):
        new = doc.add_vertex(attrs={"label": "Group"} | Box.framing(map(box_of, members))._asdict())
        _put(doc, [new], parent(doc, members[0]))
        _put(doc, members, new)
        make_room(doc, new)


def ungroup(doc: Editor, selection: Selection) -> None:
    chosen = list(filter(doc.graph.children, selection.vertices))
    if not chosen:
        raise ValueError("To ungroup, select a group.")
    freed = [member for vertex in chosen for member in doc.graph.children(vertex)]
    with doc.transaction("Ungroup", meta=selection.as_meta() | {"freed": freed}):
        for vertex in chosen:
            _put(doc, doc.graph.children(vertex), parent(doc, vertex))
            if not doc.graph.incident(vertex):
                doc.remove_vertex(vertex)


def make_room(doc: Editor, vertex: Id) -> None:
    """Widens the groups around a new member until they hold it."""
    inner = stored_box(doc.graph.vertex_attrs(vertex))
    for outer in ancestors(doc, vertex):
        if box := stored_box(doc.graph.vertex_attrs(outer)):
            inner = box.holding(inner)
            doc.set_vertex_attrs(outer, inner._asdict())


def _put(doc: Editor, vertices: Collection[Id], group: Id | None) -> None:
    for vertex in vertices:
        if group is None:
            doc.remove_vertex_attrs(vertex, "parent")
        else:
            doc.set_vertex_attrs(vertex, {"parent": group})


def _drop_emptied(doc: Editor, patch: Patch) -> None:
    """A group goes with its last member, unless it has edges or is a shape in someone's file."""
    named = (e["before"]["attrs"].get("parent") for e in patch["vertices"] if e["before"])
    left = list(dict.fromkeys(existing(doc, value) for value in named))
    for group in left:
        if existing(doc, group) is None or doc.graph.children(group) or doc.graph.incident(group):
            continue
        if not is_from_a_file(doc.graph.vertex_attrs(group)):
            left.append(parent(doc, group))
            doc.remove_vertex(group)
