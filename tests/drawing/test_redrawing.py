"""What `tidy` and `Picture.untangle` both promise."""

import os
import random
import subprocess
import sys
from contextlib import suppress

import picture_judge as judge
import pictures
import pytest
from documents import saved_state, state_of, unchanged
from picture_judge import one_step
from pictures import ODDITIES, at, crossed, drawn, scattered

from replanar import Editor, UsageError
from replanar.drawing import Picture, tidy


def untangle(doc, **options):
    return Picture(doc).untangle(**options)


@pytest.fixture(params=[tidy, untangle])
def redraw(request):
    return request.param


def inside(**members):
    """Vertices without positions, from each container's name and those of its members."""
    return {v: {"parent": group} for group, held in members.items() for v in held}


@pytest.mark.slow
@pytest.mark.parametrize("oddity", ODDITIES)
def test_an_odd_picture_ends_clear_in_one_step(redraw, oddity):
    doc = scattered(random.Random(oddity.__name__), [oddity], size=5)
    before, shares = judge.centres(doc), []
    with one_step(doc):
        moved = redraw(doc, on_progress=shares.append)
    assert moved == [v for v, centre in judge.centres(doc).items() if centre != before[v]]
    assert [0, *shares] == sorted([0, *shares[:-1], 1])
    judge.assert_clear(doc, spared=[v for v in before if not doc.graph.incident(v)])
    assert judge.is_planar(doc)
    assert judge.crossings(doc) == set()
    assert oddity is pictures.odd_parents or judge.strays(doc) == []


HARD = {
    "a small box on a large one": (
        {"a": at(0, 0, 140, 140), "b": at(10, 10, 30, 30), "c": at(400, 0)},
        ["ac", "bc"],
    ),
    "boxes of all sizes at one place": (
        {v: at(0, 0, 40 + 20 * i, 20 + 10 * i) for i, v in enumerate("abcde")},
        ["ab", "bc", "cd", "de", "ea"],
    ),
    "a container and its members at one place": (
        {"g": at(0, 0), "x": at(0, 0)} | {v: at(0, 0, parent="g") for v in "abc"},
        ["ab", "bc", "cx"],
    ),
    "members piled up in a small container": (
        {"g": at(0, 0, 60, 40), "x": at(400, 0)} | {v: at(0, 0, parent="g") for v in "abc"},
        ["ax", "bx", "cx"],
    ),
    "no room for an unplaced member": (
        {"g": at(0, 0, 100, 60), "x": at(400, 400), "y": at(600, 400), "a": at(0, 0, parent="g")}
        | {"b": {"parent": "g", "width": 80, "height": 40}},
        ["ax", "bx", "xy"],
    ),
    "a stranger on the only member": (
        {"a": at(35, 20, 60, 30), "b": at(300, -300), "g": at(0, 0, 140, 110)}
        | {"m": at(0, 0, 60, 30, parent="g")},
        ["ab"],
    ),
    "a stranger on a table": (
        {"t": at(0, 0, 120, 120), "a": at(0, 0, 60, 30), "b": at(400, 0)}
        | {v: at(0, 30 * i - 15, 120, 30, parent="t") for i, v in enumerate("pqr")},
        ["ab", "pb"],
    ),
    "two containers in a third": (
        inside(g="ace", h="bd", t="gh") | {v: {} for v in "txy"},
        ["be", "ad", "xc", "by"],
    ),
    "a container with an edge, in another": (
        inside(g="abcde", h="mg") | {v: {} for v in "hxy"},
        ["me", "bd", "xc", "xm", "am", "yd", "gy"],
    ),
    "parallel edges of which only some need a route": (
        {"a": at(271, 570, 60, 30), "b": at(407, 146, 60, 30), "c": at(321, 483, 60, 30)}
        | {"d": at(557, 354, 60, 30), "e": at(60, 572, 60, 30), "f": at(397, 309, 60, 30)},
        ["bc", "cf", "ab", "de", "cf", "ab", "cb"],
    ),
    "shapes piled up in the lanes of a pool": (
        {"p": at(400, 200, 800, 400)}
        | {lane: at(410, y, 780, 200, parent="p") for lane, y in [("k", 100), ("l", 300)]}
        | {v: at(100, 100, parent="k") for v in "ad"}
        | {v: at(600, 300, parent="l") for v in "bc"},
        ["ab", "cd"],
    ),
    "a cycle of containers": (inside(g="ah", h="bg"), ["ab"]),
}


@pytest.mark.parametrize("name", HARD)
def test_a_hard_picture_ends_clear(redraw, name):
    doc = drawn(*HARD[name])
    with one_step(doc):
        redraw(doc)
    judge.assert_clear(doc)
    assert judge.crossings(doc) == set()
    assert "cycle" in name or judge.strays(doc) == []


