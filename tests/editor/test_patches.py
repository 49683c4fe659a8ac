"""Patches: of a commit, between revisions, applied, reverted and watched."""

import json
import logging
import pickle
import random
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations

import pytest
from documents import K4, document, graph_of, patch, random_commit, rotations_of, unchanged
from mishaps import interruption

from replanar import ConflictError, Editor, JournalError, LimitError, UnknownIdError, UsageError
from replanar.journal.journal import Journal


@pytest.fixture
def doc():
    doc = Editor()
    with doc.transaction():
        doc.add_vertex("pump", attrs={"x": 0, "y": 0})
        doc.add_vertex("tank")
        doc.add_edge("pump", "tank", id="pipe", attrs={"bore": 1})
    return doc


def test_a_patch_has_only_the_keys_that_differ(doc):
    with doc.transaction():
        doc.set_vertex_attrs("pump", {"x": 9, "y": 0, "tags": ("a",)})
        doc.set_vertex_attrs("pump", {"x": 40})
        doc.remove_edge_attrs("pipe", "bore")
        doc.set_attrs({"title": "Plant"})
        doc.remove_vertex(doc.add_vertex())
    assert doc.history.last.patch == patch(
        attrs=({}, {"title": "Plant"}),
        vertices=[("pump", (0, {"x": 0}), (0, {"x": 40, "tags": ["a"]}))],
        edges=[("pipe", (0, "pump", "tank", {"bore": 1}), (0, "pump", "tank", {}))],
    )


def test_what_is_removed_has_all_the_attributes_that_it_began_with(doc):
    with doc.transaction():
        doc.set_vertex_attrs("pump", {"x": 5, "z": 1})
        doc.remove_vertex("pump")
    gone = ("pump", (0, {"x": 0, "y": 0}), None), ("pipe", (0, "pump", "tank", {"bore": 1}), None)
    assert doc.history.last.patch == patch(vertices=gone[:1], edges=gone[1:])
    doc.undo()
    assert doc.history.last.patch["vertices"][0]["after"] == {"order": 0, "attrs": {"x": 0, "y": 0}}


def test_an_id_that_is_used_again_shows_as_a_new_order(doc):
    with doc.transaction():
        doc.remove_edge("pipe")
        doc.add_edge("tank", "pump", id="pipe", attrs={"bore": 1})
    entry = "pipe", (0, "pump", "tank", {}), (1, "tank", "pump", {})
    assert doc.history.last.patch == patch(edges=[entry])


@pytest.mark.parametrize(
    ("old", "new", "differs"),
    [
        (1, 1.0, True),
        (1, True, True),
        (float("nan"), float("nan"), False),
        ([1], (1,), False),
        ({"a": 1, "b": 2}, {"b": 2, "a": 1}, False),
        ({"a": [0]}, {"a": [False]}, True),
    ],
)
def test_values_differ_by_type_and_not_by_the_order_of_keys(doc, old, new, differs):
    doc.set_attrs({"k": old})
    doc.set_attrs({"k": new})
    assert bool(doc.history.last.patch["attrs"]["after"]) == differs


def test_a_patch_is_right_later_elsewhere_and_after_being_changed(tmp_path):
    with Editor.open(tmp_path / "doc", sync=False) as doc:
        doc.add_edges([("a", "b"), ("b", "c")])
        doc.set_edge_attrs(1, {"route": [1]})
        commit = doc.history.last
        doc.reconnect(1, "a", "c")
        doc.remove_vertex("c")
    wanted = patch(edges=[(1, (1, "b", "c", {}), (1, "b", "c", {"route": [1]}))])
    with ThreadPoolExecutor() as pool:
        pool.submit(lambda: commit.patch["edges"][0]["after"]["attrs"]["route"].clear()).result()
    assert commit.patch == pickle.loads(pickle.dumps(commit)).patch == wanted


@pytest.mark.parametrize("policy", ["bounded", "stable", "canonical"])
def test_old_commits_read_as_they_did_when_they_were_new(tmp_path, policy):
    def told(c):
        return c.sequence, c.kind, c.revision, c.label, c.time, c.patch, c.changes, c.events

    rng, heard = random.Random(4), []
    with Editor.open(tmp_path / "doc", policy=policy, sync=False) as doc:
        doc.subscribe(lambda commit: heard.append(told(commit)))
        for at in range(140):
            random_commit(doc, rng)
            if at == 100:
                doc.checkpoint()
    assert [entry[0] for entry in heard] == list(range(1, 141))
    assert any(entry[6].flips for entry in heard)
    with Editor.open(tmp_path / "doc", read_only=True) as doc:
        assert told(doc.history.last) == heard[-1]
        for after in 0, 63, 64, 65, 128, 139, 140, 999:
            assert list(map(told, doc.history.commits(after))) == heard[after:]


