"""How events change the BC tree: struts, chains, hooks and anchors.

The paper's §5.4 has meld and sever.
"""

from replanar.events import codes, trees
from replanar.events.codes import ALONE, ASKEW, LOOSE, ON_LOWER, ON_UPPER
from replanar.events.trees import CHAIN
from replanar.sequences import avl, rings
from replanar.sequences.sums import add_weight, set_marks
from replanar.structure.apply.skeletons import put, require, take_out
from replanar.structure.trees.anatomy import Hook, Segment, Slot
from replanar.structure.trees.forest import Forest, lone_node, set_ring
from replanar.structure.trees.navigation import (
    dashed_above,
    hook_of,
    link_of,
    lower_end,
    next_in_chain,
    node_of,
    path_of,
    piece_of,
    previous_in_chain,
    spot_of,
    twin,
    upper_end,
)


def link(forest: Forest, event: trees.Link) -> None:
    block = path_of(node_of(forest.slot_at_port(event.beside)))
    require(dashed_above(block) is None, "a strut belongs in the root of a block")
    strut = forest.add_link(
        codes.link_of_slot(event.slot), forest.vertices[event.u], forest.vertices[event.v]
    )
    upper = forest.slot(event.slot)
    strut.turned = upper is strut.other
    strut.note(event.witness_at_u, event.witness_at_v, event.contracted)
    put(forest, twin(upper), event.beside)
    add_weight(upper, block.total)
    upper.in_trees = True
    lone_node(CHAIN, upper).above = block.above
    block.above = strut
    forest.pairs.add(strut.one)
    forest.restamp(upper)
    if strut.gates is not None:
        for end in range(2):
            rings.splice(strut.gate(end, 0), 0, strut.gate(end, 1), 0)
        set_marks(upper, strut.marks_if_loose())


def cut(forest: Forest, event: trees.Cut) -> None:
    upper = forest.slot(event.slot)
    strut, lower, chain = link_of(upper), twin(upper), node_of(upper)
    require(
        spot_of(upper) == ALONE and (strut.gates is None or upper.marks & (LOOSE | ASKEW) == LOOSE),
        "only a loose strut that is alone in its chain can be cut",
    )
    path_of(node_of(lower)).above = chain.above
    take_out(forest, lower)
    chain.forget()
    forest.pairs.remove(strut.one)
    forest.remove_link(strut)


def meld(forest: Forest, event: trees.Meld) -> None:
    upper, lower = forest.slot(event.upper), forest.slot(event.lower)
    kept, gone = node_of(upper), node_of(lower)
    require(
        kept is not gone
        and kept.kind == CHAIN
        and gone.kind == CHAIN
        and (kept.above is None or gone.above is None)
        and next_in_chain(upper) is None
        and previous_in_chain(lower) is None
        and lower_end(upper) is upper_end(lower),
        "only two chains that meet end to end can be melded",
    )
    hook = _lift_hook(kept) or _lift_hook(gone)
    set_ring(kept, avl.concatenate(kept.ring, gone.ring))
    add_weight(kept, gone.weight)
    gone.forget()
    forest.restamp(kept)
    _seat_hook(forest, hook)
    if forest.faces is not None:
        at_upper, at_lower = _junction(upper, lower, event.askew)
        forest.splice(at_upper, codes.other_side(at_lower) if event.twisted % 2 else at_lower)


def sever(forest: Forest, event: trees.Sever) -> None:
    upper, lower = forest.slot(event.upper), forest.slot(event.lower)
    kept = node_of(upper)
    require(
        kept.kind == CHAIN and next_in_chain(upper) is lower,
        "only neighbours in a chain can be severed",
    )
    if forest.faces is not None:
        at_upper, _ = _junction(upper, lower, event.askew)
        forest.splice(at_upper, codes.other_side(at_upper))
    hook = _lift_hook(kept)
    head, tail = avl.split_beside(upper, after=True)
    set_ring(kept, head)
    rest = lone_node(CHAIN, tail)
    add_weight(kept, -rest.weight)
    forest.restamp(kept)
    forest.restamp(rest)
    _seat_hook(forest, hook)


def _junction(upper: Slot, lower: Slot, askew: int) -> tuple[int, int]:
    """Toggles the marks, and returns the flags of side 0 where the two slots meet."""
    vertex = lower_end(upper)
    if askew & ON_UPPER:
        set_marks(upper, upper.marks ^ codes.askew_at(upper.end_at(vertex)))
    if askew & ON_LOWER:
        set_marks(lower, lower.marks ^ codes.askew_at(lower.end_at(vertex)))
    return upper.flag_at(vertex, 0), lower.flag_at(vertex, 0)


def _lift_hook(piece: Segment) -> Hook | None:
    hook = hook_of(piece)
    piece.above = None
    return hook


def _seat_hook(forest: Forest, hook: Hook | None) -> None:
    """A hook goes with the piece that holds its slot."""
    if hook is not None:
        piece = piece_of(hook.slot)
        require(piece.above is None, "the piece hangs already")
        piece.above = hook
        forest.reweigh_hook(hook, piece.total - hook.weight)
        forest.restamp(hook)


def anchor(forest: Forest, event: trees.Anchor) -> None:
    vertex = forest.vertices[event.vertex]
    old, new = _optional(forest, event.old), _optional(forest, event.new)
    require(vertex.anchor is old and (new is None or new.touches(vertex)), "no such anchor")
    weight = vertex.hanging()
    if old is not None and weight:
        forest.reweigh(old, -weight)
    vertex.anchor = new
    if new is not None and weight:
        forest.reweigh(new, weight)
    if weight:
        forest.restamp(new)
        forest.restamp(old)


def hang(forest: Forest, event: trees.Hang) -> None:
    vertex = forest.vertices[event.vertex]
    old, new = _optional(forest, event.old), _optional(forest, event.new)
    require(new is None or (new.hook is None and new.touches(vertex)), "the slot takes no hook")
    if old is None:
        assert new is not None
        hook = new.hook = Hook(vertex, new)
        vertex.hooks = avl.join(vertex.hooks, hook, None)
        _seat_hook(forest, hook)
        return
    require(old.hook is not None and old.hook.vertex is vertex, "no such hook")
    assert old.hook is not None
    hook, old.hook = old.hook, None
    if new is not None:
        hook.slot, new.hook = new, hook
        forest.outdate(hook)
    else:
        piece = piece_of(old)
        piece.above = None
        forest.outdate(piece)  # or `catch_up` would not know of this new root
        forest.reweigh_hook(hook, -hook.weight)
        vertex.hooks = avl.remove(hook)
        forest.restamp(vertex.anchor)


def witness(forest: Forest, event: trees.Witness) -> None:
    forest.links[event.link].note(event.witness_at_u, event.witness_at_v, event.contracted)


def unwitness(forest: Forest, event: trees.Unwitness) -> None:
    forest.links[event.link].note(-1, -1, 0)


def _optional(forest: Forest, code: int) -> Slot | None:
    return None if code < 0 else forest.slot(code)
