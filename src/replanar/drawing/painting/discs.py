"""Paints vertices that have no size: as discs that hold their labels, or else as dots."""

from collections.abc import Iterable
from itertools import chain
from xml.etree.ElementTree import Element

from replanar import Id
from replanar.drawing import markup
from replanar.drawing.markup import add, label_layer
from replanar.drawing.painting import lines
from replanar.drawing.painting.labeller import Labeller
from replanar.drawing.routes import Polyline
from replanar.drawing.sketch import Sketch

DISC = 13.0  # the radius of a vertex that holds its label
DOT = 6.0  # and of one with its label beside it


def labels_of(sketch: Sketch) -> dict[Id, str]:
    return {vertex: text for vertex, text in sketch.labels.items() if vertex not in sketch.sizes}


def hold_labels(sketch: Sketch) -> bool:
    return all(markup.text_width(text[:9]) < 2 * DISC - 3 for text in labels_of(sketch).values())


def paint(
    svg: Element,
    sketch: Sketch,
    positions: dict[Id, complex],
    routes: dict[Id, Polyline],
    marks: lines.Marks,
) -> Iterable[complex]:
    """Returns points that the picture must show."""
    inside = hold_labels(sketch)
    radius = DISC if inside else DOT
    discs = [(at - radius * (1 + 1j), at + radius * (1 + 1j)) for at in positions.values()]
    lines.paint(svg, sketch, routes, marks, radius)
    layer = add(svg, "g", fill=markup.PALE_BLUE, stroke=markup.BLUE, stroke_width=1.5)
    names = add(svg, "g", fill=markup.INK, text_anchor="middle", pointer_events="none")
    for vertex, at in positions.items():
        disc = add(layer, "circle", class_="vertex", cx=at.real, cy=at.imag, r=radius)
        add(disc, "title", sketch.labels[vertex])
        if inside:
            add(names, "text", sketch.labels[vertex], x=at.real, y=at.imag + 4)

    labeller = Labeller()
    if sketch.edge_labels or not inside:
        for route in routes.values():
            labeller.avoid_line(route)
        for extent in discs:
            labeller.avoid_box(extent)
    names = label_layer(svg, markup.INK)
    if not inside:
        for vertex, at in positions.items():
            labeller.write(names, sketch.labels[vertex], [at], radius + 5)
    captions = label_layer(svg, markup.FAINT_INK, font_size=11, font_style="italic")
    for edge, label in sketch.edge_labels.items():
        route = routes[edge]
        spots = [lines.along(route, share * lines.length(route)) for share in (0.5, 0.35, 0.65)]
        labeller.write(captions, label, spots, 3, route)
    return chain(*discs, *routes.values(), labeller.corners)
