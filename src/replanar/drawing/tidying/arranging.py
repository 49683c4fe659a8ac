"""Lays a sheet out afresh, container by container.

What has no edge to the outside is drawn by itself, and from then on is one rigid tile. The rest of
a container goes into the plan of the drawing around it, as a frame.
"""

import math
from collections.abc import Callable, Collection, Iterator

import numpy as np
import shapely
from attrs import Factory, frozen
from scipy.cluster.hierarchy import DisjointSet
from shapely.ops import substring

from replanar import Id
from replanar.drawing import labels, routes
from replanar.drawing.geometry import coordinates
from replanar.drawing.picture.grid import Bounds
from replanar.drawing.picture.nesting import Nesting
from replanar.drawing.picture.sheet import Sheet, as_points
from replanar.drawing.routes import Polyline
from replanar.drawing.sketch import Sketch
from replanar.drawing.tidying import choosing
from replanar.drawing.tidying.compaction import LINE_MARGIN
from replanar.drawing.tidying.plan import Frame, Plan
from replanar.drawing.tidying.tiles import Tile, clear_of, packed

_PADDING, _TITLE = 20, 24
_FEW_LOOSE = 6
_DEEPEST = 40  # a container that lies deeper moves as it is
_LARGEST = 140  # a side that is made longer for the sake of edges
_START = 40 + 40j


@frozen(eq=False)
class _Group:
    """A container whose members have edges to the outside."""

    vertex: Id
    parts: list["Tile | _Group"]
    vertices: list[Id] = Factory(list)


_Part = Tile | _Group


