"""Mixes the user's mouse and keys with the kit's undo, redo, checkout, reopening and crashes."""

from hypothesis import HealthCheck, settings
from hypothesis import strategies as st
from hypothesis.stateful import precondition, rule, run_state_machine_as_test
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication
from user import User, shown

from examples.editor import files
from replanar.testing import UndoMachine

PICK = st.integers(0, 30)
PICKS = st.lists(PICK, min_size=1, max_size=3, unique=True)
PIXEL = st.tuples(st.integers(10, 700), st.integers(10, 500))

with_vertices = precondition(lambda self: self.user.shapes)


class ExampleEditor(UndoMachine):
    policy = "stable"

    def attach(self, doc):
        files.prepare(doc)
        self.user = User.editing(doc)

    def detach(self):
        self.user.window.close()

    def observe(self):
        """From the canvas alone. After a reopening, that has started again from `as_patch`."""
        return shown(self.user.canvas.scene)

    def vertices(self, *picks):
        """Newest first, so that small numbers reach the groups and the copies."""
        self.user.key(Qt.Key_0)
        newest = self.doc.graph.vertices()[::-1]
        return [newest[pick % len(newest)] for pick in picks]

    @rule(pixel=PIXEL, label=st.sampled_from(["New", "Pond", "<b>&"]))
    def add_or_rename(self, pixel, label):
        self.user.double_click(self.user.point_at(*pixel))
        self.user.type(label)

    @with_vertices
    @rule(picks=PICKS, pixel=PIXEL, key=st.sampled_from([None, Qt.Key_Escape, Qt.Key_Delete]))
    def drag(self, picks, pixel, key):
        vertices = self.vertices(*picks)
        self.user.select(*vertices)
        self.user.press(self.user.grip(vertices[0]))
        self.user.move(self.user.point_at(*pixel))
        if key:
            self.user.key(key)
        self.user.release()
        assert self.doc.current_gesture is None

    @with_vertices
    @rule(start=PICK, end=PICK)
    def connect(self, start, end):
        self.user.connect(*self.vertices(start, end))

    @with_vertices
    @rule(picks=PICKS)
    def group(self, picks):
        self.user.group(*self.vertices(*picks))

    @precondition(lambda self: self.user.frames())
    @rule(pick=PICK)
    def ungroup(self, pick):
        groups = list(self.user.frames())
        self.user.select(groups[pick % len(groups)])
        self.user.ungroup()

    @with_vertices
    @rule(picks=PICKS)
    def copy_and_paste(self, picks):
        self.user.select(*self.vertices(*picks))
        if self.user.selected():
            self.user.control(Qt.Key_C)
            self.user.control(Qt.Key_V)
            assert self.user.status() == ""

    @with_vertices
    @rule(picks=PICKS)
    def delete_and_take_it_back(self, picks):
        self.user.select(*self.vertices(*picks))
        selection = self.user.canvas.selection
        if any(selection):
            self.user.key(Qt.Key_Delete)
            self.user.undo()
            assert self.user.canvas.selection == selection

    @with_vertices
    @rule(pick=PICK)
    def flip(self, pick):
        self.user.select(*self.vertices(pick))
        self.user.key(Qt.Key_F)
        if QApplication.activePopupWidget():
            self.user.key(Qt.Key_Down)
            self.user.key(Qt.Key_Return)

    @rule(key=st.sampled_from([Qt.Key_T, Qt.Key_U, Qt.Key_P]))
    def tidy_untangle_or_keep_it_planar(self, key):
        self.user.key(key)

    @rule()
    def compare_with_a_fresh_canvas(self):
        self.user.assert_canvas_mirrors_document()


def test_the_canvas_is_the_same_whenever_a_revision_comes_again():
    seeded = settings(
        max_examples=15,
        stateful_step_count=25,
        derandomize=True,
        deadline=None,
        suppress_health_check=list(HealthCheck),
    )
    run_state_machine_as_test(ExampleEditor, settings=seeded)
