"""Cuts an embedding into the patches that another embedding of the same graph leaves whole."""

from replanar.algorithms.canonical.rings import Rings


class Patches:
    """Each edge is taken to be mirrored or not. A corner is *whole* if both its edges are taken
    alike and the goal has it that way round; else it is *torn*. A patch is a largest set of edges
    joined by whole corners. Embeddings that are d flips apart have O(d) torn corners.
    """

    def __init__(self, current: Rings, goal: Rings, edges: list[int]) -> None:
        self.current = current
        self.goal = goal
        self.mirrored = _guess_mirrored(current, goal, edges)
        self.torn = [d for e in edges for d in range(2 * e, 2 * e + 2) if not self.is_whole(d)]
        self.patch = [-1] * len(self.mirrored)  # for each edge, the edge that names its patch
        self.plain: set[int] = set()  # patches that are local paths, which no mirror changes
        for edge in edges:
            if self.patch[edge] < 0:
                self._flood(edge)

    def is_whole(self, corner: int) -> bool:
        following = self.current.after[corner]
        mirrored = self.mirrored[corner >> 1]
        wanted = self.goal.before[corner] if mirrored else self.goal.after[corner]
        return following == wanted and self.mirrored[following >> 1] == mirrored

    def _flood(self, first: int) -> None:
        after, before = self.current.after, self.current.before
        self.patch[first] = first
        plain = True
        members = [first]
        for edge in members:
            for dart in range(2 * edge, 2 * edge + 2):
                for corner, neighbour in ((dart, after[dart]), (before[dart], before[dart])):
                    if self.is_whole(corner):
                        plain = plain and after[dart] == before[dart]
                        if self.patch[neighbour >> 1] < 0:
                            self.patch[neighbour >> 1] = first
                            members.append(neighbour >> 1)
        if plain:
            self.plain.add(first)


def _guess_mirrored(current: Rings, goal: Rings, edges: list[int]) -> list[bool]:
    """For each edge, the verdict of the corners at the two ends of its local path."""
    mirrored = [False] * (len(current.vertex) // 2)
    for edge in edges:
        for dart in range(2 * edge, 2 * edge + 2):
            vote = _vote(current, goal, dart)
            if vote < 0:
                path = current.follow_local_path(dart)
                if vote + _vote(current, goal, path[-1]) < 0:
                    for entry in path:
                        mirrored[entry >> 1] = True
    return mirrored


def _vote(current: Rings, goal: Rings, dart: int) -> int:
    """Neighbours that keep their side, less those that change it; 0 below degree three."""
    after, before = current.after[dart], current.before[dart]
    kept = int(after == goal.after[dart]) + int(before == goal.before[dart])
    return kept - int(after == goal.before[dart]) - int(before == goal.after[dart])
