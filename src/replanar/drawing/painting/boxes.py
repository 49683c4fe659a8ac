"""Paints a document that has sizes: containers, then boxes, then lines, then text."""

from collections.abc import Iterable
from itertools import chain
from xml.etree.ElementTree import Element

from replanar import Id
from replanar.drawing import markup
from replanar.drawing.markup import add
from replanar.drawing.painting import lines
from replanar.drawing.painting.figures import Figure
from replanar.drawing.painting.stage import Stage
from replanar.drawing.painting.writing import write_labels
from replanar.drawing.routes import Polyline
from replanar.drawing.sketch import Sketch

_GROUP_FILL = "#f6f8fb"
_GROUP_LINE = "#a9bad0"


def paint(
    svg: Element,
    sketch: Sketch,
    positions: dict[Id, complex],
    routes: dict[Id, Polyline],
    marks: lines.Marks,
) -> Iterable[complex]:
    """Returns points that the picture must show."""
    stage = Stage.of(sketch, positions, routes)
    pale = _groups(stage)
    # The vertices keep the document's order, so a container's fill is an element of its own.
    grounds = add(svg, "g", class_="grounds")
    for vertex in sorted(stage.members, key=lambda vertex: -stage.figures[vertex].area):
        if not stage.look(vertex).is_text:
            fill = _GROUP_FILL if vertex in pale else markup.PALE_BLUE
            add(_shape(grounds, stage.figures[vertex], fill=fill), "title", sketch.labels[vertex])
    layer = add(svg, "g", fill=markup.PALE_BLUE, stroke=markup.BLUE, stroke_width=1.5)
    for vertex, label in sketch.labels.items():
        figure = stage.figures[stage.hosts.get(vertex, vertex)]
        add(_shape(layer, figure, **_style(stage, vertex, vertex in pale)), "title", label)
    lines.paint(svg, sketch, stage.lines, marks, 0)
    figures = chain(stage.figures.values(), write_labels(svg, stage))
    return chain(*(figure.extent for figure in figures), *stage.lines.values())


def _groups(stage: Stage) -> set[Id]:
    """The containers that hold more than text and ornament."""
    joined = set(chain(*stage.sketch.ends.values()))

    def counts(vertex: Id) -> bool:
        look = stage.look(vertex)
        return not look.is_text and (vertex in joined or not look.is_blank)

    return {vertex for vertex, inside in stage.members.items() if any(map(counts, inside))}


def _style(stage: Stage, vertex: Id, is_group: bool) -> dict[str, str]:
    look = stage.look(vertex)
    if vertex in stage.hosts:
        return {"class": "vertex hidden", "fill": "none", "stroke": "none"}
    if look.is_text:
        pointing = "none" if vertex in stage.members else "all"
        return {
            "class": "vertex text",
            "fill": "none",
            "stroke": "none",
            "pointer-events": pointing,
        }
    if vertex in stage.members:
        stroke = _GROUP_LINE if is_group else markup.BLUE
        return {"class": "vertex container", "fill": "none", "stroke": stroke}
    if look.stand_in:
        return {"class": "vertex torn", "fill": _GROUP_FILL, "stroke": _GROUP_LINE}
    return {"class": "vertex"}


def _shape(layer: Element, figure: Figure, **style: str) -> Element:
    at, corner, size = figure.centre, figure.extent[0], 2 * figure.half
    if figure.is_round:
        return add(layer, "circle", None, **style, cx=at.real, cy=at.imag, r=figure.half.real)
    place = {"x": corner.real, "y": corner.imag, "width": size.real, "height": size.imag}
    return add(layer, "rect", None, **style, **place, rx=min(4, size.real / 4, size.imag / 4))
