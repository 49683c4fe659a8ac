"""The canonical policy: no trace of history, true flips, and few of them."""

import doctest
import math
import random
from contextlib import suppress

import pytest
from canonical_families import (
    FAMILIES,
    GADGETS,
    LOWEST_ID,
    NAMINGS,
    diamond,
    fan,
    hard_edits,
    named_document,
    star,
    with_gadgets,
)
from definitions import is_plane
from documents import K5, document, random_commit, rotations_of, state_of
from folders import ROOT
from rotations import after_flip_event, frozen, lifted, placed

from replanar import Editor
from replanar.algorithms.steering import batches, keeping_up
from replanar.events.embedding import Reflect


def assert_canonical(doc, rng):
    """The embedded edges, added in another order and direction, give the same embedding."""
    crossing = doc.embedding.crossing_edges()
    vertices = doc.graph.vertices()
    edges = [e for e in doc.graph.edges() if e not in crossing]
    twin = Editor("canonical")
    with twin.transaction("Build"):
        for v in rng.sample(vertices, len(vertices)):
            twin.add_vertex(v)
        for e in rng.sample(edges, len(edges)):
            twin.add_edge(*rng.sample(doc.graph.endpoints(e), 2), id=e)
    assert frozen(rotations_of(twin)) == frozen(rotations_of(doc))


def edit_nearby(doc, rng, size):
    """Short edges make deep trees."""
    edges = doc.graph.edges()
    if len(edges) > rng.uniform(size, 2 * size):
        doc.remove_edge(rng.choice(edges))
        return
    u = v = rng.randrange(size)
    for _ in range(rng.randint(1, 3)):
        incident = doc.graph.incident(v)
        v = sum(doc.graph.endpoints(rng.choice(incident))) - v if incident else u
    v = rng.randrange(size) if u == v or rng.random() < 0.2 else v
    if u != v and doc.embedding.can_add(u, v):
        doc.add_edge(u, v, id=NAMINGS["mixed"](rng.getrandbits(40)))


class Follower:
    """The embedding as plain lists, which only the events of each commit reach."""

    def __init__(self, doc):
        self.serials, self.edge_ids, self.ends, self.rings = {}, {}, {}, {}
        self.kinds = set()
        doc.subscribe(self.follow)

    def follow(self, commit):
        for event in commit.events:
            self.kinds.add((event.kind, getattr(event, "v", -1) >= 0))
            if event.kind == "add_vertex":
                self.serials[event.id], self.rings[event.serial] = event.serial, []
            elif event.kind == "add_edge":
                self.edge_ids[event.serial] = event.id
                self.ends[event.serial] = self.serials[event.source], self.serials[event.target]
            elif event.kind in ("place", "lift", "reflect", "slide"):
                self.apply(event)

    def apply(self, event):
        before = frozen(self.rings)
        if event.kind in ("reflect", "slide"):
            self.rings = after_flip_event(self.ends, self.rings, event)
        else:
            change = placed if event.kind == "place" else lifted
            corners = event.after_at_source, event.after_at_target
            for v, after in zip(self.ends[event.edge], corners, strict=True):
                self.rings[v] = change(self.rings[v], event.edge, after)
        assert frozen(self.rings) != before, f"{event} changes nothing"
        embedded = {e: self.ends[e] for ring in self.rings.values() for e in ring}
        assert is_plane(embedded, self.rings), f"{event} leaves the plane"

    def embedding(self):
        return frozen(
            {v: [self.edge_ids[e] for e in self.rings[at]] for v, at in self.serials.items()}
        )


