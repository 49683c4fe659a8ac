"""The BC and SPQR trees of all components of one graph: its tables, and its weights."""

from typing import cast

from replanar.events import codes
from replanar.sequences import avl
from replanar.sequences.avl import Item
from replanar.sequences.shards import Shards
from replanar.sequences.stamps import Stamped
from replanar.sequences.sums import add_weight
from replanar.sequences.table import Table
from replanar.structure.embedding.faces import Side
from replanar.structure.embedding.piece_faces import PieceFaces
from replanar.structure.trees import crossing
from replanar.structure.trees.anatomy import Hook, Node, Segment, Slot, TreeEdge, Vertex
from replanar.structure.trees.navigation import anchor_of, node_of, path_of, upper_slot
from replanar.structure.trees.pairs import Pairs
from replanar.structure.trees.summaries import Summaries


class Forest:
    """With `faces`, each piece also has an embedding: its faces, crossed by the gates."""

    def __init__(self, faces: PieceFaces | None) -> None:
        self.faces = faces
        self.vertices: Table[Vertex] = Table()
        self.real: Table[Slot] = Table()  # the edges that are in the trees, or about to be
        self.links: Shards[int, TreeEdge] = Shards()  # they come and go too often for a Table
        self.crossing: Table[Slot] = Table()  # in the whole forest: the edges that `plane` lacks
        self.pairs = Pairs()  # the real edges and the dashed tree edges
        self.summaries: Summaries | None = None  # in the plane forest, under the canonical policy
        self._lost_poles: dict[int, Vertex] = {}
        self._free_links: Table[bool] = Table()  # unused serials below the next
        self._next_link = 0

    def add_vertex(self, serial: int) -> None:
        vertex = self._lost_poles.pop(serial, None) if self._lost_poles else None
        self.vertices[serial] = Vertex(serial) if vertex is None else vertex

    def remove_vertex(self, serial: int) -> None:
        vertex = self.vertices[serial]
        self.vertices.discard(serial)
        if vertex.tree_edges:
            self._lost_poles[serial] = vertex
        if self.faces is not None:
            self.faces.drop_vertex(serial)

    def add_edge(self, serial: int, source: int, target: int) -> None:
        u, v = self.vertices[source], self.vertices[target]
        self.real[serial] = Slot(codes.real_slot(serial), u, v)

    def remove_edge(self, serial: int) -> None:
        slot = self.real.get(serial)
        if slot is not None and (slot.in_trees or _is_held(slot)):
            raise ValueError("the edge is still in the trees")
        self.real.discard(serial)

    def pole(self, serial: int) -> Vertex:
        """A vertex, even a deleted one: a contracted tree edge can outlast its poles."""
        vertex = self.vertices.get(serial)
        return self._lost_poles.setdefault(serial, Vertex(serial)) if vertex is None else vertex

    def slot(self, code: int) -> Slot:
        if codes.is_virtual(code):
            link = self.links[codes.link_of_slot(code)]
            return link.other if codes.half_of_slot(code) else link.one
        return self.real[codes.edge_of_slot(code)]

    def slot_at_port(self, port: int) -> Slot:
        return self.slot(codes.slot_of_port(port))

    def slot_at_flag(self, flag: int) -> Slot:
        return self.slot(codes.slot_of_flag(flag))

    def face_port(self, slot: Slot, end: int, side: int) -> tuple[Side, int]:
        """Where a slot's flag is in the ring of its face: a port of an edge's side or of a gate."""
        link = slot.link
        if link is not None:
            return link.gate(end, side), int(slot is link.other)
        assert self.faces is not None
        return self.faces.side(slot.flag(0, side)), end

    def face_port_at(self, flag: int) -> tuple[Side, int]:
        slot = self.slot_at_flag(flag)
        return self.face_port(slot, codes.end_of_flag(flag), codes.side_of_flag(flag))

    def side_at(self, flag: int) -> Side:
        side, _ = self.face_port_at(flag)
        return side

    def face_at(self, flag: int) -> Item:
        return avl.root(self.side_at(flag))

    def face(self, slot: Slot, side: int) -> Item:
        """The face along a side of the slot. Names it until the next change."""
        member, _ = self.face_port(slot, 0, side)
        return avl.root(member)

    def side_on(self, slot: Slot, face: Item) -> int:
        """The side of the slot that lies on the face, or -1."""
        if self.face(slot, 0) is face:
            return 0
        return 1 if self.face(slot, 1) is face else -1

    def common_side(self, slot: Slot, other: Slot) -> int:
        """A side of the slot whose face also touches the other, or -1."""
        side = self.side_on(slot, self.face(other, 0))
        return side if side >= 0 else self.side_on(slot, self.face(other, 1))

    def splice(self, flag: int, other: int) -> None:
        assert self.faces is not None
        side, port = self.face_port_at(flag)
        other_side, other_port = self.face_port_at(other)
        self.faces.splice(side, port, other_side, other_port)

    def fresh_link(self) -> int:
        """An unused serial. Reuse keeps the numbers in the journal short."""
        return self._free_links.first() if len(self._free_links) else self._next_link

    def add_link(self, serial: int, u: Vertex, v: Vertex) -> TreeEdge:
        if serial < 0 or serial in self.links:
            raise ValueError(f"tree edge {serial} cannot be made")
        link = self.links[serial] = TreeEdge(serial, u, v)
        u.tree_edges += 1
        v.tree_edges += 1
        self._free_links.discard(serial)
        self._next_link = max(self._next_link, serial + 1)
        if self.faces is not None:
            one = link.one
            link.gates = _gate(one, 0, 0), _gate(one, 0, 1), _gate(one, 1, 0), _gate(one, 1, 1)
        return link

    def remove_link(self, link: TreeEdge) -> None:
        if _is_held(link.one) or _is_held(link.other):
            raise ValueError(f"tree edge {link.serial} still bears a vertex or a hook")
        for gate in link.all_gates():
            if avl.root(gate).total:
                raise ValueError(f"tree edge {link.serial} still has a gate in a face")
        for pole in (link.one.u, link.one.v):
            pole.tree_edges -= 1
            if not pole.tree_edges and self._lost_poles:
                self._lost_poles.pop(pole.serial, None)
        self.links.discard(link.serial)
        self._free_links[link.serial] = True
        link.forget()

    def reweigh(self, slot: Slot, amount: int) -> None:
        """Adds to the weight of a slot and of all above it."""
        node = cast(Slot, add_weight(slot, amount)).node
        if slot.in_trees and node is not None:
            self.reweigh_node(node, amount)

    def reweigh_node(self, node: Node, amount: int) -> None:
        patience = len(self.links) + len(self.real)
        while amount:
            above = cast(Segment, add_weight(node, amount)).above
            if above is None:
                return
            if isinstance(above, TreeEdge):
                slot = upper_slot(above)
            else:
                add_weight(above, amount)
                if cast(Hook, above).vertex.anchor is None:
                    return
                slot = anchor_of(cast(Hook, above).vertex)
            add_weight(slot, amount)
            if not slot.in_trees:
                return
            node = node_of(slot)
            patience -= 1
            if patience < 0:
                raise ValueError("a tree hangs from itself")

    def reweigh_hook(self, hook: Hook, amount: int) -> None:
        add_weight(hook, amount)
        if hook.vertex.anchor is not None:
            self.reweigh(hook.vertex.anchor, amount)

    def restamp(self, holder: Stamped | None) -> None:
        """After a change of what a slot, a node or a hook holds."""
        if len(self.crossing):
            crossing.restamp(holder)
        self.outdate(holder)

    def outdate(self, holder: Stamped | None) -> None:
        """The same, where it holds the same edges in another way."""
        if self.summaries is not None:
            self.summaries.outdate(holder)

    def catch_up(self) -> None:
        if self.summaries is not None:
            self.summaries.catch_up()

    def set_crossing(self, slot: Slot, *, crosses: bool) -> None:
        if slot.crosses != crosses:
            slot.crosses = crosses
            crossing.restamp(slot)
            if crosses:
                self.crossing[slot.edge()] = slot
            else:
                self.crossing.discard(slot.edge())

    def has_edge(self, serial: int) -> bool:
        """Whether it is in the trees."""
        slot = self.real.get(serial)
        return slot is not None and slot.in_trees

    def edges_in_trees(self) -> list[int]:
        return [slot.edge() for slot in self.real.values() if slot.in_trees]

    def paths(self) -> list[Segment]:
        """Every solid path and chain."""
        slots = [slot for slot in self.real.values() if slot.in_trees]
        slots += [link.one for link in self.links.values() if not link.solid]
        slots += [link.other for link in self.links.values() if not link.solid]
        return list(dict.fromkeys([path_of(node_of(slot)) for slot in slots]))

    def release(self) -> None:
        """Breaks every cycle of references, even if a change was left half done."""
        slots = self.real.values()
        waiting: list[Item | None] = []
        for link in self.links.values():
            slots += [link.one, link.other]
            waiting.append(link)
        for slot in slots:
            waiting += [slot, slot.node, slot.hook]
        for vertex in self.vertices.values():
            vertex.forget()
        while waiting:
            item = waiting.pop()
            if item is not None:
                if not isinstance(item, Slot):
                    waiting += [item.left, item.right, item.up]
                item.forget()
        if self.faces is not None:
            self.faces.release()
        self.vertices, self.real, self.links, self.pairs = Table(), Table(), Shards(), Pairs()


def _gate(slot: Slot, end: int, side: int) -> Side:
    return Side(slot.flag(end, side), weight=0)


def _is_held(slot: Slot) -> bool:
    """Whether an anchor or a hook holds a vertex by this slot."""
    return slot.u.anchor is slot or slot.v.anchor is slot or slot.hook is not None


def set_ring(node: Node, ring: Item | None) -> None:
    """Tells a node and the root of its ring about each other."""
    node.ring = ring
    if ring is not None:
        cast(Slot, ring).node = node


def lone_node(kind: int, ring: Item | None) -> Node:
    node = Node(kind)
    set_ring(node, ring)
    if ring is not None:
        add_weight(node, ring.total)
    return node
