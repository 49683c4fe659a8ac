"""Adding and removing vertices, edges and attributes."""

from collections.abc import Iterable, Mapping
from typing import Any

from replanar.editor.edits.obstructions import refusal
from replanar.editor.session.references import referrer
from replanar.editor.session.session import Session
from replanar.errors import DuplicateIdError
from replanar.events.frozen_map import NO_ATTRS, FrozenMap
from replanar.events.graph import (
    AddAttribute,
    AddEdge,
    AddVertex,
    ChangeAttribute,
    Owner,
    RemoveAttribute,
    RemoveEdge,
    RemoveVertex,
)
from replanar.events.values import Id, as_id, as_name, freeze_attrs
from replanar.structure.graph.graph import Register

Attrs = Mapping[str, Any]


def add_vertex(session: Session, id: Id | None, attrs: Attrs | None) -> Id:
    vertices = session.graph.vertices
    id = _new_id(vertices, fresh_vertex_id(session) if id is None else id)
    session.apply(AddVertex(vertices.next_serial, id, _frozen(attrs)))
    return id


def fresh_vertex_id(session: Session) -> int:
    """Not one that a dangling reference names, or the new vertex would take over its holder."""
    graph = session.graph
    while session.references and referrer(graph, session.references, graph.vertices.fresh_id()):
        graph.vertices.next_id += 1
    return graph.vertices.fresh_id()


def add_edge(
    session: Session,
    source: Id,
    target: Id,
    id: Id | None = None,
    attrs: Attrs | None = None,
    *,
    keep_planar: bool = False,
) -> Id:
    event = new_edge(session, source, target, id, attrs)
    if keep_planar:
        require_room(session, event.source, event.target)
    session.apply(event)
    session.decide(session.engine.insert, event.serial)
    return event.id


def new_edge(
    session: Session, source: Id, target: Id, id: Id | None, attrs: Attrs | None
) -> AddEdge:
    """The event that would register a new edge."""
    vertices, edges = session.graph.vertices, session.graph.edges
    source, target = vertices.ids[vertices.serial(source)], vertices.ids[vertices.serial(target)]
    return AddEdge(edges.next_serial, _new_id(edges, id), source, target, _frozen(attrs))


def require_room(session: Session, source: Id, target: Id) -> None:
    serials = session.graph.vertices.serials
    if not session.engine.can_add(serials[source], serials[target]):
        raise refusal(session, source, target)


def add_edges(session: Session, pairs: Iterable[tuple[Id, Id]]) -> list[Id]:
    ids = []
    for pair in pairs:
        ends = () if isinstance(pair, str | bytes) else tuple(map(as_id, pair))
        if len(ends) != 2:
            raise TypeError(f"an edge is a pair of ids, not {pair!r}")
        session.ready()  # the iterator may have used the document
        for end in ends:
            if end not in session.graph.vertices.serials:
                add_vertex(session, end, None)
        ids.append(add_edge(session, ends[0], ends[1]))
    return ids


def remove_edge(session: Session, edge: Id) -> RemoveEdge:
    graph = session.graph
    serial = graph.edges.serial(edge)
    source, target = graph.end_ids(serial)
    event = RemoveEdge(serial, graph.edge_id(serial), source, target, graph.edges.attrs_of(serial))
    session.decide(session.engine.delete, serial)
    session.apply(event)
    return event


def remove_vertex(session: Session, vertex: Id) -> None:
    graph = session.graph
    serial = graph.vertices.serial(vertex)
    for edge in reversed(graph.incidence.edges_at(serial)):
        remove_edge(session, graph.edge_id(edge))
    session.apply(RemoveVertex(serial, graph.vertex_id(serial), graph.vertices.attrs_of(serial)))


def set_attrs(session: Session, owner: Owner, id: Id | None, attrs: Attrs) -> None:
    id = None if owner == "document" else as_id(id)
    attributes, serial = session.graph.attributes(owner, id)
    new = freeze_attrs(attrs)
    old = attributes.lookup(serial)
    size = len(old)
    for key, value in new.items():
        if key in old:
            session.apply(ChangeAttribute(owner, id, key, old[key], value))
        else:
            session.apply(AddAttribute(owner, id, key, value, size))
            size += 1


def remove_attrs(session: Session, owner: Owner, id: Id | None, keys: Iterable[str]) -> None:
    id = None if owner == "document" else as_id(id)
    attributes, serial = session.graph.attributes(owner, id)
    for key in [as_name(key, "a key") for key in ([keys] if isinstance(keys, str) else keys)]:
        old = attributes.lookup(serial)
        if key in old:
            position = attributes.position(serial, key)
            session.apply(RemoveAttribute(owner, id, key, old[key], position))


def _new_id(table: Register, id: Id | None) -> Id:
    id = as_id(table.fresh_id() if id is None else id)
    if id in table.serials:
        raise DuplicateIdError(f"the {table.noun} id {id!r} is taken")
    return id


def _frozen(attrs: Attrs | None) -> FrozenMap:
    return NO_ATTRS if attrs is None else freeze_attrs(attrs)
