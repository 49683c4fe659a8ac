"""Where a graph comes apart: separators, separation pairs, and the embeddings that they allow."""

from collections.abc import Collection, Iterator
from functools import cached_property
from math import factorial, prod

from attrs import frozen

from replanar.algorithms.static.planarity import is_planar
from replanar.algorithms.static.separator import smallest_separator
from replanar.editor.session.session import Session
from replanar.events.values import Id


@frozen
class SeparationPairs(Collection[tuple[Id, Id]]):
    """The `pairs`, and any two vertices that are not neighbours on one of the `cycles`.

    No pair is covered twice. `len` and `in`, with the vertices in either order, do not write the
    pairs out, and iteration makes them one at a time.
    """

    pairs: tuple[tuple[Id, Id], ...]
    cycles: tuple[tuple[Id, ...], ...]

    def __len__(self) -> int:
        return len(self.pairs) + sum(len(cycle) * (len(cycle) - 3) // 2 for cycle in self.cycles)

    def __iter__(self) -> Iterator[tuple[Id, Id]]:
        yield from self.pairs
        for cycle in self.cycles:
            for at, u in enumerate(cycle):
                for v in cycle[at + 2 : None if at else -1]:
                    yield u, v

    def __contains__(self, pair: object) -> bool:
        if not isinstance(pair, tuple | list | set | frozenset) or len(pair) != 2:
            return False
        at_u, at_v = (self._positions.get(end, {}) for end in pair)
        return frozenset(pair) in self._unordered or any(
            1 < abs(at_u[index] - at_v[index]) < len(self.cycles[index]) - 1
            for index in at_u.keys() & at_v.keys()
        )

    @cached_property
    def _unordered(self) -> set[frozenset[Id]]:
        return set(map(frozenset, self.pairs))

    @cached_property
    def _positions(self) -> dict[Id, dict[int, int]]:
        """For each vertex, where it stands on each of its cycles."""
        positions: dict[Id, dict[int, int]] = {}
        for index, cycle in enumerate(self.cycles):
            for at, vertex in enumerate(cycle):
                positions.setdefault(vertex, {})[index] = at
        return positions


def separator(session: Session, u: int, v: int) -> frozenset[Id] | None:
    graph, engine = session.graph, session.engine

    def neighbours(vertex: int) -> list[tuple[int, int]]:
        return [
            (edge, graph.incidence.far_end(edge, vertex))
            for edge in graph.incidence.edges_at(vertex)
        ]

    if u == v or engine.triconnected(u, v):
        return None
    if not engine.connected(u, v):
        return frozenset()
    if any(far == v for _, far in neighbours(u)):
        return None
    return frozenset(map(graph.vertex_id, smallest_separator(u, v, neighbours)))


def pairs(session: Session, e: Id | None) -> SeparationPairs:
    graph, engine = session.graph, session.engine
    blocks = engine.blocks() if e is None else [_block(session, e)]
    listed: set[tuple[int, int]] = set()
    cycles = []
    for block in (block for block in blocks if len(block) > 3):
        for kind, real, virtual in engine.spqr_tree(block[0]):
            links = [(u, v) for u, v, _ in virtual]
            skeleton = links + [graph.incidence.ends(edge) for edge in real]
            listed.update((min(ends), max(ends)) for ends in (skeleton if kind == "P" else links))
            if kind == "S" and len(skeleton) > 3:
                cycles.append(_in_order(skeleton))
    name = graph.vertex_id
    return SeparationPairs(
        tuple((name(u), name(v)) for u, v in sorted(listed)),
        tuple(tuple(map(name, cycle)) for cycle in sorted(cycles)),
    )


def count_embeddings(session: Session, e: Id) -> int:
    """An R node can be mirrored, and a P node's edges can stand in any cyclic order."""
    graph, engine = session.graph, session.engine
    block = _block(session, e)
    if len(block) < 3:
        return 1
    ends = [graph.incidence.ends(edge) for edge in block]
    if not (all(map(engine.is_embedded, block)) or is_planar(ends)):
        return 0
    nodes = [(kind, len(real) + len(virtual)) for kind, real, virtual in engine.spqr_tree(block[0])]
    orders = prod(factorial(size - 1) for kind, size in nodes if kind == "P")
    return orders << sum(kind == "R" for kind, _ in nodes)


def _block(session: Session, e: Id) -> list[int]:
    graph = session.graph
    edge = graph.edges.serial(e)
    return [] if graph.is_loop(edge) else session.engine.block(edge)


def _in_order(edges: list[tuple[int, int]]) -> list[int]:
    """The vertices of a cycle, from the oldest towards its older neighbour."""
    beside: dict[int, list[int]] = {}
    for u, v in edges:
        beside.setdefault(u, []).append(v)
        beside.setdefault(v, []).append(u)
    cycle = [min(beside)]
    cycle.append(min(beside[cycle[0]]))
    while len(cycle) < len(beside):
        one, other = beside[cycle[-1]]
        cycle.append(other if one == cycle[-2] else one)
    return cycle
