"""Documents and journals for the tests of the editor."""

import random
from contextlib import contextmanager
from itertools import combinations

from replanar import Editor

K4 = list(combinations("abcd", 2))
K5 = list(combinations("abcde", 2))


def document(pairs=K4, policy="bounded"):
    doc = Editor(policy)
    doc.add_edges(pairs)
    return doc


def graph_of(doc):
    """The graph with its order and attributes. `repr` tells 1 from 1.0, and sees key order."""
    graph = doc.graph
    return (
        [(v, repr(graph.vertex_attrs(v))) for v in graph.vertices()],
        [(e, graph.endpoints(e), repr(graph.edge_attrs(e))) for e in graph.edges()],
        repr(graph.attrs()),
    )


def state_of(doc):
    doc.check()
    return graph_of(doc), rotations_of(doc), doc.digest()


def rotations_of(doc):
    return {v: doc.embedding.rotation(v) for v in doc.graph.vertices()}


def saved_state(path):
    with Editor.open(path, read_only=True) as doc:
        return state_of(doc)


def random_commit(doc, rng):
    """Makes exactly one commit, of any kind."""
    vertices, edges = doc.graph.vertices(), doc.graph.edges()
    if len(edges) < 4:
        doc.add_edges([(f"v{rng.randrange(8)}", f"v{rng.randrange(8)}") for _ in range(3)])
        return
    v, w, e = rng.choice(vertices), rng.choice(vertices), rng.choice(edges)
    others = [n for n in range(len(doc.history.revisions())) if n != doc.history.revision]
    actions = [
        *[lambda: doc.add_edge(v, w, attrs={"weight": rng.random()})] * 5,
        lambda: doc.add_vertex(attrs={"label": "Zürich", "tags": [1, {"b": None}]}),
        lambda: doc.remove_edge(e),
        lambda: doc.remove_vertex(v),
        lambda: doc.subdivide(e),
        lambda: doc.contract_edge(e),
        lambda: doc.reconnect(e, v, w),
        lambda: doc.set_vertex_attrs(v, {"x": rng.random(), "y": 1}),
        lambda: doc.set_attrs({"title": str(rng.random())}),
        lambda: doc.redo() or doc.undo(),
        doc.undo,
        lambda: doc.checkout(rng.choice(others[-5:])),
    ]
    rng.choice(actions)()


def write_history(path, commits, seed=0, policy=None):
    """Returns the journal's size and state before the first commit and after each."""
    rng = random.Random(seed)
    with Editor.open(path, sync=False, policy=policy) as doc:
        marks = [(path.stat().st_size, state_of(doc))]
        for _ in range(commits):
            random_commit(doc, rng)
            marks.append((path.stat().st_size, state_of(doc)))
    return marks


def flip_bit(path, offset, bit=0):
    data = bytearray(path.read_bytes())
    data[offset] ^= 1 << bit
    path.write_bytes(data)


@contextmanager
def unchanged(doc):
    """Asserts that the block leaves the state and the history as they were."""
    before = state_of(doc), doc.history.revision, doc.history.can_redo, len(doc.history.revisions())
    yield
    after = state_of(doc), doc.history.revision, doc.history.can_redo, len(doc.history.revisions())
    assert after == before


def patch(*, attrs=({}, {}), vertices=(), edges=()):
    """From rows `(id, before, after)`, where a version is `(order, [source, target,] attrs)`."""

    def version(fields):
        keys = ("order", "attrs") if len(fields) == 2 else ("order", "source", "target", "attrs")
        return dict(zip(keys, fields, strict=True))

    def entries(rows):
        return [
            {"id": id, "before": before and version(before), "after": after and version(after)}
            for id, before, after in rows
        ]

    own = {"before": attrs[0], "after": attrs[1]}
    return {"attrs": own, "vertices": entries(vertices), "edges": entries(edges)}
