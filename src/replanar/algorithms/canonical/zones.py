"""Compares an embedding with its goal, another embedding of the same graph.

Each edge is guessed to be mirrored in the goal or not. A corner is *matched* if both its edges
are guessed alike and the goal has the corner that way round; else it is *mismatched*. A *zone* is
a largest set of edges joined by matched corners, so flips can move it as one.

Any guess leads to the goal; a poor one only costs flips. With this one, embeddings at flip
distance d (the paper's §2) have O(d) mismatched corners.
"""

from replanar.algorithms.canonical.rings import Rings
from replanar.events import codes
from replanar.events.codes import NONE


class Zones:
    """The mismatched corners of `current`, and the zones between them."""

    def __init__(self, current: Rings, goal: Rings, edges: list[int]) -> None:
        self.current = current
        self.goal = goal
        self.mirrored = _guess_mirrored(current, goal, edges)
        self.mismatched: list[int] = []
        self.zone = [NONE] * len(self.mirrored)  # for each edge, the edge that names its zone
        self.local_paths: set[int] = set()  # the zones that are such, which no mirror changes
        for edge in edges:
            for end in range(2):
                corner = codes.dart(edge, end)
                if not self.is_matched(corner):
                    self.mismatched.append(corner)
            if self.zone[edge] == NONE:
                self._collect_zone(edge)

    def is_matched(self, corner: int) -> bool:
        following = self.current.after[corner]
        mirrored = self.mirrored[codes.edge_of_dart(corner)]
        wanted = self.goal.before[corner] if mirrored else self.goal.after[corner]
        return following == wanted and self.mirrored[codes.edge_of_dart(following)] == mirrored

    def _collect_zone(self, first: int) -> None:
        after, before = self.current.after, self.current.before
        self.zone[first] = first
        is_local_path = True
        members = [first]
        for edge in members:
            for end in range(2):
                dart = codes.dart(edge, end)
                for corner, beside in ((dart, after[dart]), (before[dart], before[dart])):
                    if self.is_matched(corner):
                        is_local_path = is_local_path and after[dart] == before[dart]
                        neighbour = codes.edge_of_dart(beside)
                        if self.zone[neighbour] == NONE:
                            self.zone[neighbour] = first
                            members.append(neighbour)
        if is_local_path:
            self.local_paths.add(first)


def _guess_mirrored(current: Rings, goal: Rings, edges: list[int]) -> list[bool]:
    """A mirror shows only at degree three or more, so the two ends of a local path vote for it."""
    mirrored = [False] * current.edge_count()
    for edge in edges:
        for end in range(2):
            dart = codes.dart(edge, end)
            vote = _vote(current, goal, dart)
            if vote < 0:
                path = current.follow_local_path(dart)
                if vote + _vote(current, goal, path[-1]) < 0:
                    for entry in path:
                        mirrored[codes.edge_of_dart(entry)] = True
    return mirrored


def _vote(current: Rings, goal: Rings, dart: int) -> int:
    """Neighbours that keep their side, less those that change it; 0 below degree three."""
    after, before = current.after[dart], current.before[dart]
    kept = int(after == goal.after[dart]) + int(before == goal.before[dart])
    return kept - int(after == goal.before[dart]) - int(before == goal.after[dart])
