"""Edits of vertices and edges: one labelled step each, with the selection as its meta. No Qt."""

from collections.abc import Collection, Iterable, Mapping

from replanar import Editor, Flip, Id, drawing

from .attributes import Point, position
from .selection import Selection

SPACING = 110
SAMPLE = {
    "Water": ["Mill", "School", "Bakery", "Pump", "Filter"],
    "Power": ["Mill", "School", "Bakery", "Turbine"],
    "Gas": ["Mill", "School"],
    "Pump": ["Filter", "Well"],
}


def name(doc: Editor, vertex: Id) -> str:
    return str(doc.graph.vertex_attrs(vertex).get("label", vertex))


def prepare(doc: Editor) -> None:
    """Fills a new journal with a sample, and gives a position to each vertex that has none."""
    if len(doc.history.revisions()) == 1:
        with doc.transaction("Start with a sample"):
            doc.set_attrs({"directed": False})
            doc.add_edges((source, target) for source in SAMPLE for target in SAMPLE[source])
            _lay_out(doc, loose=doc.graph.vertices())
    elif not doc.history.can_redo:
        with doc.transaction("Lay out", amend=True):  # so undo never shows them unplaced
            place_the_unplaced(doc, doc.graph.vertices())


def place_the_unplaced(doc: Editor, vertices: Iterable[Id]) -> None:
    shapes = (vertex for vertex in vertices if not doc.graph.children(vertex))
    if unplaced := {v for v in shapes if not position(doc.graph.vertex_attrs(v))}:
        _lay_out(doc, loose=unplaced)


def add(doc: Editor, selection: Selection, at: Point, group: Id | None) -> None:
    inside = {} if group is None else {"parent": group}
    with doc.transaction("Add a vertex", meta=selection.as_meta()):
        doc.add_vertex(attrs={"label": "New", "x": at[0], "y": at[1]} | inside)


def start_moving(doc: Editor, selection: Selection) -> None:
    step = f"Move {_what(doc, selection)}"
    doc.gesture(step, meta=selection.as_meta(), skip_unchanged=True)


def move(doc: Editor, starts: Mapping[Id, Point], by: Point) -> None:
    with doc.transaction():  # one patch for all of them
        for vertex, (x, y) in starts.items():
            doc.set_vertex_attrs(vertex, {"x": x + by[0], "y": y + by[1]})


def rename(doc: Editor, selection: Selection, label: str, *, is_new: bool) -> None:
    """Naming a new vertex is part of adding it."""
    vertex = selection.vertices[-1]
    if label != name(doc, vertex):
        step = f"Rename {name(doc, vertex)} to {label}"
        with doc.transaction(step, meta=None if is_new else selection.as_meta(), amend=is_new):
            doc.set_vertex_attrs(vertex, {"label": label})


def connect(doc: Editor, selection: Selection, source: Id, target: Id) -> None:
    """Raises NotPlanarError if no embedding has room for the edge."""
    layout = drawing.stored_layout(doc)
    corners = [
        drawing.corner_towards(doc, layout, source, layout.positions[target]),
        drawing.corner_towards(doc, layout, target, layout.positions[source]),
    ]
    face = [corner for corner in corners if corner]
    if not face or source == target or doc.policy == "canonical":
        face = None
    step = f"Connect {name(doc, source)} to {name(doc, target)}"
    with doc.transaction(step, meta=selection.as_meta()):
        try:
            edge = doc.add_edge(source, target, keep_planar=True, face=face)
        except ValueError:  # it fits, but not through those corners
            doc.add_edge(source, target)
            _lay_out(doc)
        else:
            if drawing.stored_layout(doc).crossed_by(edge):
                _lay_out(doc)


def delete(doc: Editor, selection: Selection) -> None:
    with doc.transaction(f"Delete {_what(doc, selection)}", meta=selection.as_meta()):
        for edge in selection.edges:
            doc.remove_edge(edge)
        for vertex in filter(doc.graph.has_vertex, selection.vertices):  # or its group took it
            doc.remove_vertex(vertex)


def flip(doc: Editor, selection: Selection, chosen: Flip) -> None:
    with doc.transaction(describe(doc, chosen), meta=selection.as_meta()):
        part = _inside(doc, chosen)
        doc.flip(chosen)
        _lay_out(doc, loose=part)


def describe(doc: Editor, offered: Flip) -> str:
    names = [name(doc, vertex) for vertex in _inside(doc, offered)] or ["an edge"]
    part = ", ".join(names[:3]) + (f" and {len(names) - 3} more" if len(names) > 3 else "")
    if offered.kind == "reflect":
        return f"Mirror {part}"
    run = offered.runs[0]
    source, target = doc.graph.endpoints(run.destination)
    return f"Slide {part} past {name(doc, target if source == run.vertex else source)}"


def tidy(doc: Editor, selection: Selection) -> None:
    with doc.transaction("Tidy the layout", meta=selection.as_meta(), skip_unchanged=True):
        _lay_out(doc, hold=False)


def _what(doc: Editor, selection: Selection) -> str:
    names = [name(doc, vertex) for vertex in selection.vertices]
    names += ["an edge"] * len(selection.edges)
    return names[0] if len(names) == 1 else "the selection"


def _inside(doc: Editor, offered: Flip) -> list[Id]:
    ends = (end for edge in doc.embedding.moved_edges(offered) for end in doc.graph.endpoints(edge))
    return [vertex for vertex in dict.fromkeys(ends) if vertex not in offered.vertices]


def _lay_out(doc: Editor, loose: Collection[Id] = (), hold: bool = True) -> None:
    """Draws the embedding without crossings, near where all but the `loose` vertices are."""
    stored = drawing.stored_layout(doc).positions
    # A group's own position is never shown, so it must push nothing aside.
    near = {v: at for v, at in stored.items() if v not in loose and not doc.graph.children(v)}
    drawing.store_layout(doc, drawing.layout(doc, near=near, hold=hold, spacing=SPACING))
