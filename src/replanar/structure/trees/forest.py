"""The BC and SPQR trees of all components of one graph: its tables, and its weights."""

from typing import cast

from replanar.sequences import avl
from replanar.sequences.avl import Item
from replanar.sequences.sums import add_weight
from replanar.sequences.table import Table
from replanar.structure.embedding.faces import Faces, Side
from replanar.structure.trees.anatomy import Hook, Node, Segment, Slot, TreeEdge, Vertex
from replanar.structure.trees.navigation import anchor_of, node_of, path_of, upper_slot
from replanar.structure.trees.pairs import Pairs


class Forest:
    """With `faces`, each piece also has an embedding: its faces, crossed by the gates."""

    def __init__(self, faces: Faces | None) -> None:
        self.faces = faces
        self.vertices: Table[Vertex] = Table()
        self.real: Table[Slot] = Table()  # the edges that are in the trees, or about to be
        self.links: dict[int, TreeEdge] = {}
        self.pairs = Pairs()  # the real edges and the dashed tree edges
        self._lost_poles: dict[int, Vertex] = {}
        self._free_links: dict[int, None] = {}  # unused serials below the next
        self._next_link = 0

    def add_vertex(self, serial: int) -> None:
        self.vertices[serial] = self.pole(serial)
        self._lost_poles.pop(serial, None)

    def remove_vertex(self, serial: int) -> None:
        vertex = self.vertices[serial]
        self.vertices.remove(serial)
        if vertex.tree_edges:
            self._lost_poles[serial] = vertex
        if self.faces is not None:
            self.faces.drop_vertex(serial)

    def pole(self, serial: int) -> Vertex:
        """A vertex, even a deleted one: a contracted tree edge can outlast its poles."""
        return self.vertices.get(serial) or self._lost_poles.setdefault(serial, Vertex(serial))

    def slot(self, code: int) -> Slot:
        if code & 1:
            link = self.links[code >> 2]
            return link.other if code & 2 else link.one
        return self.real[code >> 1]

    def flag(self, slot: Slot, end: int, side: int) -> tuple[Side, int]:
        """The port on a face that a slot turns towards its own node."""
        link = slot.link
        if link is not None:
            return link.gate(2 * end + side), int(slot is link.other)
        assert self.faces is not None
        return self.faces.side(4 * slot.code + side), end

    def flag_at(self, code: int) -> tuple[Side, int]:
        return self.flag(self.slot(code >> 2), (code >> 1) & 1, code & 1)

    def face(self, slot: Slot, side: int) -> Item:
        return avl.root(self.flag(slot, 0, side)[0])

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
        side, port = self.flag_at(flag)
        other_side, other_port = self.flag_at(other)
        self.faces.splice(side, port, other_side, other_port)

    def fresh_link(self) -> int:
        """An unused serial. Reuse keeps the numbers in the journal short."""
        if not self._free_links:
            return self._next_link
        serial, _ = self._free_links.popitem()
        self._free_links[serial] = None
        return serial

    def add_link(self, serial: int, u: Vertex, v: Vertex) -> TreeEdge:
        if serial < 0 or serial in self.links:
            raise ValueError(f"tree edge {serial} cannot be made")
        link = self.links[serial] = TreeEdge(serial, u, v)
        u.tree_edges += 1
        v.tree_edges += 1
        self._free_links.pop(serial, None)
        self._next_link = max(self._next_link, serial + 1)
        if self.faces is not None:
            code = 4 * link.one.code
            link.gates = Side(code, 0), Side(code + 1, 0), Side(code + 2, 0), Side(code + 3, 0)
        return link

    def remove_link(self, link: TreeEdge) -> None:
        if is_held(link.one) or is_held(link.other):
            raise ValueError(f"tree edge {link.serial} still bears a vertex or a hook")
        for index in range(0 if link.gates is None else 4):
            if avl.root(link.gate(index)).total:
                raise ValueError(f"tree edge {link.serial} still has a gate in a face")
        for pole in (link.one.u, link.one.v):
            pole.tree_edges -= 1
            if not pole.tree_edges and self._lost_poles:
                self._lost_poles.pop(pole.serial, None)
        del self.links[link.serial]
        self._free_links[link.serial] = None
        link.forget()

    def reweigh(self, slot: Slot, amount: int) -> None:
        """Adds to the weight of a slot and of all above it."""
        node = cast(Slot, add_weight(slot, amount)).node
        if slot.placed and node is not None:
            self.reweigh_node(node, amount)

    def reweigh_node(self, node: Node, amount: int) -> None:
        patience = len(self.links) + self.real.capacity()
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
            if not slot.placed:
                return
            node = node_of(slot)
            patience -= 1
            if patience < 0:
                raise ValueError("a tree hangs from itself")

    def reweigh_hook(self, hook: Hook, amount: int) -> None:
        add_weight(hook, amount)
        if hook.vertex.anchor is not None:
            self.reweigh(hook.vertex.anchor, amount)

    def placed_edges(self) -> list[int]:
        return [slot.code >> 1 for slot in self.real.values() if slot.placed]

    def paths(self) -> list[Segment]:
        """Every solid path and chain."""
        slots = [slot for slot in self.real.values() if slot.placed]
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
        self.vertices, self.real, self.links, self.pairs = Table(), Table(), {}, Pairs()


def is_held(slot: Slot) -> bool:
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
