"""Undo steps, the tree of revisions, commits and subscribers."""

import gc
import logging
import pickle
import tracemalloc
import weakref
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime

import attrs
import networkx as nx
import pytest
from documents import K5, document, saved_state, state_of, unchanged
from mishaps import full_disk

from replanar import Editor, JournalError, UsageError


def drag(doc, xs, key=("drag", "v")):
    for x in xs:
        with doc.transaction("Move", merge=key):
            doc.set_vertex_attrs("v", {"x": x})


def xs_on(doc, move):
    return [doc.graph.vertex_attrs("v")["x"] for _ in iter(move, False) if doc.history.can_undo]


@pytest.mark.parametrize("checkpoint", [False, True])
def test_a_drag_is_one_step_also_after_reopening(tmp_path, checkpoint):
    with Editor.open(tmp_path / "doc", sync=False) as doc:
        doc.add_vertex("v", attrs={"x": 0})
        drag(doc, [1, 2])
        drag(doc, [3, 4], key="another")
        drag(doc, [5])
        if checkpoint:
            doc.checkpoint()
    with Editor.open(tmp_path / "doc", sync=False) as doc:
        drag(doc, [6])
        assert xs_on(doc, doc.undo) == [4, 2, 0]
        assert xs_on(doc, doc.redo) == [0, 2, 4, 6]


def test_an_undo_or_an_unkeyed_commit_ends_a_drag():
    doc = Editor()
    doc.add_vertex("v", attrs={"x": 0})
    drag(doc, [1, 2])
    doc.undo()
    doc.redo()
    drag(doc, [3])
    drag(doc, [4, 5], key=None)
    assert xs_on(doc, doc.undo) == [4, 3, 2, 0]


def test_redo_puts_a_vertex_where_it_was_moved():
    doc = Editor()
    with doc.transaction("Place", merge=1):
        doc.add_vertex("v", attrs={"x": 0})
    drag(doc, [7], key=1)
    doc.undo()
    assert doc.graph.vertices() == []
    doc.redo()
    assert doc.graph.vertex_attrs("v") == {"x": 7}


def test_saving_does_not_clear_the_history(tmp_path):
    with Editor.open(tmp_path / "doc", sync=False) as doc:
        doc.add_vertex("a")
        doc.add_vertex("b")
        doc.undo()
        doc.checkpoint()
        doc.write_copy(tmp_path / "copy")
        doc.history.mark()
    with Editor.open(tmp_path / "doc", sync=False) as doc:
        assert doc.redo()
        assert sum(iter(doc.undo, False)) == 2


def test_menu_labels():
    doc = Editor()
    history = doc.history
    assert (history.can_undo, history.undo_label, history.last) == (False, None, None)
    doc.add_vertex("v")
    drag(doc, [1, 2])
    assert (history.undo_label, history.can_redo, history.redo_label) == ("Move", False, None)
    doc.undo()
    assert (history.undo_label, history.can_redo, history.redo_label) == (
        "Add vertex",
        True,
        "Move",
    )
    last = history.last
    assert (last.kind, last.label, last.previous, last.revision) == ("undo", "Move", 3, 1)


def test_undo_can_clear_the_modified_flag():
    doc = document()
    assert doc.history.modified
    doc.history.mark()
    steps = [doc.add_vertex, doc.undo, doc.undo, doc.add_vertex, lambda: doc.checkout(1)]
    assert [(step(), doc.history.modified)[1] for step in steps] == [True, False, True, True, False]


def test_an_edit_after_an_undo_abandons_nothing(tmp_path):
    start = datetime.now(UTC)
    with Editor.open(tmp_path / "doc", sync=False) as doc:
        doc.add_vertex("a")
        doc.add_vertex("b")
        doc.undo()
        with doc.transaction("Instead"):
            doc.add_vertex("c")
        assert not doc.history.can_redo
        doc.checkout(2)
    with Editor.open(tmp_path / "doc", sync=False) as doc:
        assert (doc.graph.vertices(), doc.history.last.kind) == (["a", "b"], "checkout")
        revisions = list(doc.history.revisions())
        assert [(r.number, r.parent, r.label) for r in revisions] == [
            (0, None, None),
            (1, 0, "Add vertex"),
            (2, 1, "Add vertex"),
            (3, 1, "Instead"),
        ]
        assert all(start <= r.time <= datetime.now(UTC) for r in revisions)
        assert not doc.redo()
        assert (doc.undo(), doc.history.revision) == (True, 1)


