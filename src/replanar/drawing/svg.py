"""A document as an SVG picture."""

from collections.abc import Collection, Iterable
from itertools import chain
from xml.etree.ElementTree import Element

from replanar import Editor, Id
from replanar.drawing import markup
from replanar.drawing.completion import completed
from replanar.drawing.labels import size_of, wrap
from replanar.drawing.layouts import SPACING, Layout, lay_out, require_complete
from replanar.drawing.markup import Svg
from replanar.drawing.painting import boxes, discs, lines
from replanar.drawing.painting.tearing import Ungrouped
from replanar.drawing.sketch import Sketch


def to_svg(doc: Editor, layout: Layout | None = None, *, highlight: Iterable[Id] = ()) -> Svg:
    """Draws the document, by default without crossings and with room for its labels.

    A vertex with `width` and `height` is a box of that size. Crossing edges are dashed and red;
    in a given layout, only those whose lines do cross. The edges in `highlight` lie on an orange
    band.
    """
    sketch = Sketch.of(doc)
    highlighted = set(highlight)
    for edge in highlighted:
        doc.graph.endpoints(edge)  # raises for an unknown id
    if layout is None:
        ungrouped = Ungrouped.of(sketch)
        layout = lay_out(completed(ungrouped.free, doc), {}, spacing_for(sketch))
        return markup.serialise(*render(*ungrouped.placed(layout), highlighted))
    require_complete(layout, sketch.rotations, sketch.ends)
    return markup.serialise(*render(sketch, layout, highlighted, only_seen_crossings=True))


def spacing_for(sketch: Sketch) -> float:
    """An edge length that leaves room for most of the labels that are in no box."""
    if discs.hold_labels(sketch) and not sketch.edge_labels:
        return SPACING if sketch.directed else 0.8 * SPACING
    labels = chain(discs.labels_of(sketch).values(), sketch.edge_labels.values())
    widths = sorted(size_of(wrap(label)).real for label in labels)
    return max(SPACING, widths[len(widths) * 3 // 4] + (50 if sketch.edge_labels else 25))


def render(
    sketch: Sketch,
    layout: Layout,
    highlight: Collection[Id] = (),
    *,
    only_seen_crossings: bool = False,
) -> tuple[Element, markup.Extent]:
    """The picture and its extent. Edges and vertices come in the document's order."""
    positions = {vertex: complex(*layout.positions[vertex]) for vertex in sketch.rotations}
    routes = {edge: [complex(*point) for point in layout.routes[edge]] for edge in sketch.ends}
    marks = lines.Marks(highlight, layout.crossing, only_seen_crossings)
    paint = boxes.paint if sketch.sizes else discs.paint
    svg = markup.canvas()
    return svg, markup.bounds(paint(svg, sketch, positions, routes, marks))
