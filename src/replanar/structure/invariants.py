"""The invariants of the trees and the embedding. Each check raises AssertionError."""

from typing import cast

from replanar.events import codes
from replanar.events.codes import LOOSE
from replanar.events.trees import CHAIN, PARALLEL, RIGID, SERIES
from replanar.sequences import avl
from replanar.sequences.avl import Item
from replanar.sequences.levels import Levelled
from replanar.sequences.stamps import Stamped
from replanar.structure.embedding.embedding import Embedding
from replanar.structure.embedding.faces import flag_beyond, real_flag_beyond
from replanar.structure.embedding.piece_faces import PieceFaces
from replanar.structure.trees import cross_nodes
from replanar.structure.trees.anatomy import Hook, Node, Segment, Slot, TreeEdge, Vertex
from replanar.structure.trees.crossing import held_by
from replanar.structure.trees.forest import Forest
from replanar.structure.trees.navigation import (
    dashed_above,
    dashed_child,
    first_in_chain,
    hook_of,
    is_chain,
    kind_of,
    last_in_chain,
    lower_end,
    lower_slot,
    mate,
    neighbour_at,
    next_in_chain,
    node_of,
    path_of,
    piece_of,
    slots_of,
    top_slot,
    twin,
    upper_end,
    upper_slot,
)


def expect(holds: bool, fault: str) -> None:
    if not holds:
        raise AssertionError(fault)


def check_forest(forest: Forest, embedding: Embedding | None, *, good: bool) -> None:
    """`good` asks for every pre-split and, if there are faces, for a good embedding."""
    suffixes: dict[Slot, int] = {}
    for path in forest.paths():
        _check_sequence(path)
        _check_path(forest, path, good=good)
        if is_chain(path):
            _check_chain(forest, cast(Node, path), suffixes, embedding)
        hook = hook_of(path)
        if hook is not None:
            expect(hook.slot.hook is hook and piece_of(hook.slot) is path, "a hook is astray")
            expect(hook.weight == path.total, "a hook has the wrong weight")
    for vertex in forest.vertices.values():
        _check_vertex(vertex, suffixes)
    for slot in forest.real.values():
        if slot.in_trees:
            expect(forest.pairs.between(slot.u, slot.v) is not None, "an edge is not indexed")
            expect(slot.u.anchor is not None and slot.v.anchor is not None, "a vertex is adrift")
    if forest.faces is not None:
        _check_faces(forest, forest.faces)


def _check_faces(forest: Forest, faces: PieceFaces) -> None:
    """They hold the sides of the edges and the gates of the tree edges, and nothing else."""
    sides = [side for edge in faces.sides.serials() for side in faces.sides_of(edge)]
    sides += [gate for link in forest.links.values() for gate in link.all_gates()]
    tops = {avl.root(side) for side in sides}
    for top in tops:
        _check_sequence(top)
    expect(sum([len(avl.items(top)) for top in tops]) == len(sides), "a face has a stray side")
    faces.check(list(tops))


def _check_sequence(top: Item | None) -> None:
    expect(top is None or top.up is None, "a sequence is held by an item that is not its root")
    for item in avl.items(top):
        sums = _sums(item)
        summary = item.summary if isinstance(item, Stamped) else None
        item.refresh()
        if isinstance(item, Stamped):  # it has a check of its own, and the next edit needs it
            item.summary = summary
        expect(sums == _sums(item), "a sum is out of date")
        if isinstance(item, Slot | Node | Hook):
            expect(item.stamp == held_by(item), "a stamp is out of date")
        left, right = item.left, item.right
        lean = (0 if left is None else left.height) - (0 if right is None else right.height)
        expect(-1 <= lean <= 1, "a sequence is out of balance")
        expect((left is None or left.up is item) and (right is None or right.up is item), "orphan")


def _sums(item: Item) -> list[int]:
    sums: list[int] = [item.height, item.total, item.all_marks]
    if isinstance(item, Stamped):
        sums.append(item.highest_stamp)
    if isinstance(item, Levelled) and item.height > 1:
        sums += [item.lowest, item.lowest_count]
    return sums


