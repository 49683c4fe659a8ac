"""What each box is to a line: an obstacle, or a container that it may run through.

Diagrams seldom say. A table has rows as its members and is solid, while a frame may merely lie
behind its shapes. docs/pictures.md has the rules.
"""

from replanar import Id
from replanar.drawing.picture.sheet import Sheet

_SLACK = 2.0  # by which a box may stick out of one that encloses it
_ROOMY = 9  # times the area of a lone connected box, below which that has just been dropped on it
_FULL = 0.5


class Roles:
    """Its answers hold until a box of the sheet changes, or a vertex gets or loses its edges."""

    def __init__(self, sheet: Sheet) -> None:
        self._sheet = sheet
        self._is_container: dict[Id, bool] = {}

    def is_container(self, vertex: Id) -> bool:
        if vertex not in self._is_container:
            self._is_container[vertex] = self._has_room_for_lines(vertex)
        return self._is_container[vertex]

    def holds(self, outer: Id, inner: Id) -> bool:
        """Whether the one box is meant to lie on the other, though it may not be its member."""
        return self._encloses(outer, inner) and (
            not self._sheet.edges_at[inner] or self.is_container(outer)
        )

    def _encloses(self, outer: Id, inner: Id) -> bool:
        around, box = self._sheet.boxes[outer], self._sheet.boxes[inner]
        return box.area < around.area and around.grown(_SLACK).covers(box)

    def _has_room_for_lines(self, vertex: Id) -> bool:
        sheet = self._sheet
        members = sheet.members.get(vertex, {})
        if any(v not in sheet.boxes for v in (vertex, *members)):
            return bool(members)
        box = sheet.boxes[vertex]
        if any(sheet.edges_at[v] and not box.grown(_SLACK).meets(sheet.boxes[v]) for v in members):
            return True
        inside = [v for v in sheet.box_index.meeting(box) if self._encloses(vertex, v)]
        connected = {v for v in inside if sheet.edges_at[v]}
        if not inside or (sheet.edges_at[vertex] and not connected):
            return False
        pairs = (sheet.ends[edge] for v in connected for edge in sheet.edges_at[v])
        if any(u != v and u in connected and v in connected for u, v in pairs):
            return True
        covered = sum(sheet.boxes[v].area for v in inside if not self.is_container(v))
        is_meant = len(inside) > 1 or inside[0] in members or _ROOMY * covered <= box.area
        return is_meant and covered < _FULL * box.area
