"""The path of a yEd edge: the offsets of its ports, its curve, and its labels' places on it."""

from xml.etree.ElementTree import Element

from replanar.formats.common import bends, lines, rerouting
from replanar.formats.common.boxes import Box, spelled
from replanar.formats.common.lines import Line, Outline, Parts, clipped
from replanar.formats.common.values import parse_number
from replanar.formats.diagram import Attrs
from replanar.formats.graphml import yed

_CURVES = "SplineEdge", "BezierEdge", "QuadCurveEdge", "ArcEdge"


def drawn_parts(edge: Element, source: Outline, target: Outline) -> Parts:
    """The ports and the bends. A curve counts as the line through its control points."""
    path = _path(edge)
    attrib = {} if path is None else path.attrib
    exit, entry = (
        end.centre + offset if offset else None
        for end, s in ((source, "s"), (target, "t"))
        for offset in [Box.parse({axis: attrib.get(s + axis, "") for axis in "xy"}).corner]
    )
    return Parts(exit, yed.read_bends(edge), entry)


def drawn_line(edge: Element, source: Outline, target: Outline) -> Line:
    """yEd hides what lies within a node."""
    return clipped(source, drawn_parts(edge, source, target).line(source, target), target)


def polyline(source: Attrs, edge: Element, target: Attrs) -> Attrs:
    """The attribute that a reader gives an edge between these vertices."""
    if is_marked(edge) and (start := lines.outline(source)) and (end := lines.outline(target)):
        return bends.as_attrs(drawn_parts(edge, start, end).line(start, end))
    return bends.polyline(source, yed.read_bends(edge), target)


def is_marked(edge: Element) -> bool:
    return rerouting.is_marked(_path(edge))


def mark(edge: Element, waypoints: Line, line: Line) -> None:
    if (path := _path(edge)) is not None:
        rerouting.mark(path, waypoints, line)


def route(edge: Element, source: Outline, line: Line, target: Outline) -> None:
    """Makes yEd draw this line for an edge that has a realizer."""
    waypoints = yed.read_bends(edge)
    is_drawn = lines.look_alike(drawn_line(edge, source, target), clipped(source, line, target))
    realizer = yed.realizer_of(edge)
    assert realizer is not None
    if not is_drawn or (len(line) == 2 and realizer.tag in _CURVES):
        exit, waypoints, entry = lines.parts(source, line[1:-1], target)
        _straighten(realizer)
        _draw_labels_near(realizer, pieces=len(waypoints) + 1)
        yed.set_bends(edge, waypoints, None)
        for s, port, end in ("s", exit, source), ("t", entry, target):
            offset = 0j if port is None else port - end.centre
            for path in realizer.iterfind("Path"):
                path.attrib |= {f"{s}x": spelled(offset.real), f"{s}y": spelled(offset.imag)}
    elif _path(edge) is None:
        yed.set_bends(edge, waypoints, None)
    mark(edge, waypoints, line)


def _path(edge: Element) -> Element | None:
    realizer = yed.realizer_of(edge)
    return None if realizer is None else realizer.find("Path")


def _straighten(realizer: Element) -> None:
    if realizer.tag in _CURVES:
        realizer.tag = "PolyLineEdge"
        realizer.attrib.pop("straightness", None)
        realizer[:] = [child for child in realizer if child.tag != "Arc"]


def _draw_labels_near(realizer: Element, pieces: int) -> None:
    """Labels that were placed by hand go to the line: the first to its middle piece."""
    for number, label in enumerate(realizer.iterfind("EdgeLabel")):
        for axis in "xy":
            label.attrib.pop(axis, None)
        if label.get("modelName") == "free":
            label.attrib |= {"modelName": "centered", "modelPosition": "center"}
        for place in label.iter("SmartEdgeLabelModelParameter"):
            piece, ratio, distance = (
                parse_number(place.get(name, "")) or 0 for name in ("segment", "ratio", "distance")
            )
            if number == 0 or not -pieces <= piece < pieces or not 0 <= ratio <= 1:
                place.attrib |= {"segment": str(pieces // 2), "ratio": "0.5"}
            if abs(distance) > rerouting.BESIDE:
                place.set("distance", spelled(rerouting.BESIDE))
