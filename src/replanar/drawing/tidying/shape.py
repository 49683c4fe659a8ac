"""Gives every piece of a net one of four headings, with few bends.

R. Tamassia, On embedding a graph in the grid with the minimum number of bends, SIAM J. Comput. 16
(1987). A unit of flow is a right angle, which a bend passes from one face to the next.

Two edges that leave one side of a cage would stretch it, unless one of them *veers*, that is,
starts by turning away from the other. That is the Kandinsky model, here as in M. Eiglsperger,
U. Fößmeier and M. Kaufmann, Orthogonal graph drawing with constraints, SODA 2000.
"""

import math

from replanar.drawing.tidying.linear import Network
from replanar.drawing.tidying.plan import Net
from replanar.events.codes import NONE, end_of_dart, opposite_dart

EAST, SOUTH, WEST, NORTH = range(4)  # each is a quarter turn clockwise of the one before
_LEFT, _RIGHT = -1, 1

_BEND, _TIE_BEND = 100, 30
_STRETCH = 350  # for two edges on one side of a cage, of which neither veers
_MOST_VEERING = 600  # cages; with more, the conditions make the program too slow
_TURN_AT_BOX = 8  # where two edges could go straight through it
_SECOND_CORNER = 6  # of a ring, with no edge between the two


def headings(net: Net) -> tuple[dict[int, int], int]:
    """That of each dart, and a dart of the outer face. Each bend becomes a spot."""
    plane = net.plane
    faces = plane.faces()
    outer = max((face for face in faces if _is_outside(net, face)), key=len)
    angles, turns = _RightAngles(net, faces, outer).solved()
    for at, sequence in turns.items():
        far_angle = angles[opposite_dart(at)]
        for turn in sequence:
            back, at = opposite_dart(at), plane.subdivide(at)
            angles[at], angles[back] = 2 + turn, 2 - turn
        angles[opposite_dart(at)] = far_angle
    found = {outer[0]: EAST}
    waiting = [outer[0]]
    for at in waiting:
        following = plane.next[at]
        for other, turn in (opposite_dart(at), 2), (following, angles[following]):
            if other not in found:
                found[other] = (found[at] + turn) % 4
                waiting.append(other)
    return found, outer[0]


def _is_outside(net: Net, face: list[int]) -> bool:
    plane = net.plane
    return not any(
        plane.spot[at] in net.framed or (net.is_ring(plane.owner(at)) and end_of_dart(at))
        for at in face
    )


