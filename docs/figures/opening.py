"""Draws the README's opening figure: `python docs/figures/opening.py [OUT.svg]`.

The script edits a real journal, and each panel shows the document at one moment. Only the first
positions are given here; the flip, the obstruction and the undo are the library's.
"""

import sys
import tempfile
from dataclasses import dataclass, replace
from pathlib import Path
from xml.etree.ElementTree import Element

from ink import (
    AMBER,
    BLUE,
    GAP,
    GREEN,
    GREY,
    INK,
    LINE,
    MONO,
    PINK,
    RED,
    WHITE,
    Point,
    Sheet,
    add,
    dot,
    line,
    shifted,
)

from replanar import Editor, Id, NotPlanarError, drawing

# A and D lie on x = 0, so a part that hangs between them is mirrored by negating x.
POSITIONS = {
    "A": (0, 0),
    "B": (-92, 168),
    "C": (92, 168),
    "D": (0, 141),
    "E": (-20, 76),
    "F": (29, 96),
    "G": (-92, 34),
    "H": (92, 34),
}
EDGES = ["AB", "AC", "BC", "BD", "CD", "AE", "DE", "AF", "DF", "EF", "AG", "BG", "AH", "CH"]

PANEL_WIDTH, PANEL_HEIGHT = 232, 300


@dataclass(frozen=True)
class Panel:
    """The document at one moment, and what to say about it. An edge's id is its two ends."""

    title: str
    call: str
    outcome: str
    colour: str
    positions: dict[Id, Point]
    edges: list[Id]
    rotations: dict[Id, list[Id]]
    flipped: tuple[Id, ...] = ()
    obstruction: tuple[Id, ...] = ()
    added: Id | None = None
    wanted: Id | None = None  # an edge that is asked about, but is not in the document


def story(journal: Path) -> list[Panel]:
    with Editor.open(journal, policy="stable") as doc:
        _draw_diagram(doc)
        fits = doc.embedding.can_add("B", "F")
        (flip,) = doc.embedding.flips_for("B", "F")
        part = tuple(doc.embedding.moved_edges(flip))
        asked = _panel(doc, "Does this edge fit?", 'can_add("B", "F")', f"{fits}, after one flip")

        with doc.transaction("Connect"):
            doc.add_edge("B", "F", id="BF", keep_planar=True)
            for vertex in {end for e in part for end in doc.graph.endpoints(e)}:
                doc.set_vertex_attrs(vertex, {"x": -doc.graph.vertex_attrs(vertex)["x"]})
        added = _panel(doc, "A part flips to let it in", 'add_edge("B", "F")', "Nothing crosses")

        obstruction: tuple[Id, ...] = ()
        try:
            doc.add_edge("C", "F", keep_planar=True)
        except NotPlanarError as refusal:
            obstruction = tuple(refusal.obstruction)
        refused = _panel(
            doc, "This one is refused", "keep_planar=True", "The pink edges rule it out"
        )

    with Editor.open(journal) as doc:
        doc.undo()
        undone = _panel(doc, "Undo puts it all back", "undo()", "Even after a restart")

    return [
        replace(asked, colour=GREEN, wanted="BF", flipped=part),
        replace(added, colour=GREEN, added="BF", flipped=part),
        replace(refused, colour=RED, wanted="CF", obstruction=obstruction),
        undone,
    ]


def _draw_diagram(doc: Editor) -> None:
    """Adds each edge through the corners that its line runs through, as an editor would."""
    with doc.transaction("Draw"):
        for vertex, (x, y) in POSITIONS.items():
            doc.add_vertex(vertex, attrs={"x": x, "y": y})
        for u, v in EDGES:
            shown = drawing.stored_layout(doc)
            at_u = drawing.corner_towards(doc, shown, u, POSITIONS[v])
            at_v = drawing.corner_towards(doc, shown, v, POSITIONS[u])
            doc.add_edge(u, v, id=u + v, face=[c for c in (at_u, at_v) if c] or None)


def _panel(doc: Editor, title: str, call: str, outcome: str) -> Panel:
    positions = dict(drawing.stored_layout(doc).positions)
    rotations = {vertex: doc.embedding.rotation(vertex) for vertex in positions}
    return Panel(title, call, outcome, BLUE, positions, doc.graph.edges(), rotations)


def figure(panels: list[Panel]) -> str:
    sheet = Sheet([panel.title for panel in panels], [PANEL_WIDTH] * len(panels), PANEL_HEIGHT)
    for group, panel in zip(sheet.panels, panels, strict=True):
        _paint_graph(shifted(group, 0, 56), panel)
        add(group, "text", panel.call, y=264, fill=INK, font_size=14, font_family=MONO)
        add(group, "text", panel.outcome, y=286, fill=panel.colour, font_size=14)
    for index in range(1, len(panels)):
        _paint_arrow(sheet.svg, index * (PANEL_WIDTH + GAP) + GAP / 2, GAP + 146)
    return sheet.markup()


def _paint_graph(group: Element, panel: Panel) -> None:
    def stroke(edge: Id, colour: str, width: float, **style: str) -> None:
        one, other = (panel.positions[end] for end in str(edge))
        line(group, one, other, colour, width, **style)

    for edge in panel.flipped:
        stroke(edge, AMBER, 9)
    for edge in panel.obstruction:
        stroke(edge, PINK, 9)
    for edge in panel.edges:
        stroke(edge, LINE, 1.6)
    if panel.added:
        stroke(panel.added, panel.colour, 3.2)
    if panel.wanted:
        stroke(panel.wanted, panel.colour, 3, stroke_dasharray="5 6")
    for vertex, position in panel.positions.items():
        is_end = str(vertex) in str(panel.added or panel.wanted or "")
        dot(group, position, str(vertex), panel.colour if is_end else None)


def _paint_arrow(svg: Element, x: float, y: float) -> None:
    add(svg, "circle", cx=x, cy=y, r=11, fill=GREY)
    chevron = f"M{x - 2:g} {y - 5:g}l5 5l-5 5"
    add(svg, "path", d=chevron, fill="none", stroke=WHITE, stroke_width=2)


def main() -> None:
    out = Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).with_suffix(".svg")
    with tempfile.TemporaryDirectory() as folder:
        out.write_text(figure(story(Path(folder, "opening.journal"))), "utf-8")


if __name__ == "__main__":
    main()
