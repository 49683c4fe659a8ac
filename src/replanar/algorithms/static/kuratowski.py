"""Finding a subdivided K5 or K3,3 in a multigraph. Graphs are given as in `planarity`."""

from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import Final

from replanar.algorithms.static.edge_addition import EdgeAddition
from replanar.algorithms.static.palm_tree import PalmTree
from replanar.algorithms.static.planarity import is_planar
from replanar.algorithms.static.stuck_block import StuckBlock

# Gives the edges at a vertex, each as (edge, the vertex at its other end).
Neighbours = Callable[[int], Iterable[tuple[int, int]]]

_FIRST_BALL: Final = 16
_SHORTENING_ROUNDS: Final = 3


def obstruction(ends: list[tuple[int, int]]) -> list[int]:
    """The edges of a subdivided K5 or K3,3, or none if the graph is planar. Linear time."""
    return [edge for chain in _obstruction_chains(ends) for edge in chain.edges]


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
    names: list[int] = []
    ends: list[tuple[int, int]] = []
    size = _FIRST_BALL
    while True:
        for name, u, v in islice(outward, size - len(ends)):
            names.append(name)
            ends.append((u, v))
        chains = _obstruction_chains(ends)
        if chains or len(ends) < size:
            _shorten(chains, ends)
            return [names[index] for chain in chains for index in chain.edges]
        size *= 2


class _Chain:
    """A path whose inner vertices have degree two in the subgraph at hand."""

    def __init__(self, start: int, end: int, edges: list[int]) -> None:
        self.start = start
        self.end = end
        self.edges = edges


def _obstruction_chains(ends: list[tuple[int, int]]) -> list[_Chain]:
    run = EdgeAddition(PalmTree(ends))
    if run.run():
        return []
    # A bounded number of chains is left, so there is time to try doing without each.
    untried = _chains(ends, sorted(StuckBlock(run).paths()))
    untried.sort(key=lambda chain: len(chain.edges))
    needed: list[_Chain] = []
    while untried:
        longest = untried.pop()
        if is_planar([(chain.start, chain.end) for chain in needed + untried]):
            needed.append(longest)
    return _chains(ends, [edge for chain in needed for edge in chain.edges])


def _adjacency(
    ends: list[tuple[int, int]], edges: Iterable[int]
) -> dict[int, list[tuple[int, int]]]:
    adjacent: dict[int, list[tuple[int, int]]] = {}
    for edge in edges:
        u, v = ends[edge]
        adjacent.setdefault(u, []).append((edge, v))
        adjacent.setdefault(v, []).append((edge, u))
    return adjacent


def _chains(ends: list[tuple[int, int]], edges: list[int]) -> list[_Chain]:
    """Cuts a subgraph at every vertex whose degree is not two."""
    adjacent = _adjacency(ends, edges)
    chains: list[_Chain] = []
    last_edges: set[int] = set()
    for start, steps in adjacent.items():
        if len(steps) == 2:
            continue
        for first, neighbour in steps:
            if first in last_edges:
                continue
            path, v = [first], neighbour
            while len(adjacent[v]) == 2:
                one, other = adjacent[v]
                edge, v = other if one[0] == path[-1] else one
                path.append(edge)
            last_edges.add(path[-1])
            chains.append(_Chain(start, v, path))
    return chains


def _edges_outward(
    edge: int, source: int, target: int, neighbours: Neighbours
) -> Iterator[tuple[int, int, int]]:
    """The edges of a component with their ends, breadth first from the given one."""
    yield edge, source, target
    seen_edges = {edge}
    seen_vertices = {source, target}
    queue = [source, target]
    for u in queue:
        for name, v in neighbours(u):
            if name not in seen_edges:
                seen_edges.add(name)
                yield name, u, v
                if v not in seen_vertices:
                    seen_vertices.add(v)
                    queue.append(v)


def _shorten(chains: list[_Chain], ends: list[tuple[int, int]]) -> None:
    """Reroutes each chain by a shortest path that avoids the others: depth-first paths wander."""
    adjacent = _adjacency(ends, range(len(ends)))
    for _ in range(_SHORTENING_ROUNDS):
        for chain in chains:
            if len(chain.edges) > 1:
                others = [edge for other in chains if other is not chain for edge in other.edges]
                taken = {v for edge in others for v in ends[edge]}
                chain.edges = _shortest_path(chain.start, chain.end, adjacent, taken)


def _shortest_path(
    start: int, end: int, adjacent: dict[int, list[tuple[int, int]]], taken: set[int]
) -> list[int]:
    came_from = {start: (-1, start)}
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
