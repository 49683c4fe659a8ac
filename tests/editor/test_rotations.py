"""`Editor.set_rotations`."""

import random
from itertools import combinations

import networkx as nx
import pytest

from replanar import ConflictError, Editor, UnknownIdError, UsageError, verify


def rotations(doc):
    return {v: doc.embedding.rotation(v) for v in doc.graph.vertices()}


def shuffled_twin(doc, rng):
    twin = Editor()
    for v in doc.graph.vertices():
        twin.add_vertex(v)
    for e in rng.sample(doc.graph.edges(), doc.graph.number_of_edges()):
        twin.add_edge(*doc.graph.endpoints(e), id=e)
    return twin


def from_the_oldest(rings):
    starts = {v: ring.index(min(ring)) if ring else 0 for v, ring in rings.items()}
    return {v: ring[starts[v] :] + ring[: starts[v]] for v, ring in rings.items()}


@pytest.mark.parametrize("policy", ["bounded", "stable"])
@pytest.mark.parametrize("seed", range(8))
def test_any_embedding_can_be_had_undone_and_replayed(policy, seed, tmp_path):
    rng = random.Random(seed)
    with Editor.open(tmp_path / "j", policy=policy, sync=False) as doc:
        doc.add_edges(rng.choices(range(14), k=2) for _ in range(12 + 4 * seed))
        before, twin = doc.digest(), shuffled_twin(doc, rng)
        doc.set_rotations(rotations(twin))
        assert rotations(doc) == from_the_oldest(rotations(twin))
        assert set(doc.embedding.crossing_edges()) == set(twin.embedding.crossing_edges())
        doc.check()
        doc.checkout(1)
        assert doc.digest() == before
        doc.redo()
        for edge in rng.sample(doc.graph.edges(), 10):
            doc.remove_edge(edge)
            graph = nx.Graph(map(doc.graph.endpoints, doc.graph.edges()))
            assert doc.embedding.is_planar() == nx.is_planar(graph)
        after = doc.digest()
    assert verify(tmp_path / "j", every_state=True).digest == after
    with Editor.open(tmp_path / "j") as doc:
        assert doc.digest() == after


def test_only_a_block_that_is_not_planar_keeps_edges_out():
    doc = Editor()
    five = doc.add_edges(combinations(range(5), 2))
    doc.add_edges([*combinations(range(4, 8), 2), (7, 8)])
    doc.set_rotations({0: [0], 1: [0]})
    assert doc.embedding.crossing_edges() == five[1:]
    doc.check()


def test_the_present_rotations_make_no_commit():
    doc = Editor()
    doc.add_edges(combinations(range(5), 2))
    doc.set_rotations(rotations(doc))
    assert doc.history.revision == 1


@pytest.mark.parametrize(
    ("change", "error", "words"),
    [
        ({0: [0, 1]}, ValueError, "edge 2 in the rotation of 3 is missing at its other end"),
        ({0: [0, 1, 2, 0]}, ValueError, "more than once"),
        ({0: [0, 1, 2, 5]}, ValueError, "does not end there"),
        ({0: [0, 1, 2, 6]}, ValueError, "self-loop"),
        ({0: [0, 1, 2], 1: [0, 3, 4], 2: [1, 3, 5], 3: [2, 4, 5]}, ValueError, "no plane"),
        ({0: "012"}, TypeError, "list of edge ids"),
        ({0: [99]}, UnknownIdError, "99"),
        ({"nobody": []}, UnknownIdError, "nobody"),
    ],
)
def test_a_faulty_rotation_is_named_and_changes_nothing(change, error, words):
    doc = Editor()
    doc.add_edges([*combinations(range(4), 2), (0, 0)])
    before = doc.digest()
    with pytest.raises(error, match=words):
        doc.set_rotations(rotations(doc) | change)
    assert doc.digest() == before


def test_the_canonical_policy_and_revert_refuse():
    with pytest.raises(UsageError, match="canonical"):
        Editor("canonical").set_rotations({})
    doc = Editor()
    doc.add_edges(combinations(range(4), 2))
    doc.set_rotations({v: ring[::-1] for v, ring in rotations(doc).items()})
    with pytest.raises(ConflictError, match="set the rotations"):
        doc.revert(2)
