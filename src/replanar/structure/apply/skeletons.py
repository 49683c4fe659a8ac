"""How events change skeletons: split and merge, moves of slots, and the faces between them.

The paper's §4.4 has the splits and merges, and its §6.1 the flip bits.
"""

from typing import cast

from replanar.events import codes, trees
from replanar.events.codes import (
    ALONE,
    ASKEW,
    ENDS_SWAPPED,
    NONE,
    NOWHERE,
    OUTER_TURNED,
    SIDES_SWAPPED,
)
from replanar.events.trees import CHAIN, PARALLEL, RIGID, SERIES
from replanar.sequences import avl, rings
from replanar.sequences.sums import add_weight, set_marks
from replanar.structure.embedding.faces import flag_beyond
from replanar.structure.trees import cross_nodes
from replanar.structure.trees.anatomy import Node, Slot
from replanar.structure.trees.forest import Forest, lone_node, set_ring
from replanar.structure.trees.navigation import (
    link_of,
    mate,
    neighbour_at,
    node_of,
    spot_of,
    twin,
    upper_slot,
)


def require(holds: bool, fault: str) -> None:
    if not holds:
        raise ValueError(fault)


def split(forest: Forest, event: trees.Split) -> None:
    """The new tree edge's `inner` half closes the child's ring, and its `outer` half the parent's.

    No slot is touched in between, since a slot finds its node at the root of its ring. And no
    weight above changes, since `outer` weighs as much as what it replaces.
    """
    first_code: int = event.first
    last_code: int = event.last
    labels: int = event.labels
    child_kind: int = event.node_kind
    first, first_port = forest.slot_at_port(first_code), codes.index_of_port(first_code)
    last, last_port = forest.slot_at_port(last_code), codes.index_of_port(last_code)
    parent = node_of(first)
    require(
        node_of(last) is parent
        and SERIES <= child_kind <= RIGID
        and rings.faces_forward(first, first_port) != rings.faces_forward(last, last_port),
        "a split must take one stretch of one ring",
    )
    if child_kind != PARALLEL:
        u, v = first.end(first_port), last.end(last_port)
    else:
        u, v = (first.v, first.u) if labels & ENDS_SWAPPED else (first.u, first.v)
    link = forest.add_link(codes.link_of_slot(event.slot), u, v)
    inner = forest.slot(event.slot)
    outer = twin(inner)
    link.turned = inner is link.one  # so that `inner` is the lower slot
    # The ring of an R node does not tell where the faces are, so four Seam events follow instead.
    if forest.faces is not None and child_kind != RIGID:
        swapped = int(labels & SIDES_SWAPPED != 0)
        if child_kind == PARALLEL and first is not last:
            _seam_round_branches(forest, inner, first, first_port, last, last_port, swapped)
        else:
            _seam_round_row(forest, inner, first, last, swapped)

    before, before_port = mate(first, first_port)
    rings.splice(first, first_port, last, last_port)  # closes the stretch, and the rest, to rings
    child = lone_node(child_kind, rings.insert(inner, 0, first, first_port))
    child.above = link
    add_weight(outer, child.total)
    if before is last and before_port == last_port:  # no rest, which only a constituent allows
        set_ring(parent, outer)
    else:
        set_ring(parent, rings.insert(outer, _outer_port(labels), before, before_port))
    inner.in_trees = outer.in_trees = True
    forest.pairs.add(link.one)
    forest.restamp(child)


def merge(forest: Forest, event: trees.Merge) -> None:
    inner = forest.slot(event.slot)
    link, outer = link_of(inner), twin(inner)
    child, parent = node_of(inner), node_of(outer)
    first, first_port = mate(inner, 0)
    require(
        child.above is link and child.height == 1 and child is not parent and first is not inner,
        "only a dashed child without a solid child can be merged",
    )
    before, before_port = mate(outer, _outer_port(event.labels))
    avl.remove(inner)
    if avl.remove(outer) is not None:
        rings.splice(before, before_port, first, first_port)
    set_ring(parent, avl.root(first))
    for gate in link.all_gates():
        avl.remove(gate)
    child.forget()
    forest.pairs.remove(link.one)
    forest.remove_link(link)
    forest.outdate(parent)


def _outer_port(labels: int) -> int:
    """The port of the outer half that stands for `first`."""
    return 1 if labels & OUTER_TURNED else 0


def _seam_round_branches(
    forest: Forest,
    inner: Slot,
    first: Slot,
    first_port: int,
    last: Slot,
    last_port: int,
    swapped: int,
) -> None:
    """Several branches of a P node lie between one face beside `first` and one beside `last`."""
    first_side = 1 - forest.common_side(first, neighbour_at(first, 1 - first_port))
    last_side = 1 - forest.common_side(last, neighbour_at(last, 1 - last_port))
    for end in range(2):
        _seam_gate(forest, inner, end, swapped, first, first_side)
        _seam_gate(forest, inner, end, 1 - swapped, last, last_side)