def test_after_a_checkout_of_an_ancestor_redo_leads_back():
    doc = Editor()
    for _ in range(4):
        doc.add_vertex()
    doc.checkout(1)
    doc.checkout(2)
    assert [doc.history.revision for _ in iter(doc.redo, False)] == [3, 4]


def test_an_undo_holds_the_inverses_last_first():
    doc = document(K5[:8])
    doc.add_edge("c", "e")
    edit = doc.history.last
    doc.undo()
    assert doc.history.last.events == tuple(event.inverse() for event in reversed(edit.events))
    doc.redo()
    assert doc.history.last.events == edit.events
    with pytest.raises(attrs.exceptions.FrozenInstanceError):
        edit.label = "other"


def listed(changes):
    found = attrs.asdict(changes, recurse=False)
    return {name: value for name, value in found.items() if value and name != "flips"}


def test_changes_are_the_net_effect():
    doc = document([("a", "b"), ("b", "c"), ("c", "d")], "stable")
    with doc.transaction():
        doc.remove_vertex(doc.subdivide(doc.add_edge("a", "a")))
        doc.remove_vertex("d")
        doc.add_edge(doc.add_vertex("e"), "a", id="new")
        doc.set_vertex_attrs("e", {"x": 1})
        doc.set_vertex_attrs("a", {"x": 1})
        doc.reconnect(1, "a", "c")
        doc.set_attrs({"title": ""})
    edit = doc.history.last
    doc.undo()
    both = {
        "changed_vertices": ("a",),
        "changed_edges": (1,),
        "redrawn_edges": (1,),
        "attrs_changed": True,
    }
    assert listed(edit.changes) == both | {
        "added_vertices": ("e",),
        "removed_vertices": ("d",),
        "added_edges": ("new",),
        "removed_edges": (2,),
    }
    assert listed(doc.history.last.changes) == both | {
        "added_vertices": ("d",),
        "removed_vertices": ("e",),
        "added_edges": (2,),
        "removed_edges": ("new",),
    }


def test_a_crossing_edge_that_comes_to_fit_is_redrawn():
    doc = document(K5)
    (crossing,) = doc.embedding.crossing_edges()
    doc.remove_edge(0 if crossing else 1)
    assert crossing in doc.history.last.changes.redrawn_edges


def test_flips_name_ids_even_after_their_owners_are_gone():
    doc = document([(pole, f"m{i}") for i in range(6) for pole in ("north", "south")], "stable")
    ring = [doc.graph.endpoints(e)[1] for e in doc.embedding.rotation("north")]
    doc.add_edge(ring[0], ring[3])
    commit = doc.history.last
    edges = {v: set(doc.graph.incident(v)) for v in ("north", "south")}
    doc.checkout(0)
    assert len(commit.flips) == sum(e.kind in ("reflect", "slide") for e in commit.events) > 0
    for flip in commit.flips:
        assert set(flip.vertices) == set(edges)
        assert all({run.first, run.last} <= edges[run.vertex] for run in flip.runs)


def test_subscribers_get_each_commit_once_and_after_it_is_saved(tmp_path):
    seen = []
    with Editor.open(tmp_path / "doc", sync=False) as doc:
        stop = doc.subscribe(
            lambda commit: seen.append(
                (commit.kind, saved_state(tmp_path / "doc") == state_of(doc))
            )
        )
        with doc.transaction():
            doc.add_edges(nx.cycle_graph(4).edges)
            doc.add_vertex()
        with doc.transaction():
            pass
        for step in doc.undo, doc.undo, doc.redo, lambda: doc.checkout(0), stop, stop, doc.redo:
            step()
    assert seen == [("edit", True), ("undo", True), ("redo", True), ("checkout", True)]


