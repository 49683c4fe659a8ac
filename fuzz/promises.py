"""What a single edit may do to the embedding, under each policy."""

from contextlib import contextmanager

import definitions
import judges
import networkx as nx
import rotations


@contextmanager
def kept(doc, call):
    """Judges the call, which the `with` block makes as one commit."""
    ends, before, was_planar = judges.proper_ends(doc), judges.rings(doc), doc.embedding.is_planar()
    face = call.kwargs.get("face")
    is_free_insertion = call.name == "add_edge" and face is None
    if is_free_insertion:
        foreseen = doc.embedding.flips_for(*call.args, id=call.kwargs.get("id"))
    yield
    commit, after = doc.history.last, judges.rings(doc)
    stays_planar = was_planar and doc.embedding.is_planar()

    if is_free_insertion:
        assert commit.flips == foreseen, "the preview was wrong"
    if call.name in ("add_edge", "remove_edge") and stays_planar:
        assert not commit.changes.redrawn_edges, "an edge moved without a flip"
    if call.name == "flip":
        assert commit.flips == call.args
        expected = rotations.after_flip(ends, before, *call.args)
        assert rotations.frozen(after) == rotations.frozen(expected) != rotations.frozen(before)
    if face is not None:
        [edge] = commit.changes.added_edges
        assert not commit.flips
        assert [(v, doc.embedding.next_edge(v, edge)) for v, _ in face] == face
    if doc.policy == "stable" and stays_planar and _needs_no_flip(call, ends, before):
        assert not commit.flips, "a stable embedding flipped needlessly"


def _needs_no_flip(call, ends, rings):
    if call.name != "add_edge":
        return call.name in ("remove_edge", "remove_vertex", "subdivide", "contract_edge")
    faces = [{v for v, _ in face} for face in definitions.faces(ends, rings)]
    apart = not nx.has_path(definitions.simple(ends, call.args), *call.args)
    return apart or call.args[0] == call.args[1] or any(face >= set(call.args) for face in faces)
