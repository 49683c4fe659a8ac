"""Cuts tiles from the picture as it is: what stays in one piece, and the frame of a container."""

import math

from replanar import Id
from replanar.drawing import labels
from replanar.drawing.picture.grid import Bounds
from replanar.drawing.picture.nesting import Nesting
from replanar.drawing.picture.sheet import Sheet
from replanar.drawing.sketch import Sketch
from replanar.drawing.tidying.compaction import LINE_MARGIN
from replanar.drawing.tidying.tiles import Tile, clear_of

_PADDING, _TITLE = 20, 24
_CORNER = Bounds(-_PADDING, -_PADDING, 80, _TITLE)  # where an icon or a title starts in a container
_LARGEST = 140  # a side that is made longer for the sake of edges
_PILE = 3


class Cutter:
    def __init__(self, sheet: Sheet, sketch: Sketch, nesting: Nesting) -> None:
        self._sheet, self._sketch, self._nesting = sheet, sketch, nesting

    def stays(self, vertex: Id) -> bool:
        """Whether it is loose text or decoration. Shapes in a pile have yet to be placed."""
        sheet = self._sheet
        if not self._nesting.is_loose(vertex):
            return False
        box = sheet.boxes[vertex]
        return sum(sheet.boxes[other] == box for other in sheet.box_index.meeting(box)) < _PILE

    def is_frame(self, vertex: Id) -> bool:
        """Not a table or a pool, whose rows or lanes are fixed, nor a backdrop for one shape."""
        nesting, boxes = self._nesting, self._sheet.boxes
        if vertex not in nesting.held or nesting.is_loose(vertex):
            return False
        if not all(v in boxes for v in nesting.contents(vertex)):
            return True
        if not nesting.roles.is_container(vertex):
            return False
        connected = [v for v in nesting.held[vertex] if not nesting.is_loose(v)]
        if len(connected) < 2 and all(boxes[vertex].grown(1).covers(boxes[v]) for v in connected):
            return any(nesting.may_move(v) and self.is_frame(v) for v in connected)
        return all(map(nesting.may_move, nesting.held[vertex]))

    def whole(self, vertex: Id) -> Tile:
        """With all that it holds, and the lines between those."""
        sheet = self._sheet
        boxes = {v: self._box(v) for v in self._nesting.contents(vertex)}
        edges = {e: sheet.ends[e] for v in boxes for e in sheet.edges_at[v] if sheet.lines[e]}
        inner = (
            e for e, (u, v) in edges.items() if u in boxes and v in boxes and {u, v} != {vertex}
        )
        tile = Tile.joined([*boxes.values(), *(Tile.of_line(e, sheet.lines[e]) for e in inner)])
        bounds = boxes[vertex].bounds if sheet.shapes[vertex].is_collapsed else tile.bounds
        return Tile(bounds, tile.boxes, tile.lines)

    def heading(self, vertex: Id) -> Tile:
        """The room for a container's title, from (0, 0), and the decoration that is up there."""
        sheet, size = self._sheet, labels.size_of(labels.wrap(self._sketch.labels[vertex]))
        tiles = [Tile(Bounds(0, 0, size.real + 2 * _PADDING, max(_TITLE, size.imag + 10)))]
        for member in filter(self.stays, self._nesting.held[vertex] * (vertex in sheet.boxes)):
            tile = self.whole(member).moved(-sheet.boxes[vertex].corners[0])
            starts_in_corner = _CORNER.covers(Bounds.around(tile.bounds.corners[:1]))
            if starts_in_corner and tile.bounds.bottom < 3 * _TITLE:
                tiles.append(tile)
        joined = Tile.joined(tiles)
        return Tile(joined.bounds._replace(left=0, top=0), joined.boxes)

    def frame(self, vertex: Id, bounds: Bounds) -> Tile:
        low, high = bounds.corners
        box = Tile.of_box(vertex, (low + high) / 2, high - low)
        return Tile.joined([box, self.heading(vertex).moved(low)])

    def framed(self, vertex: Id, inner: Tile) -> Tile:
        left, top, right, bottom = inner.bounds.grown(_PADDING)
        title = self.heading(vertex).bounds.size
        bounds = Bounds(left, top - title.imag, max(right, left + title.real), bottom)
        return Tile.joined([inner, self.frame(vertex, bounds)])

    def within_old_frame(self, vertex: Id, inner: Tile, decoration: Tile) -> Tile | None:
        """The container and its decoration as they are, if the new drawing fits between them."""
        room = self._sheet.boxes[vertex]
        fixed = Tile.joined([self.frame(vertex, room), decoration])
        taken = self._sheet.rectangles(v for v in fixed.boxes if v != vertex)
        inner = clear_of(inner, room.grown(-_PADDING).corners[0] + _TITLE * 1j, taken, back=False)
        return Tile.joined([fixed, inner]) if room.covers(inner.bounds) else None

    def _box(self, vertex: Id) -> Tile:
        """With room for a label that stands beside it, as under an icon."""
        shape, text = self._sheet.shapes[vertex], self._sketch.labels[vertex]
        centre, size = shape.centre or 0j, shape.extent if shape.size else self._size_for(vertex)
        tile, look = Tile.of_box(vertex, centre, size), self._sketch.looks.get(vertex)
        if look is None or look.is_blank or not look.beyond:
            return tile
        half = labels.size_of(labels.flow(text, labels.USUAL_WIDTH)) / 2
        apart = size / 2 + half
        middle = centre + complex(look.beyond.real * apart.real, look.beyond.imag * apart.imag)
        return Tile.joined([tile, Tile(Bounds.around([middle - half, middle + half]))])

    def _size_for(self, vertex: Id) -> complex:
        """One that holds its label, and has room on its sides for its edges."""
        size = labels.box_for(self._sketch.labels[vertex])
        least = min(_LARGEST, 2 * LINE_MARGIN * math.ceil(len(self._sheet.edges_at[vertex]) / 2))
        return complex(max(size.real, least), max(size.imag, least))
