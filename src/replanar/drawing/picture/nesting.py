"""Which box holds which, and so what moves together."""

from replanar import Id
from replanar.drawing.picture.roles import Roles
from replanar.drawing.picture.sheet import Sheet

_BADGE = 0.25  # the most of a box's area that a decoration on its edge has


class Nesting:
    """A box is held by its `parent`, unless a smaller one beside it lies behind it.

    It is a snapshot, and fixes the roles too: a box that is moved stays what it was.
    """

    def __init__(self, sheet: Sheet, *, with_captions: bool = False) -> None:
        self._sheet, self._with_captions = sheet, with_captions
        self.roles = Roles(sheet)
        self.holder: dict[Id, Id] = {}
        self.held: dict[Id | None, list[Id]] = {None: []}
        tops: dict[Id, Id] = {}  # some way up from each, to find a cycle quickly
        for vertex in sheet.shapes:
            self.roles.is_container(vertex)
            holder = top = self._holder_of(vertex)
            while top is not None and top in tops:
                tops[top] = top = tops.get(tops[top], tops[top])
            if holder is not None and top is not None and top != vertex:
                self.holder[vertex], tops[vertex] = holder, top
            self.held.setdefault(self.holder.get(vertex), []).append(vertex)

    def contents(self, vertex: Id) -> list[Id]:
        """Itself, and all that it holds."""
        found = [vertex]
        for each in found:
            found += self.held.get(each, ())
        return found

    def around(self, vertex: Id) -> list[Id]:
        """All that hold it, from the innermost."""
        found = [vertex]
        while found[-1] in self.holder:
            found.append(self.holder[found[-1]])
        return found[1:]

    def unit(self, vertex: Id) -> Id:
        """The outermost solid box of which it is a part, such as the table of a row."""
        solid = (
            outer for outer in reversed(self.around(vertex)) if not self.roles.is_container(outer)
        )
        return next(solid, vertex)

    def may_move(self, vertex: Id) -> bool:
        """Not a lane, which runs from one side of its pool to the other."""
        boxes, holder = self._sheet.boxes, self.holder.get(vertex)
        if (
            holder is None
            or not self.roles.is_container(vertex)
            or not boxes.keys() >= {vertex, holder}
        ):
            return True
        spare = boxes[holder].size - boxes[vertex].size
        return min(spare.real, spare.imag) > 1

    def is_loose(self, vertex: Id) -> bool:
        """Whether it has a position, and neither it nor anything in it has an edge."""
        sheet = self._sheet
        return all(v in sheet.boxes and not sheet.edges_at[v] for v in self.contents(vertex))

    def _holder_of(self, vertex: Id) -> Id | None:
        sheet, parent = self._sheet, self._parent(vertex)
        if vertex not in sheet.boxes or self.roles.is_folded_away(vertex):
            return parent
        behind = [
            other
            for other in sheet.box_index.meeting(sheet.boxes[vertex])
            if other != vertex and parent in (None, self._parent(other))
            if vertex not in sheet.members or self._parent(other) != vertex
            if self.roles.holds(other, vertex) or self._adorns(vertex, other)
        ]
        return min(behind, key=lambda other: sheet.boxes[other].area, default=parent)

    def _parent(self, vertex: Id) -> Id | None:
        parent = self._sheet.shapes[vertex].parent
        return parent if parent in self._sheet.shapes else None

    def _adorns(self, vertex: Id, other: Id) -> bool:
        """Whether it is a badge or a caption on the edge of a connected box."""
        sheet = self._sheet
        if sheet.edges_at[vertex] or vertex in sheet.members or not sheet.edges_at[other]:
            return False
        if sheet.shapes[vertex].is_text:
            return self._with_captions and not self.roles.is_container(other)
        is_small = sheet.boxes[vertex].area < _BADGE * sheet.boxes[other].area
        return is_small and not self.roles.is_container(other)