def test_the_past_costs_what_is_asked_for(doc, monkeypatch):
    for x in range(1, 1000):
        doc.set_vertex_attrs("pump", {"x": x})
    doc.remove_vertex("pump")
    reads, read = [], Journal._read
    monkeypatch.setattr(Journal, "_read", lambda *args: reads.append(1) or read(*args))
    assert doc.history.diff(7, 4) == patch(vertices=[("pump", (0, {"x": 6}), (0, {"x": 3}))])
    assert len(reads) == 3
    assert next(doc.history.commits(after=900)).sequence == 901
    assert len(reads) < 70


def test_commits_end_where_they_did_at_the_call(doc):
    for _ in doc.history.commits():
        doc.add_vertex()
    assert doc.history.last.sequence == 2


def test_commits_are_not_read_from_another_file(tmp_path):
    for name in "ab":
        with Editor.open(tmp_path / name) as doc:
            doc.add_vertex(name)
    with Editor.open(tmp_path / "a", read_only=True) as doc:
        (tmp_path / "a").write_bytes((tmp_path / "b").read_bytes())
        with pytest.raises(JournalError, match="overwritten"):
            next(doc.history.commits())


def test_a_diff_crosses_branches_and_changes_nothing(doc):
    doc.set_vertex_attrs("pump", {"x": 1})
    doc.undo()
    doc.add_vertex("valve")
    with unchanged(doc):
        assert doc.history.diff(2, 3) == patch(
            vertices=[("pump", (0, {"x": 1}), (0, {"x": 0})), ("valve", None, (2, {}))]
        )
        assert doc.history.diff(2, 2) == patch()
        assert doc.history.diff(0, 3) == doc.graph.as_patch()


@pytest.mark.parametrize(
    ("call", "error"),
    [
        (lambda doc: doc.history.diff(0, 2), UnknownIdError),
        (lambda doc: doc.history.diff(-1, 0), UnknownIdError),
        (lambda doc: doc.history.diff(True, 0), TypeError),
        (lambda doc: doc.history.commits("1"), TypeError),
        (lambda doc: doc.history.commits(-1), ValueError),
        (lambda doc: doc.revert(2), UnknownIdError),
        (lambda doc: doc.revert(0), ValueError),
        (lambda doc: doc.watch(None), TypeError),
    ],
)
def test_a_senseless_argument_is_refused(doc, call, error):
    with unchanged(doc), pytest.raises(error):
        call(doc)


def test_a_patch_is_one_step_and_what_is_new_goes_last(doc):
    change = patch(
        attrs=({}, {"title": "Plant"}),
        vertices=[
            ("valve", None, (0, {"x": 1})),
            ("tank", (7, {}), None),
            ("pump", (7, {"x": 0.0, "y": 0}), (7, {"x": 2})),  # JavaScript cannot tell 0 from 0.0
        ],
        edges=[("pipe", (7, "pump", "tank", {}), (7, "pump", "valve", {"lagged": True}))],
    )
    before = graph_of(doc)
    doc.apply_patch(json.loads(json.dumps(change)))
    assert graph_of(doc) == (
        [("pump", "{'x': 2}"), ("valve", "{'x': 1}")],
        [("pipe", ("pump", "valve"), "{'bore': 1, 'lagged': True}")],
        "{'title': 'Plant'}",
    )
    assert (doc.undo(), graph_of(doc)) == (True, before)


def test_a_patch_may_leave_out_what_is_empty(doc):
    doc.apply_patch({"vertices": [{"id": "valve", "before": None, "after": {}}]})
    assert doc.graph.vertices() == ["pump", "tank", "valve"]


