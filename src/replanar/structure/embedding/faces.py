"""Faces as rings of edge sides, and whether two vertices share one.

A vertex of low degree is tested edge by edge. For a *hub* that would take linear time, so each
of its flags is kept either by the hub or by the flag's face, and neither keeps more than a few:
the flags form a planar graph between vertices and faces, which can always be oriented so.
"""

from __future__ import annotations

from typing import Final, cast

from mypy_extensions import i32, mypyc_attr

from replanar.events import codes
from replanar.sequences import rings
from replanar.sequences.avl import Item, items, root
from replanar.sequences.sums import first_marked, next_marked, set_marks
from replanar.sequences.table import Table
from replanar.structure.embedding.spokes import Spokes
from replanar.structure.graph.incidence import Incidence

HUB_DEGREE: Final = 20
_FEW: Final = 8
_EITHER_END: Final = 3  # both marks; see _kept_at


@mypyc_attr(acyclic=True)
class Side(Item):
    """One side of a real edge, whose ports are its ends; or a gate, which weighs nothing.

    A *gate* shows where a face crosses a tree edge. Its ports face the two nodes.
    """

    def __init__(self, code: int, weight: int) -> None:
        super().__init__(weight)
        self.code: i32 = code  # the flag at its port 0
        self.twin: Side | None = None  # the real edge's other side

    def flag(self, port: int) -> int:
        if port == 0:
            return self.code
        return codes.other_end(self.code) if self.weight else codes.other_half(self.code)

    def forget(self) -> None:
        super().forget()
        self.twin = None


def flag_beyond(side: Side, port: int) -> int:
    """The flag that meets this one."""
    other, at = rings.mate(side, port)
    return cast(Side, other).flag(at)


def real_flag_beyond(side: Side, port: int) -> int:
    """The same, through any gates."""
    other, at = rings.weighty_mate(side, port)
    return cast(Side, other).flag(at)


