"""`Picture.untangle` mends a picture, and changes little. See also test_redrawing.py."""

import random

import picture_judge as judge
import pytest
from documents import K5, graph_of, unchanged
from picture_judge import one_step
from pictures import TEXT, at, clean, crossed, drawn

from replanar.drawing import Picture


@pytest.mark.parametrize("policy", ["bounded", "stable", "canonical"])
def test_a_clean_picture_is_left_alone(policy):
    doc = clean(4, random.Random(policy), policy)
    before = graph_of(doc)
    assert (Picture(doc).untangle(), graph_of(doc)) == ([], before)
    with unchanged(doc):
        Picture(doc).untangle()


@pytest.mark.parametrize("seed", range(5))
def test_few_vertices_move_after_one_was_dragged(seed):
    rng = random.Random(seed)
    doc = clean(5, rng)
    doc.set_vertex_attrs(f"v{seed}.0", {"x": rng.uniform(0, 600), "y": rng.uniform(300, 600)})
    assert judge.crossings(doc)
    with one_step(doc):
        assert len(Picture(doc).untangle()) <= 3
    judge.assert_clear(doc)
    assert judge.meetings(doc) == {}


def test_a_planar_graph_that_is_wholly_shuffled_loses_all_crossings():
    rng = random.Random(0)
    doc = clean(5, rng)
    for v in doc.graph.vertices():
        doc.set_vertex_attrs(v, {"x": rng.uniform(0, 600), "y": rng.uniform(0, 600)})
    Picture(doc).untangle()
    judge.assert_clear(doc)
    assert judge.meetings(doc) == {}


def test_a_graph_that_is_not_planar_loses_what_crossings_it_can():
    places = (300, 0), (600, 220), (480, 560), (120, 560), (0, 220)
    doc = drawn({v: at(*place) for v, place in zip("abcde", places, strict=True)}, K5)
    assert len(judge.crossings(doc)) == 5
    Picture(doc).untangle()
    judge.assert_clear(doc)
    assert len(judge.meetings(doc)) <= 2


def test_text_decoration_and_sound_components_stay_as_they_are():
    doc = crossed()
    others = {"title": at(150, 150, 90, 20, **TEXT), "logo": at(150, 20, 30, 30)}
    others |= {"y": at(900, 0), "z": at(900, 300)}
    for v, attrs in others.items():
        doc.add_vertex(v, attrs=attrs)
    edge = doc.add_edge("y", "z")
    Picture(doc).untangle()
    assert {v: doc.graph.vertex_attrs(v) for v in others} == others
    assert (doc.graph.edge_attrs(edge), judge.meetings(doc)) == ({}, {})
    judge.assert_clear(doc, spared=["title"])


def test_members_are_untangled_within_their_container():
    places = {"a": (0, 0), "b": (300, 300), "c": (0, 300), "d": (300, 0), "e": (10, 5)}
    boxes = {v: at(*place, parent="g") for v, place in places.items()}
    doc = drawn(boxes | {"g": at(150, 150, 400, 400), "x": at(700, 0)}, ["ab", "cd", "ec", "dx"])
    assert "g" not in Picture(doc).untangle()
    judge.assert_clear(doc)
    assert (judge.meetings(doc), judge.strays(doc)) == ({}, [])


def test_a_part_that_must_be_flipped_costs_detours_and_no_fresh_layout(monkeypatch):
    """Two wheels are joined crosswise, so one of them must be mirrored."""
    monkeypatch.setattr("replanar.drawing.picture.repairs.Repairs.mend", lambda *_: None)
    monkeypatch.setattr("replanar.drawing.picture.repairs.Repairs._push", lambda *_: None)
    places = {"a": (0, 0), "b": (0, 400), "c": (150, 200), "d": (-150, 200), "e": (0, 200)}
    places |= {"f": (600, 0), "g": (600, 400), "h": (450, 200), "i": (750, 200), "j": (600, 200)}
    wheels = [*("ac", "cb", "bd", "da", "ea", "eb", "ec", "ed"), *("fh", "hg", "gi", "if")]
    pairs = [*wheels, "jf", "jg", "jh", "ji", "ch", ("a", "g", (250, 100), (350, 350))]
    doc = drawn({v: at(*place) for v, place in places.items()}, [*pairs, ("b", "f", (350, 50))])
    assert doc.embedding.is_planar()
    assert Picture(doc).crossings()
    assert Picture(doc).untangle() == []
    assert Picture(doc).crossings() == []


def test_parallel_edges_stay_apart():
    places = (98, 117), (489, 158), (433, 15), (193, 35), (180, 3)
    boxes = {v: at(*place, 60, 30) for v, place in zip("abcde", places, strict=True)}
    doc = drawn(boxes, ["ae", "ac", "db", "eb", "db", "be", "ec"])
    Picture(doc).untangle()
    assert judge.meetings(doc) == {}


def test_a_new_vertex_is_placed_and_nothing_else_moves():
    doc = clean(4, random.Random(0))
    doc.add_edges([("new", "v0.0"), ("new", "v1.0")])
    assert Picture(doc).untangle() == ["new"]
    judge.assert_clear(doc)
    assert judge.meetings(doc) == {}
