"""Single events, with the fields that their inverses will need."""

from replanar.algorithms.work import Work
from replanar.events import codes, trees
from replanar.events.codes import ENDS_SWAPPED, NONE, OUTER_TURNED, SIDES_SWAPPED
from replanar.events.trees import PARALLEL, SERIES
from replanar.sequences.rings import faces_forward
from replanar.structure.embedding.faces import flag_beyond
from replanar.structure.trees.anatomy import Slot, TreeEdge, Vertex
from replanar.structure.trees.navigation import (
    link_of,
    lower_slot,
    mate,
    mate_code,
    neighbour_at,
    node_of,
    spot_of,
    twin,
)


def split(
    work: Work, first: Slot, first_port: int, last: Slot, last_port: int, kind: int
) -> TreeEdge:
    """Returns the dashed edge to the new child, whose half of it is slot `one`."""
    serial = work.forest.fresh_link()
    ports = first.port(first_port), last.port(last_port)
    work.emit(trees.Split(work.tag, codes.virtual_slot(serial, 0), ports[0], ports[1], kind, 0))
    return work.forest.links[serial]


def merge(work: Work, link: TreeEdge) -> None:
    """Merges an S or P node that has no solid child into its parent."""
    inner = lower_slot(link)
    outer, kind = twin(inner), node_of(inner).kind
    first, first_port = mate(inner, 0)
    last, last_port = mate(inner, 1)
    for slot in (inner, outer):
        hand_over(work, slot, slot.u, first)
        hand_over(work, slot, slot.v, last)
    unwitness(work, link)
    labels = 0
    if kind == PARALLEL:
        if first.u is not inner.u:
            labels |= ENDS_SWAPPED
        if _meets_port_one(work, outer, first, first_port):
            labels |= OUTER_TURNED
    if work.has_faces:
        within = beyond(work, inner, 0, 0)
        if kind == SERIES or first is last:
            swapped = codes.side_of_flag(within) == 1
        else:
            swapped = codes.slot_of_flag(within) != first.code
        if swapped:
            labels |= SIDES_SWAPPED
    ports = first.port(first_port), last.port(last_port)
    work.emit(trees.Merge(work.tag, inner.code, ports[0], ports[1], kind, labels))


def _meets_port_one(work: Work, outer: Slot, first: Slot, first_port: int) -> bool:
    """Which way round the slots of a P node must replace its parent's slot."""
    if node_of(outer).kind == SERIES:
        return first.end(first_port) is outer.v
    return work.has_faces and work.forest.common_side(first, neighbour_at(outer, 0)) < 0


def hand_over(work: Work, slot: Slot, vertex: Vertex, heir: Slot) -> None:
    """Moves whatever holds a vertex by one slot to another."""
    if vertex.anchor is slot:
        anchor(work, vertex, heir)
    if slot.hook is not None and slot.hook.vertex is vertex:
        work.emit(trees.Hang(work.tag, vertex.serial, slot.code, heir.code))
    for pin in work.pins:
        if pin.slot is slot and pin.vertex is vertex:
            pin.slot = heir


def anchor(work: Work, vertex: Vertex, slot: Slot | None) -> None:
    if vertex.anchor is not slot:
        old = -1 if vertex.anchor is None else int(vertex.anchor.code)
        new = -1 if slot is None else int(slot.code)
        work.emit(trees.Anchor(work.tag, vertex.serial, old, new))


def unwitness(work: Work, link: TreeEdge) -> None:
    if link.witness_at_u >= 0:
        work.emit(trees.Unwitness(work.tag, link.serial, *link.noted()))


def move(work: Work, slot: Slot, to: int) -> None:
    work.emit(trees.Move(work.tag, slot.code, spot_of(slot), to))


def move_beside(work: Work, slot: Slot, port: int, other: Slot, other_port: int) -> None:
    """Moves a slot, unless it is there already, so that the two ports meet."""
    beside, at = mate(other, other_port)
    if beside is slot and at == port:
        return
    if port == 0:
        move(work, slot, other.port(other_port))
    else:
        move(work, slot, mate_code(slot, 1 - at) if beside is slot else beside.port(at))


def beyond(work: Work, slot: Slot, end: int, side: int) -> int:
    """The flag that meets one of a slot's own."""
    member, port = work.forest.face_port(slot, end, side)
    return flag_beyond(member, port)


def draw(work: Work, slot: Slot, at_u: int, at_v: int) -> None:
    """Lays a slot across the face of two flags, each of which names the corner beyond it."""
    one, one_port = work.forest.face_port_at(at_u)
    other, other_port = work.forest.face_port_at(at_v)
    if faces_forward(one, one_port) == faces_forward(other, other_port):
        at_v = flag_beyond(other, other_port)
    work.emit(trees.Draw(slot.code, at_u, at_v))


def erase(work: Work, slot: Slot) -> None:
    work.emit(trees.Erase(slot.code, _corner_at(work, slot, 0), _corner_at(work, slot, 1)))


def _corner_at(work: Work, slot: Slot, end: int) -> int:
    """The flag at which one end of a slot is drawn; NONE if no other slot is there."""
    flag = beyond(work, slot, end, 0)
    return NONE if codes.slot_of_flag(flag) == slot.code else flag


def witness_of(work: Work, strut: Slot, vertex: Vertex) -> Slot:
    """A slot at one end of a strut that stays in the R node's tree when the strut goes."""
    link = link_of(strut)
    return work.forest.slot(link.witness_at_u if vertex is strut.u else link.witness_at_v)
