"""What is wrong with a picture: lines that cross, lines through boxes, and boxes on boxes."""

from collections.abc import Collection, Iterable
from typing import NamedTuple

import shapely

from replanar import Id
from replanar.drawing.picture.nesting import Nesting
from replanar.drawing.picture.obstacles import is_hidden
from replanar.drawing.picture.sheet import Sheet

_GRAZE = 0.5  # things may overlap by so much
_WEIGHTS = 1000, 2500, 4000  # by the number of boxes


class Fault(NamedTuple):
    """Two lines, a line and a box, or two boxes."""

    lines: tuple[Id, ...]
    boxes: tuple[Id, ...]

    @property
    def weight(self) -> int:
        """In pixels of line."""
        return _WEIGHTS[len(self.boxes)]


def weight_of(faults: Iterable[Fault]) -> int:
    return sum(fault.weight for fault in faults)


def faults_of(
    sheet: Sheet, nesting: Nesting, lines: Collection[Id], boxes: Collection[Id]
) -> dict[Fault, None]:
    """All in which any of these has a part. A container, or text without an edge, has none."""

    def is_solid(vertex: Id) -> bool:
        is_caption = sheet.shapes[vertex].is_text and not sheet.edges_at[vertex]
        return not is_caption and nesting.roles.is_obstacle(vertex)

    drawn = [edge for edge in lines if sheet.lines[edge]]
    solid = [vertex for vertex in boxes if vertex in sheet.boxes and is_solid(vertex)]
    crossed = sheet.crossed()
    found = [Fault(_sorted(e, f), ()) for e in drawn for f in crossed.get(e, ())]

    pairs = [(e, v) for e in drawn for v in sheet.box_index.meeting(sheet.line_index.bounds[e])]
    pairs += [(e, v) for v in solid for e in sheet.line_index.meeting(sheet.boxes[v])]
    pairs = [(e, v) for e, v in pairs if v not in sheet.ends[e]]
    if pairs:
        edges, vertices = zip(*pairs, strict=True)
        meets = shapely.intersects(sheet.visible(edges), sheet.rectangles(vertices, -_GRAZE))
        hits = (pair for pair, is_hit in zip(pairs, meets, strict=True) if is_hit)
        found += [
            Fault((e,), (v,))
            for e, v in hits
            if is_solid(v) and not is_hidden(sheet, v, sheet.ends[e])
        ]

    for vertex in solid:
        for other in sheet.box_index.meeting(sheet.boxes[vertex].grown(-2 * _GRAZE)):
            units = nesting.unit(vertex), nesting.unit(other)
            if units[0] != units[1] and is_solid(other) and not all(map(nesting.is_loose, units)):
                found.append(Fault((), _sorted(vertex, other)))
    return dict.fromkeys(found)


def _sorted(one: Id, other: Id) -> tuple[Id, ...]:
    return tuple(sorted((one, other), key=repr))
