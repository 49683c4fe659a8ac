"""Planar embedding by edge addition, in linear time.

Boyer and Myrvold, "On the Cutting Edge: Simplified O(n) Planarity by Edge Addition" (2004).

Vertices are taken in reverse preorder, and the back edges up to the current one, v, are drawn
in the outer faces of the blocks made so far. A vertex is *pertinent* while an edge to v has yet
to be drawn from it or from a block that hangs below it, and *exposed* while the same is true of
an edge to a proper ancestor of v. Exposed vertices must stay on the outer face.

With n vertices, the block that hangs by the tree edge of child c has for its *root* a copy of
c's parent, numbered n + c. A vertex w on an outer face has two *sides*, 2w and 2w + 1. Edge e
has two *arcs*: 2e + 2 at its lower end and 2e + 3 at its upper end. Arc 0 stands for none.
"""

from replanar.algorithms.static.palm_tree import PalmTree


class EdgeAddition:
    """One run of the algorithm. If it fails, its fields are left as they were at that moment."""

    def __init__(self, tree: PalmTree) -> None:
        n = len(tree.parent)
        self.tree = tree
        self.n = n
        # The side met next along the outer face, skipping vertices that no longer matter.
        self.facing = [0] * (4 * n)
        # A rotation is a list with an end at each side. An arc holds the xor of its two
        # neighbours, so the list has no direction and is never reversed.
        self.end_arc = [0] * (4 * n)
        self.neighbours = [0] * (2 * len(tree.lower_end) + 2)
        self.merged = [False] * n  # whether the child's root has become one with its parent
        self.mirrored = [False] * n  # whether the child's block was turned over to do so
        self.waiting_edge = [-1] * n  # the undrawn edge from each vertex to v
        # How many back edges and unmerged children lead from each vertex to above v.
        self.exposure = [0] * n
        # Each vertex's pertinent children as a linked list, the exposed ones last.
        self.first_child = [-1] * n
        self.last_child = [-1] * n
        self.next_child = [-1] * n
        self.visited_for = [-1] * (2 * n)
        self.stuck_at = -1  # v, on failure
        self.stuck_child = -1  # the child of the root whose block cannot be passed
        for v in range(n):
            self._start(v)

    def _start(self, v: int) -> None:
        """Makes the tree edge above v a block of its own."""
        tree = self.tree
        for edge in tree.back_edges[v]:
            self.exposure[tree.lower_end[edge]] += 1
        parent = tree.parent[v]
        if parent < 0:
            return
        if tree.lowpoint[v] < parent:
            self.exposure[parent] += 1
        side, root_side = 2 * v, 2 * (self.n + v)
        self._face(side, root_side + 1)
        self._face(side + 1, root_side)
        arc = 2 * tree.parent_edge[v] + 2
        self.end_arc[side] = self.end_arc[side + 1] = arc
        self.end_arc[root_side] = self.end_arc[root_side + 1] = arc + 1

    def run(self) -> bool:
        """Draws every back edge, and returns whether that was possible."""
        tree = self.tree
        for v in range(self.n - 1, -1, -1):
            edges = tree.back_edges[v]
            if not edges:
                continue
            for edge in edges:
                self._walk_up(v, edge)
            child = self.first_child[v]
            self.first_child[v] = -1
            while child >= 0:
                if not self._walk_down(v, self.n + child):
                    return False
                child = self.next_child[child]
            for edge in edges:
                w = tree.lower_end[edge]
                if self.waiting_edge[w] >= 0:
                    while tree.parent[w] != v:
                        w = tree.parent[w]
                    self.stuck_at, self.stuck_child = v, w
                    return False
        return True

    def is_pertinent(self, w: int) -> bool:
        return self.waiting_edge[w] >= 0 or self.first_child[w] >= 0

    def arcs(self, side: int) -> list[int]:
        """The rotation of a vertex or root, starting at the given side."""
        found: list[int] = []
        previous, arc = 0, self.end_arc[side]
        while arc:
            found.append(arc)
            previous, arc = arc, self.neighbours[arc] ^ previous
        return found

    def _walk_up(self, v: int, edge: int) -> None:
        """Marks the blocks between the edge's lower end and v as pertinent."""
        n, facing, visited_for = self.n, self.facing, self.visited_for
        w = self.tree.lower_end[edge]
        self.waiting_edge[w] = edge
        self.exposure[w] -= 1
        # Going both ways at once costs no more than twice the way that will be closed in.
        left, right = 2 * w, 2 * w + 1
        while w != v:
            x, y = left >> 1, right >> 1
            if visited_for[x] == v or visited_for[y] == v:
                return
            visited_for[x] = visited_for[y] = v
            if x < n and y < n:
                left, right = facing[left ^ 1], facing[right ^ 1]
            else:
                child = max(x, y) - n
                w = self.tree.parent[child]
                self._add_pertinent_child(v, w, child)
                left, right = 2 * w, 2 * w + 1

    def _add_pertinent_child(self, v: int, w: int, child: int) -> None:
        exposed = self.tree.lowpoint[child] < v
        if not exposed and w != v:
            self.exposure[w] -= 1
        self.next_child[child] = -1
        if self.first_child[w] < 0:
            self.first_child[w] = self.last_child[w] = child
        elif exposed:
            self.next_child[self.last_child[w]] = child
            self.last_child[w] = child
        else:
            self.next_child[child] = self.first_child[w]
            self.first_child[w] = child

    def _walk_down(self, v: int, root: int) -> bool:
        """Draws edges to v along both sides of a root, as far as the first exposed vertex.

        Returns False on meeting a pertinent block that is shut off on both sides.
        """
        facing = self.facing
        descents: list[int] = []  # pairs: the side of a vertex entered, the side of a root left
        for root_side in range(2 * root, 2 * root + 2):
            side = facing[root_side]
            while True:
                w = side >> 1
                if w == root:
                    return True
                if self.waiting_edge[w] >= 0:
                    while descents:
                        way_down = descents.pop()
                        self._merge(v, descents.pop(), way_down)
                    self._draw(self.waiting_edge[w], side, root_side)
                    self.waiting_edge[w] = -1
                child = self.first_child[w]
                if child >= 0:
                    way_down = self._way_down(self.n + child)
                    if way_down < 0:
                        self.stuck_at, self.stuck_child = v, child
                        return False
                    descents.append(side)
                    descents.append(way_down)
                    side = facing[way_down]
                elif self.exposure[w] == 0:
                    side = facing[side ^ 1]
                else:
                    self._face(root_side, side)
                    break
        return True

    def _way_down(self, root: int) -> int:
        """The side of a root that leads to a pertinent vertex, unexposed if possible, or -1."""
        x, y = self.facing[2 * root] >> 1, self.facing[2 * root + 1] >> 1
        if not self.is_pertinent(y):
            return 2 * root if self.is_pertinent(x) else -1
        if self.is_pertinent(x) and self.exposure[x] == 0:
            return 2 * root
        return 2 * root + 1

    def _merge(self, v: int, side: int, root_side: int) -> None:
        """Joins a root to its vertex, closing the corner between the two given sides."""
        w, child = side >> 1, (root_side >> 1) - self.n
        self.first_child[w] = self.next_child[child]
        if self.tree.lowpoint[child] < v:
            self.exposure[w] -= 1
        self.merged[child] = True
        self.mirrored[child] = (side & 1) == (root_side & 1)
        self._face(side, self.facing[root_side ^ 1])
        self._extend(side, self.end_arc[root_side], self.end_arc[root_side ^ 1])

    def _draw(self, edge: int, side: int, root_side: int) -> None:
        arc = 2 * edge + 2
        self._extend(side, arc, arc)
        self._extend(root_side, arc + 1, arc + 1)
        self._face(side, root_side)

    def _face(self, side: int, other: int) -> None:
        self.facing[side] = other
        self.facing[other] = side

    def _extend(self, side: int, near: int, far: int) -> None:
        """Adds the list of arcs from `near` to `far` at one end of a rotation."""
        end = self.end_arc[side]
        self.neighbours[end] ^= near
        self.neighbours[near] ^= end
        self.end_arc[side] = far


def edge_of(arc: int) -> int:
    return (arc >> 1) - 1