class _RightAngles:
    """The network. Its first nodes are the faces."""

    def __init__(self, net: Net, faces: list[list[int]], outer: list[int]) -> None:
        self._net, self._plane = net, net.plane
        self._face_of = {at: index for index, face in enumerate(faces) for at in face}
        self._angles: dict[int, int] = {}  # in each corner, before any flow
        spots = [darts for darts in map(net.plane.around, range(len(net.plane.first))) if darts]
        for darts in spots:
            self._set_angles(darts)
        widths = (sum(2 - self._angles[at] for at in face) for face in faces)
        demands = [w + (4 if face is outer else -4) for w, face in zip(widths, faces, strict=True)]
        self._network = Network(demands)
        self._changes: list[tuple[int, int, int]] = []  # an arc, a corner, and what a unit adds
        self._left_turns: dict[int, list[int]] = {}  # the arcs of each dart
        self._veers: dict[tuple[int, int], int] = {}  # the arc of a dart and a turn
        self._gaps: list[list[int]] = []  # between two edges of a cage: the arcs that can part them
        for darts in spots:
            self._offer_angles(darts)
        for face in faces:
            self._offer_turns(face)
        for face in faces if len(net.caged) <= _MOST_VEERING else ():
            if self._plane.owner(face[0]) in net.caged and end_of_dart(face[0]):
                self._offer_veers(face)

    def solved(self) -> tuple[dict[int, int], dict[int, list[int]]]:
        """The right angles in each corner, and the turns along one dart of each bent piece."""
        flows = self._whole_flows()
        for arc, corner, change in self._changes:
            self._angles[corner] += change * flows[arc]
        lefts = {at: sum(flows[arc] for arc in arcs) for at, arcs in self._left_turns.items()}
        veers = {at: [turn] for (at, turn), arc in self._veers.items() if flows[arc]}
        turns = {}
        for at in self._face_of:
            if not end_of_dart(at):
                back = opposite_dart(at)
                between = [_LEFT] * lefts.get(at, 0) + [_RIGHT] * lefts.get(back, 0)
                if sequence := [*veers.get(at, ()), *between, *(-t for t in veers.get(back, ()))]:
                    turns[at] = sequence
        return self._angles, turns

    def _whole_flows(self) -> list[int]:
        """If the conditions make it fractional, the veers are rounded and the rest found again."""
        network = self._network
        conditions = [(arcs, -1, -1) for arcs in self._gaps]
        pairs = ((arc, at) for (at, turn), arc in self._veers.items() if turn == _LEFT)
        conditions += [([arc, self._veers[at, _RIGHT]], 1, 1) for arc, at in pairs]
        flows = network.flows(conditions)
        if not all(flow.is_integer() for flow in flows):
            for (_, turn), arc in self._veers.items():
                is_taken = flows[arc] > 0.5 or (flows[arc] == 0.5 and turn == _RIGHT)
                network.bounds[arc] = is_taken, is_taken
            for corner, *others in self._gaps:
                if not any(network.bounds[arc][0] for arc in others):
                    network.costs[corner] -= _STRETCH
            flows = network.flows([])
        return list(map(round, flows))

    def _set_angles(self, darts: list[int]) -> None:
        plane = self._plane
        self._angles |= dict.fromkeys(darts, 4 // len(darts))
        if len(darts) == 3 and not self._is_box(darts):
            through = (at for at in darts if plane.owner(at) == plane.owner(plane.previous[at]))
            self._angles[next(through)] = 2

    def _is_box(self, darts: list[int]) -> bool:
        return self._plane.spot[darts[0]] < len(self._net.plan.sizes)

    def _offer_angles(self, darts: list[int]) -> None:
        network, face_of = self._network, self._face_of
        if len(darts) == 3 and self._is_box(darts):
            spare = network.add_node(-1)
            self._changes += [(network.add_arc(spare, face_of[at], 0, 1), at, 1) for at in darts]
        elif len(darts) == 2 and self._is_box(darts):
            for wide, narrow in darts, darts[::-1]:
                arc = network.add_arc(face_of[narrow], face_of[wide], _TURN_AT_BOX, 1)
                self._changes += [(arc, wide, 1), (arc, narrow, -1)]

    def _offer_turns(self, face: list[int]) -> None:
        """A ring turns inwards only, and a cage rather at the quarters of its edges."""
        for rank, at in enumerate(face):
            owner = self._plane.owner(at)
            if not self._net.is_ring(owner):
                cost = _TIE_BEND if owner == NONE else _BEND
                self._left_turns[at] = [self._turn_arc(at, cost, math.inf)]
            elif end_of_dart(at):
                quarters = 4 * rank / len(face) if owner in self._net.caged else 0
                first = self._turn_arc(at, round(8 * abs(quarters - round(quarters))), 1)
                self._left_turns[at] = [first, self._turn_arc(at, _SECOND_CORNER, math.inf)]

    def _offer_veers(self, inside: list[int]) -> None:
        plane, network = self._plane, self._network
        exits = [plane.next[at] for at in inside]  # anticlockwise
        for at in exits:
            self._veers[at, _LEFT] = self._turn_arc(at, _BEND, 1)
            self._veers[at, _RIGHT] = self._turn_arc(opposite_dart(at), _BEND, 1)
        for at, later, earlier in zip(inside, exits, exits[1:] + exits[:1], strict=True):
            if not self._are_parallel(earlier, later):
                veers = self._veers[earlier, _LEFT], self._veers[later, _RIGHT]
                stretch = network.add_arc(0, 0, _STRETCH, 1)
                self._gaps.append([self._left_turns[at][0], *veers, stretch])

    def _are_parallel(self, one: int, other: int) -> bool:
        edges = self._plane.owner(one), self._plane.owner(other)
        ends = self._net.plan.ends
        if NONE in edges or not self._net.plan.labels.keys().isdisjoint(edges):
            return False
        return set(ends[edges[0]]) == set(ends[edges[1]])

    def _turn_arc(self, at: int, cost: float, most: float) -> int:
        """A left turn is a narrow corner in the face on the left, and a wide one on the right."""
        face_of = self._face_of
        return self._network.add_arc(face_of[at], face_of[opposite_dart(at)], cost, most)
