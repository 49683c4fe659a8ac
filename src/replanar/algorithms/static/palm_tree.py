"""A depth-first search forest with its back edges and lowpoints."""


class PalmTree:
    """The simple graph under a multigraph, with vertices renumbered in depth-first preorder.

    Edges keep their index in `ends`. Of parallel edges the first stands for all; loops are
    left out. An ancestor always has a smaller number than its descendants.
    """

    def __init__(self, ends: list[tuple[int, int]]) -> None:
        self.names: list[int] = []  # the caller's name for each vertex
        self.parent: list[int] = []  # -1 at a root
        self.parent_edge: list[int] = []
        self.lowpoint: list[int] = []  # the least vertex in the subtree or one back edge from it
        self.back_edges: list[list[int]] = []  # those that come up to each vertex
        self.lower_end: list[int] = [-1] * len(ends)  # the descendant, for each edge in use
        self.parallels: dict[int, list[int]] = {}  # the other edges that an edge stands for
        self._search(ends)

    def _search(self, ends: list[tuple[int, int]]) -> None:
        incident: dict[int, list[int]] = {}
        for edge in range(len(ends) - 1, -1, -1):  # so that the first edge is popped first
            u, v = ends[edge]
            if u != v:
                _note(incident, u, edge)
                _note(incident, v, edge)
        number: dict[int, int] = {}
        for name in incident:
            if name not in number:
                self._search_from(name, ends, incident, number)
        parent, lowpoint = self.parent, self.lowpoint
        for v in range(len(parent) - 1, -1, -1):
            if parent[v] >= 0 and lowpoint[v] < lowpoint[parent[v]]:
                lowpoint[parent[v]] = lowpoint[v]

    def _search_from(
        self,
        root: int,
        ends: list[tuple[int, int]],
        incident: dict[int, list[int]],
        number: dict[int, int],
    ) -> None:
        pending = [(root, -1, -1)]
        while pending:
            name, parent, parent_edge = pending.pop()
            if name in number:
                continue
            v = len(self.names)
            number[name] = v
            self.names.append(name)
            self.parent.append(parent)
            self.parent_edge.append(parent_edge)
            self.back_edges.append([])
            edges = incident[name]
            upward: list[int] = []
            for edge in edges:
                source, target = ends[edge]
                other = target if source == name else source
                if other not in number:
                    pending.append((other, v, edge))
                elif edge != parent_edge:
                    upward.append(edge)
            if parent >= 0:
                self.lower_end[parent_edge] = v
            low = v
            while upward:
                edge = upward.pop()
                source, target = ends[edge]
                ancestor = number[target if source == name else source]
                self._add_back_edge(edge, v, ancestor)
                low = min(low, ancestor)
            self.lowpoint.append(low)

    def _add_back_edge(self, edge: int, v: int, ancestor: int) -> None:
        arriving = self.back_edges[ancestor]
        if ancestor == self.parent[v]:
            _note(self.parallels, self.parent_edge[v], edge)
        elif arriving and self.lower_end[arriving[-1]] == v:
            _note(self.parallels, arriving[-1], edge)
        else:
            arriving.append(edge)
            self.lower_end[edge] = v


def _note(lists: dict[int, list[int]], key: int, item: int) -> None:
    found = lists.get(key)
    if found is None:
        lists[key] = [item]
    else:
        found.append(item)
