"""What is shown while an edge is dragged."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPen

from replanar import Id

from . import commands
from .attributes import Box, Point
from .items import Line, Shape
from .looks import BLUE, GREEN, ORANGE, RED
from .scene import Scene


class Wire(NamedTuple):
    line: Line
    marked: Sequence[Id] = ()  # edges, to be highlighted in the line's colour
    verdict: str = ""


def to_pointer(scene: Scene, source: Id, point: Point) -> Wire:
    start, tip = scene.shapes[source], Shape("", 0, {}, Box(*point, 0, 0), is_group=False)
    return Wire(_line(scene, [start.box.centre, point], start, tip, BLUE))


def to_shape(scene: Scene, source: Id, target: Id, *, keep_planar: bool) -> Wire:
    start, end = scene.shapes[source], scene.shapes[target]
    try:
        route = scene.picture.route(source, target, **commands.routing(keep_planar=keep_planar))
        marked = scene.picture.crossed_by(source, target, route)
    except ValueError:  # an end has no position, so the edge will have no route
        route, marked = (start.box.centre, end.box.centre), []
    if keep_planar and (in_the_way := commands.in_the_way(scene.doc, source, target)):
        colour, marked, verdict = RED, in_the_way, "Does not fit: the red edges are in the way."
    elif marked:
        edges = "orange edge" if len(marked) == 1 else f"{len(marked)} orange edges"
        colour, verdict = ORANGE, f"It would cross the {edges}."
    else:
        colour, verdict = GREEN, "It crosses nothing."
    return Wire(_line(scene, route, start, end, colour), marked, verdict)


def _line(scene: Scene, route: Sequence[Point], start: Shape, end: Shape, colour: QColor) -> Line:
    line = Line("", 0, scene.defaults, route, start, end)
    line.pen = QPen(colour, 2.5, Qt.DashLine)
    return line
