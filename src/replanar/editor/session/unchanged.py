"""Whether the pending events leave the graph and the embedding as they found them."""

from replanar.editor.session.announcing import Announcing
from replanar.events.base import Event
from replanar.events.embedding import Lift, Place, Reflect, Slide
from replanar.events.graph import EdgeEvent
from replanar.structure.graph.graph import Graph


def is_unchanged(session: Announcing) -> bool:
    """The embedding must not lag. The trees may differ."""
    edits = session.pending.edits(0, len(session.pending))
    if session.difference_of(edits):
        return False
    vertices = _disturbed(session.graph, edits)
    if not vertices:
        return True
    state = session.replayer.state
    after = _rotations(session, vertices)
    session.integrity.begin()
    session.pending.take_back_in(state)
    before = _rotations(session, vertices)
    session.pending.apply_to(state)
    state.topology.rest()
    session.integrity.end()
    return before == after


def _disturbed(graph: Graph, edits: list[Event]) -> list[int]:
    """The vertices whose rotations may differ. A reflect can reach a whole component."""
    found: set[int] = set()
    for edit in edits:
        if isinstance(edit, EdgeEvent):
            serials = graph.vertices.serials
            found.update(serials[end] for end in (edit.source, edit.target) if end in serials)
        elif isinstance(edit, Place | Lift) and edit.edge in graph.edges.ids:
            found.update(graph.incidence.ends(edit.edge))
        elif isinstance(edit, Reflect | Slide):
            found.update((edit.u, edit.v))
    vertices = [vertex for vertex in found if vertex in graph.vertices.ids]
    if any(isinstance(edit, Reflect) for edit in edits):
        for vertex in vertices:
            ends = {graph.incidence.far_end(e, vertex) for e in graph.incidence.edges_at(vertex)}
            vertices += ends - found
            found |= ends
    return vertices


def _rotations(session: Announcing, vertices: list[int]) -> list[dict[int, int]]:
    """As the edge after each edge, since a rotation has no first one."""
    rings = map(session.engine.rotation, vertices)
    return [dict(zip(ring, ring[1:] + ring[:1], strict=True)) for ring in rings]
