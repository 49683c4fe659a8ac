"""Controlling the embedding: flips by hand, previews, chosen faces, and counting."""

import math
import random
from itertools import combinations, pairwise

import attrs
import definitions
import judges
import model
import moves
import pytest
import rotations
from documents import K4, K5, document, state_of

from replanar import Editor, Flip, NotPlanarError, ReadOnlyError, UnknownIdError, UsageError

FREE_POLICIES = ["bounded", "stable"]
THETA = [(pole, v) for v in range(4) for pole in "st"]
BOWTIE = [("c", 1), (1, 2), (2, "c"), ("c", 3), (3, 4), (4, "c")]
TWO_KITES = [*K4[1:], ("a", "e"), ("a", "f"), ("b", "e"), ("b", "f"), ("e", "f")]
SMALL = {
    "bond": [(0, 1)] * 4,
    "bowtie": BOWTIE,
    "theta": THETA,
    "two kites": TWO_KITES,
    "kite with tails": [*K4, ("a", 1), ("b", 2)],
}


def embedding_of(doc):
    return rotations.frozen(judges.rings(doc))


def all_flips(doc):
    vertices = doc.graph.vertices()
    places = [*combinations(vertices, 1), *combinations(vertices, 2)]
    return [flip for poles in places for flip in doc.embedding.flips_at(*poles)]


def gadgets(rng, policy, size=16):
    doc = Editor(policy)
    doc.add_edges(moves.nested_gadgets(rng, model.Graph(), size))
    return doc


def cofacial(doc, u, v):
    return any({u, v} <= {corner.vertex for corner in face} for face in doc.embedding.faces())


@pytest.mark.slow
@pytest.mark.parametrize("policy", FREE_POLICIES)
@pytest.mark.parametrize("name", SMALL)
def test_hand_flips_reach_every_embedding(name, policy):
    doc = document(SMALL[name], policy)
    reached, queue = {embedding_of(doc)}, [doc.history.revision]
    for revision in queue:
        doc.checkout(revision)
        before = state_of(doc)
        for flip in all_flips(doc):
            doc.flip(flip)
            doc.check()
            if embedding_of(doc) not in reached:
                reached.add(embedding_of(doc))
                queue.append(doc.history.revision)
            assert (doc.history.last.flips, doc.history.undo_label) == ((flip,), "Flip")
            assert doc.undo()
        assert state_of(doc) == before
    assert reached == set(map(rotations.frozen, rotations.all_embeddings(judges.proper_ends(doc))))


@pytest.mark.parametrize("seed", range(10))
def test_moved_edges_are_the_part_and_moving_selects_it(seed):
    doc = gadgets(random.Random(seed), "stable")
    ends, rings = judges.proper_ends(doc), judges.rings(doc)
    for flip in all_flips(doc):
        runs = {r.vertex: rotations.cut_run(rings[r.vertex], r.first, r.last)[0] for r in flip.runs}
        assert doc.embedding.moved_edges(flip) == sorted(rotations.part(ends, rings, runs)[0])
        assert flip in doc.embedding.flips_at(*flip.vertices, moving=flip.runs[0].first)


def test_the_flips_of_one_part():
    doc = document(THETA)
    assert len(doc.embedding.flips_at("s", "t")) == 4 * 2
    flips = doc.embedding.flips_at("s", "t", moving=3)
    assert [(flip.kind, doc.embedding.moved_edges(flip)) for flip in flips] == [
        ("slide", [2, 3])
    ] * 2


def test_the_flips_at_a_hub_are_not_written_out_and_outlive_an_edit():
    leaves = 300
    doc = document([("hub", leaf) for leaf in range(leaves)], "stable")
    flips = doc.embedding.flips_at("hub")
    last = flips[-1]
    doc.undo()
    assert len(flips) == leaves * (leaves - 2)
    assert flips[-2:] == [flips[len(flips) - 2], last]
    with pytest.raises(IndexError):
        flips[len(flips)]


