"""Lowers the crossings of a drawing by taking edges and vertices out and putting them back.

C. Gutwenger and P. Mutzel, An experimental study of crossing minimization heuristics, GD 2003.
M. Chimani, M. Ilsen and T. Wiedera, Star-struck by fixed embeddings, GD 2021.
"""

from random import Random
from typing import Final

from replanar.algorithms.planarization.flood import Flood
from replanar.algorithms.planarization.plane_map import PlaneMap
from replanar.events.codes import NONE

_IDLE_MOVES: Final = 0.1  # the chance that a vertex is moved though none of its edges is crossed
_MOST_SHAKEN: Final = 10
_MOST_SLACK: Final = 3
_SETTLING_ROUNDS: Final = 5
_COPIED_IN_A_STEP: Final = 4  # darts


class Planarization:
    """A biconnected graph without loops, drawn with a spot for each vertex and each crossing.

    It starts with the edges in `rotations`, which must be plane and connect all vertices.
    """

    def __init__(self, ends: list[tuple[int, int]], rotations: list[list[int]], seed: int) -> None:
        self.crossings = 0
        self._ends = ends
        self._size = len(rotations)
        self._plane = PlaneMap(self._size)
        self._plane.draw(rotations, ends)
        self._flood = Flood(self._plane)
        self._random = Random(seed)

    @property
    def steps(self) -> int:
        return self._flood.steps

    def insert(self, edge: int) -> None:
        """Across the fewest pieces, from a corner chosen by chance among those that are as good."""
        start, goal = self._ends[edge]
        if self._random.random() < 0.5:
            start, goal = goal, start
        starts = self._plane.around(start)
        turn = int(self._random.random() * len(starts))
        flood = self._flood
        arrival = flood.spread(starts[turn:] + starts[:turn], goal, len(self._plane.spot))
        corner, crossed = flood.way_to(len(flood.entries) - 1)
        self._plane.join_across(corner, crossed, arrival, edge)
        self.crossings += len(crossed)

    def improve(self, last_step: int, *, moves_vertices: bool) -> None:
        """One round, or what can be done of it by then. No move makes the drawing worse."""
        vertices = list(range(self._size))
        self._random.shuffle(vertices)
        for vertex in vertices:
            if self.steps > last_step:
                return
            if moves_vertices:
                if self._is_crossed(vertex) or self._random.random() < _IDLE_MOVES:
                    self._move(vertex, 0)
                continue
            for edge in [self._plane.owner(at) for at in self._plane.around(vertex)]:
                if self._ends[edge][0] == vertex and len(self._pieces(edge)) > 1:
                    self._remove(edge)
                    self.insert(edge)

    def shake(self) -> None:
        """Moves a few vertices for the worse, and then all near them for the better.

        If that leaves more crossings, it is taken back.
        """
        random, before, saved = self._random, self.crossings, self._plane.copy()
        self._flood.steps += len(saved.spot) // _COPIED_IN_A_STEP
        centre = random.randrange(self._size)
        while not self._is_crossed(centre):
            centre = random.randrange(self._size)
        shaken = 1 + int(random.random() ** 2 * _MOST_SHAKEN)
        near, slack = self._near(centre, 2 * shaken + 8), random.randint(1, _MOST_SLACK)
        for vertex in near[:shaken] * 2:
            self._move(vertex, slack)
        for _ in range(_SETTLING_ROUNDS):
            random.shuffle(near)
            for vertex in near:
                self._move(vertex, 0)
            if self.crossings <= before:
                return
        self._plane = self._flood.plane = saved
        self.crossings = before

    def crossings_along(self) -> list[list[int]]:
        """For each edge from its source, a number for each crossing. Two edges share that."""
        spots = self._plane.spot
        return [[spots[at] for at in self._pieces(edge)[1:]] for edge in range(len(self._ends))]

    def _is_crossed(self, vertex: int) -> bool:
        return any(self._plane.far_spot(at) >= self._size for at in self._plane.around(vertex))

    def _near(self, centre: int, count: int) -> list[int]:
        """About so many vertices, the nearest first."""
        found = [centre]
        at = 0
        while at < len(found) < count:
            for edge in [self._plane.owner(dart) for dart in self._plane.around(found[at])]:
                found += [end for end in self._ends[edge] if end not in found]
                if len(found) >= count:
                    break
            at += 1
        return found

    def _pieces(self, edge: int) -> list[int]:
        plane = self._plane
        at = plane.first[self._ends[edge][0]]
        while plane.owner(at) != edge:
            at = plane.next[at]
        found = [at]
        while plane.far_spot(at) >= self._size:
            at = plane.next[plane.onward(at)]
            found.append(at)
        return found

    def _remove(self, edge: int) -> None:
        plane, pieces = self._plane, self._pieces(edge)
        crossings = [plane.spot[at] for at in pieces[1:]]
        for at in pieces:
            plane.remove(at)
        for spot in crossings:
            plane.smooth(spot)
        self.crossings -= len(crossings)

    def _move(self, vertex: int, slack: int) -> None:
        """To a face from which its edges cross least, or up to `slack` times more."""
        plane, flood, before = self._plane, self._flood, self.crossings
        edges = [plane.owner(at) for at in plane.around(vertex)]
        self._random.shuffle(edges)
        for edge in edges:
            self._remove(edge)
        neighbours = [self._ends[edge][int(self._ends[edge][0] == vertex)] for edge in edges]
        at_most = before - self.crossings + slack
        face = self._good_face(neighbours, at_most, slack)

        flood.spread(plane.around(neighbours[0]), NONE, at_most)
        index = flood.names.index(face)
        corner, crossed = flood.way_to(index)
        # A stub gives the vertex a corner in that face, to which its first edge can be joined.
        stub = plane.join(vertex, NONE, plane.spot[face], face, NONE)
        plane.join_across(corner, crossed, stub, edges[0])
        plane.remove(stub)
        self.crossings += len(crossed)
        for edge in edges[1:]:
            self.insert(edge)

    def _good_face(self, neighbours: list[int], at_most: int, slack: int) -> int:
        """The name of one whose distances from the neighbours have about the least sum."""
        flood = self._flood
        sums: dict[int, int] = {}
        least = 0
        for rank, neighbour in enumerate(neighbours):
            flood.spread(self._plane.around(neighbour), NONE, at_most - least)
            earlier, sums, least = sums, {}, at_most
            for index, name in enumerate(flood.names):
                total = flood.depths[index] + (earlier.get(name, at_most + 1) if rank else 0)
                if total <= at_most:
                    sums[name] = total
                    least = min(least, total)
        best = [name for name, total in sums.items() if total <= least + slack]
        return best[int(self._random.random() * len(best))]