def test_a_polyline_whose_ends_nearly_coincide_does_no_harm(redraw):
    doc = crossed()
    doc.set_edge_attrs("ab", {"polyline": [0, 0, 500, 500, 1e-310, 0]})
    redraw(doc)
    assert judge.meetings(doc) == {}


def test_the_rows_of_a_table_move_with_it(redraw):
    rows = {v: at(0, 30 * i - 15, 120, 30, parent="t") for i, v in enumerate("pqr")}
    others = {"u": at(50, 50, 120, 120), "a": at(400, 0), "b": at(-400, 0)}
    doc = drawn({"t": at(0, 0, 120, 120)} | rows | others, ["pa", "qb", "ra", "ua", "ub"])
    redraw(doc)
    judge.assert_clear(doc)
    x, y = judge.centre(doc, "t")
    for row, attrs in rows.items():
        assert judge.centre(doc, row) == pytest.approx((x, y + attrs["y"]))


@pytest.mark.parametrize("policy", ["bounded", "stable"])
def test_the_embedding_follows_the_result(redraw, policy):
    doc = pictures.clean(3, random.Random(0), policy)
    doc.set_vertex_attrs("v1.1", {"x": 500, "y": -90})
    redraw(doc)
    assert (judge.meetings(doc), judge.unseen_rotations(doc)) == ({}, [])


def test_a_second_untangle_changes_nothing_though_edges_lead_to_another_page(redraw):
    boxes = {v: {"page": "two" if v in "ab" else "one"} for v in "abcdef"}
    doc = drawn(boxes, ["bd", "af", "df", "de", "cf", "ae", "bc"])
    doc.set_attrs({"pages": ["one", "two"]})
    redraw(doc)
    with unchanged(doc):
        untangle(doc)


@pytest.mark.parametrize("threshold", [0, 1])
def test_an_exception_from_on_progress_cancels_all(redraw, threshold):
    def cancel(share):
        if share >= threshold:
            raise KeyboardInterrupt

    doc = crossed()
    with unchanged(doc), pytest.raises(KeyboardInterrupt):
        redraw(doc, on_progress=cancel)


def test_an_edit_in_on_progress_is_not_overwritten(redraw):
    def edit(_):
        if doc.graph.has_vertex("a"):
            doc.remove_vertex("a")

    doc = crossed()
    with suppress(UsageError):
        redraw(doc, on_progress=edit)
    assert not doc.graph.has_vertex("a")
    doc.check()


def test_it_is_rolled_back_with_a_transaction_or_a_gesture(redraw):
    doc, answers = crossed(), []
    with unchanged(doc), suppress(KeyboardInterrupt), doc.transaction():
        redraw(doc)
        answers.append(judge.crossings(doc))
        raise KeyboardInterrupt
    with unchanged(doc):
        gesture = doc.gesture()
        redraw(doc)
        answers.append(judge.crossings(doc))
        gesture.cancel()
    assert answers == [set(), set()]


def test_a_rule_may_redraw_within_the_commit(redraw):
    doc = crossed()
    doc.add_rule(lambda _: redraw(doc))
    with one_step(doc):
        doc.add_edge("a", "c")
    assert judge.crossings(doc) == set()


def test_rules_and_watchers_hear_of_it_once(redraw):
    doc, ruled, watched = crossed(), [], []
    doc.add_rule(ruled.append)
    doc.watch(watched.append)
    redraw(doc)
    assert len(ruled) == len(watched) == 1


def test_the_step_is_saved_and_can_be_undone_after_reopening(redraw, tmp_path):
    crossed().write_copy(path := tmp_path / "doc")
    with Editor.open(path, sync=False) as doc:
        before = state_of(doc)
        redraw(doc)
        after = state_of(doc)
    assert saved_state(path) == after != before
    with Editor.open(path, sync=False) as doc:
        assert doc.undo()
        assert state_of(doc) == before


REDRAW_SOME = """
import random, pictures as p
from replanar.drawing import Picture, tidy
for oddities in [p.containers, p.labels, p.arrows, p.parallels], [p.tables, p.loops, p.unplaced]:
    doc = p.scattered(random.Random(5), oddities, size=5)
    for step in lambda: Picture(doc).connect("v0", "v1"), Picture(doc).untangle, lambda: tidy(doc):
        print(step(), doc.digest())
"""


@pytest.mark.slow
def test_the_result_is_the_same_in_every_process():
    def run(seed):
        env = os.environ | {"PYTHONHASHSEED": seed, "PYTHONPATH": os.pathsep.join(sys.path)}
        return subprocess.check_output([sys.executable, "-c", REDRAW_SOME], env=env, text=True)

    assert run("1") == run("2") != ""