class Faces:
    """The faces of some edges. Every flag that it takes or gives is a real one."""

    def __init__(self, incidence: Incidence, *, with_hubs: bool) -> None:
        self.sides: Table[Side] = Table()  # side 0 of each edge
        self.spokes = Spokes()
        self._incidence = incidence
        self._with_hubs = with_hubs
        self._kept: dict[int, dict[int, None]] = {}  # hub -> the flags that it keeps
        self._crowded: dict[int, None] = {}  # hubs that may keep too many
        self._pairs: dict[tuple[int, int], dict[int, None]] = {}  # hubs on a face that keeps both

    def side(self, flag: int) -> Side:
        side = self.sides[codes.edge_of_flag(flag)]
        return cast(Side, side.twin) if codes.side_of_flag(flag) else side

    def face(self, flag: int) -> Item:
        """The root of the flag's face, which stands for it until the next change."""
        return root(self.side(flag))

    def sides_of(self, edge: int) -> tuple[Side, Side]:
        side = self.sides[edge]
        return side, cast(Side, side.twin)

    def beyond(self, flag: int) -> int:
        """The flag that meets this one, which is virtual where a gate lies between."""
        return flag_beyond(self.side(flag), codes.end_of_flag(flag))

    def across(self, flag: int) -> int:
        """The flag of the next edge, across the corner and through any gates."""
        return real_flag_beyond(self.side(flag), codes.end_of_flag(flag))

    def create(self, edge: int) -> tuple[Side, Side]:
        """The two sides of a new edge, on no face yet."""
        one = Side(codes.real_flag(edge, 0, 0), weight=1)
        other = Side(codes.real_flag(edge, 0, 1), weight=1)
        one.twin, other.twin = other, one
        self.sides[edge] = one
        return one, other

    def add(self, edge: int, u: int, v: int) -> None:
        """Adds an edge that touches no other."""
        one, other = self.create(edge)
        rings.splice(one, 0, other, 0)
        self._enrol(u, one.flag(0))
        self._enrol(v, one.flag(1))

    def remove(self, edge: int) -> None:
        """Removes an edge that touches no other."""
        one, other = self.sides_of(edge)
        top = root(one)
        if top.height != 2 or top.total != 2 or root(other) is not top:
            raise ValueError(f"edge {edge} still lies between faces")
        if self._kept:
            self._unlist_pairs(self._kept_by(top))
            for flag in codes.flags_of_edge(edge):
                kept = self._kept.get(self._vertex(flag))
                if kept is not None:
                    kept.pop(flag, None)
                    self.spokes.discard(flag)
        self.sides.remove(edge)
        one.forget()
        other.forget()

    def notice(self, vertex: int) -> None:
        """Makes a hub of a vertex whose degree has grown, whether or not its edges are here."""
        is_hub = self._with_hubs and self._incidence.degree(vertex) >= HUB_DEGREE
        if is_hub and vertex not in self._kept:
            self._index(vertex)

    def drop_vertex(self, vertex: int) -> None:
        self._kept.pop(vertex, None)
        self._crowded.pop(vertex, None)

    def index_hubs(self) -> None:
        """Finishes faces that were built from `create`."""
        for hub in list(self._kept):
            self._index(hub)

    def splice(self, side: Side, port: int, other: Side, other_port: int) -> None:
        if not self._kept:
            rings.splice(side, port, other, other_port)
            return
        self._splice_and_trim(side, port, other, other_port)
        if root(side).total:
            flag = real_flag_beyond(side, port)
            if flag in self.spokes:
                self.spokes.join(flag, self.across(flag))

    def _splice_and_trim(self, side: Side, port: int, other: Side, other_port: int) -> None:
        if not (root(side).all_marks or root(other).all_marks):
            rings.splice(side, port, other, other_port)
            return
        parted, _ = rings.mate(side, port)
        self._unlist_pairs(self._kept_by(root(side)))
        if root(other) is not root(side):
            self._unlist_pairs(self._kept_by(root(other)))
        rings.splice(side, port, other, other_port)
        self._trim(root(side))
        if root(parted) is not root(side):
            self._trim(root(parted))
        self._relieve_hubs()

    def flag_on(self, vertex: int, face: Item) -> int:
        """A flag of the vertex on the face, or -1."""
        kept = self._kept.get(vertex)
        if kept is None:
            for flag in self._flags(vertex):
                if self.face(flag) is face:
                    return flag
            return -1
        for flag in self._kept_by(face):
            if self._vertex(flag) == vertex:
                return flag
        for flag in kept:
            if self.face(flag) is face:
                return flag
        return -1

    def shared_face(self, u: int, v: int) -> Item | None:
        if u in self._kept:
            u, v = v, u
        if v not in self._kept:
            faces = [self.face(flag) for flag in self._flags(u)]
            for flag in self._flags(v):
                face = self.face(flag)
                for candidate in faces:
                    if candidate is face:
                        return face
            return None
        if u not in self._kept:
            return self._face_with(v, self._flags(u))
        for flag in self._pairs.get((min(u, v), max(u, v)), {}):
            return self.face(flag)
        return self._face_with(v, list(self._kept[u])) or self._face_with(u, list(self._kept[v]))

    def vertices_beside(self, flag: int) -> list[int]:
        """The vertices of a flag's face, but for the two ends of its own edge."""
        sides = [cast(Side, item) for item in items(self.face(flag)) if item.weight]
        vertices = {self._vertex(side.flag(end)) for side in sides for end in range(2)}
        return sorted(vertices - {self._vertex(flag), self._vertex(codes.other_end(flag))})

    def check(self) -> None:
        """Every flag of a hub is kept exactly once, and the pairs are those that faces keep."""
        listed, self._pairs = self._pairs, {}
        kept = [flag for flags in self._kept.values() for flag in flags]
        flags = [flag for edge in self.sides.serials() for flag in codes.flags_of_edge(edge)]
        for face in {self.face(flag) for flag in flags}:
            kept += self._kept_by(face)
            self._list_pairs(self._kept_by(face))
        listed, self._pairs = self._pairs, listed
        if listed != self._pairs:
            raise AssertionError("the pairs of hubs are out of date")
        if sorted(kept) != sorted([flag for flag in flags if self._vertex(flag) in self._kept]):
            raise AssertionError("a hub's flag is lost or kept twice")
        if not all(self.spokes.meet(flag, self.across(flag)) for flag in kept):
            raise AssertionError("the spokes of a hub are out of order")

    def release(self) -> None:
        for side in self.sides.values():
            cast(Side, side.twin).forget()
            side.forget()
        self.sides = Table()
        self.spokes.release()

    def _vertex(self, flag: int) -> int:
        return self._incidence.vertex_of(codes.dart_of_flag(flag))

    def _flags(self, vertex: int) -> list[int]:
        flags: list[int] = []
        for edge in self._incidence.edges_at(vertex):
            if self.sides.get(edge) is not None:
                end = int(self._incidence.end(edge, 0) != vertex)
                flags.append(codes.real_flag(edge, end, 0))
                flags.append(codes.real_flag(edge, end, 1))
        return flags

    def _face_with(self, vertex: int, flags: list[int]) -> Item | None:
        for flag in flags:
            if self.flag_on(vertex, self.face(flag)) >= 0:
                return self.face(flag)
        return None

    def _enrol(self, vertex: int, flag: int) -> None:
        if vertex in self._kept:
            self.spokes.add(flag)
            self._hand_to_face(flag)
            self._hand_to_face(codes.other_side(flag))

    def _index(self, hub: int) -> None:
        flags = self._flags(hub)
        self._kept[hub] = {}
        for flag in flags[::2]:
            self.spokes.add(flag)
        for flag in flags:
            self.spokes.join(flag, self.across(flag))
            self._hand_to_face(flag)
            self._relieve_hubs()

    def _kept_by(self, face: Item) -> list[int]:
        flags: list[int] = []
        item = first_marked(face, _EITHER_END)
        while item is not None:
            for end in range(2):
                if item.marks & _kept_at(end):
                    flags.append(cast(Side, item).flag(end))
            item = next_marked(item, _EITHER_END)
        return flags

    def _toggle_mark(self, flag: int) -> None:
        side = self.side(flag)
        set_marks(side, side.marks ^ _kept_at(codes.end_of_flag(flag)))

    def _hand_to_face(self, flag: int) -> None:
        self._unlist_pairs(self._kept_by(self.face(flag)))
        self._toggle_mark(flag)
        self._trim(self.face(flag))

    def _trim(self, face: Item) -> None:
        """Hands a face's surplus to the hubs that keep least, and lists the pairs that remain."""
        flags = self._kept_by(face)
        while len(flags) > _FEW:
            flag = min([(len(self._kept[self._vertex(flag)]), flag) for flag in flags])[1]
            flags.remove(flag)
            self._toggle_mark(flag)
            self._kept[self._vertex(flag)][flag] = None
            if len(self._kept[self._vertex(flag)]) > _FEW:
                self._crowded[self._vertex(flag)] = None
        self._list_pairs(flags)

    def _relieve_hubs(self) -> None:
        """Passes on the oldest flags of crowded hubs, for O(log n) steps."""
        steps = self.sides.capacity()
        while steps and self._crowded:
            steps //= 2
            hub = next(iter(self._crowded))
            del self._crowded[hub]
            kept = self._kept[hub]
            if len(kept) > _FEW:
                self._crowded[hub] = None
                flag = next(iter(kept))
                del kept[flag]
                self._hand_to_face(flag)

    def _list_pairs(self, flags: list[int]) -> None:
        hubs = [self._vertex(flag) for flag in flags]
        for index, flag in enumerate(flags):
            for other in hubs:
                if hubs[index] < other:
                    self._pairs.setdefault((hubs[index], other), {})[flag] = None

    def _unlist_pairs(self, flags: list[int]) -> None:
        hubs = [self._vertex(flag) for flag in flags]
        for index, flag in enumerate(flags):
            for other in hubs:
                if hubs[index] < other:
                    pair = (hubs[index], other)
                    if pair in self._pairs:
                        self._pairs[pair].pop(flag, None)
                        if not self._pairs[pair]:
                            del self._pairs[pair]


def _kept_at(end: int) -> int:
    """The mark on a side which says that its face keeps the flag at this end."""
    return 1 << end
