"""Edits that take edges out and put them back: with other ends, or at another place in the order.

An edge keeps its id and its attributes. Under the stable policy, subdividing and contracting also
leave every rotation as it was.
"""

from replanar.algorithms.engine import Engine
from replanar.editor.edits import basic
from replanar.editor.session.session import Session
from replanar.events.codes import NONE
from replanar.events.graph import AddEdge, AddVertex, EdgeEvent
from replanar.events.values import Id


def reconnect(session: Session, edge: Id, source: Id, target: Id, *, keep_planar: bool) -> None:
    source, target = map(session.graph.vertices.known, (source, target))
    gone = basic.remove_edge(session, edge)
    if keep_planar:
        basic.require_room(session, source, target)
    basic.attach(session, _between(gone, source, target))


def subdivide(session: Session, edge: Id, id: Id | None, attrs: basic.Attrs | None) -> Id:
    engine, serial = session.engine, session.graph.edges.serial(edge)
    middle = basic.add_vertex(session, id, attrs)
    is_loop = session.graph.is_loop(serial)
    subdivision = None if is_loop else session.decide(engine.start_subdivision, serial)
    whole = basic.unregister(session, serial)
    session.apply(_between(whole, whole.source, middle))
    rest = basic.new_edge(session, middle, whole.target, None, whole.attrs)
    session.apply(rest)
    if subdivision is None:
        session.decide(engine.insert, serial)
        session.decide(engine.insert, rest.serial)
    else:
        session.decide(engine.finish_subdivision, subdivision, rest.serial)
    return middle


def contract_edge(session: Session, edge: Id) -> Id:
    graph, engine = session.graph, session.engine
    serial = graph.edges.serial(edge)
    kept, lost = graph.incidence.ends(serial)
    kept_id, lost_id = graph.vertex_id(kept), graph.vertex_id(lost)
    if kept == lost:
        basic.remove_edge(session, edge)
        return kept_id
    # The embedded edges come back first, clockwise from the contracted one.
    ring = session.embedded().engine.rotation(lost)
    at = ring.index(serial) if serial in ring else 0
    at_lost = graph.incidence.edges_at(lost)
    order = [other for other in dict.fromkeys(ring[at:] + ring[:at] + at_lost) if other != serial]
    in_place = session.policy == "stable" and engine.is_planar()
    corners = _corners_after_contraction(session, serial, order) if in_place else {}
    gone = {event.serial: event for event in basic.remove_edges(session, at_lost)}
    basic.remove_vertex(session, lost_id)
    for other in order:
        old = gone[other]
        source = kept_id if old.source == lost_id else old.source
        target = kept_id if old.target == lost_id else old.target
        event = _between(old, source, target)
        if other in corners:
            session.apply(event)
            session.decide(engine.insert_across, other, *corners[other])
        else:
            basic.attach(session, event)
    return kept_id


def renumber_edge(session: Session, edge: Id, serial: int) -> None:
    gone = basic.remove_edge(session, edge)
    basic.attach(session, AddEdge(serial, gone.id, gone.source, gone.target, gone.attrs))


def renumber_vertex(session: Session, vertex: Id, serial: int) -> None:
    graph = session.graph
    now = graph.vertices.serial(vertex)
    event = AddVertex(serial, vertex, graph.vertices.attrs_of(now))
    edges = basic.remove_edges(session, graph.incidence.edges_at(now))
    basic.remove_vertex(session, vertex)
    session.apply(event)
    for gone in reversed(edges):
        basic.attach(session, _between(gone, gone.source, gone.target))


def _between(edge: EdgeEvent, source: Id, target: Id) -> AddEdge:
    return AddEdge(edge.serial, edge.id, source, target, edge.attrs)


def _corners_after_contraction(
    session: Session, edge: int, order: list[int]
) -> dict[int, tuple[int, int]]:
    """After which edges to place the two ends of each that moves, in this order, and is no loop."""
    incidence = session.graph.incidence
    kept, lost = incidence.ends(edge)
    rings = _Rings(session.engine)
    for other in order:
        if incidence.far_end(other, lost) == kept:
            rings.take_out(kept, other)
    last = rings.take_out(kept, edge)
    moving = [other for other in order if incidence.far_end(other, lost) not in (kept, lost)]
    at_far_end = {e: rings.take_out(incidence.far_end(e, lost), e) for e in reversed(moving)}
    corners = {}
    for other in moving:
        is_outgoing = incidence.end(other, 0) == lost
        corners[other] = (last, at_far_end[other]) if is_outgoing else (at_far_end[other], last)
        last = other
    return corners


class _Rings:
    """The rotations as they would be without some edges."""

    def __init__(self, engine: Engine) -> None:
        self._engine = engine
        self._before: dict[tuple[int, int], int] = {}
        self._after: dict[tuple[int, int], int] = {}

    def take_out(self, vertex: int, edge: int) -> int:
        """Returns the edge before it, or NONE if it was the last."""
        before = self._before.get((vertex, edge), self._engine.previous_edge(vertex, edge))
        after = self._after.get((vertex, edge), self._engine.next_edge(vertex, edge))
        self._before[vertex, after], self._after[vertex, before] = before, after
        return NONE if before == edge else before
