"""A plane multigraph in flat lists, whose edges can be added, removed and subdivided at once.

Its vertices are called *spots* and its edges *pieces*, since they stand for other things: a spot
may be a crossing or a bend, and a piece is part of the edge that is its `owner`. A corner is named
by the dart that follows it clockwise. That dart has the corner's face on its left.
"""

from replanar.events.codes import NONE, dart, edge_of_dart, end_of_dart, opposite_dart


class PlaneMap:
    def __init__(self, size: int) -> None:
        self.first = [NONE] * size  # some dart at each spot
        self.spot: list[int] = []  # of each dart; NONE if the dart is not in use
        self.next: list[int] = []  # clockwise
        self.previous: list[int] = []
        self.owners: list[int] = []
        self._free_pieces: list[int] = []
        self._free_spots: list[int] = []

    def draw(self, rotations: list[list[int]], ends: list[tuple[int, int]]) -> None:
        """Fills an empty map with the edges in these rotations, each a piece that it owns."""
        pieces: dict[int, int] = {}
        for spot, ring in enumerate(rotations):
            for edge in ring:
                if edge not in pieces:
                    pieces[edge] = self._new_piece(edge)
                self._attach(dart(pieces[edge], int(ends[edge][0] != spot)), spot, self.first[spot])

    def copy(self) -> "PlaneMap":
        twin = PlaneMap(0)
        twin.first, twin.spot, twin.owners = list(self.first), list(self.spot), list(self.owners)
        twin.next, twin.previous = list(self.next), list(self.previous)
        twin._free_pieces, twin._free_spots = list(self._free_pieces), list(self._free_spots)
        return twin

    def owner(self, at: int) -> int:
        return self.owners[edge_of_dart(at)]

    def far_spot(self, at: int) -> int:
        return self.spot[opposite_dart(at)]

    def onward(self, at: int) -> int:
        """The next dart round the face."""
        return self.next[opposite_dart(at)]

    def darts(self) -> list[int]:
        return [at for at, spot in enumerate(self.spot) if spot != NONE]

    def around(self, spot: int) -> list[int]:
        """Clockwise."""
        found: list[int] = []
        at = self.first[spot]
        while at != NONE and not (found and at == found[0]):
            found.append(at)
            at = self.next[at]
        return found

    def face(self, start: int) -> list[int]:
        found = [start]
        at = self.onward(start)
        while at != start:
            found.append(at)
            at = self.onward(at)
        return found

    def faces(self) -> list[list[int]]:
        seen = [False] * len(self.spot)
        found: list[list[int]] = []
        for start in self.darts():
            if not seen[start]:
                found.append(self.face(start))
                for at in found[-1]:
                    seen[at] = True
        return found

    def new_spot(self) -> int:
        if self._free_spots:
            return self._free_spots.pop()
        self.first.append(NONE)
        return len(self.first) - 1

    def join(self, u: int, corner_at_u: int, v: int, corner_at_v: int, owner: int) -> int:
        """Adds a piece, and returns its dart at u. A spot without pieces has the corner NONE."""
        at = dart(self._new_piece(owner), 0)
        self._attach(at, u, corner_at_u)
        self._attach(opposite_dart(at), v, corner_at_v)
        return at

    def remove(self, at: int) -> None:
        self._detach(at)
        self._detach(opposite_dart(at))
        self._free_pieces.append(edge_of_dart(at))

    def subdivide(self, at: int) -> int:
        """Makes a dart lead to a new spot, and returns the like dart that goes on from there."""
        back, middle = opposite_dart(at), self.new_spot()
        onward = dart(self._new_piece(self.owner(at)), end_of_dart(at))
        self._attach(onward, middle, NONE)
        self._attach(opposite_dart(onward), self.spot[back], back)
        self._detach(back)
        self._attach(back, middle, onward)
        return onward

    def smooth(self, spot: int) -> None:
        """Takes out a spot that has two pieces, which become one."""
        kept = self.first[spot]
        lost = self.next[kept]
        self._detach(kept)
        self._attach(kept, self.far_spot(lost), opposite_dart(lost))
        self.remove(lost)
        self._free_spots.append(spot)

    def join_across(self, start: int, crossed: list[int], goal: int, owner: int) -> None:
        """Joins two corners by way of these darts, each crossed from its left to its right."""
        for at in crossed:
            onward = self.subdivide(at)
            self.join(self.spot[start], start, self.spot[onward], onward, owner)
            start = opposite_dart(at)
        self.join(self.spot[start], start, self.spot[goal], goal, owner)

    def _new_piece(self, owner: int) -> int:
        if self._free_pieces:
            piece = self._free_pieces.pop()
            self.owners[piece] = owner
            return piece
        self.owners.append(owner)
        for _ in range(2):
            self.spot.append(NONE)
            self.next.append(NONE)
            self.previous.append(NONE)
        return len(self.owners) - 1

    def _attach(self, at: int, spot: int, corner: int) -> None:
        self.spot[at] = spot
        if corner == NONE:
            self.first[spot] = self.next[at] = self.previous[at] = at
        else:
            before = self.previous[corner]
            self.next[before] = self.previous[corner] = at
            self.previous[at], self.next[at] = before, corner

    def _detach(self, at: int) -> None:
        before, after = self.previous[at], self.next[at]
        self.next[before], self.previous[after] = after, before
        if self.first[self.spot[at]] == at:
            self.first[self.spot[at]] = NONE if after == at else after
        self.spot[at] = NONE
