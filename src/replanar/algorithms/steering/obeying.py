"""Changes of the embedding that were decided elsewhere: by a person, or by another engine."""

from replanar.algorithms.embedding import flips
from replanar.algorithms.static.blocks import blocks
from replanar.algorithms.static.planarity import is_planar
from replanar.algorithms.steering import batches
from replanar.algorithms.steering.forests import Forests, way_of
from replanar.algorithms.updates.flipping import apply_flip, cuts_a_block
from replanar.algorithms.updates.insertion import Insertion
from replanar.events.base import Event
from replanar.events.embedding import Lift, Place, Reflect, Slide
from replanar.structure.topology import Topology


def obey(forests: Forests, edit: Event) -> None:
    """Makes this change of the embedding, and no other. Of a Lift it reads only the edge.

    Raises ValueError or LookupError if the result would be no plane embedding.
    """
    topology = forests.topology
    if isinstance(edit, Place):
        _obey_place(forests, edit)
    elif isinstance(edit, Lift):
        _require_embedded(topology, edit.edge)
        work = forests.plane_work() if topology.is_canonical else forests.still_work()
        forests.delete_in(work, work.forest.real[edit.edge])
    elif topology.is_canonical:
        obey_in_embedding(forests, edit)
    elif isinstance(edit, (Reflect, Slide)):
        apply_flip(forests.still_work(), edit)


def obey_in_embedding(forests: Forests, edit: Event) -> None:
    """The same where no trees follow the embedding: they are taken down, or it is canonical."""
    topology, work = forests.topology, forests.plane_work()
    if isinstance(edit, Place):
        _require_corners(topology, edit)
        work.emit(edit)
    elif isinstance(edit, Lift):
        _require_embedded(topology, edit.edge)
        flips.lift(work, edit.edge)
    elif isinstance(edit, (Reflect, Slide)):
        cuts_a_block(topology.embedding, edit)
        work.emit(edit)


def obey_all(forests: Forests, edits: list[Place | Lift]) -> None:
    """One by one while that is cheaper than building their components anew."""
    topology = forests.topology
    vertices = [topology.ends(edit.edge)[0] for edit in edits]
    size = batches.weight_around(topology, vertices)
    limit = batches.search_limit(forests, size)
    is_few = len(edits) < max(batches.FEWEST, size // 4)
    at = 0
    while at < len(edits) and (topology.is_canonical or (is_few and forests.searched <= limit)):
        obey(forests, edits[at])
        at += 1
    if at < len(edits):
        edges = batches.edges_around(topology, vertices)
        forests.diverge()
        batches.take_down(forests, edges)
        for edit in edits[at:]:
            obey_in_embedding(forests, edit)
        batches.put_up_as_embedded(forests, edges)


def embed_planar_blocks(forests: Forests) -> None:
    """Takes in the crossing edges of each block that is planar, with no needless flip."""
    topology = forests.topology
    crossing = topology.whole.crossing
    edges = batches.edges_around(topology, [slot.u.serial for slot in crossing.values()])
    ends = [topology.ends(edge) for edge in edges]
    due: list[int] = []
    for block in blocks(ends):
        left_out = [edges[at] for at in block.edges if edges[at] in crossing]
        if left_out and is_planar([ends[at] for at in block.edges]):
            due += left_out
    for edge in sorted(due):
        slot = topology.plane.real[edge]
        Insertion(forests.still_work(), slot, None).carry_out(way_of(slot))


def require_one_face(topology: Topology, place: Place) -> None:
    """Unless the edge joins two components."""
    embedding, slot = topology.embedding, topology.plane.real[place.edge]
    if way_of(slot) is not None:
        at_source = embedding.face_after(slot.u.serial, place.after_at_source)
        if at_source is not embedding.face_after(slot.v.serial, place.after_at_target):
            raise ValueError("the two corners are on different faces")


def _obey_place(forests: Forests, place: Place) -> None:
    topology, edge = forests.topology, place.edge
    _require_corners(topology, place)
    if topology.is_canonical:
        forests.plane_work().emit(place)
        slot = topology.plane.real[edge]
        if forests.fits(way_of(slot)):
            Insertion(forests.plane_work(), slot, None).carry_out(way_of(slot))
        forests.insert_unembedded(edge)
    else:
        require_one_face(topology, place)
        forests.insert_across(edge, place.after_at_source, place.after_at_target)


def _require_corners(topology: Topology, place: Place) -> None:
    embedding, slot = topology.embedding, topology.plane.real[place.edge]
    for end, after in (slot.u, place.after_at_source), (slot.v, place.after_at_target):
        if after >= 0:
            embedding.flag_after(end.serial, after)
        if slot.in_trees or (after < 0 and embedding.rotation(end.serial)):
            raise ValueError(f"edge {place.edge} cannot be placed so")


def _require_embedded(topology: Topology, edge: int) -> None:
    if not topology.embedding.is_embedded(edge):
        raise ValueError(f"edge {edge} is not in the embedding")
