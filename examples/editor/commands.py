"""Every edit the user can make: one labelled transaction each, and no Qt."""

from collections.abc import Collection

from replanar import Editor, Flip, Id, drawing

Point = tuple[float, float]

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
    vertices = doc.graph.vertices()
    unplaced = [v for v in vertices if not {"x", "y"} <= doc.graph.vertex_attrs(v).keys()]
    if not vertices and not doc.history.can_undo and not doc.history.can_redo:
        with doc.transaction("Start with a sample"):
            doc.set_attrs({"directed": False})
            doc.add_edges((source, target) for source in SAMPLE for target in SAMPLE[source])
            _lay_out(doc, loose=doc.graph.vertices())
    elif unplaced and not doc.history.can_redo:
        with doc.transaction("Lay out"):
            _lay_out(doc, loose=unplaced)


def add(doc: Editor, at: Point) -> Id:
    with doc.transaction("Add a vertex"):
        return doc.add_vertex(attrs={"label": "New", "x": at[0], "y": at[1]})


def move(doc: Editor, vertex: Id, to: Point, drag: int) -> None:
    """Each step of a drag is saved, and all steps with the same `drag` undo as one."""
    with doc.transaction(f"Move {name(doc, vertex)}", merge=["drag", drag]):
        doc.set_vertex_attrs(vertex, {"x": to[0], "y": to[1]})


def rename(doc: Editor, vertex: Id, label: str) -> None:
    if label != name(doc, vertex):
        with doc.transaction(f"Rename {name(doc, vertex)} to {label}"):
            doc.set_vertex_attrs(vertex, {"label": label})


def connect(doc: Editor, source: Id, target: Id) -> None:
    """Raises NotPlanarError if no embedding has room for the edge."""
    layout = drawing.stored_layout(doc)
    corners = [
        drawing.corner_towards(doc, layout, source, layout.positions[target]),
        drawing.corner_towards(doc, layout, target, layout.positions[source]),
    ]
    face = [corner for corner in corners if corner]
    if not face or source == target or doc.policy == "canonical":
        face = None
    with doc.transaction(f"Connect {name(doc, source)} to {name(doc, target)}"):
        try:
            edge = doc.add_edge(source, target, keep_planar=True, face=face)
        except ValueError:  # it fits, but not through those corners
            doc.add_edge(source, target)
            _lay_out(doc)
        else:
            if drawing.stored_layout(doc).crossed_by(edge):
                _lay_out(doc)


def delete(doc: Editor, vertices: Collection[Id], edges: Collection[Id]) -> None:
    names = [name(doc, vertex) for vertex in vertices] + ["an edge"] * len(edges)
    with doc.transaction(f"Delete {names[0] if len(names) == 1 else 'the selection'}"):
        for edge in edges:
            doc.remove_edge(edge)
        for vertex in vertices:
            doc.remove_vertex(vertex)


def flip(doc: Editor, chosen: Flip) -> None:
    with doc.transaction(describe(doc, chosen)):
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


def tidy(doc: Editor) -> None:
    with doc.transaction("Tidy the layout"):
        _lay_out(doc, hold=False)


def _inside(doc: Editor, offered: Flip) -> list[Id]:
    ends = (end for edge in doc.embedding.moved_edges(offered) for end in doc.graph.endpoints(edge))
    return [vertex for vertex in dict.fromkeys(ends) if vertex not in offered.vertices]


def _lay_out(doc: Editor, loose: Collection[Id] = (), hold: bool = True) -> None:
    """Draws the embedding without crossings, near where all but the `loose` vertices are."""
    near = {v: at for v, at in drawing.stored_layout(doc).positions.items() if v not in loose}
    drawing.store_layout(doc, drawing.layout(doc, near=near, hold=hold, spacing=SPACING))
