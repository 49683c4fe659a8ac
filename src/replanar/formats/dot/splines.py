"""Between an edge's `polyline` and its `pos`: the tips of the arrows, and cubic Bézier curves."""

import math
from collections.abc import Sequence
from functools import cache
from itertools import pairwise, product

from replanar.formats.common import bends, lines
from replanar.formats.common.values import is_number, same
from replanar.formats.diagram import Attrs
from replanar.formats.dot.geometry import point

_TOLERANCE = 1.5  # points by which a line may stray and still count as straight
_DETOUR = 0.1  # points that a bend must add to the length of a line
_MOST_STEPS = 6  # for one curve
_ARROW_LENGTH = 10
_DEFAULT_SIZE = {"width": 54.0, "height": 36.0}
_BOXES = ("box", "rect", "rectangle", "square", "record", "Mrecord", "plaintext", "none")
_LAYOUT = "bb", "lp", "xlp", "head_lp", "tail_lp"
_FARTHEST = 1e12  # keeps the arithmetic finite


def read_bends(source: Attrs, attrs: Attrs, target: Attrs, directed: bool) -> None:
    """Adds the `polyline` that `pos` describes. A `pos` that only restates it is removed."""
    pos = attrs.get("pos")
    if not isinstance(pos, str) or "polyline" in attrs:
        return
    tail, controls, head = _parsed(pos)
    start, end = bends.centre(source), bends.centre(target)
    if not controls or start is None or end is None or not _in_reach([start, end]):
        return
    if controls[1:2] == controls[:1] and controls[2::3] == controls[3::3]:
        for exit, entry in product([[], tail or controls[:1]], [[], head or controls[-1:]]):
            corners = [*exit, *controls[3:-1:3], *entry]
            if pos == _spline(source, corners, target, attrs, directed):
                del attrs["pos"]
                attrs |= bends.as_attrs([start, *corners, end])
                return
    if not _is_straight(controls):
        line = [start, *tail, *_sampled(controls), *head, end]
        attrs |= bends.polyline(source, _turns(line), target)


def with_pos(source: Attrs, attrs: Attrs, target: Attrs, directed: bool) -> Attrs:
    """An edge's attributes with `pos` in place of `polyline`, if a spline can stand for it."""
    if not bends.points(attrs):
        return attrs
    shown = {key: value for key, value in attrs.items() if key != "polyline"}
    unedited = dict(shown)
    read_bends(source, unedited, target, directed)
    if same(unedited.get("polyline"), attrs["polyline"]):
        return shown  # Graphviz's own curve is better than the samples of it
    pos = _spline(source, bends.bends(source, attrs, target), target, attrs, directed)
    return attrs if pos is None else without_layout(shown) | {"pos": pos}


def without_layout(attrs: Attrs) -> Attrs:
    """Without the frame and the places of labels that Graphviz chose for its own splines."""
    return {key: value for key, value in attrs.items() if key not in _LAYOUT}


def _parsed(pos: str) -> tuple[list[complex], list[complex], list[complex]]:
    """The tail's tip, the control points and the head's tip; nothing unless it is one spline."""
    tail: list[complex] = []
    head: list[complex] = []
    controls: list[complex] = []
    try:
        for word in pos.split():
            points = controls
            if word.startswith(("s,", "e,")):
                points, word = tail if word[0] == "s" else head, word[2:]
            x, y = word.split(",")
            points.append(complex(float(x), 0.0 - float(y)))
    except ValueError:
        return [], [], []
    if len(controls) % 3 == 1 and _in_reach(tail + controls + head):
        return tail, controls, head
    return [], [], []


def _in_reach(points: Sequence[complex]) -> bool:
    try:
        return sum(map(abs, points)) < _FARTHEST
    except OverflowError:
        return False


