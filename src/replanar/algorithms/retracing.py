"""Decides the tree events that go with edits which were recorded without them.

The edits stay as they are, flip for flip, so every revision keeps its rotations.
"""

from collections.abc import Callable
from functools import partial
from typing import cast

from replanar.algorithms.embedding.replacing import edits_to
from replanar.algorithms.engine import Engine
from replanar.algorithms.steering import batches, obeying
from replanar.events.base import Event
from replanar.events.embedding import Lift, Place, Reflect, Slide
from replanar.events.graph import AddEdge, RemoveEdge
from replanar.structure.state import State


class Retracer:
    """Applies the edits of one commit, a few at each `step`, and appends all events to a log.

    Under the bounded policy the engine *leads*: it first makes each edit its own way, and that is
    kept if the edits are the same. Only then is the embedding sure to stay good.

    Raises ValueError or LookupError for an edit that does not fit the state.
    """

    def __init__(self, state: State, edits: list[Event]) -> None:
        self._state = state
        self._engine = Engine(state.topology, [], state.graph)
        self._edits = edits
        self._at = 0
        self._leads = state.topology.policy == "bounded"
        self._removal_tried = False
        # The canonical policy places its edges late. Until then they are kept out of the trees,
        # so that a planar graph needs only one forest.
        self._defers = state.topology.is_canonical
        self._deferred: dict[int, None] = {}
        self._may_rebuild = not self._defers

    def step(self, log: list[Event]) -> bool:
        """Returns False once the commit is complete."""
        self._engine.forests.log = log
        edit = self._edits[self._at] if self._at < len(self._edits) else None
        if self._may_rebuild and not self._state.topology.alike:
            self._rebuild_if_quicker()
        elif self._deferred and (edit is None or (not self._defers and _needs_trees(edit))):
            self._insert_deferred()
        elif edit is None:
            return False
        elif not _is_of_embedding(edit):
            self._change_graph(edit)
        elif not self._lead_removal():
            self._at += 1
            self._engine.obey(edit)
            if self._defers and isinstance(edit, Lift):
                self._deferred[edit.edge] = None
        return True

    def _change_graph(self, edit: Event) -> None:
        self._at += 1
        self._removal_tried = False
        if isinstance(edit, RemoveEdge):
            self._deferred.pop(edit.serial, None)
            self._engine.delete_unembedded(edit.serial)
        self._apply(edit)
        if isinstance(edit, AddEdge):
            self._deferred[edit.serial] = None

    def _apply(self, edit: Event) -> None:
        self._state.apply(edit)
        self._engine.forests.log.append(edit)

    def _insert_deferred(self) -> None:
        engine, edges, self._deferred = self._engine, list(self._deferred), {}
        leads = self._leads
        if leads:
            self._lead(partial(engine.build_new, edges))
        for edge in sorted(edges) if self._defers else edges:
            leads = leads and self._lead(partial(engine.insert, edge))
            engine.insert_unembedded(edge)

    def _lead_removal(self) -> bool:
        """It changes the embedding before the events that remove the edges."""
        if not self._leads or self._removal_tried:
            return False
        self._removal_tried = True
        edits, start = self._edits, self._at
        while start < len(edits) and _is_of_embedding(edits[start]):
            start += 1
        stop = start
        while stop < len(edits) and isinstance(edits[stop], RemoveEdge):
            stop += 1
        if start == stop:
            return False
        removal, later = edits[start], edits[stop : stop + 2]
        assert isinstance(removal, RemoveEdge)
        engine = self._engine
        if stop - start > 1:
            edges = [cast(RemoveEdge, edit).serial for edit in edits[start:stop]]
            if self._lead(partial(engine.delete_all, edges[::-1])):
                return True
        elif _are_halves(removal, later):
            middle = self._state.graph.vertices.serial(cast(AddEdge, later[0]).target)
            is_new = not self._state.graph.incidence.degree(middle)
            if is_new and self._lead(partial(self._subdivide, removal, later)):
                return True
        return self._lead(partial(engine.delete, removal.serial))

    def _subdivide(self, removal: RemoveEdge, halves: list[Event]) -> None:
        subdivision = self._engine.start_subdivision(removal.serial)
        for edit in removal, *halves:
            self._apply(edit)
        self._engine.finish_subdivision(subdivision, cast(AddEdge, halves[1]).serial)

    def _lead(self, operation: Callable[[], object]) -> bool:
        """Takes the operation back unless its edits are the next ones."""
        log = self._engine.forests.log
        size = len(log)
        operation()
        made = [
            _public(event)
            for event in log[size:]
            if _needs_trees(event) or isinstance(event, AddEdge)
        ]
        if made == [_public(edit) for edit in self._edits[self._at : self._at + len(made)]]:
            self._at += len(made)
            return True
        self._state.take_back(log[size:])
        del log[size:]
        return False

    def _rebuild_if_quicker(self) -> None:
        """Takes all trees down, applies the remaining edits, and builds the trees again."""
        self._may_rebuild = False
        forests, rest = self._engine.forests, self._edits[self._at :]
        whole = self._state.topology.whole
        if sum(map(_is_of_embedding, rest)) < max(batches.FEWEST, len(whole.real) // 2):
            return
        batches.take_down(forests, whole.edges_in_trees())
        for edit in rest:
            if _is_of_embedding(edit):
                obeying.obey_in_embedding(forests, edit)
            else:
                self._apply(edit)
        batches.put_up_as_embedded(forests, whole.real.serials())
        self._at, self._deferred = len(self._edits), {}


def build_trees(state: State, rotations: list[list[int]]) -> None:
    """For a state that has only its graph, and a rotation for each of its vertices in order.

    Raises ValueError or LookupError unless the rotations are a plane embedding of some edges.
    """
    graph = state.graph
    engine = Engine(state.topology, [], graph)
    edits = edits_to(state.topology, dict(zip(graph.vertices.in_order(), rotations, strict=True)))
    forests = engine.forests
    forests.spill = forests.log.clear
    for edit in edits:
        obeying.obey_in_embedding(forests, edit)
    batches.put_up_as_embedded(forests, state.topology.whole.real.serials())


def _is_of_embedding(event: Event) -> bool:
    return isinstance(event, (Place, Lift, Reflect, Slide))


def _needs_trees(event: Event) -> bool:
    return _is_of_embedding(event) or isinstance(event, RemoveEdge)


def _are_halves(removal: RemoveEdge, later: list[Event]) -> bool:
    halves = [event for event in later if isinstance(event, AddEdge)]
    return (
        len(halves) == 2
        and (halves[0].serial, halves[0].source) == (removal.serial, removal.source)
        and (halves[1].source, halves[1].target) == (halves[0].target, removal.target)
        and len({removal.source, halves[0].target, removal.target}) == 3
    )


def _public(event: Event) -> Event:
    """Which side of an edge is its left is each engine's own affair."""
    if isinstance(event, (Place, Lift)):
        return type(event)(event.edge, event.after_at_source, event.after_at_target, 0)
    return event
