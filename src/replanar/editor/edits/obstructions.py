"""Why a graph is not planar, and why an edge was refused."""

import weakref
from collections.abc import Callable, Iterator
from functools import partial
from typing import Final

from replanar.algorithms.static.kuratowski import obstruction, obstruction_around
from replanar.editor.session.session import Session
from replanar.errors import NotPlanarError
from replanar.events.graph import EdgeEvent, RemoveEdge
from replanar.events.values import Id, as_id
from replanar.structure.graph.graph import Graph

_REFUSED: Final = -1  # the serial that stands for the refused edge


class _Trail(list[EdgeEvent]):
    """The edges that came and went since the oldest refusal that may yet need explaining."""


def in_graph(session: Session) -> list[Id]:
    crossing = min(session.engine.crossing_edges(), default=None)
    if crossing is None:
        return []
    graph = session.graph
    return _PastGraph(graph, []).obstruction(crossing, *graph.end_ids(crossing))


def refusal(session: Session, source: Id, target: Id) -> NotPlanarError:
    """Takes constant time. The error itself often rolls back the graph that it is about."""
    graph = session.graph
    trail = graph.trail and graph.trail()
    if trail is None:
        trail = _Trail()
        graph.trail = weakref.ref(trail)
    ends = as_id(source), as_id(target)
    explain = partial(_explain, session.require_thread, graph, trail, len(trail), *ends)
    return NotPlanarError(*ends, explain)


def _explain(
    require_thread: Callable[[], None],
    graph: Graph,
    trail: list[EdgeEvent],
    start: int,
    source: Id,
    target: Id,
) -> list[Id]:
    require_thread()
    return _PastGraph(graph, trail[start:]).obstruction(_REFUSED, source, target)


class _PastGraph:
    """A graph as it was before some events. Vertices are numbered as they are met."""

    def __init__(self, graph: Graph, since: list[EdgeEvent]) -> None:
        self._graph = graph
        self._first_change = {event.serial: event for event in reversed(since)}
        self._gone_at: dict[Id, list[int]] = {}
        for edge, event in self._first_change.items():
            if isinstance(event, RemoveEdge):
                self._gone_at.setdefault(event.source, []).append(edge)
                self._gone_at.setdefault(event.target, []).append(edge)
        self._numbers: dict[Id, int] = {}
        self._ids: list[Id] = []

    def obstruction(self, edge: int, source: Id, target: Id) -> list[Id]:
        """One near the given edge if its component has any, or else one anywhere."""
        found = obstruction_around(edge, self._number(source), self._number(target), self._steps)
        if not found:
            kept = set(self._graph.edges.in_order()) - self._first_change.keys()
            edges = sorted(kept.union(*self._gone_at.values()))
            found = [edges[at] for at in obstruction([self._ends(each) for each in edges])]
        return [self._edge_id(each) for each in sorted(found) if each != _REFUSED]

    def _steps(self, vertex: int) -> Iterator[tuple[int, int]]:
        id = self._ids[vertex]
        serial = self._graph.vertices.serials.get(id)
        present = () if serial is None else self._graph.incidence.edges_at(serial)
        kept = [edge for edge in present if edge not in self._first_change]
        for edge in sorted(kept + self._gone_at.get(id, [])):
            source, target = self._ends(edge)
            yield edge, target if source == vertex else source

    def _ends(self, edge: int) -> tuple[int, int]:
        event = self._first_change.get(edge)
        source, target = (event.source, event.target) if event else self._graph.end_ids(edge)
        return self._number(source), self._number(target)

    def _edge_id(self, edge: int) -> Id:
        event = self._first_change.get(edge)
        return self._graph.edge_id(edge) if event is None else event.id

    def _number(self, id: Id) -> int:
        if id not in self._numbers:
            self._numbers[id] = len(self._ids)
            self._ids.append(id)
        return self._numbers[id]
