"""A depth-first search forest with its back edges and lowpoints."""

from typing import Final

_NO_EDGES: Final[list[int]] = []  # shared, because most vertices have none; never changed


class _Incidence:
    """A graph as linked lists in flat arrays. Half-edge 2e leaves e's source, 2e + 1 its target."""

    def __init__(self, ends: list[tuple[int, int]]) -> None:
        self.index: dict[int, int] = {}
        self.names: list[int] = []
        self.first: list[int] = []  # the first half-edge at each vertex that is yet to be searched
        self.next = [-1] * (2 * len(ends))
        self.tail = [-1] * (2 * len(ends))
        for edge in range(len(ends) - 1, -1, -1):
            source, target = ends[edge]
            if source != target:
                self._prepend(source, 2 * edge)
                self._prepend(target, 2 * edge + 1)

    def _prepend(self, name: int, half: int) -> None:
        at = self.index.get(name, -1)
        if at < 0:
            at = self.index[name] = len(self.names)
            self.names.append(name)
            self.first.append(-1)
        self.tail[half] = at
        self.next[half] = self.first[at]
        self.first[at] = half


class PalmTree:
    """The simple graph under a multigraph, with vertices renumbered in depth-first preorder.

    Edges keep their index in `ends`. Of parallel edges the first stands for all; loops are
    left out. An ancestor always has a smaller number than its descendants.
    """

    def __init__(self, ends: list[tuple[int, int]]) -> None:
        graph = _Incidence(ends)
        n = len(graph.names)
        self.names: list[int] = []  # the caller's name for each vertex
        self.parent = [-1] * n  # -1 at a root
        self.parent_edge = [-1] * n
        self.lowpoint = [n] * n  # the least vertex in the subtree or one back edge from it
        self.back_edges = [_NO_EDGES] * n  # those that come up to each vertex
        self.lower_end = [-1] * len(ends)  # the descendant, for each edge in use
        self.parallels: dict[int, list[int]] = {}  # the other edges that an edge stands for
        number = [-1] * n
        for root in range(n):
            if number[root] < 0:
                self._search(graph, root, number)

    def _search(self, graph: _Incidence, root: int, number: list[int]) -> None:
        first, lowpoint = graph.first, self.lowpoint
        path = [root]
        self._discover(graph, root, number)
        while path:
            at = path[-1]
            v, half = number[at], first[at]
            while half >= 0 and number[graph.tail[half ^ 1]] >= 0:
                half = graph.next[half]
            if half >= 0:
                first[at] = graph.next[half]
                child = len(self.names)
                self.parent[child] = v
                self.parent_edge[child] = half >> 1
                self.lower_end[half >> 1] = child
                path.append(graph.tail[half ^ 1])
                self._discover(graph, path[-1], number)
            else:
                path.pop()
                if path and lowpoint[v] < lowpoint[self.parent[v]]:
                    lowpoint[self.parent[v]] = lowpoint[v]

    def _discover(self, graph: _Incidence, at: int, number: list[int]) -> None:
        """Numbers a vertex. Those of its neighbours that have a number are its ancestors."""
        v = low = number[at] = len(self.names)
        self.names.append(graph.names[at])
        half = graph.first[at]
        while half >= 0:
            ancestor = number[graph.tail[half ^ 1]]
            if ancestor >= 0 and half >> 1 != self.parent_edge[v]:
                self._add_back_edge(half >> 1, v, ancestor)
                low = min(low, ancestor)
            half = graph.next[half]
        self.lowpoint[v] = low

    def _add_back_edge(self, edge: int, v: int, ancestor: int) -> None:
        arriving = self.back_edges[ancestor]
        if ancestor == self.parent[v]:
            self.parallels.setdefault(self.parent_edge[v], []).append(edge)
        elif not arriving:
            self.back_edges[ancestor] = [edge]
            self.lower_end[edge] = v
        elif self.lower_end[arriving[-1]] == v:
            self.parallels.setdefault(arriving[-1], []).append(edge)
        else:
            arriving.append(edge)
            self.lower_end[edge] = v
