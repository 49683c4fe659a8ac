"""Draws the README's before and after: `python docs/figures/tidying.py [OUT.svg]`.

Only the first panel's positions are given here. The other two, and every number, are the library's.
"""

import sys
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from xml.etree.ElementTree import Element

import shapely
from ink import AMBER, BLUE, GREEN, INK, LINE, MONO, PALE_BLUE, RED, Point, Sheet, add, note

from replanar import Editor, Id, drawing

# A web shop's round. The last three boxes came later, and were dropped wherever there was room.
POSITIONS = {
    "Browse": (0, 0),
    "Basket": (160, 0),
    "Checkout": (320, 0),
    "Pay": (320, 95),
    "Confirm": (320, 190),
    "Pick": (320, 285),
    "Pack": (160, 380),
    "Label": (0, 380),
    "Ship": (0, 285),
    "Deliver": (0, 190),
    "Review": (0, 95),
    "Declined": (110, 265),
    "Email": (225, 260),
    "Reorder": (180, 150),
}
FLOWS = [
    "Browse Basket Checkout Pay Confirm Pick Pack Label Ship Deliver Review Browse",
    "Pay Declined Basket",
    "Confirm Email Deliver",
    "Pick Reorder Pack",
]
BOX_WIDTH, BOX_HEIGHT = 76, 34

PANEL_WIDTH = 312  # on average
TOP, BOTTOM, SIDE = 46, 62, 12  # the room round a panel's diagram
ARROW = 9


@dataclass(frozen=True)
class Panel:
    """The document at one moment, and what to say about it."""

    title: str
    call: str
    positions: dict[Id, Point]
    routes: dict[tuple[Id, Id], tuple[Point, ...]]
    crossings: list[tuple[tuple[Id, Id], tuple[Id, Id]]]
    moved: tuple[Id, ...] = ()

    def outcome(self) -> str:
        count = len(self.crossings)
        text = f"{count or 'No'} crossing{'' if count == 1 else 's'}"
        moves = f", {len(self.moved)} of {len(self.positions)} boxes moved"
        return text + moves if self.moved else text

    def box(self, vertex: Id) -> shapely.Polygon:
        (x, y), across, down = self.positions[vertex], BOX_WIDTH / 2, BOX_HEIGHT / 2
        return shapely.box(x - across, y - down, x + across, y + down)

    def line(self, ends: tuple[Id, Id]) -> shapely.LineString:
        """What shows of a route between its two boxes."""
        shown = shapely.LineString(self.routes[ends]) - self.box(ends[0]) - self.box(ends[1])
        return shapely.LineString(shapely.get_coordinates(shown))

    def bounds(self) -> tuple[float, float, float, float]:
        return shapely.total_bounds([*map(self.box, self.positions), *map(self.line, self.routes)])


def story() -> list[Panel]:
    doc = Editor("stable")
    for name, (x, y) in POSITIONS.items():
        doc.add_vertex(name, attrs={"x": x, "y": y, "width": BOX_WIDTH, "height": BOX_HEIGHT})
    doc.add_edges(pair for flow in FLOWS for pair in pairwise(flow.split()))
    picture = drawing.Picture(doc)

    def panel(title: str, call: str, moved: tuple[Id, ...] = ()) -> Panel:
        shown, ends = drawing.stored_layout(doc), doc.graph.endpoints
        routes = {ends(edge): route for edge, route in shown.routes.items()}
        crossings = [(ends(one), ends(other)) for one, other in picture.crossings()]
        return Panel(title, call, dict(shown.positions), routes, crossings, moved)

    before = panel("After a few hasty edits", "picture.crossings()")
    untangled = panel("Untangle moves a few boxes", "picture.untangle()", tuple(picture.untangle()))
    doc.undo()
    drawing.tidy(doc)
    return [before, untangled, panel("Tidy starts afresh", "drawing.tidy(doc)")]


def figure(panels: list[Panel]) -> str:
    """All panels have one scale, and share the width by what each needs."""
    bounds = [panel.bounds() for panel in panels]
    spans = [max(right - left, 4 * BOX_WIDTH) for left, _, right, _ in bounds]
    scale = (PANEL_WIDTH - 2 * SIDE) * len(panels) / sum(spans)
    height = round(TOP + BOTTOM + scale * max(bottom - top for _, top, _, bottom in bounds))
    widths = [round(scale * span + 2 * SIDE) for span in spans]
    sheet = Sheet([panel.title for panel in panels], widths, height)
    for group, panel, (left, top, right, bottom) in zip(sheet.panels, panels, bounds, strict=True):
        place = (
            f"translate(0 {(TOP + height - BOTTOM) / 2:g}) scale({scale:.3f})"
            f" translate({-(left + right) / 2:g} {-(top + bottom) / 2:g})"
        )
        _paint_diagram(add(group, "g", transform=place), panel)
        colour = RED if panel.crossings else GREEN
        add(group, "text", panel.call, y=height - 36, fill=INK, font_size=14, font_family=MONO)
        add(group, "text", panel.outcome(), y=height - 14, fill=colour, font_size=14)
    return sheet.markup()


def _paint_diagram(group: Element, panel: Panel) -> None:
    for ends in panel.routes:
        _paint_arrow(group, panel.line(ends))
    for one, other in panel.crossings:
        for x, y in shapely.get_coordinates(panel.line(one) & panel.line(other)):
            add(group, "circle", cx=x, cy=y, r=6, fill="none", stroke=RED, stroke_width=2.4)
    for vertex, position in panel.positions.items():
        x, y, _, _ = panel.box(vertex).bounds
        fill, rim = (AMBER, INK) if vertex in panel.moved else (PALE_BLUE, BLUE)
        size = {"width": BOX_WIDTH, "height": BOX_HEIGHT}
        add(group, "rect", x=x, y=y, rx=4, fill=fill, stroke=rim, stroke_width=1.5, **size)
        note(group, (position[0], position[1] + 1), str(vertex), INK, font_size=15.5)


def _paint_arrow(group: Element, line: shapely.LineString) -> None:
    def written(points: list[complex]) -> str:
        return " ".join(f"{point.real:.1f},{point.imag:.1f}" for point in points)

    *shaft, tip = (complex(*point) for point in line.coords)
    back = ARROW * (shaft[-1] - tip) / abs(shaft[-1] - tip)
    head = [tip, tip + back * (1 + 0.45j), tip + back * (1 - 0.45j)]
    stroke = {"fill": "none", "stroke": LINE, "stroke_width": 2}
    add(group, "polyline", points=written([*shaft, tip + back / 2]), **stroke)
    add(group, "polygon", points=written(head), fill=LINE)


def main() -> None:
    out = Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).with_suffix(".svg")
    out.write_text(figure(story()), "utf-8")


if __name__ == "__main__":
    main()