PIPE = 0, "pump", "tank", {"bore": 1}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"vertices": [("pump", None, (0, {}))]}, "the vertex 'pump' is there already"),
        ({"edges": [("hose", PIPE, None)]}, "the edge 'hose' is not there"),
        ({"vertices": [("pump", (0, {"x": 1}), (0, {}))]}, "'x' of the vertex 'pump' is 0, not 1"),
        ({"vertices": [("pump", (0, {"x": False}), (0, {}))]}, "is 0, not False"),
        ({"vertices": [("pump", (0, {}), (0, {"x": 1}))]}, "'x' of .* is 0, not absent"),
        ({"attrs": ({"title": "A"}, {})}, "'title' of the document is absent, not 'A'"),
        ({"edges": [("pipe", (0, "pump", "tank", {}), None)]}, "'bore' .* is 1, not absent"),
        ({"edges": [("pipe", (0, "tank", "pump", {}), PIPE)]}, "goes from 'pump' to 'tank', not"),
        ({"vertices": [("tank", (0, {}), None)]}, "'pipe' still ends at the vertex 'tank'"),
        ({"edges": [("hose", None, (0, "pump", "sea", {}))]}, "'hose' would end at 'sea'"),
    ],
)
def test_a_conflict_names_what_is_in_the_way(doc, change, message):
    whole = patch(**change)
    whole["vertices"].insert(0, {"id": "harmless", "before": None, "after": {}})
    with unchanged(doc), pytest.raises(ConflictError, match=message):
        doc.apply_patch(whole)


NEW = {"id": "new", "before": None, "after": {"order": 0, "attrs": {}}}


@pytest.mark.parametrize(
    ("malformed", "error", "message"),
    [
        ([], TypeError, "a patch is a mapping, not list"),
        ({}, ValueError, "none of them"),
        ({"nodes": []}, ValueError, "unknown key 'nodes'"),
        ({"attrs": {"title": "A"}}, ValueError, "the patch's attrs: .* unknown key 'title'"),
        ({"attrs": {"after": 1}}, TypeError, "the patch's attrs: attributes are a mapping"),
        ({"vertices": {}}, TypeError, "the patch's vertices are a list, not dict"),
        ({"vertices": [NEW, 3]}, TypeError, r"vertices\[1\]: an entry is a mapping, not int"),
        ({"vertices": [NEW, NEW]}, ValueError, r"vertices\[1\], with the id 'new': an earlier"),
        ({"vertices": [{"id": 4, "after": {}}]}, ValueError, "the id 4: an entry lacks 'before'"),
        ({"vertices": [NEW | {"id": 1.5}]}, TypeError, "the id 1.5: an id is a str or an int"),
        ({"vertices": [NEW | {"after": None}]}, ValueError, "null both before and after"),
        ({"vertices": [NEW], "edges": [NEW]}, ValueError, r"edges\[0\].*'after' lacks 'source'"),
        ({"vertices": [NEW | {"after": {"attrs": {"x": {1}}}}]}, TypeError, "'new'.*'x'.*not set"),
        ({"vertices": [NEW | {"after": {"attrs": {"x": 2**64}}}]}, LimitError, "'new'.*64 bits"),
    ],
)
def test_a_malformed_patch_is_refused_whole(doc, malformed, error, message):
    with unchanged(doc), pytest.raises(error, match=message):
        doc.apply_patch(malformed)


def test_a_revert_brings_things_back_in_their_order_and_can_be_reverted(doc):
    before = graph_of(doc)
    doc.remove_vertex("pump")
    doc.add_edges([("tank", "sea")])
    doc.revert(2)
    assert (doc.graph.vertices(), doc.graph.edges()) == (["pump", "tank", "sea"], ["pipe", 0])
    doc.revert(4)
    doc.revert(5)
    doc.revert(3)
    doc.check()
    assert graph_of(doc) == before


def test_a_revert_takes_back_the_whole_step_and_only_its_keys(doc):
    for x in 1, 2:
        with doc.transaction(merge="drag"):
            doc.set_vertex_attrs("pump", {"x": x})
    with doc.transaction(amend=True):
        doc.set_attrs({"width": 2})
    doc.set_vertex_attrs("pump", {"y": 7})
    doc.revert(4)
    assert (doc.graph.vertex_attrs("pump"), doc.graph.attrs()) == ({"x": 0, "y": 7}, {})


@pytest.mark.parametrize(
    ("later", "message"),
    [
        (lambda doc: doc.set_vertex_attrs("valve", {"open": 1}), "'open' of the vertex 'valve'"),
        (lambda doc: doc.add_edge("valve", "pump"), "the edge 0 still ends"),
        (lambda doc: doc.remove_vertex("valve"), "'valve' is not there"),
        (lambda doc: doc.add_vertex("knob", attrs={"parent": "valve"}), "'parent' .* 'knob'"),
        (lambda doc: doc.remove_vertex("valve") or doc.add_vertex("valve"), "another has its id"),
        (lambda doc: doc.undo(), "undone, or on another branch"),
    ],
)
def test_a_revert_loses_no_later_work(doc, later, message):
    doc.declare_reference("parent")
    doc.add_vertex("valve")
    later(doc)
    with unchanged(doc), pytest.raises(ConflictError, match=f"revert revision 2: .*{message}"):
        doc.revert(2)


