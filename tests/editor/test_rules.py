"""Rules, and the directed queries that they need."""

import random

import networkx
import pytest
from documents import document, patch, unchanged

from replanar import Editor, UnknownIdError, UsageError


@pytest.fixture
def doc():
    doc = Editor()
    doc.add_vertex("pump", attrs={"x": 0})
    return doc


def moved(old, new):
    return patch(vertices=[("pump", (0, {"x": old}), (0, {"x": new}))])


def snap_to_tens(doc):
    def rule(patch):
        for entry in patch["vertices"]:
            doc.set_vertex_attrs(entry["id"], {"x": round(entry["after"]["attrs"]["x"], -1)})

    return doc.add_rule(rule)


def refuse(_):
    raise ArithmeticError


def test_each_rule_runs_once_and_sees_the_work_of_those_before(doc):
    first, second, heard = [], [], []
    doc.add_rule(first.append)
    remove = snap_to_tens(doc)
    doc.add_rule(second.append)
    doc.watch(heard.append)
    doc.set_vertex_attrs("pump", {"x": 18})
    assert (first, second, heard) == ([moved(0, 18)], [moved(0, 20)], [moved(0, 20)])
    assert (doc.history.revision, doc.history.undo_label) == (2, "Set attributes")
    remove()
    doc.set_vertex_attrs("pump", {"x": 18})
    assert heard[-1] == moved(20, 18)


def test_rules_do_not_run_without_an_edit(doc):
    doc.add_rule(refuse)
    with doc.transaction():
        doc.remove_attrs("absent")
    with doc.transaction(skip_unchanged=True):
        doc.set_vertex_attrs("pump", {"x": 0})
    with doc.gesture():
        doc.set_attrs({"hover": "pump"})
        doc.remove_attrs("hover")
    assert (doc.undo(), doc.redo(), doc.checkout(0)) == (True, True, None)


def test_a_refusal_takes_the_edits_of_earlier_rules_along(doc):
    doc.add_rule(lambda _: doc.add_vertex("stamp"))
    doc.add_rule(refuse)
    with unchanged(doc), pytest.raises(ArithmeticError):
        doc.set_attrs({"title": "Plant"})


def test_a_rule_can_leave_nothing_to_commit(doc):
    snap_to_tens(doc)
    with unchanged(doc), doc.transaction(skip_unchanged=True):
        doc.set_vertex_attrs("pump", {"x": 2})


def test_references_are_checked_after_the_rules(doc):
    doc.declare_reference("layer")
    remove = doc.add_rule(lambda _: doc.add_vertex("top"))
    doc.set_vertex_attrs("pump", {"layer": "top"})
    remove()
    doc.add_rule(lambda _: doc.set_vertex_attrs("pump", {"layer": "nowhere"}))
    with unchanged(doc), pytest.raises(UnknownIdError):
        doc.add_vertex()


def test_a_gesture_meets_the_rules_once_at_its_end(doc):
    heard = []
    snap_to_tens(doc)
    doc.watch(heard.append)
    with doc.gesture():
        doc.set_vertex_attrs("pump", {"x": 7})
    assert (heard, len(doc.history.last.events)) == ([moved(0, 7), moved(7, 10), patch()], 1)
    doc.add_rule(refuse)
    with unchanged(doc), pytest.raises(ArithmeticError), doc.gesture():
        doc.set_vertex_attrs("pump", {"x": 21})
    assert heard[3:] == [moved(10, 21), moved(21, 20), moved(20, 10)]


@pytest.mark.parametrize(
    "misdeed",
    [
        Editor.undo,
        Editor.gesture,
        Editor.close,
        lambda doc: doc.current_gesture.commit(),
        lambda doc: doc.current_gesture.cancel(),
    ],
)
def test_a_rule_cannot_end_the_commit_that_it_is_in(doc, misdeed):
    doc.add_rule(lambda _: misdeed(doc))
    with unchanged(doc), pytest.raises(UsageError), doc.gesture():
        doc.set_vertex_attrs("pump", {"x": 1})


def test_a_rule_that_would_never_run_is_warned_of(doc):
    async def rule(_):
        raise ArithmeticError

    with pytest.warns(RuntimeWarning, match="the rule .* will never run") as caught:
        doc.add_rule(rule)
    assert caught[0].filename == __file__


@pytest.mark.parametrize("seed", range(5))
def test_the_directed_queries_agree_with_networkx(seed):
    rng = random.Random(seed)
    pairs = [(rng.randrange(14), rng.randrange(14)) for _ in range(18)]
    graph, peer = document(pairs).graph, networkx.MultiDiGraph(pairs)
    for v in peer:
        assert graph.out_edges(v) == [e for e, pair in enumerate(pairs) if pair[0] == v]
        assert graph.in_edges(v) == [e for e, pair in enumerate(pairs) if pair[1] == v]
        assert {w for w in peer if graph.reaches(v, w)} == networkx.descendants(peer, v) | {v}
