"""The embedding itself: next edge, same face, and flips, each in O(log n).

The corners are held twice. The faces have no direction, so a flip touches only those at its rim.
What is clockwise comes from an Euler tour round a spanning tree of each component, where a
flipped part is a stretch that can be reversed lazily.
"""

from __future__ import annotations

from typing import cast

from mypy_extensions import i32, mypyc_attr

from replanar.events import codes
from replanar.events.embedding import Lift, Place, Reflect, Slide
from replanar.sequences import avl, rings
from replanar.sequences.avl import Item
from replanar.sequences.sums import weight_before
from replanar.sequences.table import Table
from replanar.structure.embedding.faces import Faces
from replanar.structure.embedding.rotations import Rotations
from replanar.structure.graph.incidence import Incidence


@mypyc_attr(acyclic=True)
class Visit(Item):
    """One of the two times that the tour meets an edge.

    It passes along each side of a spanning edge, and crosses each end of any other.
    """

    def __init__(self, edge: int, index: int, *, spanning: bool) -> None:
        super().__init__(1)
        self.code: i32 = codes.dart(edge, index)
        self.spanning = spanning
        self.twin: Visit | None = None

    def edge(self) -> int:
        return codes.edge_of_dart(self.code)

    def index(self) -> int:
        """Which side it passes, or which end it crosses."""
        return codes.end_of_dart(self.code)

    def flag(self, port: int) -> int:
        """The flag at one of its ports: the inverse of `_port`."""
        index = self.index()
        other = index if port else 1 - index
        if self.spanning:
            return codes.real_flag(self.edge(), other, index)
        return codes.real_flag(self.edge(), index, other)

    def forget(self) -> None:
        super().forget()
        self.twin = None


