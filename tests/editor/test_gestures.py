"""Gestures: edits that are seen at once, and written together or not at all."""

import asyncio
import random
import shutil
import tracemalloc

import pytest
from documents import K4, document, graph_of, patch, saved_state, state_of, unchanged
from mishaps import full_disk

from replanar import Editor, JournalError, ReadOnlyError, UsageError, verify


@pytest.fixture
def path(tmp_path):
    return tmp_path / "doc"


@pytest.fixture
def doc(path):
    with Editor.open(path, sync=False) as doc:
        doc.add_vertex("pump", attrs={"x": 0})
        yield doc


def moved(old, new):
    return patch(vertices=[("pump", (0, {"x": old}), (0, {"x": new}))])


def test_watchers_hear_each_edit_and_subscribers_the_one_commit(doc, path):
    patches, commits, written = [], [], path.read_bytes()
    doc.watch(patches.append)
    doc.subscribe(commits.append)
    drag = doc.gesture("Move", meta={"selection": ["pump"]})
    doc.set_vertex_attrs("pump", {"x": 1})
    with doc.transaction("A frame", meta={"ignored": True}):
        doc.set_vertex_attrs("pump", {"x": 2})
        doc.set_vertex_attrs("pump", {"x": 3})
    assert (patches, commits) == ([moved(0, 1), moved(1, 3)], [])
    assert (path.read_bytes(), doc.current_gesture, doc.history.revision) == (written, drag, 1)
    drag.commit()
    [commit] = commits
    assert (commit.label, commit.meta) == ("Move", {"selection": ["pump"]})
    assert (commit.patch, len(commit.events), patches[2:]) == (moved(0, 3), 1, [patch()])
    assert (drag.is_open, doc.current_gesture) == (False, None)


@pytest.mark.parametrize("policy", ["bounded", "stable", "canonical"])
def test_a_cancel_is_exact_and_keeps_the_redo_steps(policy):
    doc = document(K4, policy)
    doc.add_vertex("later")
    doc.undo()
    with unchanged(doc):
        drag = doc.gesture()
        doc.add_edges([(v, "hub") for v in "abcd"])
        doc.contract_edge(0)
        doc.embedding.faces()
        drag.cancel()
    assert doc.redo()


def test_a_watcher_that_starts_midway_hears_the_whole_cancel(doc):
    drag, heard = doc.gesture(), []
    doc.set_vertex_attrs("pump", {"x": 1})
    doc.watch(heard.append)
    doc.set_vertex_attrs("pump", {"x": 2})
    drag.cancel()
    assert heard == [moved(1, 2), moved(2, 0)]


def test_a_query_is_no_news_to_watchers():
    doc, heard = document(K4, "canonical"), []
    doc.watch(heard.append)
    with doc.gesture():
        doc.add_edge("a", "b")
        doc.embedding.faces()
        doc.set_attrs({"a": 1})
        assert len(heard) == 2


def test_a_failed_edit_leaves_the_gesture_open_and_unheard(doc):
    heard = []
    doc.watch(heard.append)
    with doc.gesture():
        doc.set_vertex_attrs("pump", {"x": 1})
        with pytest.raises(TypeError):
            doc.add_edges([("a", "b"), None])
    assert heard == [moved(0, 1), patch()]
    assert doc.graph.vertices() == ["pump"]


def test_an_exception_cancels_a_with_block(doc):
    def drag():
        with doc.gesture():
            doc.set_vertex_attrs("pump", {"x": 1})
            raise LookupError

    with unchanged(doc), pytest.raises(LookupError):
        drag()


def test_an_ended_gesture_cannot_guard_a_block(doc):
    drag = doc.gesture()
    drag.cancel()
    with unchanged(doc), pytest.raises(UsageError, match="has ended"), drag:
        doc.add_vertex()


def test_the_button_may_go_up_after_escape(doc):
    with unchanged(doc), doc.gesture() as drag:
        doc.set_vertex_attrs("pump", {"x": 1})
        drag.cancel()
    with doc.gesture():
        doc.set_vertex_attrs("pump", {"x": 2})
        drag.commit()
        drag.cancel()
        assert doc.history.revision == 1
    assert doc.graph.vertex_attrs("pump") == {"x": 2}


@pytest.mark.parametrize(("skip", "revision"), [(False, 2), (True, 1)])
def test_a_click_is_no_step_and_a_round_trip_need_not_be(doc, skip, revision):
    doc.gesture().commit()
    with doc.gesture(skip_unchanged=skip):
        doc.set_vertex_attrs("pump", {"x": 1})
        doc.set_vertex_attrs("pump", {"x": 0})
    assert doc.history.revision == revision


@pytest.mark.parametrize(
    "call",
    [Editor.undo, Editor.redo, Editor.gesture, Editor.checkpoint, lambda doc: doc.checkout(0)],
)
def test_history_waits_for_the_gesture(doc, call):
    with doc.gesture() as drag:
        with pytest.raises(UsageError, match="inside a gesture"):
            call(doc)
        assert drag.is_open


