"""The graph and its edits."""

from dataclasses import dataclass, field, replace
from itertools import count

from model import patches, references

_AGES = count()


@dataclass
class Graph:
    """Has the Editor's edits under the same names. Dictionaries keep the order of age."""

    attrs: dict = field(default_factory=dict)
    vertices: dict = field(default_factory=dict)  # id -> attrs
    edges: dict = field(default_factory=dict)  # id -> attrs
    ends: dict = field(default_factory=dict)  # id -> (source, target)
    ages: dict = field(default_factory=dict)  # (owner, id) -> a number that no other ever has
    # The rest is of the step in the making.
    references: dict = field(default_factory=dict)  # key -> "cascade" or "clear"
    history: object = None
    # Any unused ids will do for those that an edit generates, so they are handed in.
    fresh: dict = field(default_factory=dict)  # owner -> iterator of ids
    generated: tuple = ()  # of (owner, id)
    touched_keys: frozenset = frozenset()  # of (owner, id, key)
    effects: frozenset = frozenset()  # all else that it did: "structure", "flip", "cascade"...

    def copy(self):
        """Values are replaced and never changed, so the copy can share them."""
        return replace(
            self,
            attrs=self.attrs.copy(),
            vertices={v: attrs.copy() for v, attrs in self.vertices.items()},
            edges={e: attrs.copy() for e, attrs in self.edges.items()},
            ends=self.ends.copy(),
            ages=self.ages.copy(),
        )

    def draft(self, references, history):
        """A copy on which to make the next step."""
        graph = self.copy()
        content = graph.attrs, graph.vertices, graph.edges, graph.ends, graph.ages
        return Graph(*content, references, history)

    def rehearsal(self):
        """A copy that makes up its own ids, to see whether an edit will be refused."""
        made_up = (f"made up {number}" for number in count())
        return replace(self.copy(), fresh={"vertex": made_up, "edge": made_up})

    def table(self, owner):
        return {"vertex": self.vertices, "edge": self.edges, "document": {None: self.attrs}}[owner]

    def has_key(self, owner, id, key):
        return key in self.table(owner).get(id, ())

    def proper_ends(self):
        return {e: (u, v) for e, (u, v) in self.ends.items() if u != v}

    def fragment(self, vertices, edges=None):
        """What `Editor.copy` gives."""
        chosen = {*vertices, *(end for e in edges or () for end in self.ends[e])}
        chosen |= references.descendants(self, chosen, references.cascading(self))
        if edges is None:
            edges = [e for e in self.edges if chosen >= set(self.ends[e])]
        return (
            [(v, attrs) for v, attrs in self.vertices.items() if v in chosen],
            [(e, *self.ends[e], attrs) for e, attrs in self.edges.items() if e in edges],
        )

    def add_vertex(self, id=None, *, attrs=None):
        return self._add("vertex", id, attrs)

    def add_edge(self, source, target, *, id=None, attrs=None, keep_planar=False, face=None):
        id = self._add("edge", id, attrs)
        self.ends[id] = source, target
        return id

    def add_edges(self, pairs):
        for end in (end for pair in pairs for end in pair):
            if end not in self.vertices:
                self.add_vertex(end)
        return [self.add_edge(*pair) for pair in pairs]

    def remove_edge(self, e):
        del self.edges[e], self.ends[e], self.ages["edge", e]
        self.effects |= {"structure"}

    def remove_vertex(self, *vertices):
        doomed = {*vertices, *references.descendants(self, vertices, references.cascading(self))}
        self.effects |= {"cascade"} if len(doomed) > len(vertices) else set()
        for v in doomed:
            self.remove_only(v)
        for owner, id, key, value in references.declared(self):
            if references.names_one_of(value, doomed) and id in self.table(owner):
                if self.references[key] == "clear":
                    self.remove_key(owner, id, key)
                    self.effects |= {"clear"}
                else:
                    self.remove_edge(id)
                    self.effects |= {"cascade to an edge"}

    def remove_only(self, v):
        """With its edges, and whatever may refer to it."""
        for e in [e for e in self.ends if v in self.ends[e]]:
            self.remove_edge(e)
        del self.vertices[v], self.ages["vertex", v]
        self.effects |= {"structure"}

    def subdivide(self, e, *, id=None):
        source, target = self.ends[e]
        middle = self.add_vertex(id)
        self.reconnect(e, source, middle)
        inherited = references.repointed(self, self.edges[e], {v: v for v in self.vertices})
        self.add_edge(middle, target, attrs=inherited)
        return middle

    def contract_edge(self, e):
        kept, lost = self.ends[e]
        self.remove_edge(e)
        if kept != lost:
            references.hand_over(self, lost, kept)
            for other, pair in self.ends.items():
                self.ends[other] = tuple(kept if end == lost else end for end in pair)
            self.remove_only(lost)
        return kept

    def reconnect(self, e, source, target):
        self.ends[e] = source, target
        self.effects |= {"structure"}

    def paste(self, fragment):
        vertices = {id: self.add_vertex() for id, _ in fragment.vertices}
        for id, attrs in fragment.vertices:
            self.vertices[vertices[id]] = pasted = references.repointed(self, attrs, vertices)
            self.effects |= {"pasted group"} if pasted.keys() & self.references else set()
        edges = {
            id: self.add_edge(
                vertices[source],
                vertices[target],
                attrs=references.repointed(self, attrs, vertices),
            )
            for id, source, target, attrs in fragment.edges
        }
        return vertices, edges

    def apply_patch(self, patch):
        self.remove_vertex(*patches.apply_all_but_vertex_removals(self, patch))
        for owner, id, _, new in patches.entries(patch):
            if new and (id not in self.table(owner) or new["attrs"].keys() - self.table(owner)[id]):
                raise patches.ConflictError

    def revert(self, revision):
        patch, before = self.history.reversal(revision), self.copy()
        for v in patches.apply_all_but_vertex_removals(self, patch):
            self.remove_only(v)
        for owner, id, old, new in patches.entries(patch):
            if old and old["order"] != before.ages[owner, id]:
                raise patches.ConflictError
            if new and new["order"] != self.ages[owner, id]:
                self.ages[owner, id] = new["order"]
                self.effects |= {"back in its old place", "structure"}
        self.vertices, self.edges = self._by_age("vertex"), self._by_age("edge")
        if references.refusal(before, self):
            raise patches.ConflictError

    def flip(self, flip):
        """The graph stays as it is."""
        self.effects |= {"flip"}

    def set_attrs(self, attrs):
        self.set_keys("document", None, attrs)

    def set_vertex_attrs(self, v, attrs):
        self.set_keys("vertex", v, attrs)

    def set_edge_attrs(self, e, attrs):
        self.set_keys("edge", e, attrs)

    def remove_attrs(self, key):
        self.remove_key("document", None, key)

    def remove_vertex_attrs(self, v, key):
        self.remove_key("vertex", v, key)

    def remove_edge_attrs(self, e, key):
        self.remove_key("edge", e, key)

    def set_keys(self, owner, id, attrs):
        self.table(owner)[id].update(attrs)
        self.touched_keys |= {(owner, id, key) for key in attrs}

    def remove_key(self, owner, id, key):
        del self.table(owner)[id][key]
        self.touched_keys |= {(owner, id, key)}

    def _add(self, owner, id, attrs):
        if id is None:
            id = next(self.fresh[owner])
            self.generated += ((owner, id),)
        self.table(owner)[id], self.ages[owner, id] = dict(attrs or {}), next(_AGES)
        self.effects |= {"structure"}
        return id

    def _by_age(self, owner):
        return dict(sorted(self.table(owner).items(), key=lambda item: self.ages[owner, item[0]]))