def _check_path(forest: Forest, path: Segment, *, good: bool) -> None:
    """Solid children are heavy, dashed ones are light, and each node is in shape."""
    nodes: list[list[Node]] = [[]]
    links: list[TreeEdge] = []
    for item in avl.items(path):
        if isinstance(item, Node):
            nodes[-1].append(item)
        elif cast(TreeEdge, item).level == 0:
            nodes.append([])
            links.append(cast(TreeEdge, item))
    weight = path.total
    for rank, constituents in enumerate(nodes):
        own = 0
        for constituent in constituents:
            expect(SERIES <= constituent.kind <= CHAIN, "a node is of no known kind")
            _check_sequence(constituent.ring)
            expect(constituent.weight == _total(constituent.ring), "a node has the wrong weight")
            own += constituent.weight
            for slot in slots_of(constituent):
                expect(node_of(slot) is constituent and slot.in_trees, "a slot is astray")
                below = _check_slot(slot)
                expect(2 * below <= weight or is_chain(path), "a dashed child is heavy")
        up = links[rank - 1] if rank else dashed_above(path)
        down = links[rank] if rank < len(links) else None
        if down is not None:
            expect(2 * (weight - own) > weight, "a solid child is light")
            expect(node_of(upper_slot(down)) in set(constituents), "a solid edge is upside down")
        if kind_of(constituents[0]) in (SERIES, PARALLEL):
            _check_skeleton(forest, constituents[0], up, down, good=good)
        weight -= own
    if forest.faces is not None:
        _check_cross_nodes(forest, path)
    if good and forest.faces is not None:
        _check_flip_bits(forest, [kind_of(constituents[0]) for constituents in nodes], links)


def _total(top: Item | None) -> int:
    return 0 if top is None else top.total


def _check_slot(slot: Slot) -> int:
    """Returns the weight of its dashed child."""
    child = dashed_child(slot)
    expect(child is None or child.above is slot.link, "a dashed child does not know its parent")
    anchored = sum([end.hanging() for end in (slot.u, slot.v) if end.anchor is slot])
    own = 1 if slot.link is None else _total(child)
    expect(slot.weight == own + anchored, "a slot has the wrong weight")
    return _total(child)


def _check_skeleton(
    forest: Forest, node: Node, up: TreeEdge | None, down: TreeEdge | None, *, good: bool
) -> None:
    slots = slots_of(node)
    two_edges = node.kind == PARALLEL and all(slot.link is None for slot in slots)
    expect(len(slots) >= (2 if two_edges else 3), "a skeleton is too small")
    for slot in slots:
        for port in range(2):
            other, at = mate(slot, port)
            if node.kind == SERIES:
                expect(slot.end(port) is other.end(at), "an S node is not a cycle")
            else:
                expect(other.touches(slot.end(port)), "a P node has more than two vertices")
            expect(forest.faces is None or _meet(forest, slot, other, port), "a corner is wrong")
        child = dashed_child(slot)
        if child is not None and kind_of(node_of(twin(slot))) == node.kind:
            expect(_is_sole(slot, up, down), "a secondary node hangs from one that is not split")
    if down is not None:
        expect(kind_of(node_of(lower_slot(down))) != node.kind, "a secondary node is solid")
    if good and up is not None and down is not None and _must_be_split(node, up):
        others = [slot for slot in slots if slot.link is not up and slot.link is not down]
        expect(all(_is_sole(slot, up, down) for slot in others), "a node is not pre-split")
        expect(node.kind == SERIES or len(others) == 1, "a P node is not pre-split")


def _meet(forest: Forest, slot: Slot, other: Slot, end: int) -> bool:
    ports = [forest.face_port(slot, end, side) for side in range(2)]
    return other.code in [codes.slot_of_flag(flag_beyond(side, port)) for side, port in ports]


def _is_sole(slot: Slot, up: TreeEdge | None, down: TreeEdge | None) -> bool:
    one, other = neighbour_at(slot, 0).link, neighbour_at(slot, 1).link
    if up is None or down is None:
        return False
    return (one is up and other is down) or (one is down and other is up)


def _must_be_split(node: Node, up: TreeEdge) -> bool:
    if up.solid:
        return True
    slot = upper_slot(up)
    kind = kind_of(node_of(slot))
    beside = [neighbour_at(slot, port).link for port in range(2)]
    between_links = None not in beside and any(cast(TreeEdge, link).solid for link in beside)
    return kind != RIGID and kind != node.kind and not between_links


def _check_cross_nodes(forest: Forest, path: Segment) -> None:
    due: set[Slot] = set()
    for way_in, way_out, cross in cross_nodes.due_marks(forest, path):
        if cross:
            due.update((way_in, way_out))
    links = [item for item in avl.items(path) if isinstance(item, TreeEdge)]
    halves = [slot for link in links for slot in (link.one, link.other)]
    expect(set(filter(cross_nodes.is_marked, halves)) == due, "a cross mark is wrong")