def test_a_gesture_neither_starts_nor_ends_inside_a_transaction(doc):
    with doc.transaction(), pytest.raises(UsageError, match="start a gesture inside a transaction"):
        doc.gesture()
    with doc.gesture() as drag, doc.transaction():
        for end in drag.commit, drag.cancel:
            with pytest.raises(UsageError, match="a gesture inside a transaction"):
                end()


def test_a_reader_has_no_gestures(doc, path):
    with Editor.open(path, read_only=True) as reader, pytest.raises(ReadOnlyError):
        reader.gesture()


def test_any_task_may_edit_in_it(doc):
    async def call(function, *args):
        return function(*args)

    async def serve():
        drag = await asyncio.create_task(call(doc.gesture))
        await asyncio.create_task(call(doc.set_vertex_attrs, "pump", {"x": 1}))
        await asyncio.create_task(call(drag.commit))

    asyncio.run(serve())
    assert doc.history.last.patch == moved(0, 1)


def test_a_crash_or_a_close_loses_that_gesture_alone(doc, path):
    before, heard = state_of(doc), []
    doc.watch(heard.append)
    drag = doc.gesture()
    doc.set_vertex_attrs("pump", {"x": 1})
    assert saved_state(shutil.copy(path, path.with_name("crashed"))) == before
    doc.close()
    assert (saved_state(path), state_of(doc), heard[-1]) == (before, before, moved(1, 0))
    with pytest.raises(UsageError, match="closed inside it"):
        drag.commit()


def test_a_commit_that_cannot_be_written_is_a_cancel(doc):
    heard = []
    doc.watch(heard.append)
    with unchanged(doc):
        drag = doc.gesture()
        doc.set_vertex_attrs("pump", {"x": 1})
        with full_disk(5), pytest.raises(JournalError):
            drag.commit()
    assert heard == [moved(0, 1), moved(1, 0)]


def test_its_memory_does_not_follow_the_frames(doc):
    def memory_after(frames):
        for frame in range(frames):
            doc.set_vertex_attrs("pump", {"x": frame / 2, "snapped": True})
            doc.remove_vertex_attrs("pump", "snapped")
            most[0] = max(most[0], tracemalloc.get_traced_memory()[0])
        return most[0]

    most = [0]
    tracemalloc.start()
    try:
        with doc.gesture():
            assert memory_after(400) * 1.5 > memory_after(4000)
    finally:
        tracemalloc.stop()
    assert len(doc.history.last.events) == 1


def test_a_reconnected_edge_records_no_value_from_between():
    doc = document(K4)
    doc.set_edge_attrs(0, {"route": "first"})
    with doc.gesture():
        for frame in range(200):
            doc.set_edge_attrs(0, {"route": f"between {frame}"})
            doc.reconnect(0, "a", "bcd"[frame % 3])
        doc.set_edge_attrs(0, {"route": "last"})
    assert "between" not in repr(doc.history.last.events)
    assert doc.history.last.patch["edges"][0]["after"]["attrs"] == {"route": "last"}


def frame(doc, rng):
    vertices, edges, key = doc.graph.vertices(), doc.graph.edges(), rng.choice("abcde")
    if len(edges) < 3:
        doc.add_edges([(rng.choice("pqrs"), rng.choice("pqrs"))])
        return
    v, w, e = rng.choice(vertices), rng.choice(vertices), rng.choice(edges)
    of_attributes = [
        lambda: doc.set_vertex_attrs(v, {key: rng.random()}),
        lambda: doc.remove_vertex_attrs(v, key),
        lambda: doc.set_edge_attrs(e, {key: rng.random()}),
        lambda: doc.remove_edge_attrs(e, key),
        lambda: doc.set_attrs({key: rng.random()}),
        lambda: doc.remove_attrs(key),
    ]
    of_structure = [
        lambda: doc.reconnect(e, v, w),
        lambda: doc.subdivide(e),
        lambda: doc.contract_edge(e),
        lambda: doc.remove_vertex(v),
        lambda: doc.add_edges([(v, rng.choice("pqrs"))]),
    ]
    rng.choice(of_attributes if rng.random() < 0.85 else of_structure)()


@pytest.mark.parametrize("policy", ["bounded", "stable", "canonical"])
@pytest.mark.parametrize("frames", [6, 60, 900])
def test_it_ends_in_the_state_of_a_transaction_with_the_same_edits(path, policy, frames):
    twin = Editor(policy)
    with Editor.open(path, policy=policy, sync=False) as doc:
        states = {0: graph_of(doc)}
        for seed in range(1800 // frames if frames > 6 else 40):
            for each, block in (doc, doc.gesture), (twin, twin.transaction):
                rng = random.Random(seed)
                with block():
                    for _ in range(frames):
                        frame(each, rng)
            assert state_of(doc) == state_of(twin)
            states[doc.history.revision] = graph_of(doc)
        for revision in reversed(states):
            doc.checkout(revision)
            assert graph_of(doc) == states[revision]
    verify(path, every_state=True)
