"""What an R node falls into when it loses the edge x-y, found by searching near x and y.

Every new separation pair separates x from y, so it takes one vertex from each of two disjoint
x-y paths, the *rails*. Searches advance along the rails from both ends in turn, and the first to
be hemmed in has found a part. The last part is never explored.
"""

from collections import deque
from collections.abc import Iterator
from typing import Final, cast

from replanar.events.trees import PARALLEL, RIGID, SERIES
from replanar.sequences import avl
from replanar.structure.forest import Forest
from replanar.structure.navigation import dashed_above, node_of, path_of, upper_slot
from replanar.structure.parts import Node, Slot, Vertex

_SEARCHING: Final = 0
_HEMMED_IN: Final = 1
_BROKE_THROUGH: Final = 2


class Skeleton:
    """All slots but one of an R node that is alone in its solid path, found by the real edges."""

    def __init__(self, forest: Forest, incident: dict[int, dict[int, int]], lost: Slot) -> None:
        self._forest = forest
        self._incident = incident
        self._lost = lost
        self._member = cast(Node, avl.first(path_of(node_of(lost))))  # no fusion removes it
        self._found: dict[Vertex, _Found] = {}

    def at(self, vertex: Vertex, index: int) -> Slot | None:
        """One of the slots at a vertex. A hub's are looked up only as far as they are asked for."""
        found = self._found.get(vertex)
        if found is None:
            found = self._found[vertex] = _Found(iter(self._incident[vertex.serial]))
        while len(found.slots) <= index:
            edge = next(found.edges, -1)
            if edge < 0:
                return None
            slot = self._above(self._forest.real[edge])
            if slot is not None and slot.code not in found.codes:
                found.codes.add(slot.code)
                found.slots.append(slot)
        return found.slots[index]

    def any_at(self, vertex: Vertex) -> Slot:
        slot = self.at(vertex, 0)
        assert slot is not None
        return slot

    def between(self, u: Vertex, v: Vertex) -> Slot | None:
        slot = self._forest.between(u, v)
        return None if slot is None else self._above(slot)

    def degree(self, vertex: Vertex) -> int:
        return len(self._incident[vertex.serial])

    def _above(self, slot: Slot) -> Slot | None:
        if not slot.placed or slot is self._lost:
            return None
        goal, path = path_of(self._member), path_of(node_of(slot))
        while path is not goal:
            link = dashed_above(path)
            if link is None:
                return None
            slot = upper_slot(link)
            path = path_of(node_of(slot))
        return slot


class _Found:
    def __init__(self, edges: Iterator[int]) -> None:
        self.edges = edges
        self.slots: list[Slot] = []
        self.codes: set[int] = set()


class Part:
    """A node of the new path. It also holds the tree edge to the part before it, if any."""

    def __init__(self, kind: int, slots: list[Slot], u: Vertex, v: Vertex) -> None:
        self.kind = kind
        self.slots = slots
        self.u = u  # the poles that it shares with the next part
        self.v = v


class _End:
    """The parts found from one end, and how far along each rail they reach."""

    def __init__(self, rails: list[list[Vertex]]) -> None:
        self.rails = rails
        self.cut = [0, 0]
        self.parts: list[Part] = []
        self.places: dict[Vertex, int] = {}  # twice the position, plus the rail
        for index, rail in enumerate(rails):
            for position, vertex in enumerate(rail):
                self.places[vertex] = 2 * position + index

    def pole(self, rail: int) -> Vertex:
        return self.rails[rail][self.cut[rail]]


class _Sweep:
    """Explores all that lies before `reach` on the rails, one slot at a time."""

    def __init__(self, end: _End, other: _End, rail: int) -> None:
        self.end = end
        self.reach = list(end.cut)
        self.slots: dict[Slot, None] = {}
        self._limit = [len(end.rails[index]) - 1 - other.cut[index] for index in range(2)]
        self._queue: deque[tuple[Vertex, int]] = deque()
        self._seen: set[Vertex] = set()
        self.outcome = _SEARCHING
        if not end.parts:
            self.reach[1 - rail] = 1
        self._advance(rail, self.reach[rail] + 1)

    def step(self, skeleton: Skeleton, taken: set[Slot]) -> None:
        vertex, index = self._queue.popleft()
        slot = skeleton.at(vertex, index)
        if slot is None:
            if not self._queue:
                self.outcome = _BROKE_THROUGH if self.reach == self._limit else _HEMMED_IN
            return
        self._queue.append((vertex, index + 1))
        if slot not in taken:
            self.slots[slot] = None
            other = slot.opposite(vertex)
            place = self.end.places.get(other, -1)
            if place >= 0:
                self._advance(place & 1, place >> 1)
            elif other not in self._seen:
                self._seen.add(other)
                self._queue.append((other, 0))

    def _advance(self, rail: int, position: int) -> None:
        vertices = self.end.rails[rail]
        if position > self._limit[rail] or position == len(vertices) - 1:
            self.outcome = _BROKE_THROUGH
        while self.reach[rail] < position:
            self._queue.append((vertices[self.reach[rail]], 0))
            self.reach[rail] += 1