def _seam_round_row(forest: Forest, inner: Slot, first: Slot, last: Slot, swapped: int) -> None:
    """Slots in series, or a single one, have the same two faces from `first` to `last`."""
    sides_differ = int(forest.face(first, 0) is not forest.face(last, 0))
    for side in range(2):
        _seam_gate(forest, inner, 0, side ^ swapped, first, side)
        _seam_gate(forest, inner, 1, side ^ swapped, last, side ^ sides_differ)


def _seam_gate(
    forest: Forest, inner: Slot, end: int, side: int, slot: Slot, slot_side: int
) -> None:
    """Makes the flag (`end`, `side`) of `inner` meet that on `slot_side` of a slot that moves."""
    link = link_of(inner)
    beside, at = forest.face_port(slot, slot.end_at(inner.end(end)), slot_side)
    rings.insert(link.gate(end, side), int(inner is link.other), beside, at)


def move(forest: Forest, event: trees.Move) -> None:
    slot = forest.slot(event.slot)
    origin: int = event.origin
    to: int = event.to
    require(spot_of(slot) == origin and origin != to, "the slot is not where the move starts")
    if origin != NOWHERE:
        take_out(forest, slot)
    elif slot.link is None:
        forest.pairs.add(slot)
        if forest.faces is not None:
            forest.faces.add(slot.edge())
    if to != NOWHERE:
        put(forest, slot, to)
    elif slot.link is None:
        forest.pairs.remove(slot)
        if forest.faces is not None:
            forest.faces.remove(slot.edge())


def take_out(forest: Forest, slot: Slot) -> None:
    node = node_of(slot)
    set_ring(node, avl.remove(slot))
    slot.in_trees = False
    slot.node = None
    forest.reweigh_node(node, -slot.weight)
    forest.restamp(node)


def put(forest: Forest, slot: Slot, spot: int) -> None:
    slot.push()
    slot.turned = False
    if spot >= 0:
        beside = forest.slot_at_port(spot)
        require(beside.in_trees, "a slot cannot be put beside one that is nowhere")
        node = node_of(beside)
        set_ring(node, rings.insert(slot, 0, beside, codes.index_of_port(spot)))
    else:
        node = Node(CHAIN) if spot == ALONE else constituent_at(forest, spot)
        require(node.ring is None, "the constituent is not empty")
        set_ring(node, slot)
    slot.in_trees = True
    forest.reweigh_node(node, slot.weight)
    forest.restamp(node)


def constituent_at(forest: Forest, spot: int) -> Node:
    if spot >= 0:
        return node_of(forest.slot_at_port(spot))
    link = forest.links[codes.link_of_spot(spot)]
    require(link.solid, "a dashed tree edge has no constituents beside it")
    constituent, _ = rings.mate(link, codes.half_of_spot(spot))
    return cast(Node, constituent)


def retype(forest: Forest, event: trees.Retype) -> None:
    slot = forest.slot_at_port(event.port)
    node = node_of(slot)
    require(node.kind == event.old and SERIES <= event.new <= CHAIN, "the node is of another kind")
    node.kind = event.new
    if node.kind == CHAIN:
        set_ring(node, rings.start_at(slot, codes.index_of_port(event.port)))


def draw(forest: Forest, event: trees.Draw) -> None:
    slot = forest.slot(event.slot)
    at_u: int = event.at_u
    at_v: int = event.at_v
    require(
        codes.slot_of_flag(at_u) != slot.code != codes.slot_of_flag(at_v),
        "a slot cannot be drawn at itself",
    )
    if at_u != NONE:
        forest.splice(at_u, slot.flag(0, 0))
    if at_v != NONE:
        forest.splice(at_v, slot.flag(1, 0))
    _mark(forest, slot, loose=False)


def erase(forest: Forest, event: trees.Erase) -> None:
    slot = forest.slot(event.slot)
    if event.at_v != NONE:
        forest.splice(slot.flag(1, 0), slot.flag(1, 1))
    if event.at_u != NONE:
        forest.splice(slot.flag(0, 0), slot.flag(0, 1))
    _mark(forest, slot, loose=True)


def _mark(forest: Forest, slot: Slot, *, loose: bool) -> None:
    """A real edge can make its node cross. A strut parts no face, since its chain is open."""
    link = slot.link
    if link is None:
        cross_nodes.mark_node(forest, node_of(slot))
    elif node_of(upper_slot(link)).kind == CHAIN:
        upper = upper_slot(link)
        set_marks(upper, upper.marks & ASKEW | (link.marks_if_loose() if loose else 0))


def toggle(forest: Forest, event: trees.Toggle) -> None:
    link = forest.links[event.link]
    for end in range(2):
        beyond = flag_beyond(link.gate(end, 1), 1)
        require(beyond != link.other.flag(end, 0), "a loose strut has no flip bit")
        forest.splice(beyond, link.other.flag(end, 0))


def seam(forest: Forest, event: trees.Seam) -> None:
    gate = forest.links[event.link].gate(event.end % 2, event.side % 2)
    beside, at = forest.face_port_at(event.at)
    require(gate.up is None and gate.height == 1 and beside is not gate, "the gate is in a face")
    rings.insert(gate, 0, beside, at)


def unseam(forest: Forest, event: trees.Unseam) -> None:
    avl.remove(forest.links[event.link].gate(event.end % 2, event.side % 2))
