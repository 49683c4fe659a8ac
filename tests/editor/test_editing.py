"""The edits and the views."""

import json
import pickle
import random
from enum import IntEnum, StrEnum

import networkx as nx
import pytest
from documents import K4, K5, document, graph_of, random_commit, rotations_of, state_of, unchanged

import replanar
from replanar import DuplicateIdError, Editor, LimitError, NotPlanarError, UnknownIdError

POLICIES = ["bounded", "stable", "canonical"]


def test_ids_of_different_types_and_kinds_are_apart():
    doc = Editor()
    assert [doc.add_vertex(1), doc.add_vertex("1")] == [1, "1"]
    assert doc.add_edge("1", 1, id=1) == 1
    assert doc.graph.endpoints(1) == ("1", 1)


def test_ids_of_derived_types_become_plain():
    class Name(StrEnum):
        PUMP = "pump"

    class Number(IntEnum):
        SEVEN = 7

    doc = Editor()
    doc.add_edges([(Name.PUMP, Number.SEVEN)])
    assert [(type(v), v) for v in doc.graph.vertices()] == [(str, "pump"), (int, 7)]


@pytest.mark.parametrize(
    ("error", "call"),
    [
        (DuplicateIdError, lambda doc: doc.add_vertex("a")),
        (DuplicateIdError, lambda doc: doc.add_edge("a", "b", id=0)),
        (DuplicateIdError, lambda doc: doc.subdivide(0, id="a")),
        (UnknownIdError, lambda doc: doc.add_edge("a", "z")),
        (UnknownIdError, lambda doc: doc.remove_edge("0")),
        (UnknownIdError, lambda doc: doc.remove_vertex(0)),
        (UnknownIdError, lambda doc: doc.reconnect(0, "a", "z")),
        (UnknownIdError, lambda doc: doc.contract_edge(99)),
        (UnknownIdError, lambda doc: doc.set_vertex_attrs("z", {})),
        (UnknownIdError, lambda doc: doc.paste(([], [(0, 1, 2, {})]))),
        (UnknownIdError, lambda doc: doc.checkout(2)),
        (UnknownIdError, lambda doc: doc.checkout(-1)),
        (TypeError, lambda doc: doc.checkout("1")),
        (TypeError, lambda doc: doc.add_vertex(True)),
        (TypeError, lambda doc: doc.add_vertex((1, 2))),
        (TypeError, lambda doc: doc.remove_edge(1.0)),
        (TypeError, lambda doc: doc.remove_edge(True)),
        (TypeError, lambda doc: doc.graph.vertex_attrs(None)),
        (TypeError, lambda doc: doc.add_edges([("x", "y"), ("y", None)])),
        (TypeError, lambda doc: doc.add_edges([("x", "y"), "xy"])),
        (TypeError, lambda doc: doc.add_edges([("x", "y", "z")])),
        (TypeError, lambda doc: doc.transaction(7)),
        (TypeError, lambda doc: doc.transaction(merge=object())),
        (TypeError, lambda doc: doc.copy("ab")),
        (TypeError, pickle.dumps),
        (LimitError, lambda doc: doc.add_vertex(2**64)),
        (LimitError, lambda doc: doc.add_vertex("\ud800")),
        (LimitError, lambda doc: doc.add_vertex("é" * 40_000)),
        (ValueError, lambda doc: doc.embedding.next_edge("d", 0)),
        (ValueError, lambda _: Editor("tidy")),
    ],
)
def test_a_refused_call_changes_nothing(error, call):
    doc = document()
    with unchanged(doc), pytest.raises(error):
        call(doc)


def test_errors_are_of_the_promised_kinds_and_can_be_pickled():
    errors = [getattr(replanar, name) for name in replanar.__all__ if name.endswith("Error")]
    assert all(issubclass(error, replanar.ReplanarError) for error in errors)
    with pytest.raises(KeyError, match=r"^no vertex has the id 'z'$"):
        Editor().remove_vertex("z")
    assert pickle.loads(pickle.dumps(NotPlanarError("a", 1))).target == 1
    assert pickle.loads(pickle.dumps(replanar.JournalError("bad", 7))).offset == 7


def test_keep_planar_refuses_a_crossing():
    doc = document([*K5[:-1], ("a", "f")])
    with unchanged(doc), pytest.raises(NotPlanarError) as refusal:
        doc.add_edge("d", "e", keep_planar=True)
    assert (refusal.value.source, refusal.value.target) == ("d", "e")
    with unchanged(doc), pytest.raises(NotPlanarError):
        doc.reconnect(9, "d", "e", keep_planar=True)
    doc.reconnect(0, "d", "e", keep_planar=True)  # it fits once it has left its old place
    assert doc.embedding.is_planar()


