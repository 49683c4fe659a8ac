"""Gives a connector the waypoints and the style under which draw.io draws its polyline."""

from replanar.formats.common import lines
from replanar.formats.common.lines import Line
from replanar.formats.drawio import styles
from replanar.formats.drawio.cells import Cell
from replanar.formats.drawio.routing import ORTHOGONAL, drawn_line
from replanar.formats.drawio.shapes import PORT_KEYS, Shape

_ROUTING_KEYS = (
    *("edgeStyle", "noEdgeStyle", "elbow", "curved", "orthogonal", "sourcePort", "targetPort"),
    *(end + key for end in ("exit", "entry") for key in PORT_KEYS),
)


def route(
    cells: list[Cell], source: Shape, line: Line, target: Shape, hints: Line, origin: complex
) -> None:
    """The first cell is the connector, with the waypoints `hints`. The others ride on it."""
    cell, ends = cells[0], (source.outline, target.outline)
    parts = lines.parts(ends[0], line[1:-1], ends[1])

    def draws(style: str, waypoints: Line, wanted: Line) -> bool:
        return lines.look_alike(drawn_line(style, source, waypoints, target), wanted)

    waypoints = parts.waypoints
    if draws(cell.style, hints, line):
        if not draws(cell.style, waypoints, line):  # as with the samples of a curve
            waypoints = hints
    else:
        parts = parts.on_outlines(*ends)
        changes: dict[str, str | None] = dict.fromkeys(_ROUTING_KEYS)
        for shape, port, end, bend in (
            (source, parts.exit, "exit", line[1]),
            (target, parts.entry, "entry", line[-2]),
        ):
            if port is None and shape.is_met_square:
                port = shape.outline.hit(bend, shape.outline.centre)
            if port is not None:
                changes |= shape.fixing(port, end)
                changes |= {"orthogonalLoop": "1"} if source is target else {}
        style = styles.updated(cell.style, changes | {"edgeStyle": ORTHOGONAL})
        if not (parts.is_orthogonal(*ends) and draws(style, waypoints, parts.line(*ends))):
            changes["edgeStyle"] = "none" if "edgeStyle" in styles.Style(cell.style) else None
            style = styles.updated(cell.style, changes)
        if style or cell.style:
            cell.inner.set("style", style)
        for labelled in cells:
            labelled.draw_label_near()
    if not cell.has_waypoints(waypoints, origin):
        cell.set_waypoints(waypoints, origin)
    cell.mark(waypoints, line)


def is_hints(source: Shape, line: Line, target: Shape) -> bool:
    """Whether a polyline without a file behind it looks like the waypoints that go with its style.

    So it is after a diagram has been in another format.
    """
    parts = lines.parts(source.outline, line[1:-1], target.outline)
    return len(line) > 2 and parts.waypoints == line[1:-1] and not lines.is_orthogonal(line)