class Separation:
    """The parts from x and from y, outermost first, and what remains between them.

    `cycle` lists the remaining slots if they form an S node, and is None for an R node.
    """

    def __init__(self, skeleton: Skeleton, x: Vertex, y: Vertex) -> None:
        if skeleton.degree(y) < skeleton.degree(x):
            x, y = y, x
        self._skeleton = skeleton
        self._taken: set[Slot] = set()
        rails = _rails(skeleton, x, y)
        near, far = _End(rails), _End([rail[::-1] for rail in rails])
        while self._find_part(near, far):
            pass
        self.sides = [near.parts, far.parts]
        self.cycle = self._few_remaining(near, far) if near.parts or far.parts else None
        if self.cycle is not None:
            for parts in self.sides:
                if parts and parts[-1].kind == SERIES:
                    self.cycle += parts.pop().slots

    def _find_part(self, near: _End, far: _End) -> bool:
        groups = [_sweeps(near, far), _sweeps(far, near)]
        while True:
            for sweeps in groups:
                searching = False
                for sweep in sweeps:
                    if sweep.outcome == _SEARCHING:
                        sweep.step(self._skeleton, self._taken)
                    if sweep.outcome == _HEMMED_IN:
                        self._accept(sweep)
                        return True
                    searching = searching or sweep.outcome == _SEARCHING
                if not searching:
                    return False

    def _accept(self, sweep: _Sweep) -> None:
        end, slots = sweep.end, list(sweep.slots)
        kind = SERIES if len(slots) == (1 if end.parts else 2) else RIGID
        self._taken.update(slots)
        if kind == SERIES and end.parts and end.parts[-1].kind == SERIES:
            slots += end.parts.pop().slots
        end.cut = sweep.reach
        u, v = end.pole(0), end.pole(1)
        end.parts.append(Part(kind, slots, u, v))
        parallel = self._skeleton.between(u, v)
        if parallel is not None:
            self._taken.add(parallel)
            end.parts.append(Part(PARALLEL, [parallel], u, v))

    def _few_remaining(self, near: _End, far: _End) -> list[Slot] | None:
        remaining: dict[Slot, None] = {}
        for vertex in (near.pole(0), near.pole(1), far.pole(0), far.pole(1)):
            index = 0
            slot = self._skeleton.at(vertex, index)
            while slot is not None:
                if slot not in self._taken:
                    remaining[slot] = None
                    if len(remaining) > 2:
                        return None
                index += 1
                slot = self._skeleton.at(vertex, index)
        return list(remaining)


def _sweeps(end: _End, other: _End) -> list[_Sweep]:
    """The next pair leaves one pole or the other behind; the first leaves the end itself."""
    return [_Sweep(end, other, rail) for rail in range(2 if end.parts else 1)]


def _rails(skeleton: Skeleton, x: Vertex, y: Vertex) -> list[list[Vertex]]:
    """Two disjoint paths: a first one, and then overlapping detours from it, taken in turn."""
    path = _detours(skeleton, [x, y], 0)[0]
    detours = _detours(skeleton, path, 1)
    following = {path[at]: path[at + 1] for at in range(len(path) - 1)}
    for detour in detours:
        for at in range(len(detour) - 1):
            following[detour[at]] = detour[at + 1]
    rails = [[x, path[1]], [x, following[x]]]
    for rail in rails:
        while rail[-1] is not y:
            rail.append(following[rail[-1]])
    return rails


def _detours(skeleton: Skeleton, path: list[Vertex], reach: int) -> list[list[Vertex]]:
    """Paths off the given one, each starting before the last ended, that lead to its end."""
    positions = {vertex: position for position, vertex in enumerate(path)}
    came_from: dict[Vertex, Vertex] = {}
    opened_by: dict[Vertex, tuple[Vertex, Vertex]] = {}  # the last step of a detour that passed it
    queue: deque[tuple[Vertex, int]] = deque([(path[0], 0)])
    while True:
        vertex, index = queue.popleft()
        slot = skeleton.at(vertex, index)
        if slot is None:
            continue
        queue.append((vertex, index + 1))
        other = slot.opposite(vertex)
        position = positions.get(other, -1)
        if other is path[-1]:
            break
        if position < 0 and other not in came_from:
            came_from[other] = vertex
            queue.append((other, 0))
        while reach and reach < position:
            opened_by[path[reach]] = (vertex, other)
            queue.append((path[reach], 0))
            reach += 1
    detours: list[list[Vertex]] = []
    while True:
        detour = [other, vertex]
        while detour[-1] in came_from:
            detour.append(came_from[detour[-1]])
        detours.append(detour[::-1])
        if detour[-1] is path[0]:
            return detours
        vertex, other = opened_by[detour[-1]]