def test_a_rigid_graph_can_only_be_mirrored():
    doc = document(K4)
    assert [flip.kind for flip in doc.embedding.flips_at("a")] == ["reflect"]
    assert not doc.embedding.flips_at("a", "b")
    assert not doc.embedding.flips_at(doc.add_vertex())


def test_a_flip_that_is_not_on_offer_is_refused():
    doc = document(THETA)
    flip = doc.embedding.flips_at("s", "t")[0]
    doc.flip(flip)
    before = state_of(doc), doc.history.revision
    fresh = doc.embedding.flips_at("s", "t")[0]
    malformed = [
        Flip("slide", ()),
        Flip("twist", fresh.runs),
        Flip("slide", fresh.runs[:1]),
        Flip("slide", fresh.runs[:1] * 2),
        Flip("slide", fresh.runs * 2),
        Flip("reflect", fresh.runs),
    ]
    for bad in flip, *malformed:
        with pytest.raises(ValueError, match="not on offer"):
            doc.flip(bad)
    with pytest.raises(UnknownIdError):
        doc.flip(Flip("slide", (attrs.evolve(fresh.runs[0], first="gone"), fresh.runs[1])))
    with pytest.raises(TypeError, match="flips_at"):
        doc.flip(("s", "t"))
    with pytest.raises(ValueError, match="two different vertices"):
        doc.embedding.flips_at("s", "s")
    assert (state_of(doc), doc.history.revision) == before


def test_the_canonical_policy_leaves_no_choice():
    doc = document(THETA, "canonical")
    before = state_of(doc)
    assert not doc.embedding.flips_at("s", "t")
    with pytest.raises(UsageError, match="canonical"):
        doc.flip(document(THETA).embedding.flips_at("s", "t")[0])
    with pytest.raises(UsageError, match="canonical"):
        doc.add_edge("s", "t", face=doc.embedding.faces()[0])
    assert state_of(doc) == before


@pytest.mark.parametrize("policy", FREE_POLICIES)
def test_a_hand_flip_survives_reopening_and_gives_way_to_an_edge(policy, tmp_path):
    with Editor.open(tmp_path / "kites.journal", policy=policy, sync=False) as doc:
        doc.add_edges(TWO_KITES)
        doc.flip(next(flip for flip in doc.embedding.flips_at("a", "b") if flip.kind == "reflect"))
        flipped = state_of(doc)
    with Editor.open(tmp_path / "kites.journal", sync=False) as doc:
        assert state_of(doc) == flipped
        apart = next(v for v in "ef" if not cofacial(doc, "c", v))
        doc.add_edge("c", apart, keep_planar=True)
        assert doc.history.last.flips
        judges.check_embedding(doc, judges.proper_ends(doc))


@pytest.mark.slow
@pytest.mark.parametrize("policy", [*FREE_POLICIES, "canonical"])
def test_a_preview_foretells_the_flips_and_leaves_no_trace(policy):
    rng, flips = random.Random(0), 0
    for _ in range(8):
        doc = gadgets(rng, policy)
        for _ in range(6):
            u, v = rng.choices(doc.graph.vertices(), k=2)
            before = state_of(doc), doc.history.last, doc.graph.number_of_edges()
            foreseen = doc.embedding.flips_for(u, v)
            assert (state_of(doc), doc.history.last, doc.add_edge(u, v)) == before
            assert doc.history.last.flips == foreseen
            flips += len(foreseen)
    assert flips


def test_a_preview_works_when_read_only_and_inside_a_transaction(tmp_path):
    with Editor.open(tmp_path / "theta.journal", policy="stable", sync=False) as doc:
        with doc.transaction():
            doc.add_edges(THETA)
            apart = next(v for v in range(1, 4) if not cofacial(doc, 0, v))
            foreseen = doc.embedding.flips_for(0, apart)
        assert doc.history.last.changes.added_edges == tuple(range(8))
        with Editor.open(tmp_path / "theta.journal", read_only=True) as reader:
            assert reader.embedding.flips_for(0, apart) == foreseen != ()
            with pytest.raises(ReadOnlyError):
                reader.flip(foreseen[0])
            doc.add_edge(0, apart)
            assert reader.refresh() == 1
            assert state_of(reader) == state_of(doc)