def test_a_reverted_replacement_gives_the_old_places_back_and_keeps_later_edges(doc):
    doc.add_edge("tank", "tank", id="loop")
    before = graph_of(doc)
    with doc.transaction():
        doc.remove_vertex("pump")
        doc.add_vertex("pump", attrs={"x": 0, "y": 9})
        doc.add_edge("pump", "tank", id="pipe", attrs={"bore": 1})
    doc.add_edge("tank", "pump", id="later", attrs={"bore": 2})
    doc.revert(3)
    doc.check()
    later = "later", ("tank", "pump"), "{'bore': 2}"
    assert graph_of(doc) == (before[0], [*before[1], later], before[2])
    for revision in 4, 2, 1:
        doc.revert(revision)
    assert doc.graph.as_patch() == patch()


@pytest.mark.parametrize("seed", range(12))
def test_every_flip_on_offer_can_be_reverted(seed):
    rng = random.Random(seed)
    doc = document([*K4, *(rng.sample("abcxyz", 2) for _ in range(seed // 2))], "stable")
    before, vertices = rotations_of(doc), doc.graph.vertices()
    poles = [*combinations(vertices, 1), *combinations(vertices, 2)]
    flips = [flip for at in poles for flip in doc.embedding.flips_at(*at)]
    assert flips
    for flip in flips:
        doc.flip(flip)
        doc.revert(doc.history.revision)
        assert rotations_of(doc) == before


def test_a_flip_can_be_reverted_while_its_part_is_there():
    doc = document([*K4, ("a", "x"), ("x", "b"), ("a", "y"), ("y", "b")], "stable")
    before = rotations_of(doc)
    doc.flip(doc.embedding.flips_at("a", "b")[0])
    assert rotations_of(doc) != before
    doc.set_attrs({"later": True})
    doc.revert(2)
    assert rotations_of(doc) == before
    doc.remove_vertex("a")
    with pytest.raises(ConflictError, match="flipped at"):
        doc.revert(2)


def test_each_watcher_has_its_own_patch_until_it_stops(doc, caplog):
    heard = []
    doc.watch(lambda patch: patch.clear() or doc.add_vertex())
    stop = doc.watch(heard.append)
    with caplog.at_level(logging.ERROR, "replanar"):
        doc.add_vertex("valve")
    assert caplog.records[0].exc_info[0] is UsageError
    doc.undo()
    stop()
    doc.redo()
    valve = 2, {}
    assert heard == [
        patch(vertices=[("valve", *sides)]) for sides in ((None, valve), (valve, None))
    ]


def test_a_followers_watcher_hears_of_each_commit(tmp_path):
    with Editor.open(tmp_path / "doc") as doc, Editor.replay(tmp_path / "doc") as follower:
        told, heard = [], []
        doc.watch(told.append)
        follower.watch(heard.append)
        doc.add_edges(K4)
        doc.undo()
        assert follower.refresh() == 2
        assert heard == told


@pytest.mark.parametrize("action", ["edit", "undo", "edit in a gesture", "commit", "cancel"])
def test_what_ctrl_c_kept_from_them_is_told_before_the_next_change(action):
    def follow(patch):
        for entry in patch["vertices"]:
            assert entry["before"]["attrs"] == {"x": shown[-1]}
            shown.append(entry["after"]["attrs"]["x"])

    late = 0
    for calls in range(1, 260):
        doc, shown, commits = Editor(), [0], []
        doc.add_vertex("a", attrs={"x": 0})
        doc.watch(follow)
        doc.subscribe(commits.append)
        drag = None if action in ("edit", "undo") else doc.gesture()
        doc.set_vertex_attrs("a", {"x": 1})
        with interruption(calls):
            if "edit" in action:
                doc.set_vertex_attrs("a", {"x": 2})
            else:
                getattr(drag or doc, action)()
        x = doc.graph.vertex_attrs("a")["x"]
        late += shown[-1] != x or len(commits) < doc.history.last.sequence - 1
        with doc.transaction():
            assert shown[-1] == x
            assert [c.sequence for c in commits] == [c.sequence for c in doc.history.commits(1)]
    assert late
