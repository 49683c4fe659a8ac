"""Which edges meet at which vertices, oldest first whatever undo has done."""

from __future__ import annotations

from collections.abc import Callable
from typing import Final

from mypy_extensions import i32, mypyc_attr

from replanar.events.codes import NONE
from replanar.sequences.collector import note_tuple
from replanar.sequences.table import Table

_ROW: Final = 32


@mypyc_attr(acyclic=True)
class Edge:
    def __init__(self, serial: int, source: int, target: int) -> None:
        self.serial: i32 = serial
        self.source: i32 = source
        self.target: i32 = target


@mypyc_attr(acyclic=True)
class _Fork:
    """More edges than fit in a row, parted at the highest bit in which their serials differ.

    So forks nest no deeper than a serial has bits, and need no balancing.
    """

    def __init__(self, pivot: i32, low: Edges, high: Edges) -> None:
        self.pivot = pivot  # the least serial that could be in `high`
        self.low = low
        self.high = high

    def covers(self, serial: i32) -> bool:
        half = self.pivot & -self.pivot
        return -half <= serial - self.pivot < half


Edges = _Fork | tuple[Edge, ...]


@mypyc_attr(acyclic=True)
class _Star:
    """The edges at one vertex. A loop counts once."""

    def __init__(self) -> None:
        self.degree: i32 = 0
        self.edges: Edges = ()


class Incidence:
    def __init__(self) -> None:
        self._edges: Table[Edge] = Table()
        self._stars: Table[_Star] = Table()

    def add_vertex(self, vertex: int) -> None:
        self._stars[vertex] = _Star()

    def remove_vertex(self, vertex: int) -> None:
        self._stars.discard(vertex)

    def add_edge(self, serial: int, source: int, target: int) -> None:
        edge = self._edges[serial] = Edge(serial, source, target)
        _link(self._stars[source], edge)
        if target != source:
            _link(self._stars[target], edge)

    def remove_edge(self, serial: int) -> None:
        edge = self._edges[serial]
        self._edges.discard(serial)
        _unlink(self._stars[edge.source], edge)
        if edge.target != edge.source:
            _unlink(self._stars[edge.target], edge)

    def edge(self, serial: int) -> Edge:
        return self._edges[serial]

    def ends(self, serial: int) -> tuple[int, int]:
        edge = self._edges[serial]
        return edge.source, edge.target

    def end(self, serial: int, index: int) -> int:
        edge = self._edges[serial]
        return edge.target if index else edge.source

    def far_end(self, serial: int, vertex: int) -> int:
        edge = self._edges[serial]
        return edge.target if edge.source == vertex else edge.source

    def degree(self, vertex: int) -> int:
        star = self._stars.get(vertex)
        return 0 if star is None else int(star.degree)

    def at(self, vertex: int) -> tuple[Edge, ...]:
        star = self._stars[vertex]
        edges = star.edges
        return edges if isinstance(edges, tuple) else self.after(vertex, NONE, star.degree)

    def edges_at(self, vertex: int) -> list[int]:
        return [edge.serial for edge in self.at(vertex)]

    def after(self, vertex: int, serial: int, most: int) -> tuple[Edge, ...]:
        """The first few at the vertex that are newer than this serial, which may be NONE."""
        found: list[Edge] = []
        _list(self._stars[vertex].edges, serial, most, found)
        return tuple(found[:most])

    def oldest(self, vertex: int, qualifies: Callable[[int], bool]) -> int:
        """Of the edges at the vertex that qualify, or NONE. It looks at no newer one."""
        edges = self.after(vertex, NONE, 1)
        while edges and not qualifies(edges[0].serial):
            edges = self.after(vertex, edges[0].serial, 1)
        return int(edges[0].serial) if edges else NONE

    def reached_from(self, starts: list[int]) -> list[int]:
        """The edges of those vertices' components, oldest first."""
        edges: list[int] = []
        seen = set(starts)
        vertices = list(seen)
        while vertices:
            vertex = vertices.pop()
            for edge in self.at(vertex):
                if edge.source == vertex:
                    edges.append(edge.serial)
                other = int(edge.target if edge.source == vertex else edge.source)
                if other not in seen:
                    seen.add(other)
                    vertices.append(other)
        return sorted(edges)

    def check(self, vertices: list[int], edges: list[int]) -> None:
        """They are all that should be here, oldest first."""
        expected: dict[int, list[int]] = {vertex: [] for vertex in vertices}
        for edge in edges:
            for vertex in set(self.ends(edge)):
                expected[vertex].append(edge)
        if (vertices, edges) != (self._stars.serials(), self._edges.serials()) or any(
            self.edges_at(vertex) != at_vertex or self.degree(vertex) != len(at_vertex)
            for vertex, at_vertex in expected.items()
        ):
            raise AssertionError("the incidence lists disagree with the edges")


def _link(star: _Star, edge: Edge) -> None:
    star.edges = _with(star.edges, edge)
    star.degree += 1
    note_tuple()


def _unlink(star: _Star, edge: Edge) -> None:
    star.edges = _without(star.edges, edge)
    star.degree -= 1
    note_tuple()


def _with(edges: Edges, edge: Edge) -> Edges:
    if isinstance(edges, tuple):
        row = list(edges)
        row.insert(_count_older(edges, edge.serial), edge)
        if len(row) <= _ROW:
            return tuple(row)
        pivot = _pivot(row[0].serial, row[-1].serial)
        older = _count_older(tuple(row), pivot)
        return _Fork(pivot, tuple(row[:older]), tuple(row[older:]))
    if not edges.covers(edge.serial):
        pivot = _pivot(edges.pivot, edge.serial)
        low, high = ((edge,), edges) if edge.serial < pivot else (edges, (edge,))
        return _Fork(pivot, low, high)
    if edge.serial < edges.pivot:
        edges.low = _with(edges.low, edge)
    else:
        edges.high = _with(edges.high, edge)
    return edges


def _without(edges: Edges, edge: Edge) -> Edges:
    if isinstance(edges, tuple):
        row = list(edges)
        row.pop(_count_older(edges, edge.serial))
        return tuple(row)
    if edge.serial < edges.pivot:
        edges.low = _without(edges.low, edge)
        return edges if edges.low else edges.high
    edges.high = _without(edges.high, edge)
    return edges if edges.high else edges.low


def _list(edges: Edges, after: i32, enough: int, found: list[Edge]) -> None:
    if isinstance(edges, tuple):
        found.extend(edges[_count_older(edges, after + 1) :])
        return
    if after < edges.pivot:
        _list(edges.low, after, enough, found)
    if len(found) < enough:
        _list(edges.high, after, enough, found)


def _count_older(row: tuple[Edge, ...], serial: i32) -> int:
    count = len(row)
    while count and row[count - 1].serial >= serial:
        count -= 1
    return count


def _pivot(one: int, other: int) -> i32:
    shift = (one ^ other).bit_length() - 1
    return max(one, other) >> shift << shift
