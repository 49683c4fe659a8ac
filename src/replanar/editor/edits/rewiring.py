"""Edits that take edges out and put them back: with other ends, or at another place in the order.

An edge keeps its id and its attributes. Under the stable policy, subdividing and contracting also
leave every rotation as it was.
"""

from attrs import evolve

from replanar.editor.edits import basic
from replanar.editor.session.session import Session
from replanar.events.graph import AddEdge, AddVertex
from replanar.events.values import Id

Corners = tuple[int, int]  # the edge after which to draw at the source, and at the target


def reconnect(session: Session, edge: Id, source: Id, target: Id, *, keep_planar: bool) -> None:
    ends = basic.new_edge(session, source, target, None, None)
    event = _detach(session, edge)
    if keep_planar:
        basic.require_room(session, ends.source, ends.target)
    _attach(session, evolve(event, source=ends.source, target=ends.target), None)


def subdivide(session: Session, edge: Id, id: Id | None, attrs: basic.Attrs | None) -> Id:
    serial = session.graph.edges.serial(edge)
    middle = basic.add_vertex(session, id, attrs)
    corners = _corners(session, serial)
    whole = _detach(session, edge)
    _attach(session, evolve(whole, target=middle), corners and (corners[0], -1))
    rest = basic.new_edge(session, middle, whole.target, None, whole.attrs)
    _attach(session, rest, corners and (serial, corners[1]))
    return middle


def contract_edge(session: Session, edge: Id) -> Id:
    graph = session.graph
    serial = graph.edges.serial(edge)
    kept, lost = graph.incidence.ends(serial)
    kept_id, lost_id = graph.vertex_id(kept), graph.vertex_id(lost)
    if kept == lost:
        basic.remove_edge(session, edge)
        return kept_id
    # Clockwise from the contracted edge, each next edge shares a face with the kept end, so a
    # planar graph stays planar at every step.
    ring = session.embedded().engine.rotation(lost)
    in_place = _corners(session, serial) is not None  # not if it only turns planar on the way
    at = ring.index(serial) if serial in ring else 0
    for other in dict.fromkeys([*ring[at:], *ring[:at], *graph.incidence.edges_at(lost)]):
        if other == serial:
            continue
        corners = _corners(session, other) if in_place else None
        event = _detach(session, graph.edge_id(other))
        source, target = (
            kept_id if end == lost_id else end for end in (event.source, event.target)
        )
        if corners and source != target:
            beside = _corner(session, kept, serial, serial)
            corners = (beside, corners[1]) if source == kept_id else (corners[0], beside)
        _attach(session, evolve(event, source=source, target=target), corners)
    basic.remove_vertex(session, lost_id)
    return kept_id


def renumber_edge(session: Session, edge: Id, serial: int) -> None:
    _attach(session, evolve(_detach(session, edge), serial=serial), None)


def renumber_vertex(session: Session, vertex: Id, serial: int) -> None:
    graph = session.graph
    now = graph.vertices.serial(vertex)
    event = AddVertex(serial, vertex, graph.vertices.attrs_of(now))
    edges = [_detach(session, graph.edge_id(e)) for e in reversed(graph.incidence.edges_at(now))]
    basic.remove_vertex(session, vertex)
    session.apply(event)
    for edge in reversed(edges):
        _attach(session, edge, None)


def _detach(session: Session, edge: Id) -> AddEdge:
    """Removes an edge, and returns the event that would bring it back."""
    gone = basic.remove_edge(session, edge)
    return AddEdge(gone.serial, gone.id, gone.source, gone.target, gone.attrs)


def _attach(session: Session, event: AddEdge, corners: Corners | None) -> None:
    session.apply(event)
    if corners is None or event.source == event.target:
        session.decide(session.engine.insert, event.serial)
    else:
        session.decide(session.engine.insert_across, event.serial, *corners)


def _corners(session: Session, edge: int) -> Corners | None:
    """Where the edge is embedded, if that place is to be kept and will survive its deletion."""
    graph, engine = session.graph, session.engine
    if session.policy != "stable" or not engine.is_planar() or not engine.is_embedded(edge):
        return None
    source, target = graph.incidence.ends(edge)
    return _corner(session, source, edge, -1), _corner(session, target, edge, -1)


def _corner(session: Session, vertex: int, edge: int, if_alone: int) -> int:
    before = session.engine.previous_edge(vertex, edge)
    return if_alone if before == edge else before
