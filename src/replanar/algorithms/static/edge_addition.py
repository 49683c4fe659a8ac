"""Planar embedding by edge addition, in linear time.

Boyer and Myrvold, "On the Cutting Edge: Simplified O(n) Planarity by Edge Addition" (2004).

Vertices are taken in reverse preorder, and the back edges up to the current one, v, are embedded
in the outer faces of the blocks made so far. A vertex is *pertinent* while an edge to v has yet
to be embedded from it or from a block that hangs below it, and *externally active*, or just
active, while the same is true of an edge to a proper ancestor of v. Active vertices must stay on
the outer face.

With n vertices, the block that hangs by the tree edge of child c has for its *root* a copy of
c's parent, numbered n + c.
"""

from typing import Final

from replanar.algorithms.static import handles
from replanar.algorithms.static.palm_tree import PalmTree
from replanar.events import codes
from replanar.events.codes import NONE

# The ends of an edge, in the darts of `EdgeAddition`.
LOWER: Final = 0  # at the descendant
UPPER: Final = 1


class EdgeAddition:
    """One attempt to embed a graph. If it fails, its fields stay as they were at that moment."""

    def __init__(self, tree: PalmTree) -> None:
        n = len(tree.parent)
        with_roots = 2 * n
        self.tree = tree
        self.n = n
        # The handle met next along the outer face, skipping vertices that no longer matter.
        self.facing = [0] * handles.handle_count(with_roots)
        # A rotation is a list of darts with an end at each handle. A dart holds the xor of its two
        # neighbours, NONE for a missing one, so the list has no direction and is never reversed.
        self.end_dart = [NONE] * handles.handle_count(with_roots)
        self.neighbours = [NONE ^ NONE] * (2 * len(tree.lower_end))
        self.merged = [False] * n  # whether the child's root has become one with its parent
        self.mirrored = [False] * n  # whether the child's block was turned over to do so
        self.waiting_edge = [NONE] * n  # the edge from each vertex to v, until it is embedded
        # How many back edges and unmerged children lead from each vertex to above v.
        self.activity = [0] * n
        # Each vertex's pertinent children as a linked list, the active ones last.
        self.first_child = [NONE] * n
        self.last_child = [NONE] * n
        self.next_child = [NONE] * n
        self.visited_for = [NONE] * with_roots  # the last v whose walks up came by
        self.stuck_at = NONE  # v, on failure
        self.stuck_child = NONE  # the child of the root whose block cannot be passed
        for v in range(n):
            self._start(v)

    def _start(self, v: int) -> None:
        """Makes the tree edge above v a block of its own."""
        tree = self.tree
        for edge in tree.back_edges[v]:
            self.activity[tree.lower_end[edge]] += 1
        parent = tree.parent[v]
        if parent == NONE:
            return
        if tree.lowpoint[v] < parent:
            self.activity[parent] += 1
        edge = tree.parent_edge[v]
        for index in range(2):
            handle, root_handle = handles.handle(v, index), handles.handle(self.root_of(v), index)
            self._set_facing(handle, handles.other_handle(root_handle))
            self.end_dart[handle] = codes.dart(edge, LOWER)
            self.end_dart[root_handle] = codes.dart(edge, UPPER)

    def add_back_edges(self) -> bool:
        """Embeds every back edge, and returns whether that was possible."""
        tree = self.tree
        for v in range(self.n - 1, -1, -1):
            edges = tree.back_edges[v]
            if not edges:
                continue
            for edge in edges:
                self._walk_up(v, edge)
            child = self.first_child[v]
            self.first_child[v] = NONE
            while child != NONE:
                if not self._walk_down(v, self.root_of(child)):
                    return False
                child = self.next_child[child]
            for edge in edges:
                w = tree.lower_end[edge]
                if self.waiting_edge[w] != NONE:  # active vertices stopped both walks short of w
                    while tree.parent[w] != v:
                        w = tree.parent[w]
                    self.stuck_at, self.stuck_child = v, w
                    return False
        return True

    def root_of(self, child: int) -> int:
        return self.n + child

    def _child_of(self, root: int) -> int:
        return root - self.n

    def is_pertinent(self, w: int) -> bool:
        return self.waiting_edge[w] != NONE or self.first_child[w] != NONE

    def vertex_facing(self, handle: int) -> int:
        return handles.vertex_of_handle(self.facing[handle])

    def darts(self, vertex: int, index: int = 0) -> list[int]:
        """The rotation of a vertex or root, starting at its handle of the given index."""
        found: list[int] = []
        previous, dart = NONE, self.end_dart[handles.handle(vertex, index)]
        while dart != NONE:
            found.append(dart)
            previous, dart = dart, self.neighbours[dart] ^ previous
        return found

    def _walk_up(self, v: int, edge: int) -> None:
        """Marks the blocks between the edge's lower end and v as pertinent."""
        n, facing, visited_for = self.n, self.facing, self.visited_for
        w = self.tree.lower_end[edge]
        self.waiting_edge[w] = edge
        self.activity[w] -= 1
        # Going both ways at once costs no more than twice the way that will be closed in.
        left, right = handles.handle(w, 0), handles.handle(w, 1)
        while w != v:
            x, y = handles.vertex_of_handle(left), handles.vertex_of_handle(right)
            if visited_for[x] == v or visited_for[y] == v:
                return  # an earlier walk has marked the rest
            visited_for[x] = visited_for[y] = v
            if x < n and y < n:  # neither is the root
                left = facing[handles.other_handle(left)]
                right = facing[handles.other_handle(right)]
            else:
                child = self._child_of(max(x, y))
                w = self.tree.parent[child]
                self._add_pertinent_child(v, w, child)
                left, right = handles.handle(w, 0), handles.handle(w, 1)

    def _add_pertinent_child(self, v: int, w: int, child: int) -> None:
        active = self.tree.lowpoint[child] < v
        if not active and w != v:
            self.activity[w] -= 1
        self.next_child[child] = NONE
        if self.first_child[w] == NONE:
            self.first_child[w] = self.last_child[w] = child
        elif active:
            self.next_child[self.last_child[w]] = child
            self.last_child[w] = child
        else:
            self.next_child[child] = self.first_child[w]
            self.first_child[w] = child

    def _walk_down(self, v: int, root: int) -> bool:
        """Embeds edges to v both ways round from a root, as far as the first active vertex.

        Returns False on meeting a pertinent block that is shut off both ways.
        """
        facing = self.facing
        # Pairs: the handle by which a vertex was entered, and that by which a root below it was
        # left. They are merged only when an edge is found that makes their blocks one.
        descents: list[int] = []
        for index in range(2):
            root_handle = handles.handle(root, index)
            handle = facing[root_handle]
            while True:
                w = handles.vertex_of_handle(handle)
                if w == root:
                    return True
                if self.waiting_edge[w] != NONE:
                    while descents:
                        way_down = descents.pop()
                        self._merge(v, descents.pop(), way_down)
                    self._embed_edge(self.waiting_edge[w], handle, root_handle)
                    self.waiting_edge[w] = NONE
                child = self.first_child[w]
                if child != NONE:
                    way_down = self._way_down(self.root_of(child))
                    if way_down == NONE:
                        self.stuck_at, self.stuck_child = v, child
                        return False
                    descents.append(handle)
                    descents.append(way_down)
                    handle = facing[way_down]
                elif self.activity[w] == 0:
                    handle = facing[handles.other_handle(handle)]
                else:
                    self._set_facing(root_handle, handle)  # no later walk repeats this one
                    break
        return True

    def _way_down(self, root: int) -> int:
        """The handle of a root that faces a pertinent vertex, inactive if possible, or NONE."""
        left, right = handles.handle(root, 0), handles.handle(root, 1)
        x, y = self.vertex_facing(left), self.vertex_facing(right)
        if not self.is_pertinent(y):
            return left if self.is_pertinent(x) else NONE
        if self.is_pertinent(x) and self.activity[x] == 0:
            return left
        return right

    def _merge(self, v: int, handle: int, root_handle: int) -> None:
        """Joins a root to its vertex, closing the corner between the two given handles."""
        w = handles.vertex_of_handle(handle)
        child = self._child_of(handles.vertex_of_handle(root_handle))
        self.first_child[w] = self.next_child[child]
        if self.tree.lowpoint[child] < v:
            self.activity[w] -= 1
        self.merged[child] = True
        # Rotations that run the same way meet at handles of unlike index.
        self.mirrored[child] = handles.index_of_handle(handle) == handles.index_of_handle(
            root_handle
        )
        outer = handles.other_handle(root_handle)
        self._set_facing(handle, self.facing[outer])
        self._extend(handle, self.end_dart[root_handle], self.end_dart[outer])

    def _embed_edge(self, edge: int, handle: int, root_handle: int) -> None:
        lower, upper = codes.dart(edge, LOWER), codes.dart(edge, UPPER)
        self._extend(handle, lower, lower)
        self._extend(root_handle, upper, upper)
        self._set_facing(handle, root_handle)

    def _set_facing(self, handle: int, other: int) -> None:
        self.facing[handle] = other
        self.facing[other] = handle

    def _extend(self, handle: int, near: int, far: int) -> None:
        """Adds the list of darts from `near` to `far` at one end of a rotation that has some."""
        last = self.end_dart[handle]
        self.neighbours[last] ^= NONE ^ near  # in place of its missing neighbour
        self.neighbours[near] ^= NONE ^ last
        self.end_dart[handle] = far
