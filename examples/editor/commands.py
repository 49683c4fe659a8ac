"""Edits of vertices and edges: one labelled step each, with the selection as its meta. No Qt."""

import math
from collections.abc import Callable

from replanar import Editor, Id, drawing

from . import attributes, groups
from .attributes import Box, Point
from .moving import BoxOf, Move
from .selection import Selection

OnProgress = Callable[[float], object]
NEW_SIZE = 90, 36


def name(doc: Editor, vertex: Id) -> str:
    """On one line, for the name of a step."""
    return " ".join(attributes.text(vertex, doc.graph.vertex_attrs(vertex)).split()) or "a shape"


def add(doc: Editor, selection: Selection, at: Point, group: Id | None) -> None:
    inside = {} if group is None else {"parent": group}
    with doc.transaction("Add a vertex", meta=selection.as_meta()):
        new = doc.add_vertex(attrs={"label": "New"} | Box(*at, *NEW_SIZE)._asdict() | inside)
        groups.make_room(doc, new)


def start_moving(
    doc: Editor, picture: drawing.Picture, selection: Selection, box_of: BoxOf
) -> Move:
    doc.gesture(f"Move {_what(doc, selection)}", meta=selection.as_meta())
    return Move(doc, picture, box_of, selection.vertices)


def rename(doc: Editor, selection: Selection, label: str, *, is_new: bool) -> None:
    """Naming a new vertex is part of adding it."""
    vertex = selection.vertices[-1]
    if label != attributes.text(vertex, doc.graph.vertex_attrs(vertex)):
        step = f"Rename {name(doc, vertex)} to {' '.join(label.split())}"
        with doc.transaction(step, meta=None if is_new else selection.as_meta(), amend=is_new):
            doc.set_vertex_attrs(vertex, {"label": label})


def routing(*, keep_planar: bool) -> dict[str, float]:
    """The options of `route` and `connect`, which must agree for the preview to be true."""
    return {"crossing_cost": math.inf} if keep_planar else {}


def in_the_way(doc: Editor, u: Id, v: Id) -> list[Id]:
    """The edges that rule out u-v, however the shapes are moved. Crossings elsewhere do not."""
    if doc.embedding.fits(u, v):
        return []
    if doc.embedding.is_planar():
        return doc.embedding.obstruction_for(u, v)
    return doc.embedding.crossings_for(u, v)


def connect(
    doc: Editor, picture: drawing.Picture, selection: Selection, u: Id, v: Id, *, keep_planar: bool
) -> None:
    with doc.transaction(f"Connect {name(doc, u)} to {name(doc, v)}", meta=selection.as_meta()):
        picture.connect(u, v, **routing(keep_planar=keep_planar))


def delete(doc: Editor, selection: Selection) -> None:
    with doc.transaction(f"Delete {_what(doc, selection)}", meta=selection.as_meta()):
        for edge in selection.edges:
            doc.remove_edge(edge)
        for vertex in filter(doc.graph.has_vertex, selection.vertices):  # or its group took it
            doc.remove_vertex(vertex)


def untangle(
    doc: Editor, picture: drawing.Picture, selection: Selection, on_progress: OnProgress
) -> list[Id]:
    with doc.transaction("Untangle", meta=selection.as_meta(), skip_unchanged=True):
        return picture.untangle(on_progress=on_progress)


def tidy(doc: Editor, selection: Selection, on_progress: OnProgress) -> list[Id]:
    with doc.transaction("Tidy", meta=selection.as_meta(), skip_unchanged=True):
        return drawing.tidy(doc, on_progress=on_progress)


def _what(doc: Editor, selection: Selection) -> str:
    if len(selection.vertices) + len(selection.edges) != 1:
        return "the selection"
    return "an edge" if selection.edges else name(doc, selection.vertices[0])