@pytest.mark.parametrize("policy", FREE_POLICIES)
@pytest.mark.parametrize("name", SMALL)
def test_an_edge_goes_between_any_two_corners_of_a_face(name, policy):
    doc = document(SMALL[name], policy)
    for face in doc.embedding.faces():
        for corners in combinations(face, 2):
            if corners[0].vertex != corners[1].vertex:
                edge = doc.add_edge(corners[0].vertex, corners[1].vertex, face=corners)
                assert tuple((v, doc.embedding.next_edge(v, edge)) for v, _ in corners) == corners
                assert not doc.history.last.flips
                doc.check()
                doc.undo()


@pytest.mark.parametrize("policy", FREE_POLICIES)
@pytest.mark.parametrize("guest", [[], [("x", "y"), ("y", "z"), ("z", "x")]])
def test_another_component_is_brought_into_the_face(guest, policy):
    doc = document(K4, policy)
    doc.add_vertex("x")
    doc.add_edges(guest)
    for face in doc.embedding.faces()[:4]:
        edge = doc.add_edge("x", face[0].vertex, face=face)
        assert set(doc.embedding.face("x", edge)) > set(face)
        doc.undo()


def test_a_face_that_does_not_fit_is_refused():
    doc = document([*K4, ("a", "a")])
    before = state_of(doc)
    face = next(face for face in doc.embedding.faces() if "d" not in dict(face))
    other = next(corner for corner in doc.embedding.faces()[-1] if corner.vertex == "d")
    for ends, corners, error, message in [
        ("ad", face, ValueError, "no corner at 'd'"),
        ("ab", [], ValueError, "no corner at 'a' or 'b'"),
        ("ad", [*face, other], ValueError, "different faces"),
        ("aa", face, ValueError, "self-loop"),
        ("ab", [("a", 5), *face], ValueError, "not in the rotation"),
        ("ab", [("a", 6), *face], ValueError, "not in the rotation"),
        ("ab", [("a", 99), *face], UnknownIdError, "99"),
        ("abc", "abc", TypeError, "corners"),
    ]:
        with pytest.raises(error, match=message):
            doc.add_edge(*ends[:2], face=corners)
        assert state_of(doc) == before


def test_a_face_of_a_graph_that_is_not_planar():
    doc = document(K5)
    face = doc.embedding.faces()[0]
    ends = face[0].vertex, face[1].vertex
    with pytest.raises(NotPlanarError):
        doc.add_edge(*ends, face=face, keep_planar=True)
    assert doc.add_edge(*ends, face=face) in doc.embedding.rotation(ends[0])


@pytest.mark.parametrize("seed", range(25))
def test_the_count_is_that_of_all_plane_rotation_systems(seed):
    rng = random.Random(seed)
    while True:
        ends = {e: tuple(rng.sample(range(6), 2)) for e in range(rng.randrange(5, 11))}
        degrees = [sum(v in pair for pair in ends.values()) for v in range(6)]
        if math.prod(math.factorial(max(degree - 1, 0)) for degree in degrees) <= 600:
            break
    doc = document(ends.values())
    for block in definitions.blocks(ends):
        expected = len(rotations.all_embeddings({e: ends[e] for e in block}))
        assert {doc.embedding.count_embeddings(e) for e in block} == {expected}


def test_counts_too_large_to_try_and_blocks_that_are_not_planar():
    fan = [*pairwise(range(40)), *(("hub", v) for v in range(40))]
    doc = document([*fan, *[(0, "x")] * 25, *K5, (0, "a"), ("a", "a")])
    counts = [doc.embedding.count_embeddings(block[0]) for block in doc.connectivity.blocks()]
    assert counts == [2**38, math.factorial(24), 0, 1]
    assert doc.embedding.count_embeddings(doc.graph.edges()[-1]) == 1