class Embedding:
    def __init__(self, incidence: Incidence) -> None:
        self.faces = Faces(incidence)
        self.visits: Table[Visit] = Table()
        self.rotations: Rotations | None = None  # under the canonical policy
        self._incidence = incidence

    def is_embedded(self, edge: int) -> bool:
        return edge in self.visits

    def mirrored(self, edge: int) -> int:
        return int(avl.is_turned(self.visits[edge]))

    def flag_after(self, vertex: int, edge: int) -> int:
        """The flag at the vertex on the edge's clockwise side."""
        mirrored = self.mirrored(edge)
        source, target = self._incidence.ends(edge)
        end = int(vertex != source)
        if end and vertex != target:
            raise ValueError(f"edge {edge} does not end at vertex {vertex}")
        return codes.real_flag(edge, end, 1 - end if mirrored else end)

    def flag_before(self, vertex: int, edge: int) -> int:
        return codes.other_side(self.flag_after(vertex, edge))

    def is_after(self, flag: int) -> bool:
        """Whether a flag is on the clockwise side of its edge, seen from its vertex."""
        return _port(flag) != self.mirrored(codes.edge_of_flag(flag))

    def next_edge(self, vertex: int, edge: int) -> int:
        return codes.edge_of_flag(self.faces.beyond(self.flag_after(vertex, edge)))

    def previous_edge(self, vertex: int, edge: int) -> int:
        return codes.edge_of_flag(self.faces.beyond(self.flag_before(vertex, edge)))

    def face_after(self, vertex: int, edge: int) -> Item:
        return self.faces.face(self.flag_after(vertex, edge))

    def rotation(self, vertex: int) -> list[int]:
        """The edges at a vertex, clockwise from the oldest."""
        embedded = [edge for edge in self._incidence.edges_at(vertex) if edge in self.visits]
        if not embedded:
            return embedded
        flag = self.flag_after(vertex, embedded[0])
        ring: list[int] = []
        for _ in embedded:
            ring.append(codes.edge_of_flag(flag))
            flag = codes.other_side(self.faces.beyond(flag))
        return ring

    def in_run(self, vertex: int, first: int, last: int, edge: int) -> bool:
        """Whether an edge lies on the clockwise way from `first` to `last`."""
        length = avl.root(self.visits[edge]).total
        start = self._position(vertex, first)
        way = (self._position(vertex, last) - start) % length
        return (self._position(vertex, edge) - start) % length <= way

    def heir(self, edge: int) -> int:
        """An edge that can replace this one in the spanning tree; -1 if none needs to.

        Takes time for each edge of the smaller of its faces.
        """
        visit = self.visits[edge]
        one, other = self._faces_beside(edge)
        if not visit.spanning or one is other:
            return -1
        ends = sorted([weight_before(visit), weight_before(cast(Visit, visit.twin))])
        flag = codes.real_flag(edge, 0, int(other.total < one.total))
        while True:
            flag = codes.other_end(self.faces.beyond(flag))
            visit = self.visits[codes.edge_of_flag(flag)]
            if not visit.spanning:
                inside = ends[0] < weight_before(visit) < ends[1]
                if inside != (ends[0] < weight_before(cast(Visit, visit.twin)) < ends[1]):
                    return codes.edge_of_flag(flag)

    def create(self, edge: int, *, spanning: bool, mirrored: bool) -> tuple[Visit, Visit]:
        """The two visits of a new edge, on no tour yet."""
        one, other = Visit(edge, 0, spanning=spanning), Visit(edge, 1, spanning=spanning)
        one.twin, other.twin = other, one
        one.turned = other.turned = mirrored
        self.visits[edge] = one
        return one, other

    def place(self, event: Place, source: int, target: int) -> None:
        edge: int = event.edge
        mirrored = event.mirrored % 2
        at_source = self._corner(source, event.after_at_source)
        at_target = self._corner(target, event.after_at_target)
        spanning = (
            at_source < 0 or at_target < 0 or self._tour(at_source) is not self._tour(at_target)
        )
        if not spanning and self.faces.face(at_source) is not self.faces.face(at_target):
            raise ValueError(f"edge {edge} would join two different faces")
        if edge in self.visits or source == target:
            raise ValueError(f"edge {edge} cannot be placed")
        one, other = self.create(edge, spanning=spanning, mirrored=bool(mirrored))
        if spanning:
            avl.insert(other, one, after=True)
        self.faces.add(edge)
        if self.rotations is not None:
            self.rotations.add(edge)
        if at_source >= 0:
            self._splice(at_source, codes.real_flag(edge, 0, 1 - mirrored))
        if at_target >= 0:
            self._splice(at_target, codes.real_flag(edge, 1, mirrored))

    def lift(self, event: Lift) -> None:
        """A spanning edge parts its tour. Unless it is a bridge, a `place` must mend that."""
        edge: int = event.edge
        one = self.visits[edge]
        other = cast(Visit, one.twin)
        for end in range(2):
            flag = codes.real_flag(edge, end, 0)
            self._splice_faces(flag, codes.other_side(flag))
            if one.spanning:
                self._splice_tour(flag, codes.other_side(flag))
            else:
                avl.remove(self._visit(flag))
        self.faces.remove(edge)
        if self.rotations is not None:
            self.rotations.remove(edge)
        self.visits.discard(edge)
        one.forget()
        other.forget()

    def respan(self, leaving: int, entering: int) -> None:
        if not self.visits[leaving].spanning or self.visits[entering].spanning:
            raise ValueError(f"edge {entering} cannot replace edge {leaving}")
        for edge in (leaving, entering):
            one = self.visits[edge]
            other = cast(Visit, one.twin)
            beyond, port = rings.mate(other, 0)
            rings.splice(one, 0, beyond, port)
            one.spanning = other.spanning = not one.spanning

    def reflect(self, event: Reflect) -> None:
        """One splice at each pole makes the run's two ends change places.

        That reverses the stretch of the tour between them, which is what mirrors the part.
        """
        rims = [self._rim(event.u, event.first_at_u, event.last_at_u)]
        if event.v >= 0:
            rims.append(self._rim(event.v, event.first_at_v, event.last_at_v))
        # A run that is the whole rotation has nothing to be spliced to.
        rims = [rim for rim in rims if rim[0] != rim[1]]
        if not rims:
            avl.reverse(avl.root(self.visits[event.first_at_u]))
            if self.rotations is not None:
                self.rotations.changes += 1
        turned = [avl.is_turned(self._visit(end_of_run)) for _, end_of_run in rims]
        for index, (before_run, end_of_run) in enumerate(rims):
            # If the spanning tree passes through the part, the first reversal took all that lies
            # beyond the second pole with it, and the second must turn that back.
            if avl.is_turned(self._visit(end_of_run)) == turned[index]:
                self._splice(before_run, end_of_run)
            else:
                self._splice(end_of_run, before_run)

    def slide(self, event: Slide) -> None:
        self._slide(event.u, event.first_at_u, event.last_at_u, event.from_at_u, event.to_at_u)
        if event.v >= 0:
            self._slide(event.v, event.first_at_v, event.last_at_v, event.from_at_v, event.to_at_v)

    def index_rotations(self) -> None:
        """Fills `rotations`, if it is kept, once the faces have been loaded."""
        rotations = self.rotations
        if rotations is not None:
            edges = self.visits.serials()
            for edge in edges:
                rotations.add(edge)
            for edge in edges:
                for flag in codes.flags_of_edge(edge):
                    if not rotations.meet(flag, self.faces.beyond(flag)):
                        rotations.splice(flag, self.faces.beyond(flag))

    def release(self) -> None:
        self.faces.release()
        if self.rotations is not None:
            self.rotations.release()
        for visit in self.visits.values():
            cast(Visit, visit.twin).forget()
            visit.forget()
        self.visits = Table()

    def tour_beyond(self, flag: int) -> int:
        """The flag that meets this one according to the tour; the faces must agree."""
        visit, port = rings.mate(self._visit(flag), _port(flag))
        return cast(Visit, visit).flag(port)

    def _slide(self, vertex: int, first: int, last: int, origin: int, to: int) -> None:
        if origin == to:
            for edge in (first, last, origin):
                self.flag_after(vertex, edge)  # nothing moves, but a commit will name them
            return
        if self.previous_edge(vertex, first) != origin or self.in_run(vertex, first, last, to):
            raise ValueError(f"the edges at vertex {vertex} cannot slide so")
        opening, closing = self.flag_before(vertex, first), self.flag_after(vertex, last)
        self._splice(opening, closing)
        self._splice(self.flag_after(vertex, to), opening)

    def _rim(self, vertex: int, first: int, last: int) -> tuple[int, int]:
        """The flag just before a run, and the run's last flag."""
        return self.faces.beyond(self.flag_before(vertex, first)), self.flag_after(vertex, last)

    def _faces_beside(self, edge: int) -> tuple[Item, Item]:
        one, other = self.faces.sides_of(edge)
        return avl.root(one), avl.root(other)

    def _tour(self, flag: int) -> Item:
        return avl.root(self._visit(flag))

    def _corner(self, vertex: int, after: int) -> int:
        return -1 if after < 0 else self.flag_after(vertex, after)

    def _visit(self, flag: int) -> Visit:
        visit = self.visits[codes.edge_of_flag(flag)]
        index = codes.side_of_flag(flag) if visit.spanning else codes.end_of_flag(flag)
        return cast(Visit, visit.twin) if index else visit

    def _position(self, vertex: int, edge: int) -> int:
        return weight_before(self._visit(self.flag_before(vertex, edge)))

    def _splice(self, flag: int, other: int) -> None:
        self._splice_faces(flag, other)
        self._splice_tour(flag, other)
        if self.rotations is not None:
            self.rotations.splice(flag, other)

    def _splice_tour(self, flag: int, other: int) -> None:
        """The first flag's stretch of the tour keeps its direction, and the other's follows it."""
        rings.splice(self._visit(flag), _port(flag), self._visit(other), _port(other))

    def _splice_faces(self, flag: int, other: int) -> None:
        faces = self.faces
        end, other_end = codes.end_of_flag(flag), codes.end_of_flag(other)
        rings.splice(faces.side(flag), end, faces.side(other), other_end)


def _port(flag: int) -> int:
    """A flag's port on its visit, chosen so that a visit is turned if its edge is mirrored."""
    return int(codes.end_of_flag(flag) == codes.side_of_flag(flag))
