"""Random edits, steered towards deep trees: uniformly random edges soon make one large R node."""

from itertools import combinations, count, islice, pairwise, product
from typing import NamedTuple

import definitions
import networkx as nx
from model import is_empty, references

MAX_VERTICES = 26
MAX_EDGES = 55
VALUES = [None, True, 1, 1.0, -(2**63), "", "größe", b"\0", [1, ["x"]], {"b": {}, "a": [0.5]}]
REFERENCES = {"parent": "cascade", "layer": "clear"}


class Call(NamedTuple):
    """A call of one of the Editor's edits, which the model understands too."""

    name: str
    args: tuple
    kwargs: dict

    def __call__(self, target):
        return getattr(target, self.name)(*self.args, **self.kwargs)

    def __str__(self):
        named = [f"{key}={value!r}" for key, value in self.kwargs.items()]
        return f"doc.{self.name}({', '.join([*map(repr, self.args), *named])})"


def call(name, *args, **kwargs):
    return Call(name, args, kwargs)


def gadget(rng, u, v, fresh):
    """Edges to hang between u and v, or on u alone."""
    a, b, c = islice(fresh, 3)
    return rng.choice(
        [
            [(u, a), (a, v)],  # S
            [(u, a), (a, b), (b, v)],  # S, or a ladder's next rung
            [(u, a), (a, v), (u, b), (b, v)],  # P
            [(u, a), (a, v), (u, b), (b, v), (a, b)],  # R
            [(u, a), (u, b), *combinations((a, b, c), 2), (c, v), (b, v)],  # a larger R
            [(u, a)],  # a bridge
            [(u, a), (a, b), (b, u)],  # a new block
        ]
    )


def nested_gadgets(rng, graph, size):
    """Each gadget hangs on an edge of the one before, now and then of an older one."""
    fresh = (v for v in count() if v not in graph.vertices)
    older = list(graph.proper_ends().values())
    pairs = [] if older and rng.random() < 0.8 else [tuple(islice(fresh, 2))]
    newest = pairs or older
    while len(pairs) < size:
        base = rng.choice(newest if rng.random() < 0.8 else older + pairs)
        if base in pairs and rng.random() < 0.3 and base != pairs[0]:
            pairs.remove(base)
        newest = gadget(rng, *rng.sample(base, 2), fresh)
        pairs = pairs + newest
    return pairs