def test_a_generated_id_is_never_handed_out_twice(tmp_path):
    seen = []
    for _ in range(3):
        with Editor.open(tmp_path / "doc", sync=False) as doc:
            seen.append(doc.add_vertex())
            doc.undo()
            seen.append(doc.add_vertex())
            doc.remove_vertex(seen[-1])
            doc.checkpoint()
    assert len(set(seen)) == 6


def test_generated_ids_avoid_chosen_ones():
    doc = Editor()
    for id in 5, 2**64 - 1, -3:
        doc.add_vertex(id)
    assert doc.add_vertex() == 6


def test_undoing_a_vertex_deletion_restores_its_edges_with_data_direction_and_order():
    doc = document()
    doc.add_edge("b", "b", id="loop", attrs={"w": 1})
    doc.add_edge("b", "a", id="back", attrs={"w": [2.0]})
    doc.set_vertex_attrs("b", {"x": 1})
    before = state_of(doc)
    doc.remove_vertex("b")
    assert doc.graph.edges() == [1, 2, 5]
    doc.undo()
    assert state_of(doc) == before


def test_subdivide():
    doc = document()
    doc.set_edge_attrs(0, {"colour": "red"})
    assert doc.subdivide(0, id="m", attrs={"x": 1}) == "m"
    assert [doc.graph.endpoints(e) for e in doc.graph.incident("m")] == [("a", "m"), ("m", "b")]
    assert doc.graph.edges() == list(range(7))
    assert doc.graph.edge_attrs(6) == {"colour": "red"}
    assert doc.graph.vertex_attrs("m") == {"x": 1}


def test_contract_edge_keeps_the_other_edges():
    doc = document([("a", "b"), ("b", "a"), ("c", "b"), ("b", "b")])
    assert doc.contract_edge(0) == "a"
    ends = {e: doc.graph.endpoints(e) for e in doc.graph.edges()}
    assert ends == {1: ("a", "a"), 2: ("c", "a"), 3: ("a", "a")}
    assert doc.contract_edge(3) == "a"
    assert (doc.graph.vertices(), doc.graph.edges()) == (["a", "c"], [1, 2])


def test_reconnect_keeps_id_attributes_and_order():
    doc = document()
    doc.set_edge_attrs(1, {"w": 2})
    doc.reconnect(1, "d", "b")
    assert (doc.graph.endpoints(1), doc.graph.edge_attrs(1)) == (("d", "b"), {"w": 2})
    assert doc.graph.edges() == list(range(6))


def from_least(ring):
    start = ring.index(min(ring)) if ring else 0
    return ring[start:] + ring[:start]


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6))
def test_under_the_stable_policy_subdividing_and_contracting_move_nothing(seed):
    rng = random.Random(seed)
    doc = document([(i, rng.randrange(i)) for i in range(1, 9)], "stable")
    for _ in range(9):
        if doc.embedding.can_add(*(pair := rng.sample(range(9), 2))):
            doc.add_edge(*pair)
    old = rotations_of(doc)
    for edge in doc.graph.edges():
        source, target = doc.graph.endpoints(edge)
        middle = doc.subdivide(edge)
        rest = doc.graph.edges()[-1]
        at_target = from_least([rest if e == edge else e for e in old[target]])
        assert rotations_of(doc) == {**old, target: at_target, middle: [edge, rest]}
        doc.undo()

        loops = doc.graph.edges_between(source, target)
        doc.contract_edge(edge)
        rings = [
            old[v][old[v].index(edge) :] + old[v][: old[v].index(edge)] for v in (source, target)
        ]
        merged = from_least([e for ring in rings for e in ring if e not in loops])
        assert rotations_of(doc) == {v: old[v] for v in old if v != target} | {source: merged}
        assert not doc.history.last.flips
        doc.undo()


@pytest.mark.parametrize("edge", range(11))
def test_a_contraction_may_make_a_stable_graph_planar(edge):
    pairs = [(1, 4), (2, 0), (0, 4), (1, 2), (1, 3), (0, 3), (4, 2), (3, 2), (1, 0), (0, 1), (3, 4)]
    doc = document(pairs, "stable")
    assert not doc.embedding.is_planar()
    doc.contract_edge(edge)
    doc.check()
    assert doc.embedding.is_planar()


