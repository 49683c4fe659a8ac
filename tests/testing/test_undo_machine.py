"""The kit passes right applications, finds planted faults, and cleans up after itself."""

import logging
import re
import subprocess
import sys
import tempfile
from collections import Counter
from contextlib import ExitStack
from pathlib import Path

import pytest
from hypothesis import HealthCheck, Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    initialize,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)

from replanar import Editor, verify
from replanar.testing import UndoMachine

QUICK = settings(
    max_examples=25,
    stateful_step_count=20,
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
    report_multiple_bugs=False,
    phases=[Phase.generate],
)


@pytest.fixture(autouse=True)
def temporary_folder(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))


def run(machine, **changes):
    run_state_machine_as_test(machine, settings=settings(QUICK, **changes))


def journal_named_by(error):
    [name] = re.findall(r"is kept as (.*)", "\n".join(error.__notes__))
    return Path(name)


class Boxes(UndoMachine):
    """A right application. It shows the x of each box, and returns its own dictionary."""

    def attach(self, doc):
        self.shown = {}
        self.show(doc.graph.as_patch())
        doc.watch(self.show)

    def show(self, patch):
        for entry in patch["vertices"]:
            if entry["after"] is None:
                self.hide(entry["id"])
            else:
                self.shown[entry["id"]] = entry["after"]["attrs"]["x"]

    def hide(self, box):
        del self.shown[box]

    def observe(self):
        return self.shown

    @rule(x=st.sampled_from([0, 1, float("nan")]))
    def add_box(self, x=0):
        self.doc.add_vertex(attrs={"x": x})


def test_a_right_application_passes_and_leaves_nothing(tmp_path):
    seen = Counter()

    class Busy(Boxes):
        policy = "stable"

        def __init__(self):
            super().__init__()
            self.attached = 0

        def attach(self, doc):
            super().attach(doc)
            assert (doc.policy, self.attached) == ("stable", 0)
            self.attached, self.drag = 1, ExitStack()
            doc.subscribe(lambda commit: seen.update([commit.kind]))
            if not doc.graph.attrs():
                doc.set_attrs({"title": "Untitled"})

        def detach(self):
            self.attached -= 1
            seen["let go in a gesture"] += self.doc.current_gesture is not None
            self.doc.set_attrs({"closed": True})
            self.shown = None

        def teardown(self):
            seen["teardown"] += not self.doc.closed

        @initialize()
        def start(self):
            self.add_box()

        @invariant(check_during_init=True)
        def always_has_an_application(self):
            assert self.attached == 1

        @rule(count=st.integers(0, 3))
        def add_boxes(self, count):
            for _ in range(count):
                self.add_box()

        @precondition(lambda self: self.doc.current_gesture is None)
        @rule()
        def press(self):
            self.doc.gesture("Drag")
            self.add_box()

        @precondition(lambda self: self.doc.current_gesture is not None)
        @rule(end=st.sampled_from(["commit", "cancel"]))
        def release(self, end):
            seen[end] += 1
            getattr(self.doc.current_gesture, end)()

    run(Busy, max_examples=40)
    assert (+seen).keys() == {
        *("edit", "undo", "redo", "checkout"),
        *("commit", "cancel", "let go in a gesture", "teardown"),
    }
    assert not list(tmp_path.iterdir())


def test_a_transaction_may_stay_open_across_rules():
    class Holding(Boxes):
        def attach(self, doc):
            self.held = ExitStack()

        def detach(self):
            self.held.close()

        def observe(self):
            return self.doc.graph.vertices()

        @rule()
        def hold(self):
            self.held.enter_context(self.doc.transaction())
            self.add_box()

    run(Holding)


class KeepsStateOutside(Boxes):
    @rule()
    def move_on_screen_only(self):
        for box in self.shown:
            self.shown[box] = 40


class ForgetsRemovals(Boxes):
    def hide(self, box):
        pass


class StartsEmpty(Boxes):
    def attach(self, doc):
        self.shown = {}
        doc.watch(self.show)

    def hide(self, box):
        self.shown.pop(box, None)


class MissesCancels(Boxes):
    def attach(self, doc):
        self.shown = {}
        self.show(doc.graph.as_patch())
        doc.subscribe(lambda commit: self.show(commit.patch))

    @rule()
    def drag_and_escape(self):
        drag = self.doc.gesture()
        self.shown[self.doc.add_vertex(attrs={"x": 0})] = 0
        drag.cancel()


class HasARaisingWatcher(Boxes):
    def hide(self, box):
        super().hide(box)
        raise KeyError("no such item")


class HasARaisingSubscriber(Boxes):
    def attach(self, doc):
        super().attach(doc)
        doc.subscribe(lambda commit: doc.add_vertex())