def hard_family(rng, graph, size):
    """A fan, a ladder, a theta graph or a graph that is just not planar."""
    first = max((v for v in graph.vertices if isinstance(v, int)), default=-1) + 1
    hub, *rim = range(first, first + max(size // 2, 4))
    left, right = rim[::2], rim[1::2]
    forbidden = rng.choice([nx.complete_graph(5), nx.complete_bipartite_graph(3, 3)])
    return rng.choice(
        [
            [*pairwise(rim), *((hub, v) for v in rim)],
            [*pairwise(left), *pairwise(right), *zip(left, right, strict=False)],
            [(pole, v) for v in rim[1:] for pole in (hub, rim[0])],
            [(first + u, first + v) for u, v in forbidden.edges],
        ]
    )


def growth(rng, graph, size):
    pairs = (nested_gadgets if rng.random() < 0.7 else hard_family)(rng, graph, size)
    return call("add_edges", rng.sample(pairs, len(pairs)) if rng.random() < 0.5 else pairs)


def tangle(rng, graph):
    """A K3,3 on vertices of about the same age, which leaves most of the trees as they are."""
    vertices = list(graph.vertices)
    start = rng.randrange(len(vertices))
    six = rng.sample([*vertices[start : start + 6], *"uvwxyz"][:6], 6)
    return call("add_edges", list(product(six[:3], six[3:])))


def pair(rng, graph):
    """Two vertices, most often close ones; now and then the same one twice."""
    u = rng.choice(list(graph.vertices))
    simple = definitions.simple(graph.ends, graph.vertices)
    near = list(nx.single_source_shortest_path_length(simple, u, cutoff=rng.choice((1, 2, 3))))
    return u, rng.choice(near[1:] if len(near) > 1 and rng.random() < 0.5 else list(graph.vertices))


def attrs(rng):
    return {key: rng.choice(VALUES) for key in rng.sample("abc", rng.randint(1, 2))}


def unused_id(rng, taken):
    """None asks for a generated id. The strings look like the integers."""
    free = next(str(number) for number in count(rng.randrange(20)) if str(number) not in taken)
    return rng.choice((None, free))


def new_vertex(rng, graph, doc):
    id = unused_id(rng, graph.vertices)
    return call("add_vertex", id, attrs=rng.choice((None, attrs(rng))))


def new_edge(rng, graph, doc):
    id = unused_id(rng, graph.edges)
    return call("add_edge", *pair(rng, graph), id=id, attrs=rng.choice((None, attrs(rng))))


def planar_edge(rng, graph, doc):
    """Of a few edges that fit, one that needs flips if there is any."""
    fitting = [p for p in (pair(rng, graph) for _ in range(6)) if doc.embedding.can_add(*p)]
    if not fitting:
        return None
    faces = [{v for v, _ in face} for face in doc.embedding.faces()]
    ends = min(fitting, key=lambda ends: any(face >= set(ends) for face in faces))
    return call("add_edge", *ends, keep_planar=True)


def crossing_edge(rng, graph, doc):
    pairs = (pair(rng, graph) for _ in range(6))
    return next((call("add_edge", *p) for p in pairs if not doc.embedding.can_add(*p)), None)


def edge_across_a_face(rng, graph, doc):
    if doc.policy == "canonical" or not graph.proper_ends():
        return None
    face = rng.choice(doc.embedding.faces())
    one = rng.choice(face)
    other = rng.choice([corner for corner in face if corner.vertex != one.vertex])
    return call("add_edge", one.vertex, other.vertex, face=[tuple(one), tuple(other)])


def hand_flip(rng, graph, doc):
    poles = [(v,) for v in doc.connectivity.cut_vertices()] + [pair(rng, graph)[:1]]
    poles += doc.connectivity.separation_pairs()
    offer = doc.embedding.flips_at(*rng.choice(poles))
    return call("flip", rng.choice(offer)) if offer else None


def edge_removal(rng, graph, doc):
    """Half of the time, the edge lies on an obstruction if there is one."""
    edges = (rng.random() < 0.5 and doc.embedding.obstruction()) or list(graph.edges)
    return call("remove_edge", rng.choice(edges))


def vertex_removal(rng, graph, doc):
    return call("remove_vertex", rng.choice(list(graph.vertices)))


def rewiring(rng, graph, doc):
    e = rng.choice(list(graph.edges))
    return rng.choice(
        [
            call("subdivide", e, id=unused_id(rng, graph.vertices)),
            call("contract_edge", e),
            call("reconnect", e, *pair(rng, graph)),
        ]
    )


def pasting(rng, graph, doc):
    vertices = rng.sample(list(graph.vertices), min(len(graph.vertices), 5))
    return call("paste", doc.copy(vertices))


def attribute_edit(rng, graph, doc):
    """Keeps to the oldest vertices and edges, so that keys are often there already."""
    v, e = rng.choice(list(graph.vertices)[:2]), rng.choice(list(graph.edges)[:2])
    name, owner, old = rng.choice(
        [
            ("attrs", (), graph.attrs),
            ("vertex_attrs", (v,), graph.vertices[v]),
            ("edge_attrs", (e,), graph.edges[e]),
        ]
    )
    removable = [key for key in old if key in "abc"]
    if removable and rng.random() < 0.4:
        return call(f"remove_{name}", *owner, rng.choice(removable))
    return call(f"set_{name}", *owner, attrs(rng))


def grouping(rng, graph, doc):
    """Sets a reference, which may dangle or close a cycle."""
    key, vertices = rng.choice(["parent", *REFERENCES]), list(graph.vertices)
    child, parent = pair(rng, graph)
    members = [v for v in vertices if graph.vertices[v].get(key) is not None]
    if members and rng.random() < 0.5:
        parent = rng.choice(members)
        above = graph.vertices[parent][key]
        if rng.random() < 0.4 and references.names_one_of(above, vertices):
            child = above
    if rng.random() < 0.15:
        parent = rng.choice([None, "nowhere", True, [parent]])
    if graph.edges and rng.random() < 0.25:
        return call("set_edge_attrs", rng.choice(list(graph.edges)), {key: parent})
    return call("set_vertex_attrs", child, {key: parent})


def faulty_grouping(rng, graph):
    """Of a vertex with one of its descendants, with itself, or with what is no vertex."""
    v, key = rng.choice(list(graph.vertices)), rng.choice(list(REFERENCES))
    below = references.descendants(graph, [v], [key]) | {v}
    value = rng.choice(["nowhere", *(each for each in graph.vertices if each in below)])
    return call("set_vertex_attrs", v, {key: value})


def group_edit(rng, graph, doc):
    """An edit at a vertex that something refers to. The commit may refuse it."""
    if not graph.edges:
        return small_growth(rng, graph, doc)
    held = references.declared(graph)
    named = [value for *_, value in held if references.names_one_of(value, graph.vertices)]
    if not named or rng.random() < 0.4:
        return grouping(rng, graph, doc)
    v = rng.choice(named)
    calls = [call("remove_vertex", v)]
    if len(graph.vertices) < MAX_VERTICES:
        calls.append(call("paste", doc.copy([v, pair(rng, graph)[0]])))
        calls += [call("subdivide", e) for owner, e, *_ in held if owner == "edge"][:1]
    if arriving := [e for e, (_, target) in graph.proper_ends().items() if target == v]:
        calls += [call("contract_edge", rng.choice(arriving))] * 2
    return rng.choice(calls)


def patch_or_revert(rng, history):
    """Of recent revisions, on any branch. It often conflicts."""
    recent = range(len(history.revisions))[-8:]
    if rng.random() < 0.5:
        ancestors = history.lineage(history.current)[:-1][:5]
        return call(
            "revert", rng.choice(ancestors if ancestors and rng.random() < 0.85 else recent[1:])
        )
    a, b = rng.choice(recent), rng.choice(recent)
    start = rng.choice([history.current, history.revisions[b].parent or 0, a])
    return call("apply_patch", history.diff(start, b))


def reverts_flips(call, history):
    """Whether it reverts a step that left the graph alone. The model cannot tell what that does."""
    if call.name != "revert" or call.args[0] not in history.lineage(history.current):
        return False
    return is_empty(history.reversal(*call.args))


def dragged(table):
    """The oldest and the newest, so that a gesture touches the same ones again and again."""
    return list(dict.fromkeys([*list(table)[:2], *list(table)[-2:]]))


def frame(rng, graph):
    """The calls for one movement of a gesture."""
    owners = [("attrs", (), graph.attrs)]
    owners += [("vertex_attrs", (v,), graph.vertices[v]) for v in dragged(graph.vertices)]
    owners += [("edge_attrs", (e,), graph.edges[e]) for e in dragged(graph.edges)]
    for name, owner, old in rng.sample(owners, min(len(owners), 5)):
        removable = [key for key in old if key in "abcxy"]
        if removable and rng.random() < 0.25:
            yield call(f"remove_{name}", *owner, rng.choice(removable))
        else:
            yield call(f"set_{name}", *owner, {"x": rng.randrange(9), "y": 0} | attrs(rng))


def dragged_end(rng, graph):
    return call("reconnect", rng.choice(dragged(graph.edges)), *pair(rng, graph))


def small_growth(rng, graph, doc):
    return growth(rng, graph, 4)


ADDITIONS = {planar_edge: 8, new_edge: 3, edge_across_a_face: 2, small_growth: 2, new_vertex: 1}
OTHERS = {edge_removal: 6, hand_flip: 5, rewiring: 3, attribute_edit: 3, vertex_removal: 1}
EDITS = ADDITIONS | {crossing_edge: 2, pasting: 1, grouping: 1} | OTHERS


def edit(rng, graph, doc):
    """A call that will change something, unless its commit finds a faulty reference."""
    if not graph.edges:
        return small_growth(rng, graph, doc)
    is_full = len(graph.vertices) >= MAX_VERTICES or len(graph.edges) >= MAX_EDGES
    weights = OTHERS | {planar_edge: 4} if is_full else EDITS
    while True:
        [move] = rng.choices(list(weights), list(weights.values()))
        chosen = move(rng, graph, doc)
        if chosen is not None:
            return chosen
