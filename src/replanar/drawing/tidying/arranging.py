"""Lays a sheet out afresh, container by container.

What has no edge to the outside is drawn by itself, and from then on is one rigid tile. The rest of
a container goes into the plan of the drawing around it, as a frame.
"""

from collections.abc import Callable, Collection, Iterator

import numpy as np
import shapely
from attrs import frozen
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
from replanar.drawing.tidying.cutting import Cutter
from replanar.drawing.tidying.plan import Frame, Plan
from replanar.drawing.tidying.tiles import Tile, clear_of, packed

_FEW_LOOSE = 6  # more in one container are a legend or the like, and keep their order
_DEEPEST = 100  # a container that lies deeper moves as it is
_START = 40 + 40j


@frozen(eq=False)
class _Open:
    """A container whose members have edges to the outside."""

    vertex: Id
    parts: list["Tile | _Open"]
    vertices: list[Id]


_Part = Tile | _Open


class Arrangement:
    """`sketch` has the labels and the directions."""

    def __init__(self, sheet: Sheet, sketch: Sketch, report: Callable[[float], None]) -> None:
        self._sheet, self._sketch, self._report = sheet, sketch, report
        self._nesting = Nesting(sheet, with_captions=True)
        self._cutter = Cutter(sheet, sketch, self._nesting)
        self._drawn: set[Id] = set()  # the edges that are in a tile

    def carry_out(self, only: Collection[Id] | None = None) -> list[Id]:
        """Returns the edges that it has drawn.

        `only` must have all that its vertices are connected to, hold, or are held by.
        """
        sheet, nesting = self._sheet, self._nesting
        tops = [v for v in nesting.held[None] if only is None or v in only]
        tops = [top for top in tops if not self._cutter.stays(top)]
        if not tops:
            return []
        vertices = dict.fromkeys(vertex for top in tops for vertex in nesting.contents(top))
        tile = packed(list(map(self._tile_of, self._classes([self._part(v, 0) for v in tops]))))

        old = [sheet.boxes[v].corners[0] for v in vertices if v in sheet.boxes]
        others = [e for e, line in sheet.lines.items() if line and sheet.ends[e][0] not in vertices]
        fixed = sheet.rectangles(v for v in sheet.boxes if v not in vertices), sheet.visible(others)
        corner = Bounds.around(old or [_START]).corners[0]
        tile = clear_of(tile, corner, np.concatenate(fixed), back=True)
        for vertex, (centre, size) in tile.boxes.items():
            shape = sheet.shapes[vertex]._replace(centre=centre)
            is_resized = not shape.size or size != shape.extent
            sheet.put_shape(vertex, shape._replace(size=size) if is_resized else shape)
        edges = list(dict.fromkeys(edge for v in vertices for edge in sheet.edges_at[v]))
        for edge in edges:
            sheet.put_line(edge, sheet.ends[edge], tile.lines.get(edge) or self._plain_line(edge))
        return edges

    def _plain_line(self, edge: Id) -> Polyline:
        """No plan has an edge from a container to what it holds, or a loop at a frame."""
        sheet, (source, target) = self._sheet, self._sheet.ends[edge]
        if source != target:
            return [sheet.centre(source), sheet.centre(target)]
        loops = [other for other in sheet.edges_at[source] if sheet.ends[other] == (source, source)]
        loop = routes.loops_at(sheet.centre(source), sheet.shapes[source].extent, ())
        return loop(loops.index(edge))

    def _part(self, vertex: Id, depth: int) -> _Part:
        cutter = self._cutter
        if depth == _DEEPEST or not cutter.is_frame(vertex):
            tile = cutter.whole(vertex)
            self._drawn.update(tile.lines)
            return tile
        heading = cutter.heading(vertex)
        members = [v for v in self._nesting.held[vertex] if v not in heading.boxes]
        loose = [v for v in members if vertex in self._sheet.boxes and cutter.stays(v)]
        legend = Tile.joined(map(cutter.whole, loose)) if len(loose) > _FEW_LOOSE else None
        inner = [self._part(v, depth + 1) for v in members if not legend or v not in legend.boxes]
        parts: list[_Part] = []
        closed: list[Tile] = []
        for connected in self._classes(inner):
            inside = {v for part in connected for v in _vertices(part)}
            if all(inside.issuperset(self._sheet.ends[e]) for e in self._undrawn(inside)):
                closed.append(self._tile_of(connected))
            else:
                parts += connected
        if legend:
            if not parts and (kept := cutter.within_old_frame(vertex, packed(closed), legend)):
                return kept
            closed.append(legend)
        if not parts:
            return cutter.framed(vertex, packed(closed))
        parts += [packed(closed)] if closed else []
        return _Open(vertex, parts, [vertex, *(v for part in parts for v in _vertices(part))])

    def _undrawn(self, vertices: Collection[Id]) -> Iterator[Id]:
        """The edges at these that a plan must draw."""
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
        ends, sketch = self._sheet.ends, self._sketch
        tiles: list[Tile] = []
        frames: dict[Id, Frame] = {}
        for part in parts:
            self._flatten(part, tiles, frames)
        index = {vertex: at for at, tile in enumerate(tiles) for vertex in tile.boxes}
        edges = [
            e for e in self._undrawn(index) if ends[e][0] != ends[e][1] or ends[e][0] not in frames
        ]
        if not edges:
            return tiles[0]
        hubs = list(map(self._hub, tiles))
        texts = {at: sketch.edge_labels[e] for at, e in enumerate(edges) if e in sketch.edge_labels}
        plan = Plan(
            sizes=[size for _, size in hubs],
            ends=[(index[ends[edge][0]], index[ends[edge][1]]) for edge in edges],
            labels={at: labels.size_of(labels.wrap(text)) for at, text in texts.items()},
            frames=list(frames.values()),
            directed=frozenset(at for at, edge in enumerate(edges) if edge in sketch.directed),
        )
        done = len(self._drawn)
        drawn = choosing.drawn(
            plan, lambda share: self._report((done + share * len(edges)) / len(ends))
        )
        self._drawn.update(edges)
        moves = zip(tiles, hubs, drawn.centres, strict=True)
        placed = [tile.moved(centre - hub) for tile, (hub, _), centre in moves]
        placed += [*map(self._cutter.frame, frames, drawn.frames), *map(Tile, drawn.labels)]
        boxes = Tile.joined(placed).boxes
        for edge, line in zip(edges, drawn.lines, strict=True):
            from_target = _from_box(line[::-1], *boxes[ends[edge][1]])
            placed.append(Tile.of_line(edge, _from_box(from_target[::-1], *boxes[ends[edge][0]])))
        return Tile.joined(placed)

    def _flatten(self, part: _Part, tiles: list[Tile], frames: dict[Id, Frame]) -> None:
        if isinstance(part, Tile):
            tiles.append(part)
            return
        first = len(tiles)
        for inner in part.parts:
            self._flatten(inner, tiles, frames)
        if any(len(set(self._sheet.ends[e])) == 2 for e in self._undrawn([part.vertex])):
            tiles.append(Tile.of_box(part.vertex, 0j, 0j))  # its own edges end here, unseen
        title = self._cutter.heading(part.vertex).bounds.size
        frames[part.vertex] = Frame(frozenset(range(first, len(tiles))), title)

    def _hub(self, tile: Tile) -> tuple[complex, complex]:
        """Where a tile's edges aim, and the size of a box round there that holds the tile."""
        low, high = tile.bounds.corners
        ends = tile.boxes.keys() & {
            v for e in self._undrawn(tile.boxes) for v in self._sheet.ends[e]
        }
        hub = tile.boxes[ends.pop()][0] if len(ends) == 1 else (low + high) / 2
        return hub, Bounds.around([low - hub, high - hub, hub - low, hub - high]).size


def _vertices(part: _Part) -> Collection[Id]:
    return part.boxes if isinstance(part, Tile) else part.vertices


def _from_box(line: Polyline, centre: complex, size: complex) -> Polyline:
    """Makes a line that starts anywhere in a tile or a frame start at this box's centre."""
    if abs(line[0] - centre) < 1e-6:
        return [centre, *line[1:]]
    whole = shapely.linestrings(coordinates(np.array(line)))
    box = shapely.box(*Bounds.around([centre - size / 2, centre + size / 2]))
    inside = shapely.points(shapely.get_coordinates(shapely.intersection(whole, box)))
    leaves = shapely.line_locate_point(whole, inside).max(initial=0)
    rest = as_points(shapely.get_coordinates(substring(whole, leaves, whole.length))).tolist()
    return [centre, *(rest if len(inside) else rest[1:])]