def test_redoing_a_paste_keeps_the_pasted_edges():
    doc = document()
    doc.set_edge_attrs(3, {"w": [1]})
    fragment = json.loads(json.dumps(doc.copy(["c", "b", "d"])))
    pasted = doc.paste(fragment)
    assert list(pasted.vertices) == ["b", "c", "d"]
    assert pasted.edges == {3: 6, 4: 7, 5: 8}
    after = state_of(doc)
    assert doc.undo()
    assert doc.redo()
    assert state_of(doc) == after
    assert doc.graph.endpoints(6) == (pasted.vertices["b"], pasted.vertices["c"])
    assert doc.graph.edge_attrs(6) == {"w": [1]}


def test_copying_chosen_edges_takes_their_ends_along():
    fragment = document().copy(["d"], edges=[0])
    assert fragment == ([("a", {}), ("b", {}), ("d", {})], [(0, "a", "b", {})])


@pytest.mark.parametrize("policy", POLICIES)
def test_every_revision_comes_back_exactly(policy):
    doc, rng = Editor(policy), random.Random(1)
    states = {0: state_of(doc)}
    for _ in range(120):
        random_commit(doc, rng)
        assert states.setdefault(doc.history.revision, state_of(doc)) == state_of(doc)
    for revision in rng.sample(list(states), 25):
        doc.checkout(revision)
        assert state_of(doc) == states[revision]


def test_the_graph_view():
    doc = document([("a", "b"), ("b", "a"), ("a", "a"), ("c", "a")])
    graph = doc.graph
    assert (graph.number_of_vertices(), graph.number_of_edges()) == (3, 4)
    assert (graph.has_vertex("a"), graph.has_vertex(0), graph.has_edge(0)) == (True, False, True)
    assert graph.incident("a") == [0, 1, 2, 3]
    assert graph.neighbors("a") == ["b", "a", "c"]
    assert [graph.edges_between("a", v) for v in "abc"] == [[2], [0, 1], [3]]


def test_the_connectivity_view():
    doc = document([*K4, ("d", "e"), ("e", "e"), ("x", "y"), ("y", "x")])
    view = doc.connectivity
    assert view.components() == [list("abcde"), ["x", "y"]]
    assert view.blocks() == [[0, 1, 2, 3, 4, 5], [6], [8, 9]]
    assert [view.block(e) for e in (9, 7)] == [[8, 9], []]
    assert (view.cut_vertices(), view.bridges()) == (["d"], [6])
    assert view.spqr_tree(0) == [replanar.SpqrNode("R", (0, 1, 2, 3, 4, 5), ())]
    assert view.spqr_tree(7) == view.spqr_tree(8) == []
    questions = view.connected, view.biconnected, view.triconnected
    paths = [sum(ask(*pair) for ask in questions) for pair in ("ax", "ae", "xy", "ab", "ee")]
    assert paths == [0, 1, 2, 3, 3]


def test_faces_follow_the_rotations():
    doc = document([*nx.cubical_graph().edges, (0, "leaf"), (1, 1)])
    embedding = doc.embedding
    faces = embedding.faces()
    assert sorted(map(len, faces)) == [4, 4, 4, 4, 4, 6]
    for face in faces:
        assert embedding.face(*face[0]) == face
        for before, corner in zip(face, face[1:] + face[:1], strict=True):
            assert embedding.previous_edge(*corner) == before.edge
    with pytest.raises(ValueError, match="self-loop"):
        embedding.next_edge(1, 13)


def test_the_digest_sees_each_part_of_the_state_and_no_history():
    def digest(edit):
        doc = document([("a", "b"), ("b", "c")])
        edit(doc)
        return doc.digest(), graph_of(doc)

    edits = [
        lambda doc: None,
        lambda doc: doc.add_vertex(1),
        lambda doc: doc.add_vertex("1"),
        lambda doc: doc.reconnect(0, "b", "a"),
        lambda doc: (doc.remove_edge(0), doc.add_edge("a", "b", id=0)),
        *(lambda doc, x=x: doc.set_attrs({"x": x}) for x in (1, 1.0, True, "1", b"1", [1])),
        lambda doc: doc.set_vertex_attrs("a", {"x": 1}),
        lambda doc: doc.set_edge_attrs(0, {"x": 1}),
    ]
    assert len({digest(edit)[0] for edit in edits}) == len(edits)
    detour = digest(lambda doc: (doc.remove_vertex(doc.add_vertex()), doc.add_vertex(1)))
    assert detour == digest(edits[1])
