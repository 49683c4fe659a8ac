"""A rotation system as circular linked lists."""


class Rings:
    """Edge e has the darts 2e and 2e + 1, one at each end. A ring lists darts clockwise.

    A *corner* is named by the dart that it follows.
    """

    def __init__(self) -> None:
        self.vertex: list[int] = []
        self.after: list[int] = []
        self.before: list[int] = []

    def copy(self) -> "Rings":
        twin = Rings()
        twin.vertex = self.vertex.copy()
        twin.after = self.after.copy()
        twin.before = self.before.copy()
        return twin

    def add_edge(self, u: int, v: int) -> int:
        """A new edge, with its even dart at u. Each dart is a ring of its own."""
        dart = len(self.vertex)
        self.vertex.append(u)
        self.vertex.append(v)
        for own in range(dart, dart + 2):
            self.after.append(own)
            self.before.append(own)
        return dart >> 1

    def add_upward_edge(self, u: int, v: int) -> int:
        """A new edge, with its even dart at the lower vertex."""
        return self.add_edge(u, v) if u < v else self.add_edge(v, u)

    def ends(self, edge: int) -> tuple[int, int]:
        return self.vertex[2 * edge], self.vertex[2 * edge + 1]

    def dart(self, edge: int, vertex: int) -> int:
        return 2 * edge if self.vertex[2 * edge] == vertex else 2 * edge + 1

    def ring(self, first: int) -> list[int]:
        darts = [first]
        while self.after[darts[-1]] != first:
            darts.append(self.after[darts[-1]])
        return darts

    def has_degree_two(self, dart: int) -> bool:
        return self.after[dart] == self.before[dart] != dart

    def follow_local_path(self, dart: int, stop: int = -1) -> list[int]:
        """The darts by which a walk enters each vertex, setting out along `dart`.

        It ends at a degree other than two, at the vertex `stop`, or back where it began.
        """
        entries = [dart ^ 1]
        while self.has_degree_two(entries[-1]) and self.vertex[entries[-1]] != stop:
            onward = self.after[entries[-1]]
            if onward == dart:
                break
            entries.append(onward ^ 1)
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
        """Takes a dart out of its ring. Returns the dart that was before it, or -1."""
        previous = self.before[dart]
        if previous == dart:
            return -1
        self.join(previous, dart)  # within one ring, the same exchange splits it
        return previous

    def mirror(self, edges: list[int]) -> None:
        """Reverses the rings that consist of these edges' darts."""
        for edge in edges:
            for dart in range(2 * edge, 2 * edge + 2):
                self.after[dart], self.before[dart] = self.before[dart], self.after[dart]