class Arrangement:
    """`sketch` has the labels and the directions."""

    def __init__(self, sheet: Sheet, sketch: Sketch, report: Callable[[float], None]) -> None:
        self._sheet, self._sketch, self._report = sheet, sketch, report
        self._nesting = Nesting(sheet, with_captions=True)
        self._drawn: set[Id] = set()  # the edges that are in a tile
        self._edges = 1

    def carry_out(self, only: Collection[Id] | None = None) -> list[Id]:
        """For all but what is loose, or for what these vertices are in. Returns its edges.

        Those must include all that they are connected to.
        """
        sheet, nesting = self._sheet, self._nesting
        tops = [top for top in nesting.held[None] if not self._stays(top, only)]
        vertices = dict.fromkeys(vertex for top in tops for vertex in nesting.contents(top))
        edges = list(dict.fromkeys(edge for v in vertices for edge in sheet.edges_at[v]))
        if not tops:
            return []
        self._edges = max(1, len(edges))
        tile = packed(list(map(self._tile_of, self._classes([self._part(top, 0) for top in tops]))))

        old = [sheet.boxes[v].corners[0] for v in vertices if v in sheet.boxes]
        others = [e for e, line in sheet.lines.items() if line and sheet.ends[e][0] not in vertices]
        fixed = sheet.rectangles(v for v in sheet.boxes if v not in vertices), sheet.visible(others)
        tile = clear_of(
            tile, Bounds.around(old or [_START]).corners[0], np.concatenate(fixed), back=True
        )
        for vertex, (centre, size) in tile.boxes.items():
            shape = sheet.shapes[vertex]._replace(centre=centre)
            is_resized = not shape.size or size != shape.extent
            sheet.put_shape(vertex, shape._replace(size=size) if is_resized else shape)
        for edge in edges:
            sheet.put_line(edge, sheet.ends[edge], self._final_line(edge, tile))
        return edges

    def _stays(self, top: Id, only: Collection[Id] | None) -> bool:
        sheet = self._sheet
        if only is not None:
            return not any(vertex in only for vertex in self._nesting.contents(top))
        if not self._nesting.is_loose(top):
            return False
        box = sheet.boxes[top]  # shapes that are piled up exactly have yet to be placed
        return sum(sheet.boxes[other] == box for other in sheet.box_index.meeting(box)) < 3

    def _final_line(self, edge: Id, tile: Tile) -> Polyline:
        """No plan has an edge from a container to what it holds, or a loop at a frame."""
        start, end = map(self._sheet.centre, self._sheet.ends[edge])
        if edge in tile.lines:
            return [start, *tile.lines[edge][1:-1], end]
        source, target = self._sheet.ends[edge]
        size = self._sheet.shapes[source].extent
        earlier = [
            e for e in self._sheet.edges_at[source] if self._sheet.ends[e] == (source, target)
        ]
        return (
            routes.loops_at(start, size, ())(earlier.index(edge))
            if source == target
            else [start, end]
        )

    def _part(self, vertex: Id, depth: int) -> _Part:
        if depth == _DEEPEST or not self._is_frame(vertex):
            return self._as_it_is(vertex)
        heading = self._heading(vertex)
        members = [v for v in self._nesting.held[vertex] if v not in heading.boxes]
        loose = [
            self._as_it_is(v) for v in members if self._nesting.is_loose(v) and self._stays(v, None)
        ]
        if self._is_crowded_with(vertex, loose):
            members = [v for v in members if not any(v in tile.boxes for tile in loose)]
        else:
            loose = []
        parts: list[_Part] = []
        closed: list[Tile] = []
        for group in self._classes([self._part(member, depth + 1) for member in members]):
            inside = {v for part in group for v in _vertices(part)}
            if all(inside.issuperset(self._sheet.ends[e]) for e in self._undrawn(inside)):
                closed.append(self._tile_of(group))
            else:
                parts += group
        if loose and not parts and (kept := self._within_old_frame(vertex, packed(closed), loose)):
            return kept
        closed += [Tile.joined(loose)] if loose else []
        if parts:
            parts += [packed(closed)] if closed else []
            return _Group(vertex, parts, [vertex, *(v for part in parts for v in _vertices(part))])
        inner = packed(closed)
        room, title = inner.bounds.grown(_PADDING), heading.bounds.size
        right = max(room.right, room.left + title.real)
        return Tile.joined(
            [inner, self._frame(vertex, room._replace(top=room.top - title.imag, right=right))]
        )

    def _is_crowded_with(self, vertex: Id, loose: list[Tile]) -> bool:
        """Whether they are a legend or the like, which would make no sense in another order."""
        return vertex in self._sheet.boxes and len(loose) > _FEW_LOOSE

    def _within_old_frame(self, vertex: Id, inner: Tile, loose: list[Tile]) -> Tile | None:
        """The container and its decoration as they are, if the new drawing fits between them."""
        sheet, room = self._sheet, self._sheet.boxes[vertex]
        fixed = Tile.joined([self._frame(vertex, room), *loose])
        taken = sheet.rectangles(v for v in fixed.boxes if v != vertex)
        inner = clear_of(inner, room.grown(-_PADDING).corners[0] + _TITLE * 1j, taken, back=False)
        return Tile.joined([fixed, inner]) if room.covers(inner.bounds) else None

    def _is_frame(self, vertex: Id) -> bool:
        """Not a table or a pool, whose rows or lanes are fixed, nor a backdrop for one shape."""
        nesting = self._nesting
        if vertex not in nesting.held or nesting.is_loose(vertex):
            return False
        is_placed = all(v in self._sheet.boxes for v in nesting.contents(vertex))
        if not is_placed or not nesting.roles.is_container(vertex):
            return not is_placed
        first, *more = [v for v in nesting.held[vertex] if not nesting.is_loose(v)] or [None]
        if not more and (
            first is None or self._sheet.boxes[vertex].meets(self._sheet.boxes[first])
        ):
            return first is not None and nesting.may_move(first) and self._is_frame(first)
        return all(map(nesting.may_move, nesting.held[vertex]))

    def _as_it_is(self, vertex: Id) -> Tile:
        sheet = self._sheet
        contents = dict.fromkeys(self._nesting.contents(vertex))
        tiles = []
        for v in contents:
            shape = sheet.shapes[v]
            size = shape.extent if shape.size else self._size_for(v)
            tiles.append(self._with_label(v, Tile.of_box(v, shape.centre or 0j, size)))
        seen = (
            tile for tile in tiles if not any(map(self._nesting.roles.is_folded_away, tile.boxes))
        )
        bounds = Tile.joined([tiles[0], *seen]).bounds
        inner = []
        for edge in {e: None for v in contents for e in sheet.edges_at[v] if sheet.lines[e]}:
            ends = sheet.ends[edge]
            if ends != (vertex, vertex) and all(end in contents for end in ends):
                inner.append(Tile.of_line(edge, sheet.lines[edge]))
                self._drawn.add(edge)
        whole = Tile.joined(tiles + inner)
        return (
            Tile(bounds, whole.boxes, whole.lines) if sheet.shapes[vertex].is_collapsed else whole
        )

    def _with_label(self, vertex: Id, tile: Tile) -> Tile:
        """With room for one that stands beside its shape, as under an icon."""
        look, (centre, size) = self._sketch.looks.get(vertex), tile.boxes[vertex]
        if look is None or look.is_blank or not look.beyond:
            return tile
        text = labels.size_of(labels.flow(self._sketch.labels[vertex], labels.USUAL_WIDTH))
        apart = (size + text) / 2
        middle = centre + complex(look.beyond.real * apart.real, look.beyond.imag * apart.imag)
        return Tile.joined([tile, Tile(Bounds.around([middle - text / 2, middle + text / 2]))])

    def _size_for(self, vertex: Id) -> complex:
        """One that holds its label, and has room on its sides for its edges."""
        size = labels.box_for(self._sketch.labels[vertex])
        least = min(_LARGEST, 2 * LINE_MARGIN * math.ceil(len(self._sheet.edges_at[vertex]) / 2))
        return complex(max(size.real, least), max(size.imag, least))

    def _heading(self, vertex: Id) -> Tile:
        """The room for a container's title, from (0, 0), and the decoration that is up there."""
        sheet, title = self._sheet, self._sketch.labels[vertex]
        size = labels.size_of(labels.wrap(title))
        tiles = [Tile(Bounds(0, 0, size.real + 2 * _PADDING, max(_TITLE, size.imag + 10)))]
        for member in self._nesting.held[vertex] if vertex in sheet.boxes else ():
            if self._nesting.is_loose(member):
                tile = self._as_it_is(member).moved(-sheet.boxes[vertex].corners[0])
                left, top, _, bottom = tile.bounds
                if (
                    min(left, top) > -_PADDING
                    and top < _TITLE
                    and bottom < 3 * _TITLE
                    and left < 80
                ):
                    tiles.append(tile)
        joined = Tile.joined(tiles)
        return Tile(joined.bounds._replace(left=0, top=0), joined.boxes)

    def _frame(self, vertex: Id, bounds: Bounds) -> Tile:
        low, high = bounds.corners
        heading = self._heading(vertex).moved(low)
        return Tile.joined([Tile.of_box(vertex, (low + high) / 2, high - low), heading])

    def _undrawn(self, vertices: Collection[Id]) -> Iterator[Id]:
        sheet, around = self._sheet, self._nesting.around
        for edge in {e: None for v in vertices for e in sheet.edges_at[v] if e not in self._drawn}:
            u, v = sheet.ends[edge]
            if u not in around(v) and v not in around(u):
                yield edge

    def _classes(self, parts: list[_Part]) -> list[list[_Part]]:
        """Those that edges connect, each in the given order."""
        index = {vertex: at for at, part in enumerate(parts) for vertex in _vertices(part)}
        connected = DisjointSet(range(len(parts)))
        for u, v in map(self._sheet.ends.__getitem__, self._undrawn(index)):
            if u in index and v in index:
                connected.merge(index[u], index[v])
        found: dict[int, list[_Part]] = {}
        for at, part in enumerate(parts):
            found.setdefault(connected[at], []).append(part)
        return list(found.values())

    def _tile_of(self, parts: list[_Part]) -> Tile:
        sheet, sketch = self._sheet, self._sketch
        tiles: list[Tile] = []
        frames: dict[Id, Frame] = {}
        for part in parts:
            self._flatten(part, tiles, frames)
        index = {vertex: at for at, tile in enumerate(tiles) for vertex in tile.boxes}
        edges = [e for e in self._undrawn(index) if set(sheet.ends[e]) not in ({v} for v in frames)]
        if not edges:
            return tiles[0]
        hubs = list(map(self._hub, tiles))
        plan = Plan(
            [size for _, size in hubs],
            [(index[sheet.ends[e][0]], index[sheet.ends[e][1]]) for e in edges],
            {
                at: labels.size_of(labels.wrap(sketch.edge_labels[e]))
                for at, e in enumerate(edges)
                if e in sketch.edge_labels
            },
            list(frames.values()),
            frozenset(at for at, edge in enumerate(edges) if edge in sketch.directed),
        )
        done = len(self._drawn)
        drawn = choosing.drawn(
            plan, lambda share: self._report(min(1, (done + share * len(edges)) / self._edges))
        )
        self._drawn.update(edges)
        moves = zip(tiles, hubs, drawn.centres, strict=True)
        placed = [tile.moved(centre - hub) for tile, (hub, _), centre in moves]
        whole = Tile.joined(
            [*placed, *map(self._frame, frames, drawn.frames), *map(Tile, drawn.labels)]
        )
        lines = []
        for edge, line in zip(edges, drawn.lines, strict=True):
            source, target = (whole.boxes[end] for end in sheet.ends[edge])
            lines.append(
                Tile.of_line(edge, _from_box(_from_box(line[::-1], *target)[::-1], *source))
            )
        return Tile.joined([whole, *lines])

    def _flatten(self, part: _Part, tiles: list[Tile], frames: dict[Id, Frame]) -> None:
        if isinstance(part, Tile):
            tiles.append(part)
            return
        first = len(tiles)
        for inner in part.parts:
            self._flatten(inner, tiles, frames)
        if any(len(set(self._sheet.ends[e])) == 2 for e in self._undrawn([part.vertex])):
            tiles.append(Tile.of_box(part.vertex, 0j, 0j))  # its own edges end here, unseen
        title = self._heading(part.vertex).bounds.size
        frames[part.vertex] = Frame(frozenset(range(first, len(tiles))), title)

    def _hub(self, tile: Tile) -> tuple[complex, complex]:
        """Where a tile's edges aim, and the size of a box round there that holds the tile."""
        low, high = tile.bounds.corners
        ends = {
            v for e in self._undrawn(tile.boxes) for v in self._sheet.ends[e] if v in tile.boxes
        }
        hub = tile.boxes[ends.pop()][0] if len(ends) == 1 else (low + high) / 2
        reach = Bounds.around([low - hub, high - hub, hub - low, hub - high]).size
        return hub, reach


def _vertices(part: _Part) -> Collection[Id]:
    return part.boxes if isinstance(part, Tile) else part.vertices


def _from_box(line: Polyline, centre: complex, size: complex) -> Polyline:
    """Makes a line that starts anywhere in a tile or a frame start at this box's centre."""
    if abs(line[0] - centre) < 1e-6:
        return line
    whole = shapely.linestrings(coordinates(np.array(line)))
    box = shapely.box(*Bounds.around([centre - size / 2, centre + size / 2]))
    inside = shapely.points(shapely.get_coordinates(shapely.intersection(whole, box)))
    leaves = shapely.line_locate_point(whole, inside).max(initial=0)
    rest = as_points(shapely.get_coordinates(substring(whole, leaves, whole.length))).tolist()
    return [centre, *rest[not len(inside) :]]
