"""What draw.io or yEd would show of a diagram's edges."""

from collections import Counter

from replanar import Editor, Id
from replanar.formats import drawio, graphml
from replanar.formats.common import bends, lines
from replanar.formats.common.drawn import STYLE
from replanar.formats.common.lines import Line, Outline
from replanar.formats.diagram import DRAWIO_XML, GRAPHML_XML, Diagram
from replanar.formats.transfer import as_diagram

Route = tuple[tuple[float, float], ...]


def drawn_routes(graph: Editor | Diagram) -> dict[Id, Route]:
    """The route of each edge that draw.io or yEd would draw otherwise than as its `polyline`.

    Those programs add to a connector's waypoints: ports, and in draw.io the corners of its style.
    A route is a tuple of points `(x, y)` from centre to centre, with a port as a bend. Stored as
    the edge's `polyline`, it makes `drawing` see what the user does, and an export keeps the style.

    It goes by the graph as it is now, and takes up to twice as long as `dumps`. Edges with an end
    that has no position are left out, and a graph from neither program gives nothing. In a
    `Diagram`, an edge without an id goes by its index.
    """
    diagram = as_diagram(graph)
    keys = {key for attrs in (diagram.attrs, *(e.attrs for e in diagram.edges)) for key in attrs}
    if GRAPHML_XML in keys and DRAWIO_XML not in diagram.attrs:
        program = graphml.drawn_lines
    elif DRAWIO_XML in keys or STYLE in keys:
        program = drawio.drawn_lines
    else:
        return {}
    edges = [e._replace(id=n) if e.id is None else e for n, e in enumerate(diagram.edges)]
    bundles = Counter(frozenset(edge[:2]) for edge in edges)
    routes = {}
    for edge, line in program(Diagram(diagram.vertices, edges, diagram.attrs)):
        source, target = (lines.outline(diagram.vertices[vertex]) for vertex in edge[:2])
        if source is None or target is None or edge.id is None:
            continue
        stored = bends.points(edge.attrs)
        is_fanned_out = not stored and bundles[frozenset(edge[:2])] > 1 and source != target
        plain = stored or [source.centre, target.centre]
        if lines.in_reach(*line, *plain) and (
            is_fanned_out or _differs(line, source, plain, target)
        ):
            routes[edge.id] = _as_route(source.centre, line[1:-1], target.centre)
    return routes


def _as_route(start: complex, corners: Line, end: complex) -> Route:
    """Lines that run together stay together: the bends lose their noise, and need no refitting."""
    rounded = ((round(at.real, 2), round(at.imag, 2)) for at in corners)
    return (start.real, start.imag), *rounded, (end.real, end.imag)


def _differs(drawn: Line, source: Outline, plain: Line, target: Outline) -> bool:
    clipped = [plain[0], *lines.clipped(source, plain, target)[1:-1], plain[-1]]
    return not lines.look_alike(drawn, plain) and not lines.look_alike(drawn, clipped)
