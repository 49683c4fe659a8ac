"""The boxes and lines of one page, indexed by place."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from replanar import Id
from replanar.drawing import attributes
from replanar.drawing.geometry import Points, coordinates
from replanar.drawing.picture.grid import Bounds, Grid
from replanar.drawing.picture.meetings import Geometries, crossing_pairs
from replanar.drawing.routes import Polyline

_DOT = 12 + 12j  # the room that a vertex without a size takes


class Shape(NamedTuple):
    """A vertex as the picture has it."""

    centre: complex | None
    size: complex | None
    parent: Id | None = None
    is_text: bool = False
    is_on_its_side: bool = False
    is_collapsed: bool = False

    @classmethod
    def of(cls, attrs: attributes.Attrs) -> "Shape":
        return cls(
            attributes.centre(attrs),
            attributes.size(attrs),
            attributes.parent(attrs),
            attributes.is_text(attrs),
            attributes.is_on_its_side(attrs),
            attributes.is_collapsed(attrs),
        )

    @property
    def extent(self) -> complex:
        """The size of the room that it takes."""
        if not self.size:
            return _DOT
        width, height = max(1, self.size.real), max(1, self.size.imag)
        return complex(height, width) if self.is_on_its_side else complex(width, height)


class Sheet:
    """A vertex without a position has no box, and its edges have empty lines."""

    def __init__(self) -> None:
        self.shapes: dict[Id, Shape] = {}
        self.ends: dict[Id, tuple[Id, Id]] = {}
        self.lines: dict[Id, Polyline] = {}
        self.edges_at: dict[Id, dict[Id, None]] = {}
        self.members: dict[Id, dict[Id, None]] = {}  # by `parent`, which may name no shape
        self.box_index, self.line_index = Grid(), Grid()
        self.boxes = self.box_index.bounds
        self._visible: dict[Id, Any] = {}
        self._crossed: dict[Id, dict[Id, None]] = {}  # only lines that cross any
        self._unchecked: dict[Id, None] = {}  # lines that `_crossed` does not know of yet

    def copy(self) -> "Sheet":
        twin = Sheet()
        for vertex, shape in self.shapes.items():
            twin.put_shape(vertex, shape)
        for edge, line in self.lines.items():
            twin.put_line(edge, self.ends[edge], line)
        return twin

    def put_shape(self, vertex: Id, shape: Shape) -> None:
        """The caller puts the vertex's lines again."""
        self._leave_parent(vertex)
        self.shapes[vertex] = shape
        self.edges_at.setdefault(vertex, {})
        if shape.parent is not None and shape.parent != vertex:
            self.members.setdefault(shape.parent, {})[vertex] = None
        if shape.centre is None:
            self.box_index.discard(vertex)
        else:
            low, high = shape.centre - shape.extent / 2, shape.centre + shape.extent / 2
            self.box_index.put(vertex, Bounds(low.real, low.imag, high.real, high.imag))

    def drop_shape(self, vertex: Id) -> None:
        for edge in list(self.edges_at[vertex]):
            self.drop_line(edge)
        self._leave_parent(vertex)
        del self.shapes[vertex], self.edges_at[vertex]
        self.box_index.discard(vertex)

    def put_line(self, edge: Id, ends: tuple[Id, Id], line: Polyline) -> None:
        if self.ends.get(edge, ends) != ends:
            self.drop_line(edge)
        self._forget(edge)
        self.ends[edge], self.lines[edge] = ends, line
        for end in ends:
            self.edges_at[end][edge] = None
        if line:
            self.line_index.put(edge, Bounds.around(line))
            self._unchecked[edge] = None

    def drop_line(self, edge: Id) -> None:
        self._forget(edge)
        del self.lines[edge]
        for end in self.ends.pop(edge):
            self.edges_at[end].pop(edge, None)

    def centre(self, vertex: Id) -> complex:
        centre = self.shapes[vertex].centre
        if centre is None:
            raise ValueError(f"the vertex {vertex!r} has no position; set its x and y, or untangle")
        return centre

    def rectangles(self, vertices: Iterable[Id], margin: float = 0) -> Geometries:
        sides = np.array([self.boxes[vertex] for vertex in vertices], dtype=float).reshape(-1, 4)
        return np.asarray(shapely.box(*(sides + margin * np.array([-1, -1, 1, 1])).T))

    def visible(self, edges: Sequence[Id]) -> Geometries:
        """What shows of each line: the part outside the boxes of its ends."""
        if missing := [edge for edge in edges if edge not in self._visible]:
            found = self.clipped([self.lines[e] for e in missing], [self.ends[e] for e in missing])
            self._visible.update(zip(missing, found, strict=True))
        return np.array([self._visible[edge] for edge in edges], dtype=object)

    def clipped(self, lines: list[Polyline], ends: list[tuple[Id, Id]]) -> Geometries:
        points = np.array([point for line in lines for point in line])
        owners = np.repeat(np.arange(len(lines)), list(map(len, lines)))
        found = shapely.linestrings(coordinates(points), indices=owners)
        for vertices in zip(*ends, strict=True):
            found = shapely.difference(found, self.rectangles(vertices))
        return np.asarray(found)

    def crossed(self) -> dict[Id, dict[Id, None]]:
        """For each line that crosses any, those that it crosses. Costs what has changed."""
        if edges := list(self._unchecked):
            others = self._near(edges)
            ends = [self.ends[edge] for edge in edges]
            for one, other in self._crossings(self.visible(edges), ends, others):
                self._crossed.setdefault(edges[one], {})[others[other]] = None
                self._crossed.setdefault(others[other], {})[edges[one]] = None
            self._unchecked.clear()
        return self._crossed

    def crossed_by(self, ends: tuple[Id, Id], line: Polyline) -> list[Id]:
        """The lines that another would cross."""
        others = self.line_index.meeting(Bounds.around(line))
        return [
            others[at] for _, at in self._crossings(self.clipped([line], [ends]), [ends], others)
        ]

    def _crossings(
        self, lines: Geometries, ends: list[tuple[Id, Id]], others: list[Id]
    ) -> list[tuple[int, int]]:
        def common_boxes(one: int, other: int) -> Geometries | None:
            common = [end for end in ends[one] if end in self.ends[others[other]]]
            return self.rectangles(common) if common else None

        return sorted(crossing_pairs(lines, self.visible(others), common_boxes))

    def _near(self, edges: list[Id]) -> list[Id]:
        drawn = self.line_index.bounds
        if 8 * len(edges) > len(drawn):
            return list(drawn)
        return list({other: None for e in edges for other in self.line_index.meeting(drawn[e])})

    def _forget(self, edge: Id) -> None:
        self.line_index.discard(edge)
        self._visible.pop(edge, None)
        self._unchecked.pop(edge, None)
        for other in self._crossed.pop(edge, ()):
            del self._crossed[other][edge]
            if not self._crossed[other]:
                del self._crossed[other]

    def _leave_parent(self, vertex: Id) -> None:
        parent = self.shapes[vertex].parent if vertex in self.shapes else None
        if parent is not None and parent != vertex:
            del self.members[parent][vertex]
            if not self.members[parent]:
                del self.members[parent]


def as_points(rows: NDArray[np.float64]) -> Points:
    return np.asarray(rows[..., 0] + 1j * rows[..., 1], dtype=complex)
