"""Finding one's way about the trees. Nothing here changes the state."""

from typing import cast

from replanar.events import codes
from replanar.events.codes import ALONE, NOWHERE
from replanar.events.trees import CHAIN, RIGID
from replanar.sequences import avl, rings
from replanar.sequences.avl import Item
from replanar.sequences.levels import level_of, zero_at, zeros, zeros_before
from replanar.sequences.stamps import Stamped
from replanar.sequences.sums import weight_before
from replanar.structure.trees.anatomy import Hook, Node, Segment, Slot, TreeEdge, Vertex


def node_of(slot: Slot) -> Node:
    """The node, or the constituent of an R node, whose ring holds the slot."""
    node = cast(Slot, avl.root(slot)).node
    assert node is not None
    return node


def path_of(segment: Segment) -> Segment:
    """The root of a solid path's sequence, which stands for the path until its next change."""
    return cast(Segment, avl.root(segment))


def kind_of(node: Node) -> int:
    if node.kind == RIGID or contracted_beside(node) is not None:
        return RIGID
    return node.kind


def contracted_beside(node: Node) -> TreeEdge | None:
    if node.up is None and node.height == 1:
        return None
    link = contracted_above(node)
    return link if link is not None else contracted_below(node)


def contracted_above(node: Node) -> TreeEdge | None:
    return _if_contracted(avl.previous_item(node))


def contracted_below(node: Node) -> TreeEdge | None:
    return _if_contracted(avl.next_item(node))


def _if_contracted(item: Item | None) -> TreeEdge | None:
    if item is None:
        return None
    link = cast(TreeEdge, item)
    return link if level_of(link) else None


def link_of(slot: Slot) -> TreeEdge:
    assert slot.link is not None
    return slot.link


def twin(slot: Slot) -> Slot:
    link = link_of(slot)
    return link.other if slot is link.one else link.one


def upper_slot(link: TreeEdge) -> Slot:
    return link.other if avl.is_turned(link) else link.one


def lower_slot(link: TreeEdge) -> Slot:
    return link.one if avl.is_turned(link) else link.other


def rank_of(segment: Segment) -> int:
    """How many uncontracted tree edges lie above it. The constituents of a node share one rank."""
    return zeros_before(segment)


def last_rank(path: Segment) -> int:
    """That of the bottom node."""
    return zeros(path)


def link_at(path: Segment, rank: int) -> TreeEdge:
    """The tree edge just below the node of that rank."""
    return cast(TreeEdge, zero_at(path, rank))


def weight_below(link: TreeEdge) -> int:
    """That of the subtree under a solid edge."""
    return path_of(link).total - weight_before(link)


def solid_above(node: Node) -> TreeEdge | None:
    rank = rank_of(node)
    return link_at(path_of(node), rank - 1) if rank else None


def solid_below(node: Node) -> TreeEdge | None:
    rank, path = rank_of(node), path_of(node)
    return link_at(path, rank) if rank < last_rank(path) else None


def dashed_above(path: Segment) -> TreeEdge | None:
    above = path.above
    return above if isinstance(above, TreeEdge) else None


def parent_link(node: Node) -> TreeEdge | None:
    link = solid_above(node)
    return link if link is not None else dashed_above(path_of(node))


def dashed_child(slot: Slot) -> Segment | None:
    """The solid path that hangs below a slot."""
    link = slot.link
    if link is None or link.solid or upper_slot(link) is not slot:
        return None
    return path_of(node_of(twin(slot)))


def is_chain(piece: Segment) -> bool:
    return isinstance(piece, Node) and piece.kind == CHAIN


def piece_of(slot: Slot) -> Segment:
    """The chain above a slot, or else the top path of its block."""
    return path_of(node_of(top_slot(slot)))


def top_slot(slot: Slot) -> Slot:
    """The slot of the piece's chain, or top path, that the given one is or lies below."""
    link = dashed_above(path_of(node_of(slot)))
    while link is not None:
        slot = upper_slot(link)
        link = dashed_above(path_of(node_of(slot)))
    return slot


def hook_of(piece: Segment) -> Hook | None:
    """None for the root piece of a component."""
    above = piece.above
    return above if isinstance(above, Hook) else None


def holder_of(top: Stamped) -> Stamped | None:
    """What bears the weight of a whole sequence of slots, segments or hooks."""
    if isinstance(top, Slot):
        return top.node if top.in_trees else None
    if isinstance(top, Hook):
        return top.vertex.anchor
    above = cast(Segment, top).above
    return upper_slot(above) if isinstance(above, TreeEdge) else cast(Hook | None, above)


def anchor_of(vertex: Vertex) -> Slot:
    assert vertex.anchor is not None
    return vertex.anchor


def root_piece(slot: Slot) -> Segment:
    piece = piece_of(slot)
    hook = hook_of(piece)
    while hook is not None and hook.vertex.anchor is not None:
        piece = piece_of(hook.vertex.anchor)
        hook = hook_of(piece)
    return piece


def component_weight(vertex: Vertex) -> int:
    return 0 if vertex.anchor is None else int(root_piece(vertex.anchor).total)


def mate(slot: Slot, port: int) -> tuple[Slot, int]:
    """The next slot in the ring beyond a port, and its port that meets this one."""
    item, at = rings.mate(slot, port)
    return cast(Slot, item), at


def neighbour_at(slot: Slot, port: int) -> Slot:
    item, _ = rings.mate(slot, port)
    return cast(Slot, item)


def mate_code(slot: Slot, port: int) -> int:
    other, at = mate(slot, port)
    return other.port(at)


def slots_of(node: Node) -> list[Slot]:
    return [cast(Slot, item) for item in avl.items(node.ring)]


def spot_of(slot: Slot) -> int:
    """Where a slot is, as a `Move` would say."""
    if not slot.in_trees:
        return NOWHERE
    if slot.up is not None or slot.height > 1:
        return mate_code(slot, 0)
    node = node_of(slot)
    if node.kind == CHAIN:
        return ALONE
    above = contracted_above(node)
    return empty_spot(above or contracted_below(node), below=above is not None)


def empty_spot(link: TreeEdge | None, *, below: bool) -> int:
    """The spot of the constituent below or above a contracted edge."""
    if link is None:
        raise ValueError("a node cannot be left without slots")
    return codes.empty_spot(link.serial, int(below != avl.is_turned(link)))


def next_in_chain(slot: Slot) -> Slot | None:
    """The slot below this one."""
    item = avl.next_item(slot)
    return None if item is None else cast(Slot, item)


def previous_in_chain(slot: Slot) -> Slot | None:
    item = avl.previous_item(slot)
    return None if item is None else cast(Slot, item)


def first_in_chain(slot: Slot) -> Slot:
    """The top slot of the same chain."""
    return cast(Slot, avl.first(avl.root(slot)))


def last_in_chain(slot: Slot) -> Slot:
    return cast(Slot, avl.last(avl.root(slot)))


def upper_end(slot: Slot) -> Vertex:
    """The end of a chain's slot that is nearer the top."""
    return slot.v if avl.is_turned(slot) else slot.u


def lower_end(slot: Slot) -> Vertex:
    return slot.u if avl.is_turned(slot) else slot.v