def _check_flip_bits(forest: Forest, kinds: list[int], links: list[TreeEdge]) -> None:
    """One face runs through each stretch of happy nodes."""
    start = 0
    for rank in range(1, len(links)):
        if forest.common_side(links[rank - 1].one, links[rank].one) < 0:
            expect(kinds[rank] == RIGID, "a solid path does not pass a node on one face")
            start = rank
        expect(forest.common_side(links[start].one, links[rank].one) >= 0, "a flip bit is wrong")


def _check_chain(
    forest: Forest, chain: Node, suffixes: dict[Slot, int], embedding: Embedding | None
) -> None:
    expect(chain.height == 1 and dashed_above(chain) is None, "a chain is not a root")
    slots = slots_of(chain)
    hook = hook_of(chain)
    if hook is not None:
        expect(hook.slot is slots[0] and hook.vertex is upper_end(slots[0]), "a chain sags")
    weight = chain.total
    for slot in slots:
        suffixes[slot] = weight
        block = dashed_child(slot)
        expect(4 * _total(block) <= 3 * weight, "a strut leads to too little")
        weight -= slot.weight
        lower = next_in_chain(slot)
        if lower is not None:
            vertex = lower_end(slot)
            expect(vertex is upper_end(lower), "a chain is broken")
            if embedding is not None:
                _check_junction(forest, embedding, slot, lower, vertex)


def _check_junction(
    forest: Forest, embedding: Embedding, upper: Slot, lower: Slot, vertex: Vertex
) -> None:
    """Unless it is marked, the blocks face each other, and the same way up."""
    for slot in (upper, lower):
        if slot.marks & (LOOSE | codes.askew_at(slot.end_at(vertex))):
            return
    side, port = forest.face_port(upper, upper.end_at(vertex), 0)
    far = real_flag_beyond(side, port)
    near = real_flag_beyond(forest.side_at(far), codes.end_of_flag(far))
    expect(
        embedding.faces.face(near) is embedding.faces.face(far), "blocks face away from each other"
    )
    expect(embedding.is_after(near) != embedding.is_after(far), "a chain is twisted")


def _check_vertex(vertex: Vertex, suffixes: dict[Slot, int]) -> None:
    """A hanging piece is light, unless it is a block at the bottom of a chain."""
    anchor = vertex.anchor
    if anchor is None:
        expect(vertex.hooks is None, "pieces hang from a vertex that has no anchor")
        return
    expect(anchor.in_trees and anchor.touches(vertex), "an anchor is astray")
    _check_sequence(vertex.hooks)
    above = dashed_above(path_of(node_of(anchor)))
    if vertex.hooks is not None and above is not None:
        expect(not above.one.touches(vertex), "a weight rests below a dashed edge at its vertex")
    slot = top_slot(anchor)
    piece = piece_of(slot)
    for item in avl.items(vertex.hooks):
        hook = cast(Hook, item)
        expect(hook.vertex is vertex and piece_of(hook.slot).above is hook, "a hook is astray")
        if hook_of(piece) is None:
            expect(2 * hook.weight <= piece.total, "the root piece is too light")
        if node_of(slot).kind != CHAIN:
            expect(2 * hook.weight <= piece.total, "a heavy piece hangs from a block")
        elif vertex is not upper_end(first_in_chain(slot)):
            at_bottom = vertex is lower_end(last_in_chain(slot))
            if not at_bottom or is_chain(piece_of(hook.slot)):
                expect(2 * hook.weight <= suffixes[slot], "a heavy piece hangs from a chain")


def check_embedding(embedding: Embedding, plane: Forest) -> None:
    """The tour and the faces agree, satisfy Euler's formula, and hold the edges of `plane`."""
    edges = plane.edges_in_trees()
    expect(edges == embedding.visits.serials(), "the embedding holds the wrong edges")
    faces: set[Item] = set()
    tours: set[Item] = set()
    vertices: set[Vertex] = set()
    for edge in edges:
        vertices.update((plane.real[edge].u, plane.real[edge].v))
        tours.add(avl.root(embedding.visits[edge]))
        for flag in codes.flags_of_edge(edge):
            faces.add(embedding.faces.face(flag))
            beyond = embedding.faces.beyond(flag)
            expect(beyond == embedding.tour_beyond(flag), "the tour and the faces disagree")
            expect(embedding.is_after(flag) != embedding.is_after(beyond), "an edge is twisted")
            rotations = embedding.rotations
            expect(rotations is None or rotations.meet(flag, beyond), "a rotation is out of date")
    for top in faces | tours:
        _check_sequence(top)
    expect(len(vertices) - len(edges) + len(faces) == 2 * len(tours), "the embedding is not plane")