def test_a_subscriber_that_raises_or_edits_is_logged_and_the_commit_stands(caplog):
    doc, seen = Editor(), []
    doc.subscribe(lambda _: 1 / 0)
    doc.subscribe(lambda _: doc.add_vertex("meddling"))
    doc.subscribe(lambda _: doc.undo())
    doc.subscribe(seen.append)
    with caplog.at_level(logging.ERROR, "replanar"):
        doc.add_vertex("a")
    assert [record.exc_info[0] for record in caplog.records] == [
        ZeroDivisionError,
        *[UsageError] * 2,
    ]
    assert (doc.graph.vertices(), seen) == (["a"], [doc.history.last])


def test_ctrl_c_in_a_subscriber_gets_out_after_the_others_have_heard():
    def interrupted(_):
        raise KeyboardInterrupt

    doc, seen = Editor(), []
    stop = doc.subscribe(interrupted)
    doc.subscribe(seen.append)
    with pytest.raises(KeyboardInterrupt):
        doc.add_vertex("a")
    stop()
    doc.add_vertex("b")
    assert [commit.revision for commit in seen] == [1, 2]


def test_subscriptions_changed_during_a_notification():
    doc, seen = Editor(), []
    first = doc.subscribe(lambda _: (first(), second(), doc.subscribe(seen.append)))
    second = doc.subscribe(lambda _: seen.append("too late"))
    doc.add_vertex()
    doc.add_vertex()
    assert seen == [doc.history.last]


def test_history_takes_little_memory_and_gives_the_collector_nothing(tmp_path):
    commits = 3000
    with Editor.open(tmp_path / "doc", sync=False) as doc:
        doc.add_vertex("v")
        drag(doc, range(10))
        gc.collect()
        objects = len(gc.get_objects())
        tracemalloc.start()
        drag(doc, range(commits))
        memory, _ = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        assert memory < 64 * commits
        assert len(gc.get_objects()) < objects + 100


def test_a_dropped_document_is_freed_without_the_collector():
    doc = document(K5)
    with doc.transaction():
        doc.remove_edge(0)
    doc.undo()
    commit, journal = doc.history.last, weakref.ref(doc._session.journal)
    del doc
    assert journal() is None
    assert commit.changes.added_edges == (0,)


@pytest.mark.parametrize("move", [Editor.undo, lambda doc: doc.checkout(1)])
def test_a_long_move_holds_few_records_and_its_commit_stays_whole(tmp_path, move):
    path, heard = tmp_path / "doc", []
    with Editor.open(path, sync=False) as doc:
        doc.add_vertex("v")
        for number in range(200):
            with doc.transaction(merge="typing"):
                doc.set_vertex_attrs("v", {"text": f"{number:50000}"})
        doc.subscribe(lambda commit: heard.append(commit.changes.changed_vertices))
        tracemalloc.start()
        move(doc)
        with Editor.open(path, read_only=True) as reader:
            assert reader.graph.vertex_attrs("v") == {}
        _, peak = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        commit = doc.history.last
    assert heard == [("v",)]
    assert peak < path.stat().st_size / 5
    Editor.open(path).close()  # the commit does not keep the lock
    path.unlink()
    with ThreadPoolExecutor(1) as pool:
        events = pool.submit(lambda: commit.events).result()
    assert pickle.loads(pickle.dumps(commit)).changes == commit.changes
    assert [event.kind for event in events] == ["change_attribute"] * 199 + ["remove_attribute"]


def test_a_long_move_that_cannot_be_written_changes_nothing(tmp_path):
    with Editor.open(tmp_path / "doc", sync=False) as doc:
        for number in range(20):
            doc.add_vertex(number, attrs={"pad": bytes(50_000)})
        with unchanged(doc), pytest.raises(JournalError, match="No space"), full_disk(5):
            doc.checkout(1)
