"""Reads attributes, which in another program's file may hold anything. No Qt."""

from collections.abc import Container, Iterable
from typing import Any, NamedTuple

from replanar import Editor, Id

Attrs = dict[str, Any]
Point = tuple[float, float]


class Box(NamedTuple):
    """Its fields are the attributes that store it, so `x` and `y` are its centre."""

    x: float
    y: float
    width: float
    height: float

    @classmethod
    def around(cls, points: Iterable[Point]) -> "Box":
        xs, ys = zip(*points, strict=True)
        left, top, right, bottom = min(xs), min(ys), max(xs), max(ys)
        return cls((left + right) / 2, (top + bottom) / 2, right - left, bottom - top)

    @classmethod
    def framing(cls, members: Iterable["Box"]) -> "Box":
        """With a margin, and room for a title."""
        x, y, width, height = cls.around(corner for box in members for corner in box.corners())
        return cls(x, y - 8, width + 28, height + 44)

    @property
    def centre(self) -> Point:
        return self.x, self.y

    def corners(self) -> tuple[Point, Point]:
        across, down = self.width / 2, self.height / 2
        return (self.x - across, self.y - down), (self.x + across, self.y + down)

    def holds(self, *points: Point) -> bool:
        """The border counts, give or take half a pixel."""
        across, down = self.width / 2 + 0.5, self.height / 2 + 0.5
        return all(abs(x - self.x) <= across and abs(y - self.y) <= down for x, y in points)

    def holding(self, member: "Box") -> "Box":
        """Itself, or a larger box if the member sticks out."""
        if self.holds(*member.corners()):
            return self
        return Box.around([*self.corners(), *Box.framing([member]).corners()])


def position(attrs: Attrs) -> Point | None:
    return _pair(attrs.get("x"), attrs.get("y"))


def size(attrs: Attrs) -> Point | None:
    found = _pair(attrs.get("width"), attrs.get("height"))
    return found if found and any(found) and min(found) >= 0 else None


def stored_box(attrs: Attrs) -> Box | None:
    centre, extent = position(attrs), size(attrs)
    return Box(*centre, *extent) if centre and extent else None


def text(vertex: Id, attrs: Attrs) -> str:
    """Without a label a vertex shows its id, unless another program made that up."""
    return str(attrs.get("label", "" if is_from_a_file(attrs) else vertex))


def is_from_a_file(attrs: Attrs) -> bool:
    return "drawio_xml" in attrs or "graphml_xml" in attrs


def parent(doc: Editor, vertex: Id) -> Id | None:
    return existing(doc, doc.graph.vertex_attrs(vertex).get("parent"))


def ancestors(doc: Editor, vertex: Id) -> list[Id]:
    """Innermost first. In a cycle of parents they include the vertex itself."""
    found: dict[Id, None] = {}
    while (vertex := parent(doc, vertex)) is not None and vertex not in found:
        found[vertex] = None
    return list(found)


def existing(doc: Editor, value: object) -> Id | None:
    return value if type(value) in (int, str) and doc.graph.has_vertex(value) else None


def is_among(value: object, ids: Container[Id]) -> bool:
    return type(value) in (int, str) and value in ids


def _pair(*numbers: Any) -> Point | None:
    return numbers if all(type(n) in (int, float) and abs(n) < 1e12 for n in numbers) else None
