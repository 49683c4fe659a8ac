"""Breadth-first search from face to face of a plane map."""

from replanar.algorithms.planarization.plane_map import PlaneMap
from replanar.events.codes import NONE, opposite_dart


class Flood:
    """What it found holds until the next search. Its lists serve again, and are never cleared."""

    def __init__(self, plane: PlaneMap) -> None:
        self.plane = plane
        self.steps = 0  # darts visited in all searches: a measure of time that every machine shares
        self.entries: list[int] = []  # for each face reached, nearest first: the dart entered by
        self.depths: list[int] = []
        self.names: list[int] = []  # and its lowest dart
        self._came_from: list[int] = []  # and the index of the face before it
        self._seen_in: list[object] = []  # tokens: storing an int would allocate it

    def spread(
        self, starts: list[int], goal: int, deepest: int, closed: set[int] | None = None
    ) -> int:
        """Returns a corner at the spot `goal`, in the last face entered, or else NONE.

        It crosses no more than `deepest` pieces in a row, and none of the `closed` darts.
        """
        spots, following, seen_in = self.plane.spot, self.plane.next, self._seen_in
        seen_in.extend([None] * (len(spots) - len(seen_in)))
        search = object()
        self.entries, self.depths, self.names, self._came_from = [], [], [], []
        waiting, came_from = list(starts), [NONE] * len(starts)
        head = depth = steps = 0
        next_level = len(waiting)
        while head < len(waiting):
            if head == next_level:
                depth, next_level = depth + 1, len(waiting)
            at = name = waiting[head]
            head += 1
            if seen_in[at] is search:
                continue
            index = len(self.entries)
            self.entries.append(at)
            self.depths.append(depth)
            self._came_from.append(came_from[head - 1])
            while seen_in[at] is not search:
                if spots[at] == goal:
                    self.steps += steps
                    return at
                seen_in[at] = search
                steps += 1
                name = min(name, at)
                beyond = opposite_dart(at)
                is_open = depth < deepest and seen_in[beyond] is not search
                if is_open and (closed is None or at not in closed):
                    waiting.append(beyond)
                    came_from.append(index)
                at = following[beyond]
            self.names.append(name)
        self.steps += steps
        return NONE

    def way_to(self, index: int) -> tuple[int, list[int]]:
        """The corner from which one of the faces was reached, and the darts crossed."""
        crossed: list[int] = []
        while self._came_from[index] != NONE:
            crossed.append(opposite_dart(self.entries[index]))
            index = self._came_from[index]
        crossed.reverse()
        return self.entries[index], crossed
