"""Finding a subdivided K5 or K3,3 in a multigraph. Graphs are given as in `planarity`."""

from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import Final

from replanar.algorithms.static.edge_addition import EdgeAddition
from replanar.algorithms.static.palm_tree import PalmTree
from replanar.algorithms.static.planarity import is_planar
from replanar.algorithms.static.stuck_block import StuckBlock
from replanar.events.codes import NONE

# Gives the edges at a vertex, each as (edge, the vertex at its other end).
Neighbours = Callable[[int], Iterable[tuple[int, int]]]

_FIRST_BALL: Final = 16  # edges; a *ball* is those that a breadth-first search meets first
_SHORTENING_ROUNDS: Final = 3


def obstruction(ends: list[tuple[int, int]]) -> list[int]:
    """The edges of a subdivided K5 or K3,3, or none if the graph is planar. Linear time."""
    return [edge for path in _obstruction_paths(ends) for edge in path.edges]


def obstruction_near(ends: list[tuple[int, int]], index: int) -> list[int]:
    """As `obstruction`, but a small one near the given edge, within that edge's component."""
    adjacent = _adjacency(ends, range(len(ends)))
    source, target = ends[index]
    return obstruction_around(index, source, target, adjacent.__getitem__)


def obstruction_around(edge: int, source: int, target: int, neighbours: Neighbours) -> list[int]:
    """As `obstruction_near`, in time linear in the least non-planar ball around the edge.

    Edges are any ints here. The given edge is part of the graph whether or not `neighbours`
    reports it, so this also explains why an edge cannot be added.
    """
    outward = _edges_outward(edge, source, target, neighbours)
    original: list[int] = []  # the caller's int for each edge of the ball
    ends: list[tuple[int, int]] = []
    size = _FIRST_BALL
    while True:
        for found, u, v in islice(outward, size - len(ends)):
            original.append(found)
            ends.append((u, v))
        paths = _obstruction_paths(ends)
        if paths or len(ends) < size:
            _shorten(paths, ends)
            return [original[index] for path in paths for index in path.edges]
        size *= 2


class _LocalPath:
    """A path whose inner vertices have degree two in the subgraph at hand."""

    def __init__(self, start: int, end: int, edges: list[int]) -> None:
        self.start = start
        self.end = end
        self.edges = edges


def _obstruction_paths(ends: list[tuple[int, int]]) -> list[_LocalPath]:
    attempt = EdgeAddition(PalmTree(ends))
    if attempt.add_back_edges():
        return []
    # A bounded number of paths is left, so there is time to try doing without each.
    untried = _local_paths(ends, sorted(StuckBlock(attempt).paths()))
    untried.sort(key=lambda path: len(path.edges))
    needed: list[_LocalPath] = []
    while untried:
        longest = untried.pop()
        if is_planar([(path.start, path.end) for path in needed + untried]):
            needed.append(longest)
    return _local_paths(ends, [edge for path in needed for edge in path.edges])


def _adjacency(
    ends: list[tuple[int, int]], edges: Iterable[int]
) -> dict[int, list[tuple[int, int]]]:
    adjacent: dict[int, list[tuple[int, int]]] = {}
    for edge in edges:
        u, v = ends[edge]
        adjacent.setdefault(u, []).append((edge, v))
        adjacent.setdefault(v, []).append((edge, u))
    return adjacent


def _local_paths(ends: list[tuple[int, int]], edges: list[int]) -> list[_LocalPath]:
    """Cuts a subgraph at every vertex whose degree is not two."""
    adjacent = _adjacency(ends, edges)
    paths: list[_LocalPath] = []
    last_edges: set[int] = set()  # so that no path is walked again from its other end
    for start, incident in adjacent.items():
        if len(incident) == 2:
            continue
        for first, neighbour in incident:
            if first in last_edges:
                continue
            walked, v = [first], neighbour
            while len(adjacent[v]) == 2:
                one, other = adjacent[v]
                edge, v = other if one[0] == walked[-1] else one
                walked.append(edge)
            last_edges.add(walked[-1])
            paths.append(_LocalPath(start, v, walked))
    return paths


def _edges_outward(
    edge: int, source: int, target: int, neighbours: Neighbours
) -> Iterator[tuple[int, int, int]]:
    """The edges of a component with their ends, breadth first from the given one."""
    yield edge, source, target
    seen_edges = {edge}
    seen_vertices = {source, target}
    queue = [source, target]
    for u in queue:
        for found, v in neighbours(u):
            if found not in seen_edges:
                seen_edges.add(found)
                yield found, u, v
                if v not in seen_vertices:
                    seen_vertices.add(v)
                    queue.append(v)


def _shorten(paths: list[_LocalPath], ends: list[tuple[int, int]]) -> None:
    """Replaces each path by a shortest one that avoids the others: depth-first paths wander."""
    adjacent = _adjacency(ends, range(len(ends)))
    for _ in range(_SHORTENING_ROUNDS):
        for path in paths:
            if len(path.edges) > 1:
                others = [edge for other in paths if other is not path for edge in other.edges]
                taken = {v for edge in others for v in ends[edge]}
                path.edges = _shortest_path(path.start, path.end, adjacent, taken)


def _shortest_path(
    start: int, end: int, adjacent: dict[int, list[tuple[int, int]]], taken: set[int]
) -> list[int]:
    came_from = {start: (NONE, start)}
    queue = [start]
    for u in queue:
        for edge, v in adjacent[u]:
            if v not in came_from and (v == end or v not in taken):
                came_from[v] = (edge, u)
                queue.append(v)
        if end in came_from:
            break
    path: list[int] = []
    while end != start:
        edge, end = came_from[end]
        path.append(edge)
    return path
