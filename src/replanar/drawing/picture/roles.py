"""What each box is to a line: an obstacle, or a container that it may run through.

Diagrams seldom say. A table has rows as its members and is solid, while a frame may merely lie
behind its shapes. docs/pictures.md has the rules.
"""

from collections.abc import Container

from replanar import Id
from replanar.drawing.picture.sheet import Sheet

_SLACK = 2.0  # by which a box may stick out of one that encloses it
_ROOMY = 9  # times the area of a lone box; on anything smaller that may have been dropped by chance
_FULL = 0.5


class Roles:
    """Its answers hold until a box of the sheet changes, or a vertex gets or loses its edges."""

    def __init__(self, sheet: Sheet) -> None:
        self._sheet = sheet
        self._containers: dict[Id, bool] = {}
        self._enclosed: dict[Id, list[Id]] = {}

    def is_obstacle(self, vertex: Id) -> bool:
        return not self.is_container(vertex) and not self.is_folded_away(vertex)

    def is_container(self, vertex: Id) -> bool:
        if vertex not in self._containers:
            self._containers[vertex] = self._has_room_for_lines(vertex)
        return self._containers[vertex]

    def is_folded_away(self, vertex: Id) -> bool:
        """Whether it is within a collapsed container."""
        shapes, seen = self._sheet.shapes, {vertex}
        while (parent := shapes[vertex].parent) is not None and parent in shapes:
            if parent in seen or shapes[parent].is_collapsed:
                return parent not in seen
            seen.add(vertex := parent)
        return False

    def whole_of(self, vertex: Id) -> Id:
        """The outermost solid box that it is a member of, if that is much more than itself."""
        sheet, whole, seen = self._sheet, vertex, {vertex}
        while (parent := sheet.shapes[vertex].parent) in sheet.boxes and parent not in seen:
            seen.add(vertex := parent)
            is_more = sheet.boxes[vertex].area > 2 * sheet.boxes[whole].area or len(seen) > 2
            if is_more and self.is_obstacle(vertex) and not sheet.shapes[vertex].is_text:
                whole = vertex
        return whole

    def holds(self, outer: Id, inner: Id) -> bool:
        """Whether the one box is meant to lie on the other, though it may not be its member."""
        if not self._encloses(outer, inner) or self.is_folded_away(outer):
            return False
        sheet, members = self._sheet, self._sheet.members.get(outer, {})
        if not sheet.edges_at[inner] or inner in members:
            return True
        under = (v for v in sheet.box_index.meeting(sheet.boxes[inner].grown(-1)) if v in members)
        return self._is_backdrop(outer) and not any(
            self.is_obstacle(member) and not self._encloses(inner, member) for member in under
        )

    def _encloses(self, outer: Id, inner: Id) -> bool:
        around, box = self._sheet.boxes[outer], self._sheet.boxes[inner]
        return box.area < around.area and around.grown(_SLACK).covers(box)

    def _inside(self, vertex: Id) -> list[Id]:
        if vertex not in self._enclosed:
            near = self._sheet.box_index.meeting(self._sheet.boxes[vertex])
            self._enclosed[vertex] = [other for other in near if self._encloses(vertex, other)]
        return self._enclosed[vertex]

    def _is_backdrop(self, vertex: Id) -> bool:
        """Whether what it encloses was put there on purpose."""
        sheet, inside = self._sheet, self._inside(vertex)
        if not inside or not sheet.members.get(vertex, {}).keys().isdisjoint(inside):
            return bool(inside)
        centred = [v for v in inside if abs(sheet.centre(v) - sheet.centre(vertex)) <= _SLACK]
        if sheet.edges_at[vertex]:  # shapes that have yet to be placed lie in a pile
            return len(inside) > 1 and not any(sheet.edges_at[other] for other in centred)
        is_roomy = _ROOMY * sheet.boxes[inside[0]].area <= sheet.boxes[vertex].area
        return len(inside) > 1 or bool(centred) or is_roomy

    def _lies_on_another(self, member: Id, members: Container[Id]) -> bool:
        """The connected rows of a table never do."""
        sheet = self._sheet
        if not sheet.edges_at[member]:
            return False
        under = sheet.box_index.meeting(sheet.boxes[member].grown(-_SLACK))
        return any(v != member and v in members and sheet.edges_at[v] for v in under)

    def _has_room_for_lines(self, vertex: Id) -> bool:
        sheet = self._sheet
        members = sheet.members.get(vertex, {})
        if any(v not in sheet.boxes for v in (vertex, *members)):
            return bool(members)
        if sheet.shapes[vertex].is_collapsed:
            return False
        box = sheet.boxes[vertex]
        if any(sheet.edges_at[v] and not box.grown(_SLACK).meets(sheet.boxes[v]) for v in members):
            return True
        if any(self._lies_on_another(member, members) for member in members):
            return True
        inside = self._inside(vertex)
        connected = {v for v in inside if sheet.edges_at[v]}
        if not self._is_backdrop(vertex) or (sheet.edges_at[vertex] and not connected):
            return False
        pairs = (sheet.ends[edge] for v in connected for edge in sheet.edges_at[v])
        if any(u != v and u in connected and v in connected for u, v in pairs):
            return True
        if connected and not members and not sheet.edges_at[vertex]:
            return True
        return (
            sum(sheet.boxes[v].area for v in inside if not self.is_container(v)) < _FULL * box.area
        )
