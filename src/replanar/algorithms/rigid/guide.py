"""What the two faces beside an embedded edge say about deleting it.

A new separation pair has a vertex on each of them, and those two share a third face. If the faces
are short, a look round them is much quicker than a search. A pair of the whole graph also parts
its embedded edges, so the one look serves both forests.
"""

from typing import Final

from replanar.algorithms.rigid.skeleton import Skeleton
from replanar.algorithms.work import Work
from replanar.events import codes
from replanar.structure.embedding.piece_faces import PieceFaces
from replanar.structure.trees.anatomy import Slot, Vertex

_SHORT: Final = 128  # sides of both faces


class Guide:
    """`pairs` include all the new separation pairs, as positions on the two `rails`.

    Those lead from one end of the lost slot to the other, but are left empty if there is no pair.
    """

    def __init__(self, rails: list[list[Vertex]], pairs: list[tuple[int, int]]) -> None:
        self.rails = rails
        self.pairs = pairs


class _Bank:
    """The way round one face, from the edge's source to its target.

    It lists those two, and between them each vertex that has enough edges to be in an R node.
    """

    def __init__(self, faces: PieceFaces, slot: Slot, side: int) -> None:
        self.vertices: list[int] = []
        self.edges: list[int] = []  # by which it leaves each
        for flag in faces.walk(slot.flag(0, side)):
            vertex = faces.vertex_of(flag)
            if not self.vertices or faces.incidence.degree(vertex) > 2:
                self.vertices.append(vertex)
                self.edges.append(codes.edge_of_flag(flag))
        self.vertices.append(slot.v.serial)
        self.positions = {vertex: at for at, vertex in enumerate(self.vertices)}

    def apart_from(self, other: "_Bank") -> list[int]:
        return [vertex for vertex in self.vertices if vertex not in other.positions]

    def stretch(self, slot: Slot) -> tuple[int, int]:
        """The positions of a slot's ends, the lower first."""
        at_u, at_v = self.positions[slot.u.serial], self.positions[slot.v.serial]
        return min(at_u, at_v), max(at_u, at_v)

    def rail(self, work: Work, skeleton: Skeleton) -> list[Vertex]:
        start, stop = self.stretch(skeleton.lost)
        rail = [work.forest.vertices[self.vertices[start]]]
        last: Slot | None = None
        for edge in self.edges[start:stop]:
            slot = skeleton.above(work.forest.real[edge])
            if slot is not None and slot is not last:
                rail.append(slot.opposite(rail[-1]))
                last = slot
        return rail


class Banks:
    """Both banks of an edge. They hold no part of the trees, and so outlast any change of those."""

    def __init__(self, faces: PieceFaces, slot: Slot) -> None:
        self._one, self._other = _Bank(faces, slot, 0), _Bank(faces, slot, 1)
        self._sharing = faces.sharing(
            self._one.apart_from(self._other), self._other.apart_from(self._one)
        )

    def guide(self, work: Work, skeleton: Skeleton) -> Guide | None:
        """For an R node that loses the edge, or a cycle with it. None where the banks meet."""
        one, other = self._one, self._other
        start, stop = one.stretch(skeleton.lost)
        if any(vertex in other.positions for vertex in one.vertices[start + 1 : stop]):
            return None
        sharing = [(u, v) for u, v in self._sharing if start < one.positions[u] < stop]
        if not sharing:
            return Guide([], [])
        rails = [one.rail(work, skeleton), other.rail(work, skeleton)]
        on_rail = {int(vertex.serial): at for rail in rails for at, vertex in enumerate(rail)}
        pairs = [(on_rail[u], on_rail[v]) for u, v in sharing if u in on_rail and v in on_rail]
        return Guide(rails, pairs)


def short_banks(work: Work, slot: Slot) -> Banks | None:
    """Of a real slot in a lone block of a forest with faces."""
    size = work.forest.face(slot, 0).total + work.forest.face(slot, 1).total
    return Banks(work.topology.faces, slot) if size <= _SHORT else None
