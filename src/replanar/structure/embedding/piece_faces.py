"""The faces of the pieces, and whether a vertex lies on one.

A vertex of low degree is tested edge by edge. For a *hub* that would take linear time, so
`keepers` indexes its corners.
"""

from typing import Final, cast

from replanar.events import codes
from replanar.events.codes import NONE
from replanar.sequences import rings
from replanar.sequences.avl import Item, root
from replanar.structure.embedding.faces import Faces, Side, real_flag_beyond
from replanar.structure.embedding.keepers import Keepers
from replanar.structure.embedding.spokes import Spokes
from replanar.structure.graph.incidence import Incidence

HUB_DEGREE: Final = 20


class PieceFaces(Faces):
    """Which vertices are hubs, and who keeps what, follows the history. No answer does."""

    def __init__(self, incidence: Incidence) -> None:
        super().__init__(incidence)
        self.spokes = Spokes()
        self.keepers = Keepers(self)

    def is_hub(self, vertex: int) -> bool:
        return vertex in self.keepers.by_hub

    def add(self, edge: int) -> None:
        super().add(edge)
        for flag in self._flags_at_hubs(edge):
            self.spokes.add(flag)
            self.keepers.add(flag)
            self.keepers.relieve(0)

    def remove(self, edge: int) -> None:
        for flag in self._flags_at_hubs(edge):
            if self.across(flag) == codes.other_side(flag):  # or else it is refused below
                self.spokes.discard(flag)
                self.keepers.remove(flag)
        super().remove(edge)

    def notice(self, vertex: int) -> None:
        """Makes a hub of a vertex whose degree has grown, whether or not its edges are here."""
        if self.incidence.degree(vertex) >= HUB_DEGREE and not self.is_hub(vertex):
            self._index(vertex)

    def drop_vertex(self, vertex: int) -> None:
        self.keepers.by_hub.discard(vertex)

    def index_hubs(self) -> None:
        """Finishes faces that were built from `create`."""
        for hub in self.keepers.by_hub.serials():
            self._index(hub)

    def splice(self, side: Side, port: int, other: Side, other_port: int) -> None:
        keepers = self.keepers
        if not len(keepers.by_hub):
            rings.splice(side, port, other, other_port)
            return
        flags = self._corner_at_hub(side, port) + self._corner_at_hub(other, other_port)
        for corner in self._corners(flags):
            keepers.remove(corner)
        kept = 0
        if root(side).all_marks or root(other).all_marks:
            parted, _ = rings.mate(side, port)
            for face in _faces_of(side, other):
                keepers.unlist(face)
            rings.splice(side, port, other, other_port)
            for face in _faces_of(side, parted):
                kept += keepers.enlist(face)
        else:
            rings.splice(side, port, other, other_port)
        for corner in self._corners(flags):
            self.spokes.join(corner, self.across(corner))
            keepers.add(corner)
        keepers.relieve(kept)

    def flag_on(self, vertex: int, face: Item) -> int:
        """A flag of the vertex on the face, or NONE."""
        kept = self.keepers.by_hub.get(vertex)
        if kept is None:
            for edge in self.incidence.at(vertex):
                side = self.sides.get(edge.serial)
                if side is not None and root(side) is not face:
                    side = side.twin
                if side is not None and root(side) is face:
                    return side.flag(int(edge.source != vertex))
            return NONE
        for corner in self.keepers.by_face(face):
            if self.vertex_of(corner) == vertex:
                return corner
        for corner in kept:
            if self.face(corner) is face:
                return corner
        return NONE

    def shared_face(self, u: int, v: int) -> Item | None:
        if self.is_hub(u):
            u, v = v, u
        if not self.is_hub(v):
            faces = self._faces_at(u)
            for edge in self.incidence.at(v):
                side = self.sides.get(edge.serial)
                if side is not None:
                    for face in (root(side), root(cast(Side, side.twin))):
                        if _is_among(face, faces):
                            return face
            return None
        if not self.is_hub(u):
            return self._face_with(v, self._flags(u))
        by_hub = self.keepers.by_hub
        return (
            self.keepers.of_both(u, v)
            or self._face_with(v, by_hub[u])
            or self._face_with(u, by_hub[v])
        )

    def sharing(self, some: list[int], others: list[int]) -> list[tuple[int, int]]:
        """The pairs of one from each list that share a face, perhaps with repeats."""
        hubs = {vertex for vertex in some + others if self.is_hub(vertex)}
        on: dict[Item, list[int]] = {}
        for u in some:
            for face in [] if u in hubs else self._faces_at(u):
                on.setdefault(face, []).append(u)
        pairs: list[tuple[int, int]] = []
        for v in others:
            for face in [] if v in hubs else self._faces_at(v):
                if face in on:
                    pairs += [(u, v) for u in on[face]]
        for u in some if hubs else []:
            for v in others:
                if (u in hubs or v in hubs) and self.shared_face(u, v) is not None:
                    pairs.append((u, v))
        return pairs

    def walk(self, flag: int) -> list[int]:
        """The face's other edges from the flag's vertex on, each as the flag at which it starts."""
        flags: list[int] = []
        following = self.across(flag)
        while following != codes.other_end(flag):
            flags.append(following)
            following = self.across(codes.other_end(following))
        return flags

    def check(self, faces: list[Item]) -> None:
        flags = [flag for hub in self.keepers.by_hub.serials() for flag in self._flags(hub)]
        self.keepers.check(faces, [flag for flag in flags if flag < self.across(flag)])
        if not all(self.spokes.meet(flag, self.across(flag)) for flag in flags):
            raise AssertionError("the spokes of a hub are out of order")

    def release(self) -> None:
        super().release()
        self.spokes.release()
        self.keepers = Keepers(Faces(self.incidence))  # the old ones refer back to these faces

    def _faces_at(self, vertex: int) -> list[Item]:
        """Each twice, edge by edge."""
        faces: list[Item] = []
        for edge in self.incidence.at(vertex):
            side = self.sides.get(edge.serial)
            if side is not None:
                faces.append(root(side))
                faces.append(root(cast(Side, side.twin)))
        return faces

    def _flags(self, vertex: int) -> list[int]:
        flags: list[int] = []
        for edge in self.incidence.at(vertex):
            if edge.serial in self.sides:
                end = int(edge.source != vertex)
                flags.append(codes.real_flag(edge.serial, end, 0))
                flags.append(codes.real_flag(edge.serial, end, 1))
        return flags

    def _flags_at_hubs(self, edge: int) -> list[int]:
        """Those of side 0."""
        if not len(self.keepers.by_hub):
            return []
        ends = [end for end in range(2) if self.is_hub(self.incidence.end(edge, end))]
        return [codes.real_flag(edge, end, 0) for end in ends]

    def _corner_at_hub(self, side: Side, port: int) -> list[int]:
        """The two real flags between which a port lies, if that is at a hub."""
        if not side.weight and not root(side).total:
            return []
        flag = side.flag(port) if side.weight else real_flag_beyond(side, port)
        return [flag, self.across(flag)] if flag in self.spokes else []

    def _corners(self, flags: list[int]) -> list[int]:
        corners: list[int] = []
        for flag in flags:
            if flag not in corners and flag < self.across(flag):
                corners.append(flag)
        return corners

    def _face_with(self, vertex: int, flags: list[int]) -> Item | None:
        for flag in flags:
            if self.flag_on(vertex, self.face(flag)) != NONE:
                return self.face(flag)
        return None

    def _index(self, hub: int) -> None:
        flags = self._flags(hub)
        self.keepers.by_hub[hub] = []
        for flag in flags[::2]:
            self.spokes.add(flag)
        for flag in flags:
            if flag < self.across(flag):
                self.spokes.join(flag, self.across(flag))
                self.keepers.add(flag)
                self.keepers.relieve(0)


def _faces_of(side: Item, other: Item) -> list[Item]:
    return [root(side)] if root(side) is root(other) else [root(side), root(other)]


def _is_among(face: Item, faces: list[Item]) -> bool:
    return any(each is face for each in faces)
