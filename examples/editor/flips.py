"""Mirrors a part that hangs from one or two vertices, in place. Nothing else moves. No Qt."""

from collections.abc import Iterator

from replanar import Editor, Flip, Id, drawing

from . import commands
from .attributes import Box, Point, ancestors
from .moving import BoxOf, Move, store_route
from .selection import Selection


def offered(doc: Editor, poles: tuple[Id, ...]) -> Iterator[Flip]:
    """The other kind of flip, a slide, is what a drag does."""
    flips = doc.embedding.flips_at(*poles) if len(poles) in (1, 2) else ()
    return (flip for flip in flips if flip.kind == "reflect" and _inside(doc, flip))


def describe(doc: Editor, flip: Flip) -> str:
    names = [commands.name(doc, vertex) for vertex in _inside(doc, flip)]
    more = f" and {len(names) - 3} more" if len(names) > 3 else ""
    return f"Mirror {', '.join(names[:3])}{more}"


def mirror(
    doc: Editor, picture: drawing.Picture, selection: Selection, box_of: BoxOf, flip: Flip
) -> None:
    """The mirror is upright or level, so that orthogonal lines stay so."""
    inside, poles = _inside(doc, flip), [box_of(vertex) for vertex in flip.vertices]
    middle = Box.around(box_of(vertex).centre for vertex in inside)
    if len(poles) == 2:
        is_upright = abs(poles[1].y - poles[0].y) >= abs(poles[1].x - poles[0].x)
    else:
        is_upright = middle.width >= middle.height

    def image(point: Point) -> Point:
        x, y = point
        return (2 * middle.x - x, y) if is_upright else (x, 2 * middle.y - y)

    def stays(point: Point) -> bool:
        return any(pole.holds(point) for pole in poles)

    edges = doc.embedding.moved_edges(flip)
    routes = {e: picture.line(e) for e in edges if "polyline" in doc.graph.edge_attrs(e)}
    with doc.transaction(describe(doc, flip), meta=selection.as_meta()):
        doc.flip(flip)
        for vertex in inside:
            if inside.keys().isdisjoint(ancestors(doc, vertex)):  # or its group takes it along
                (x, y), (to_x, to_y) = box_of(vertex).centre, image(box_of(vertex).centre)
                Move(doc, picture, box_of, [vertex]).by((to_x - x, to_y - y))
        for edge, route in routes.items():
            store_route(doc, edge, [point if stays(point) else image(point) for point in route])


def _inside(doc: Editor, flip: Flip) -> dict[Id, None]:
    ends = (end for edge in doc.embedding.moved_edges(flip) for end in doc.graph.endpoints(edge))
    return dict.fromkeys(end for end in ends if end not in flip.vertices)
