"""The list `graphics`: the box of a node, and the `Line` of an edge."""

from replanar.formats.common import bends
from replanar.formats.common.values import is_number, same
from replanar.formats.diagram import Attrs

_BOX = {"x": "x", "y": "y", "w": "width", "h": "height"}
# Marks a Line that only restates `polyline`, so that it does not come back as an attribute too.
_RESTATED = "isPolyline"
_MARGIN = 1  # an end on the outline may have been rounded to just outside it


def read_box(node: Attrs) -> None:
    graphics = node.get("graphics")
    if isinstance(graphics, dict):
        for short, name in _BOX.items():
            if is_number(graphics.get(short)):
                node[name] = float(graphics.pop(short))
        if not graphics:
            del node["graphics"]


def write_box(node: Attrs) -> None:
    box = {
        short: float(node.pop(name)) for short, name in _BOX.items() if is_number(node.get(name))
    }
    if box:
        node["graphics"] = _graphics(node) | box


def read_bends(source: Attrs, edge: Attrs, target: Attrs) -> None:
    polyline = _polyline(source, edge, target)
    if polyline and "polyline" not in edge:
        edge |= polyline
        if edge["graphics"].pop(_RESTATED, None):
            del edge["graphics"]["Line"]
            if not edge["graphics"]:
                del edge["graphics"]


def write_bends(source: Attrs, edge: Attrs, target: Attrs) -> None:
    """Puts a Line from centre to centre in place of `polyline`, if both ends have a position."""
    start, end = bends.centre(source), bends.centre(target)
    if not bends.points(edge) or start is None or end is None:
        return
    if not (drawn := bends.as_attrs([start, *bends.bends(source, edge, target), end])):
        return
    if same(edge.pop("polyline"), _polyline(source, edge, target).get("polyline")):
        return  # the Line that it was read from
    points = [{"x": at.real, "y": at.imag} for at in bends.points(drawn)]
    edge.pop("edgeAnchor", None)  # yEd's ports for the old Line
    edge["graphics"] = _graphics(edge) | {"Line": {"point": points}, _RESTATED: 1}


def _graphics(attrs: Attrs) -> Attrs:
    graphics = attrs.get("graphics")
    return graphics if isinstance(graphics, dict) else {}


def _polyline(source: Attrs, edge: Attrs, target: Attrs) -> Attrs:
    """Most programs list the two ends among the points, but some only the bends."""
    line = _graphics(edge).get("Line")
    listed = line.get("point", []) if isinstance(line, dict) else []
    points = []
    for point in listed if isinstance(listed, list) else [listed]:
        at = bends.centre(point) if isinstance(point, dict) else None
        if at is None:
            return {}
        points.append(at)
    if _graphics(edge).get(_RESTATED) and points == [bends.centre(source), bends.centre(target)]:
        return bends.as_attrs(points)
    for index, vertex in (0, source), (-1, target):
        if points and _covers(vertex, points[index]):
            del points[index]
    return bends.polyline(source, points, target)


def _covers(vertex: Attrs, at: complex) -> bool:
    centre = bends.centre(vertex)
    if centre is None:
        return False
    return all(
        abs(distance) <= _MARGIN + (abs(size) / 2 if is_number(size) else 0)
        for distance, size in (
            (at.real - centre.real, vertex.get("width")),
            (at.imag - centre.imag, vertex.get("height")),
        )
    )
