"""A rotation system as circular linked lists."""

from typing import Final

from replanar.events import codes
from replanar.events.codes import NONE

# The ends of an edge that `Rings.add_upward_edge` made.
LOW: Final = 0
HIGH: Final = 1


class Rings:
    """The darts at each vertex, clockwise. Edges are numbered in the order that they are added.

    A *corner* is named by the dart that it follows.
    """

    def __init__(self) -> None:
        self.vertex: list[int] = []
        self.after: list[int] = []
        self.before: list[int] = []

    def edge_count(self) -> int:
        return codes.edge_of_dart(len(self.vertex))

    def add_edge(self, u: int, v: int) -> int:
        """A new edge, with its end 0 at u. Each dart is a ring of its own."""
        edge = self.edge_count()
        self.vertex.append(u)
        self.vertex.append(v)
        for end in range(2):
            self.after.append(codes.dart(edge, end))
            self.before.append(codes.dart(edge, end))
        return edge

    def add_upward_edge(self, u: int, v: int) -> int:
        """A new edge, with its end `LOW` at the lower vertex."""
        return self.add_edge(u, v) if u < v else self.add_edge(v, u)

    def ends(self, edge: int) -> tuple[int, int]:
        return self.vertex[codes.dart(edge, 0)], self.vertex[codes.dart(edge, 1)]

    def dart_at(self, edge: int, vertex: int) -> int:
        dart = codes.dart(edge, 0)
        return dart if self.vertex[dart] == vertex else codes.opposite_dart(dart)

    def far_vertex(self, dart: int) -> int:
        return self.vertex[codes.opposite_dart(dart)]

    def ring(self, first: int) -> list[int]:
        darts = [first]
        while self.after[darts[-1]] != first:
            darts.append(self.after[darts[-1]])
        return darts

    def has_degree_two(self, dart: int) -> bool:
        return self.after[dart] == self.before[dart] != dart

    def follow_local_path(self, dart: int, stop: int = NONE) -> list[int]:
        """The darts by which a walk enters each vertex, setting out along `dart`.

        A *local path* is one whose inner vertices have degree two (the paper's §6.3). The walk
        ends at another degree, at the vertex `stop`, or back where it began.
        """
        entries = [codes.opposite_dart(dart)]
        while self.has_degree_two(entries[-1]) and self.vertex[entries[-1]] != stop:
            onward = self.after[entries[-1]]
            if onward == dart:
                break
            entries.append(codes.opposite_dart(onward))
        return entries

    def close(self, darts: list[int]) -> None:
        """Makes a ring of the darts, whatever their links were."""
        previous = darts[-1]
        for dart in darts:
            self.after[previous] = dart
            self.before[dart] = previous
            previous = dart

    def join(self, corner: int, other: int) -> None:
        """Opens two rings at a corner each, and makes one ring of them."""
        following = self.after[corner]
        self.after[corner] = self.after[other]
        self.before[self.after[other]] = corner
        self.after[other] = following
        self.before[following] = other

    def remove(self, dart: int) -> int:
        """Takes a dart out of its ring. Returns the dart that was before it, or NONE."""
        previous = self.before[dart]
        if previous == dart:
            return NONE
        self.join(previous, dart)  # within one ring, the same exchange splits it
        return previous

    def mirror(self, edges: list[int]) -> None:
        """Reverses the rings that consist of these edges' darts."""
        for edge in edges:
            for end in range(2):
                dart = codes.dart(edge, end)
                self.after[dart], self.before[dart] = self.before[dart], self.after[dart]
