"""A document as plain dictionaries, copied whole for every revision. No code of replanar's."""

from copy import deepcopy
from dataclasses import dataclass, field


@dataclass
class Graph:
    """Has the Editor's edits under the same names. Dictionaries keep the order of age."""

    attrs: dict = field(default_factory=dict)
    vertices: dict = field(default_factory=dict)  # id -> attrs
    edges: dict = field(default_factory=dict)  # id -> attrs
    ends: dict = field(default_factory=dict)  # id -> (source, target)
    # Any unused ids will do for those that an edit generates, so they are handed in.
    fresh_vertices: list = field(default_factory=list)
    fresh_edges: list = field(default_factory=list)

    def copy(self):
        return deepcopy(self)

    def proper_ends(self):
        return {e: (u, v) for e, (u, v) in self.ends.items() if u != v}

    def add_vertex(self, id=None, *, attrs=None):
        id = self.fresh_vertices.pop(0) if id is None else id
        self.vertices[id] = deepcopy(attrs or {})
        return id

    def add_edge(self, source, target, *, id=None, attrs=None, keep_planar=False, face=None):
        id = self.fresh_edges.pop(0) if id is None else id
        self.edges[id] = deepcopy(attrs or {})
        self.ends[id] = source, target
        return id

    def add_edges(self, pairs):
        for end in (end for pair in pairs for end in pair):
            self.vertices.setdefault(end, {})
        return [self.add_edge(*pair) for pair in pairs]

    def remove_edge(self, e):
        del self.edges[e], self.ends[e]

    def remove_vertex(self, v):
        for e in [e for e in self.ends if v in self.ends[e]]:
            self.remove_edge(e)
        del self.vertices[v]

    def subdivide(self, e, *, id=None):
        source, target = self.ends[e]
        middle = self.add_vertex(id)
        self.ends[e] = source, middle
        self.add_edge(middle, target, attrs=self.edges[e])
        return middle

    def contract_edge(self, e):
        kept, lost = self.ends[e]
        self.remove_edge(e)
        if kept != lost:
            for other, pair in self.ends.items():
                self.ends[other] = tuple(kept if end == lost else end for end in pair)
            del self.vertices[lost]
        return kept

    def reconnect(self, e, source, target):
        self.ends[e] = source, target

    def paste(self, fragment):
        vertices = {id: self.add_vertex(attrs=attrs) for id, attrs in fragment.vertices}
        edges = {
            id: self.add_edge(vertices[source], vertices[target], attrs=attrs)
            for id, source, target, attrs in fragment.edges
        }
        return vertices, edges

    def flip(self, flip):
        """The graph stays as it is."""

    def set_attrs(self, attrs):
        self.attrs.update(deepcopy(attrs))

    def set_vertex_attrs(self, v, attrs):
        self.vertices[v].update(deepcopy(attrs))

    def set_edge_attrs(self, e, attrs):
        self.edges[e].update(deepcopy(attrs))

    def remove_attrs(self, key):
        del self.attrs[key]

    def remove_vertex_attrs(self, v, key):
        del self.vertices[v][key]

    def remove_edge_attrs(self, e, key):
        del self.edges[e][key]


@dataclass
class Revision:
    graph: Graph
    parent: int | None = None
    label: str | None = None
    merged: bool = False  # in one undo step with its parent
    look: object = None  # the embedding and the digest, as first seen


class History:
    """The tree of revisions."""

    def __init__(self):
        self.revisions = [Revision(Graph())]
        self.current = 0
        self.ahead = []  # the revisions that redo leads through, nearest first
        self.merge_key = None
        self.journal = []  # the revision after each commit

    @property
    def now(self):
        return self.revisions[self.current]

    def commit(self, graph, label, merge_key):
        merged = merge_key is not None and merge_key == self.merge_key
        self.revisions.append(Revision(graph, self.current, label, merged))
        self.current, self.ahead, self.merge_key = len(self.revisions) - 1, [], merge_key
        self.journal.append(self.current)

    def undo_goal(self):
        first = next(at for at in self._lineage(self.current) if not self.revisions[at].merged)
        return self.revisions[first].parent

    def redo_goal(self):
        for at, following in zip(self.ahead, [*self.ahead[1:], 0], strict=False):
            if not self.revisions[following].merged:
                return at
        return None

    def move(self, goal):
        """Redo still leads to where it led, if the goal is on the way there."""
        way = self._lineage([self.current, *self.ahead][-1])[::-1]
        self.ahead = way[way.index(goal) + 1 :] if goal in way else []
        self.current, self.merge_key = goal, None
        self.journal.append(goal)

    def _lineage(self, at):
        lineage = [at]
        while lineage[-1]:
            lineage.append(self.revisions[lineage[-1]].parent)
        return lineage