def followed_history(seed, batch):
    rng, doc = random.Random(seed), Editor("canonical")
    follower, size = Follower(doc), rng.choice((8, 14, 24))
    for v in rng.sample(range(size), size):
        doc.add_vertex(v)
    for count in range(120 // batch):
        with doc.transaction("Edit"):
            for _ in range(batch):
                edit_nearby(doc, rng, size)
        assert follower.embedding() == frozen(rotations_of(doc))
        if count * batch % 20 == 0:
            assert_canonical(doc, rng)
    doc.check()
    return follower


@pytest.mark.slow
def test_every_event_is_a_true_flip_and_history_leaves_no_trace():
    histories = [followed_history(seed, batch) for seed in range(3) for batch in (1, 10)]
    kinds = set().union(*(history.kinds for history in histories))
    assert kinds >= {(kind, pair) for kind in ("reflect", "slide") for pair in (False, True)}


@pytest.mark.parametrize("seed", range(3))
def test_undo_checkout_rewiring_and_crossing_edges_leave_no_trace(seed):
    rng, doc = random.Random(seed), document(K5, "canonical")
    for _ in range(50):
        random_commit(doc, rng)
        assert_canonical(doc, rng)


def test_a_graph_that_is_planar_again_is_canonical_again():
    doc = document(K5, "canonical")
    for edge in doc.graph.edges():
        doc.remove_edge(edge)
        assert doc.embedding.is_planar()
        assert_canonical(doc, random.Random(edge))
        doc.undo()


def test_flips_that_are_rolled_back_are_made_again():
    rng, pairs, flipped = random.Random(0), with_gadgets(fan(12), diamond), 0
    doc = named_document([*pairs, (100, 101)], NAMINGS["rising"])
    for edge in range(0, len(pairs), 4):
        with doc.transaction("Outer"):
            doc.remove_edge(edge)
            with suppress(LookupError), doc.transaction("Inner"):
                rotations_of(doc)
                raise LookupError
            doc.add_edge(100, 101)
        flipped += bool(doc.history.last.flips)
        assert_canonical(doc, rng)
        doc.undo()
    assert flipped


def test_a_commit_that_changes_no_edge_moves_nothing():
    doc = named_document(with_gadgets(fan(20), diamond), NAMINGS["scattered"])
    for edit in (
        lambda: doc.add_vertex(LOWEST_ID),
        lambda: doc.add_edge(0, 0),
        lambda: doc.set_vertex_attrs(0, {"x": 1}),
        lambda: doc.remove_vertex(LOWEST_ID),
    ):
        edit()
        kinds = {event.kind for event in doc.history.last.events}
        assert kinds.isdisjoint({"place", "lift", "reflect", "slide"})


def test_ids_are_ordered_ints_first_then_strings():
    ids = [-3, 2, 10, 2**40, "", "10", "2", "B", "a", "é"]
    doc = Editor("canonical")
    hub = doc.add_vertex(LOWEST_ID)
    for edge in random.Random(0).sample(ids, len(ids)):
        doc.add_edge(hub, doc.add_vertex(), id=edge)
    assert frozen({hub: doc.embedding.rotation(hub)}) == frozen({hub: ids})


def test_a_large_batch_lifts_and_places_the_edges_that_move():
    rng, doc = random.Random(0), named_document(star(200), NAMINGS["rising"])
    before = state_of(doc)
    leaves = rng.sample(range(1, 200), 199)
    doc.add_edges([(0, v) for v in leaves], ids=range(-1, -200, -1))
    assert len(doc.history.last.changes.redrawn_edges) == 199
    doc.check()
    doc.undo()
    assert state_of(doc) == before


def test_a_batch_that_is_small_for_its_component_is_followed_by_flips(monkeypatch):
    doc = named_document(star(200), NAMINGS["rising"])
    monkeypatch.setattr(keeping_up, "FEWEST", 1)
    monkeypatch.setattr(batches, "FEWEST", 1)
    doc.add_edges([(v, v + 100) for v in range(1, 6)])
    assert doc.history.last.flips
    assert not doc.history.last.changes.redrawn_edges
    doc.check()


def test_an_edge_that_disturbs_nothing_takes_no_flip():
    doc = named_document(star(8), NAMINGS["rising"])
    for id in (-5, 50, "a", 20):
        doc.add_edge(0, doc.add_vertex(), id=id)
        assert not doc.history.last.flips
        doc.check()


def test_check_notices_an_embedding_that_is_not_the_canonical_one():
    doc = named_document(star(4), NAMINGS["rising"])
    first, *_, last = doc._session.engine.rotation(0)
    doc._session.replayer.state.apply(Reflect(0, first, last, -1, -1, -1))
    with pytest.raises(AssertionError, match="not the canonical one"):
        doc.check()


def test_check_notices_a_summary_that_is_out_of_date():
    doc = named_document(fan(8), NAMINGS["rising"])
    doc._session.replayer.state.topology.plane.real[0].summary.lowest_edge = None
    with pytest.raises(AssertionError, match="summary"):
        doc.check()


@pytest.mark.slow
@pytest.mark.parametrize("gadget", GADGETS)
@pytest.mark.parametrize("family", FAMILIES)
def test_one_edit_takes_logarithmically_many_flips(family, gadget):
    pairs = with_gadgets(family(90), gadget)
    turns = list(NAMINGS.values())
    doc = named_document(
        pairs, turns[(FAMILIES.index(family) + GADGETS.index(gadget)) % len(turns)]
    )
    for _ in hard_edits(doc, random.Random(0)):
        # At this size, less than a flip for each copy of the shape.
        assert len(doc.history.last.flips) <= 3 * math.log2(len(pairs))
        assert not doc.history.last.changes.redrawn_edges
        doc.undo()


def test_the_example_in_the_docs_runs():
    page = ROOT / "docs" / "canonical.md"
    outcome = doctest.testfile(str(page), module_relative=False, encoding="utf-8")
    assert outcome.attempted
    assert not outcome.failed