@pytest.mark.parametrize(
    ("machine", "message"),
    [
        (KeepsStateOutside, r"revision \d+ is not as it was: observe\(\)\[\d+\] was .* now "),
        (ForgetsRemovals, r"revision \d+ is not as it was: observe\(\) has gained key \d"),
        (StartsEmpty, r"revision \d+ is not as it was: observe\(\) has lost key \d"),
        (MissesCancels, r"revision \d+ is not as it was: observe\(\) has gained key \d"),
        (HasARaisingWatcher, r"at revision \d+ the watcher Boxes.show raised KeyError"),
        (HasARaisingSubscriber, r"at revision 1 the subscriber .* raised UsageError"),
    ],
    ids=lambda value: getattr(value, "__name__", ""),
)
def test_a_planted_fault_is_found_even_with_logging_off(machine, message, monkeypatch):
    monkeypatch.setattr(logging.getLogger("replanar"), "disabled", True)
    with pytest.raises(AssertionError, match=message) as failure:
        run(machine)
    verify(journal_named_by(failure.value))


def test_shrinking_leaves_one_journal_which_replays_the_failure(tmp_path):
    with pytest.raises(AssertionError, match="revision 0 is not as it was") as failure:
        run(ForgetsRemovals, phases=list(Phase))
    path = journal_named_by(failure.value)
    assert list(tmp_path.iterdir()) == [path.parent]
    with Editor.replay(path) as doc:
        assert [commit.revision for commit in doc.follow()] == [1, 0]


@pytest.mark.parametrize("place", ["add_box", "attach", "observe", "detach", "teardown"])
def test_an_exception_of_the_application_keeps_the_journal(place, tmp_path):
    def fail(self, *arguments):
        raise ZeroDivisionError(place)

    machine = type("Failing", (Boxes,), {place: rule()(fail) if place == "add_box" else fail})
    with pytest.raises(ZeroDivisionError, match=place) as failure:
        run(machine)
    path = journal_named_by(failure.value)
    assert list(tmp_path.iterdir()) == [path.parent]
    Editor.open(path).close()  # it is not left locked


def test_a_failure_is_not_hidden_by_what_it_breaks_and_names_what_came_before():
    class Cascade(HasARaisingSubscriber):
        is_broken = False

        @rule()
        def add_box(self):
            super().add_box()
            self.is_broken = True
            raise ZeroDivisionError

        def detach(self):
            assert not self.is_broken

    with pytest.raises(ZeroDivisionError, match="Before that, at revision 1 the subscriber"):
        run(Cascade)


def test_an_observation_that_cannot_be_compared_is_refused():
    class Opaque(Boxes):
        def observe(self):
            return [object()]

    with pytest.raises(TypeError, match=r"equals its own deep copy, but observe\(\)\[0\]"):
        run(Opaque)


@pytest.fixture
def machine():
    machine = Boxes()
    machine.add_box()
    machine.add_box()
    yield machine
    machine.teardown()


def test_a_crash_loses_the_gesture_and_what_detaching_saves(machine):
    machine.detach = lambda: machine.doc.current_gesture.commit()
    machine.doc.gesture()
    machine.add_box()
    machine.crash(torn=False)
    del machine.detach
    assert (machine.doc.history.revision, machine.shown) == (2, {0: 0, 1: 0})


def test_a_torn_commit_is_lost_and_its_revision_may_become_another(machine):
    machine.reopen(checkpoint=True)
    machine._check()
    machine.crash(torn=True)
    assert machine.shown == {0: 0}
    machine.add_box(x=7)
    machine._check()


def test_an_inexact_undo_is_found_at_a_revision_that_no_rule_ended_in(machine, monkeypatch):
    machine.undo()
    monkeypatch.setattr(machine.doc.graph, "vertex_attrs", lambda v: {"x": 0.0})
    with pytest.raises(AssertionError, match=r"revision 1 .* graph.vertex_attrs\[0\] was"):
        machine._check()


def test_a_failing_check_names_the_revision(machine, monkeypatch):
    def check():
        raise AssertionError("a broken tree")

    monkeypatch.setattr(machine.doc, "check", check)
    with pytest.raises(AssertionError, match=r"at revision 2 check\(\) fails: a broken tree"):
        machine._check()


def test_a_journal_that_was_never_made_is_not_named(tmp_path):
    class Misspelt(Boxes):
        policy = "stabel"

    with pytest.raises(ValueError, match="stabel") as failure:
        run(Misspelt)
    assert "is kept as" not in "".join(getattr(failure.value, "__notes__", ()))
    assert not list(tmp_path.iterdir())


def test_only_the_kit_needs_hypothesis():
    program = (
        "import sys; sys.modules['hypothesis'] = None;"
        " import replanar; print('imported'); import replanar.testing"
    )
    result = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert result.stdout == "imported\n"
    assert "needs Hypothesis: install replanar with its extra 'testing'" in result.stderr
