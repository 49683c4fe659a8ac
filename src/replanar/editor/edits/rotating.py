"""Replacing the whole embedding by one that the caller gives."""

from collections import Counter
from collections.abc import Iterable, Mapping

from replanar.algorithms.embedding.replacing import edits_to
from replanar.editor.edits.flipping import require_free_embedding
from replanar.editor.session.session import Session
from replanar.events.values import Id
from replanar.structure.graph.graph import Graph


def set_rotations(session: Session, rotations: Mapping[Id, Iterable[Id]]) -> None:
    require_free_embedding(session, "set the rotations")
    if not isinstance(rotations, Mapping):
        raise TypeError(f"the rotations are a map from vertices, not {type(rotations).__name__}")
    given = {vertex: _listed(vertex, ring) for vertex, ring in rotations.items()}
    graph = session.embedded().graph  # only now: an iterator may have used the document
    rings: dict[int, list[int]] = {vertex: [] for vertex in graph.vertices.in_order()}
    for vertex, ring in given.items():
        rings[graph.vertices.serial(vertex)] = list(map(graph.edges.serial, ring))
    _require_both_ends(graph, rings)
    _require_plane(graph, rings)
    obey_rotations(session, rings)
    session.decide(session.engine.embed_planar_blocks)


def obey_rotations(session: Session, rings: dict[int, list[int]]) -> None:
    """They are by serial, and must be a plane embedding."""
    session.decide(session.engine.obey_all, edits_to(session.engine.topology, rings))


def _listed(vertex: Id, ring: Iterable[Id]) -> list[Id]:
    if isinstance(ring, str | bytes) or not isinstance(ring, Iterable):
        raise TypeError(f"the rotation of {vertex!r} is a list of edge ids, not {ring!r}")
    return list(ring)


def _require_both_ends(graph: Graph, rings: dict[int, list[int]]) -> None:
    listed = Counter((vertex, edge) for vertex, ring in rings.items() for edge in ring)
    for (vertex, edge), times in listed.items():
        source, target = graph.incidence.ends(edge)
        if source == target:
            fault = "is a self-loop"
        elif vertex not in (source, target):
            fault = "does not end there"
        elif times > 1:
            fault = "is listed more than once"
        elif (graph.incidence.far_end(edge, vertex), edge) not in listed:
            fault = "is missing at its other end"
        else:
            continue
        edge_id, vertex_id = graph.edge_id(edge), graph.vertex_id(vertex)
        raise ValueError(f"the edge {edge_id!r} in the rotation of {vertex_id!r} {fault}")


def _require_plane(graph: Graph, rings: dict[int, list[int]]) -> None:
    """By Euler's formula, for each component."""
    far_end, seen = graph.incidence.far_end, set()
    for first in rings:
        if first in seen or not rings[first]:
            continue
        seen.add(first)
        component, following = [first], {}
        for vertex in component:
            for at, edge in enumerate(rings[vertex]):
                following[vertex, rings[vertex][at - 1]] = edge
                if (other := far_end(edge, vertex)) not in seen:
                    seen.add(other)
                    component.append(other)
        faces_missing = 2 - len(component) + len(following) // 2
        while following:
            faces_missing -= 1
            (vertex, _), edge = following.popitem()
            while (vertex := far_end(edge, vertex), edge) in following:
                edge = following.pop((vertex, edge))
        if faces_missing:
            raise ValueError(
                f"the rotations in the component of {graph.vertex_id(first)!r} are no plane"
                " embedding: its edges would cross"
            )
