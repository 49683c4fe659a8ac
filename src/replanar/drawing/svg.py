"""A document as an SVG picture."""

from collections.abc import Collection, Iterable
from itertools import chain, pairwise
from xml.etree.ElementTree import Element

from replanar import Editor, Id
from replanar.drawing import markup
from replanar.drawing.completion import completed
from replanar.drawing.labels import Labeller, label_layer, size_of, wrap
from replanar.drawing.layouts import SPACING, Layout, lay_out, require_complete
from replanar.drawing.markup import Svg, add, coordinates
from replanar.drawing.routes import Polyline
from replanar.drawing.sketch import Sketch

_DISC = 13.0  # the radius of a vertex that holds its label
_DOT = 6.0  # and of one with its label beside it
_FEW_CROSSINGS = 10  # more are drawn faint, or they would drown the rest


def to_svg(doc: Editor, layout: Layout | None = None, *, highlight: Iterable[Id] = ()) -> Svg:
    """Draws the document, by default without crossings and with room for its labels.

    Crossing edges are dashed and red. The edges in `highlight` lie on an orange band.
    """
    sketch = Sketch.of(doc)
    highlighted = set(highlight)
    for edge in highlighted:
        doc.graph.endpoints(edge)  # raises for an unknown id
    if layout is None:
        layout = lay_out(completed(sketch), {}, spacing_for(sketch))
    require_complete(layout, sketch.rotations, sketch.ends)
    return markup.serialise(*render(sketch, layout, highlighted))


def spacing_for(sketch: Sketch) -> float:
    """An edge length that leaves room for most of the labels."""
    if _labels_fit_inside(sketch) and not sketch.edge_labels:
        return SPACING if sketch.directed else 0.8 * SPACING
    labels = chain(sketch.labels.values(), sketch.edge_labels.values())
    widths = sorted(size_of(wrap(label)).real for label in labels)
    return max(SPACING, widths[len(widths) * 3 // 4] + (50 if sketch.edge_labels else 25))


def render(
    sketch: Sketch, layout: Layout, highlight: Collection[Id] = ()
) -> tuple[Element, markup.Extent]:
    """The picture and its extent. Edges and vertices come in the document's order."""
    positions = {vertex: complex(*layout.positions[vertex]) for vertex in sketch.rotations}
    routes = {edge: [complex(*point) for point in layout.routes[edge]] for edge in sketch.ends}
    inside = _labels_fit_inside(sketch)
    radius = _DISC if inside else _DOT
    discs = [(at - radius * (1 + 1j), at + radius * (1 + 1j)) for at in positions.values()]

    svg = markup.canvas()
    band = add(svg, "g", class_="highlight", fill="none", stroke=markup.ORANGE, stroke_width=9)
    band.attrib.update({"opacity": "0.5", "stroke-linecap": "round"})
    for edge, route in routes.items():
        if edge in highlight:
            add(band, "polyline", points=coordinates(route))
    _draw_edges(svg, sketch, routes, layout.crossing, radius)
    _draw_vertices(svg, sketch, positions, inside)

    labeller = Labeller()
    if sketch.edge_labels or not inside:
        for route in routes.values():
            labeller.avoid_line(route)
        for disc in discs:
            labeller.avoid_box(disc)
    names = label_layer(svg, markup.INK)
    if not inside:
        for vertex, at in positions.items():
            labeller.write(names, sketch.labels[vertex], [at], radius + 5)
    captions = label_layer(svg, "#556173", font_size=11, font_style="italic")
    for edge, label in sketch.edge_labels.items():
        spots = [_along(routes[edge], share * _length(routes[edge])) for share in (0.5, 0.35, 0.65)]
        labeller.write(captions, label, spots, 3, routes[edge])
    return svg, markup.bounds(chain(*discs, *routes.values(), labeller.corners))


def _draw_edges(
    svg: Element,
    sketch: Sketch,
    routes: dict[Id, Polyline],
    crossing: Collection[Id],
    radius: float,
) -> None:
    layer = add(svg, "g", fill="none", stroke=markup.LINE, stroke_width=1.5)
    for edge, route in routes.items():
        line = add(layer, "polyline", class_="edge", points=coordinates(route))
        ends = " \N{EN DASH} ".join(sketch.labels[end] for end in sketch.ends[edge])
        title = f"Edge {edge}: {ends}"
        if edge in sketch.edge_labels:
            title += f"\n{sketch.edge_labels[edge]}"
        add(line, "title", title)
        if edge in crossing:
            line.attrib.update(
                {"class": "edge crossing", "stroke": markup.RED, "stroke-dasharray": "6 4"}
            )
            if len(crossing) > _FEW_CROSSINGS:
                line.attrib.update({"stroke-width": "1", "stroke-opacity": "0.6"})
        if edge in sketch.directed:
            tip, base = _along(route[::-1], radius), _along(route[::-1], radius + 9)
            head = coordinates([tip, base + 0.4j * (tip - base), base - 0.4j * (tip - base)])
            colour = line.get("stroke", markup.LINE)
            add(layer, "polygon", class_="arrow", points=head, fill=colour, stroke="none")


def _draw_vertices(svg: Element, sketch: Sketch, places: dict[Id, complex], inside: bool) -> None:
    layer = add(svg, "g", fill=markup.PALE_BLUE, stroke=markup.BLUE, stroke_width=1.5)
    names = add(svg, "g", fill=markup.INK, text_anchor="middle", pointer_events="none")
    for vertex, at in places.items():
        radius = _DISC if inside else _DOT
        disc = add(layer, "circle", class_="vertex", cx=at.real, cy=at.imag, r=radius)
        add(disc, "title", sketch.labels[vertex])
        if inside:
            add(names, "text", sketch.labels[vertex], x=at.real, y=at.imag + 4)


def _labels_fit_inside(sketch: Sketch) -> bool:
    return all(markup.text_width(label[:9]) < 2 * _DISC - 3 for label in sketch.labels.values())


def _length(route: Polyline) -> float:
    return sum(abs(end - start) for start, end in pairwise(route))


def _along(route: Polyline, distance: float) -> complex:
    """The point that far along the route, or its end."""
    for start, end in pairwise(route):
        if distance < abs(end - start):
            return start + (end - start) * distance / abs(end - start)
        distance -= abs(end - start)
    return route[-1]