def _is_straight(points: Sequence[complex]) -> bool:
    """Whether all points are near the segment from the first to the last."""
    first = points[0]
    length = abs(points[-1] - first)
    direction = (points[-1] - first) / length if length > _TOLERANCE else 1
    for at in points[1:-1]:
        turned = (at - first) / direction
        if abs(turned.imag) > _TOLERANCE or not -_TOLERANCE <= turned.real <= length + _TOLERANCE:
            return False
    return True


def _sampled(controls: list[complex]) -> list[complex]:
    samples = controls[:1]
    for first in range(0, len(controls) - 1, 3):
        a, b, c, d = curve = controls[first : first + 4]
        if not _is_straight(curve):
            # The error of a chord falls with the square of the number of steps.
            bulge = abs(b + c - a - d) + abs(a - 3 * (b - c) - d)
            weights = _weights(min(2 + int(math.sqrt(bulge / _TOLERANCE / 3)), _MOST_STEPS))
            samples += [a * wa + b * wb + c * wc + d * wd for wa, wb, wc, wd in weights]
        samples.append(d)
    return samples


@cache
def _weights(steps: int) -> list[tuple[float, float, float, float]]:
    """The shares of the four control points in each inner point of a curve."""
    times = (step / steps for step in range(1, steps))
    return [((1 - t) ** 3, 3 * (1 - t) ** 2 * t, 3 * (1 - t) * t**2, t**3) for t in times]


def _turns(line: list[complex]) -> list[complex]:
    """The inner points of a line, without those at which it goes straight on."""
    turns, last = [], line[0]
    for at, following in pairwise(line[1:]):
        if abs(at - last) + abs(following - at) - abs(following - last) > _DETOUR:
            turns.append(_rounded(at))
            last = at
    return turns


def _rounded(at: complex) -> complex:
    return complex(round(at.real * 100) / 100, round(at.imag * 100) / 100)


def _spline(
    source: Attrs, corners: list[complex], target: Attrs, attrs: Attrs, directed: bool
) -> str | None:
    """Straight pieces from outline to outline. Graphviz neither clips them nor adds the arrows."""
    start, end = bends.centre(source), bends.centre(target)
    if start is None or end is None or not _in_reach([start, *corners, end]):
        return None
    ends = _outline(source, start), _outline(target, end)
    boxes = (outline._replace(kind="box") for outline in ends)
    parts = lines.parts(next(boxes), corners, next(boxes))
    line = parts.line(*ends)
    line = line[parts.exit is not None : len(line) - (parts.entry is not None)]
    direction = attrs.get("dir", "forward" if directed else "none")
    tips, stops = [], []
    for mark, outline, stop, corner, arrow, directions in (
        ("s", ends[0], line[0], line[1], "arrowtail", ("back", "both")),
        ("e", ends[1], line[-1], line[-2], "arrowhead", ("forward", "both")),
    ):
        hit = outline.hit(corner, stop)
        if stop == outline.centre:
            stop = stop if hit is None else hit
        else:  # a port, which a reader finds again as the tip
            stop = _rounded(stop if hit is None or abs(hit - stop) <= _TOLERANCE else hit)
        if direction in directions and attrs.get(arrow) != "none":
            tips.append(f"{mark},{point(_rounded(stop))}")
            stop += (corner - stop) * _ARROW_LENGTH / max(abs(corner - stop), _ARROW_LENGTH)
        stops.append(point(_rounded(stop)))
    joints = [text for text in map(point, parts.waypoints) for _ in range(3)]
    return " ".join([*tips, stops[0], stops[0], *joints, stops[1], stops[1]])


def _outline(vertex: Attrs, centre: complex) -> lines.Outline:
    # Whole points, so that a size gives the same outline after it has been in inches.
    width, height = (
        max(1, round(vertex[name])) if is_number(vertex.get(name)) else default
        for name, default in _DEFAULT_SIZE.items()
    )
    is_box = vertex.get("shape") in _BOXES
    return lines.Outline(centre, complex(width, height), "box" if is_box else "ellipse")
