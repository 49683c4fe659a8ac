"""A depth-first search forest with its back edges and lowpoints."""

from typing import Final

from replanar.events import codes
from replanar.events.codes import NONE

_NO_EDGES: Final[list[int]] = []  # shared, because most vertices have none; never changed


class _DartLists:
    """The darts at each vertex, as linked lists in flat arrays. Vertices count from 0."""

    def __init__(self, ends: list[tuple[int, int]]) -> None:
        self.index: dict[int, int] = {}
        self.original: list[int] = []
        self.first: list[int] = []  # the first dart at each vertex that is yet to be searched
        self.next = [NONE] * (2 * len(ends))
        self.vertex = [NONE] * (2 * len(ends))
        for edge in range(len(ends) - 1, -1, -1):
            source, target = ends[edge]
            if source != target:
                self._prepend(source, codes.dart(edge, 0))
                self._prepend(target, codes.dart(edge, 1))

    def _prepend(self, original: int, dart: int) -> None:
        at = self.index.get(original, NONE)
        if at == NONE:
            at = self.index[original] = len(self.original)
            self.original.append(original)
            self.first.append(NONE)
        self.vertex[dart] = at
        self.next[dart] = self.first[at]
        self.first[at] = dart

    def far_vertex(self, dart: int) -> int:
        return self.vertex[codes.opposite_dart(dart)]


class PalmTree:
    """The simple graph under a multigraph, with vertices renumbered in depth-first preorder.

    Edges keep their index in `ends`. Of parallel edges the first stands for all; loops are
    left out. An ancestor always has a smaller number than its descendants.
    """

    def __init__(self, ends: list[tuple[int, int]]) -> None:
        graph = _DartLists(ends)
        n = len(graph.original)
        self.original: list[int] = []  # the caller's int for each vertex
        self.parent = [NONE] * n  # NONE at a root
        self.parent_edge = [NONE] * n
        self.lowpoint = [n] * n  # the least vertex in the subtree or one back edge from it
        self.back_edges = [_NO_EDGES] * n  # those that come up to each vertex
        self.lower_end = [NONE] * len(ends)  # the descendant, for each edge in use
        self.parallels: dict[int, list[int]] = {}  # the other edges that an edge stands for
        number = [NONE] * n  # in preorder, for each vertex of `graph`
        for root in range(n):
            if number[root] == NONE:
                self._search(graph, root, number)

    def _search(self, graph: _DartLists, root: int, number: list[int]) -> None:
        first, lowpoint = graph.first, self.lowpoint
        path = [root]
        self._discover(graph, root, number)
        while path:
            at = path[-1]
            v, dart = number[at], first[at]
            while dart != NONE and number[graph.far_vertex(dart)] != NONE:
                dart = graph.next[dart]
            if dart != NONE:
                first[at] = graph.next[dart]
                child = len(self.original)
                self.parent[child] = v
                self.parent_edge[child] = codes.edge_of_dart(dart)
                self.lower_end[codes.edge_of_dart(dart)] = child
                path.append(graph.far_vertex(dart))
                self._discover(graph, path[-1], number)
            else:
                path.pop()
                if path and lowpoint[v] < lowpoint[self.parent[v]]:
                    lowpoint[self.parent[v]] = lowpoint[v]

    def _discover(self, graph: _DartLists, at: int, number: list[int]) -> None:
        """Numbers a vertex. Those of its neighbours that have a number are its ancestors."""
        v = low = number[at] = len(self.original)
        self.original.append(graph.original[at])
        dart = graph.first[at]
        while dart != NONE:
            ancestor = number[graph.far_vertex(dart)]
            edge = codes.edge_of_dart(dart)
            if ancestor != NONE and edge != self.parent_edge[v]:
                self._add_back_edge(edge, v, ancestor)
                low = min(low, ancestor)
            dart = graph.next[dart]
        self.lowpoint[v] = low

    def _add_back_edge(self, edge: int, v: int, ancestor: int) -> None:
        """All back edges from v come in a row, so one that is parallel follows its first."""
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
