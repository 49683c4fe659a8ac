"""Which edges meet at which vertices, as linked lists in flat arrays: 30 bytes for an edge."""

from array import array
from typing import Final

from replanar.events import codes
from replanar.events.codes import NONE

_SPARE: Final = 32


class Incidence:
    """An edge has a *dart* at its source, end 0, and one at its target. A loop lists the first.

    The order of a vertex's darts is not state: an undo can change it.
    """

    def __init__(self) -> None:
        self._vertex = array("i")  # by dart; NONE if there is no such edge
        self._next = array("i")
        self._previous = array("i")
        self._first = array("i")  # by vertex
        self._degree = array("i")

    def add_vertex(self, vertex: int) -> None:
        if vertex >= len(self._first):
            _grow(self._first, vertex, NONE)
            _grow(self._degree, vertex, 0)

    def add_edge(self, edge: int, source: int, target: int) -> None:
        at_source, at_target = codes.dart(edge, 0), codes.dart(edge, 1)
        if at_target >= len(self._vertex):
            for column in (self._vertex, self._next, self._previous):
                _grow(column, at_target, NONE)
        self._vertex[at_source] = source
        self._vertex[at_target] = target
        self._link(at_source, source)
        if target != source:
            self._link(at_target, target)

    def remove_edge(self, edge: int) -> None:
        source, target = self.ends(edge)
        at_source, at_target = codes.dart(edge, 0), codes.dart(edge, 1)
        self._unlink(at_source, source)
        if target != source:
            self._unlink(at_target, target)
        self._vertex[at_source] = self._vertex[at_target] = NONE

    def ends(self, edge: int) -> tuple[int, int]:
        at_source = codes.dart(edge, 0)
        if not 0 <= at_source < len(self._vertex) or self._vertex[at_source] == NONE:
            raise KeyError(edge)
        return self._vertex[at_source], self.end(edge, 1)

    def end(self, edge: int, index: int) -> int:
        return self._vertex[codes.dart(edge, index)]

    def vertex_of(self, dart: int) -> int:
        return self._vertex[dart]

    def far_end(self, edge: int, vertex: int) -> int:
        source = self.end(edge, 0)
        return self.end(edge, 1) if source == vertex else source

    def degree(self, vertex: int) -> int:
        return self._degree[vertex] if 0 <= vertex < len(self._degree) else 0

    def first_dart(self, vertex: int) -> int:
        return self._first[vertex] if 0 <= vertex < len(self._first) else NONE

    def next_dart(self, dart: int) -> int:
        return self._next[dart]

    def edges_at(self, vertex: int) -> list[int]:
        """Oldest first."""
        edges: list[int] = []
        dart = self.first_dart(vertex)
        while dart != NONE:
            edges.append(codes.edge_of_dart(dart))
            dart = self._next[dart]
        edges.sort()
        return edges

    def check(self, edges: list[int]) -> None:
        """`edges` are all that should be here, oldest first."""
        expected: list[list[int]] = [[] for _ in self._first]
        for edge in edges:
            for vertex in set(self.ends(edge)):
                expected[vertex].append(edge)
        for vertex, at_vertex in enumerate(expected):
            if self.edges_at(vertex) != at_vertex or self.degree(vertex) != len(at_vertex):
                raise AssertionError("the incidence lists disagree with the edges")

    def _link(self, dart: int, vertex: int) -> None:
        after = self._next[dart] = self._first[vertex]
        self._previous[dart] = NONE
        if after != NONE:
            self._previous[after] = dart
        self._first[vertex] = dart
        self._degree[vertex] += 1

    def _unlink(self, dart: int, vertex: int) -> None:
        before, after = self._previous[dart], self._next[dart]
        if after != NONE:
            self._previous[after] = before
        if before != NONE:
            self._next[before] = after
        else:
            self._first[vertex] = after
        self._degree[vertex] -= 1


def _grow(column: "array[int]", index: int, blank: int) -> None:
    column.extend(array("i", [blank]) * (index + _SPARE - len(column)))
