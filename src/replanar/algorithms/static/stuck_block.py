"""Why edge addition failed: a non-planar subgraph that consists of a few paths.

Boyer and Myrvold show that the block which could not be passed lies in one of five non-planar
minors, A to E, some with subcases. Their names are kept here: on the block's outer cycle, the
exposed vertices x and y cut the pertinent vertex w off from the root. Instead of telling the
cases apart, this takes every path that any of them uses.
"""

from replanar.algorithms.static.edge_addition import EdgeAddition, edge_of


class StuckBlock:
    """Reads a failed run of `EdgeAddition`."""

    def __init__(self, run: EdgeAddition) -> None:
        tree = run.tree
        self.run = run
        self.tree = tree
        self.root = tree.parent[run.stuck_child]
        self.root_side = 2 * (run.n + run.stuck_child)
        self.edges: set[int] = set()
        self.upper_end = [-1] * len(tree.lower_end)
        # The vertex of the block at or below which each vertex hangs, and the child of that
        # vertex by which it does; -1 for none.
        self.anchor = [-1] * run.n
        self.branch = [-1] * run.n
        for v in range(run.n):
            for edge in tree.back_edges[v]:
                self.upper_end[edge] = v
            parent = tree.parent[v]
            if parent < 0:
                continue
            self.upper_end[tree.parent_edge[v]] = parent
            parent_in_block = self.anchor[parent] == parent
            if v == run.stuck_child or (parent_in_block and run.merged[v]):
                self.anchor[v] = v
            else:
                self.anchor[v] = self.anchor[parent]
                self.branch[v] = v if parent_in_block else self.branch[parent]

    def paths(self) -> set[int]:
        """The edges of the subgraph. It has a bounded number of vertices of degree above two."""
        run = self.run
        cycle = self._take_outer_cycle()
        self._take_tree_path(self.root, -1)
        self._take_exposure(run.facing[self.root_side] >> 1, -1)
        self._take_exposure(run.facing[self.root_side + 1] >> 1, -1)
        at_w = 1
        while not run.is_pertinent(cycle[at_w]):
            at_w += 1
        exposed_branch = self._take_pertinence(cycle[at_w])
        if exposed_branch >= 0:  # minor B
            self._take_exposure(cycle[at_w], exposed_branch)
        elif self.root == run.stuck_at:  # minor C, D or E; otherwise A
            left, right = self._take_highest_bridge(cycle, at_w)
            for z in cycle[left + 1 : right]:
                if run.exposure[z] > 0:
                    self._take_exposure(z, -1)
                    break
        return self.edges

    def _head(self, arc: int) -> int:
        """The vertex that an arc leads to."""
        return (self.tree.lower_end if arc & 1 else self.upper_end)[edge_of(arc)]

    def _take_outer_cycle(self) -> list[int]:
        """Returns the cycle's vertices, starting at the root."""
        end_arc = self.run.end_arc
        cycle = [self.root]
        arc = end_arc[self.root_side]
        while True:
            self.edges.add(edge_of(arc))
            v = self._head(arc)
            if v == self.root:
                return cycle
            cycle.append(v)
            arc = end_arc[2 * v + 1] if end_arc[2 * v] == arc ^ 1 else end_arc[2 * v]

    def _take_tree_path(self, v: int, ancestor: int) -> None:
        while v != ancestor and self.tree.parent[v] >= 0:
            self.edges.add(self.tree.parent_edge[v])
            v = self.tree.parent[v]

    def _take_back_edge(self, edge: int) -> None:
        lower = self.tree.lower_end[edge]
        self.edges.add(edge)
        self._take_tree_path(lower, self.anchor[lower])

    def _take_exposure(self, v: int, branch: int) -> None:
        """Takes a path from v to above the current vertex, by the given child unless that is -1."""
        for ancestor in range(self.run.stuck_at - 1, -1, -1):
            for edge in self.tree.back_edges[ancestor]:
                lower = self.tree.lower_end[edge]
                if self.anchor[lower] == v and (branch < 0 or self.branch[lower] == branch):
                    self._take_back_edge(edge)
                    return
        raise AssertionError("an exposed vertex has no path to an ancestor")

    def _take_pertinence(self, w: int) -> int:
        """Takes a path from w to the current vertex, by an exposed child if there is one.

        Returns that child, or -1.
        """
        run, tree = self.run, self.tree
        chosen = -1
        for edge in tree.back_edges[run.stuck_at]:
            lower = tree.lower_end[edge]
            if self.anchor[lower] == w and run.waiting_edge[lower] >= 0:
                chosen = edge
                branch = self.branch[lower]
                if branch >= 0 and tree.lowpoint[branch] < run.stuck_at:
                    self._take_back_edge(edge)
                    return branch
        self._take_back_edge(chosen)
        return -1

    def _take_highest_bridge(self, cycle: list[int], at_w: int) -> tuple[int, int]:
        """Takes the path across the block that is nearest the root, and a path to it from there.

        Returns the positions in `cycle` of its ends, which lie on either side of w.
        """
        position = {v: at for at, v in enumerate(cycle)}
        arrived_by: dict[int, int] = {}
        for left in range(1, at_w):
            best_rank, right = -1, -1
            best_legs: list[int] = []
            for arc in self.run.arcs(2 * cycle[left]):
                legs = self._explore_bridge(arc, position, arrived_by)
                far = max(legs, default=0)
                rank = 2 * far + int(0 in legs)
                if far > at_w and rank > best_rank:
                    best_rank, right = rank, far
                    best_legs = [legs[at] for at in (0, far) if at in legs]
            if right >= 0:
                for arc in best_legs:
                    while arc:
                        self.edges.add(edge_of(arc))
                        arc = arrived_by.get(self._head(arc ^ 1), 0)
                return left, right
        raise AssertionError("nothing crosses the block that could not be passed")

    def _explore_bridge(
        self, first: int, position: dict[int, int], arrived_by: dict[int, int]
    ) -> dict[int, int]:
        """Searches inward from an arc. Returns an arc to each position reached on the cycle."""
        legs: dict[int, int] = {}
        queue = [first]
        for arc in queue:
            v = self._head(arc)
            if v in position:
                legs.setdefault(position[v], arc)
            elif v not in arrived_by:
                arrived_by[v] = arc
                queue.extend(self.run.arcs(2 * v))
        return legs
