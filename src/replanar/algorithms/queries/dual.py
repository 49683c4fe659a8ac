"""Shortest ways from face to face: in the embedding, or within one R node."""

from replanar.algorithms.spqr.critical_paths import slot_towards
from replanar.events import codes
from replanar.events.codes import NONE
from replanar.events.trees import CHAIN, SERIES
from replanar.sequences.avl import Item
from replanar.structure.embedding.faces import Faces, flag_beyond
from replanar.structure.trees.anatomy import Slot
from replanar.structure.trees.forest import Forest
from replanar.structure.trees.navigation import kind_of, neighbour_at, node_of, twin, upper_slot


class Dual:
    """The dual graph of an embedding. A flag stands for the face that it is on."""

    def __init__(self, faces: Faces) -> None:
        self._faces = faces

    def face(self, flag: int) -> Item:
        return self._faces.face(flag)

    def across_corner(self, flag: int) -> int:
        return self._faces.across(flag)

    def edge_to_cross(self, flag: int) -> int:
        """The edge between a flag's two faces, or NONE if there is no way through."""
        return codes.edge_of_flag(flag)

    def around_vertex(self, flag: int) -> list[int]:
        """A flag on each face at the vertex of the given one."""
        flags = [self.across_corner(flag)]
        while True:
            flag = self.across_corner(codes.other_side(flags[-1]))
            if flag == flags[0]:
                return flags
            flags.append(flag)

    def shortest_way(self, starts: list[int], goals: list[int]) -> list[int]:
        """The fewest edges between one of these faces and one of those, by breadth-first search."""
        wanted = {self.face(flag) for flag in goals}
        came_by: dict[Item, int] = {self.face(flag): NONE for flag in starts}
        if any(face in wanted for face in came_by):
            return []
        waiting = list(starts)
        at = 0
        while True:
            flag = waiting[at]
            while True:
                beyond = codes.other_side(flag)
                face = self.face(beyond)
                if face not in came_by and self.edge_to_cross(flag) != NONE:
                    came_by[face] = flag
                    if face in wanted:
                        return self._retrace(flag, came_by)
                    waiting.append(beyond)
                flag = self.across_corner(codes.other_end(flag))
                if flag == waiting[at]:
                    break
            at += 1

    def _retrace(self, flag: int, came_by: dict[Item, int]) -> list[int]:
        edges: list[int] = []
        while flag != NONE:
            edges.append(self.edge_to_cross(flag))
            flag = came_by[self.face(flag)]
        edges.reverse()
        return edges


class NodeDual(Dual):
    """That of the R node which holds `member`, with all that its slots stand for but the `closed`.

    The width of what a slot stands for is the same in each of its embeddings, so this one serves.
    """

    def __init__(self, forest: Forest, faces: Faces, member: Slot, closed: list[Slot]) -> None:
        super().__init__(faces)
        self._forest = forest
        self._member = member
        self._closed = closed

    def face(self, flag: int) -> Item:
        return self._forest.face_at(flag)

    def across_corner(self, flag: int) -> int:
        while True:
            side, port = self._forest.face_port_at(flag)
            flag = flag_beyond(side, port)
            slot = self._forest.slot_at_flag(flag)
            if slot.link is None or slot in self._closed:
                return flag
            if node_of(upper_slot(slot.link)).kind == CHAIN:  # a strut is not really there
                flag = codes.other_side(flag)
            elif self._edge_in_series(slot) != NONE:
                return flag
            else:
                flag = codes.other_half(flag)

    def edge_to_cross(self, flag: int) -> int:
        slot = self._forest.slot_at_flag(flag)
        if slot.link is None:
            return slot.edge()
        return NONE if slot in self._closed else self._edge_in_series(slot)

    def _edge_in_series(self, slot: Slot) -> int:
        """A real edge at an end of the S node that a slot stands for: the rest need not be seen."""
        inner = twin(slot)
        if kind_of(node_of(inner)) == SERIES:
            for port in range(2):
                end = neighbour_at(inner, port)
                if end.link is None:
                    leads_back = slot_towards(node_of(slot), self._member) is slot
                    return NONE if leads_back and slot is not self._member else end.edge()
        return NONE
