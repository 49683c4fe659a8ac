import pytest
from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import QMouseEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QWidget


def start_dragging(user, vertex="Well"):
    user.press(vertex)
    user.move(user.point_at(50, 50))
    assert user.canvas.drawn.positions[vertex] == pytest.approx(user.point_at(50, 50), abs=2)


def test_each_drag_is_one_commit(user):
    start, first, second = user.position("Well"), user.point_at(50, 50), user.point_at(200, 30)
    user.drag("Well", first)
    user.drag("Well", second)
    assert user.position("Well") == pytest.approx(second, abs=2)
    assert user.history()[2:] == ["2. Move Well", "3. Move Well"]
    assert user.doc.history.last.sequence == 3
    user.undo()
    assert user.position("Well") == pytest.approx(first, abs=2)
    assert user.window.undo.text() == "Undo: Move Well"
    assert user.window.redo.text() == "Redo: Move Well"
    user.undo()
    assert user.position("Well") == start
    user.redo()
    assert user.position("Well") == pytest.approx(first, abs=2)


def test_the_selected_shapes_move_together(user):
    before = user.canvas.drawn.positions
    user.select("Well", "Pump")
    user.drag("Pump", user.beside("Pump", -40, 24))
    for vertex, (x, y) in before.items():
        expected = (x - 40, y + 24) if vertex in ("Well", "Pump") else (x, y)
        assert user.position(vertex) == pytest.approx(expected, abs=1.5)
    assert user.history()[2:] == ["2. Move the selection"]
    assert user.selected() == ["Well", "Pump"]


def test_a_drag_back_to_its_start_is_no_step(user):
    start = user.position("Well")
    start_dragging(user)
    user.move(start)
    user.release()
    assert user.doc.history.last.sequence == 1


def escape(user):
    user.key(Qt.Key_Escape)


def switch_windows(user):
    other = QWidget()
    other.show()
    other.activateWindow()
    assert QTest.qWaitForWindowActive(other)
    other.close()


def miss_the_release(user):
    at = QPointF(70, 70)
    hover = QMouseEvent(QEvent.MouseMove, at, at, Qt.NoButton, Qt.NoButton, Qt.NoModifier)
    QApplication.sendEvent(user.canvas, hover)


def click_the_other_button(user):
    QTest.mouseClick(user.window.windowHandle(), Qt.RightButton)


def close_the_window(user):
    user.window.close()


@pytest.mark.parametrize(
    "interrupt",
    [
        escape,
        switch_windows,
        miss_the_release,
        click_the_other_button,
        close_the_window,
    ],
)
def test_an_interrupted_drag_is_cancelled_and_keeps_the_redo_steps(user, interrupt):
    user.drag("Gas", user.beside("Gas", 30, 0))
    user.undo()
    digest, drawn = user.doc.digest(), user.canvas.drawn.positions
    start_dragging(user)
    interrupt(user)
    assert user.doc.current_gesture is None
    user.window.show()
    user.move(user.point_at(90, 90))
    user.release()
    assert (user.doc.digest(), user.canvas.drawn.positions) == (digest, drawn)
    assert user.doc.history.redo_label == "Move Gas"


@pytest.mark.parametrize(
    ("key", "modifier", "last_step"),
    [
        (Qt.Key_Z, Qt.ControlModifier, None),
        (Qt.Key_Y, Qt.ControlModifier, "Move Gas"),
        (Qt.Key_Delete, Qt.NoModifier, "Delete Well"),
        (Qt.Key_G, Qt.ControlModifier, "Group"),
        (Qt.Key_C, Qt.ControlModifier, "Start with a sample"),
        (Qt.Key_F2, Qt.NoModifier, "Start with a sample"),
    ],
)
def test_a_command_cancels_the_drag_and_then_runs(user, key, modifier, last_step):
    user.drag("Gas", user.beside("Gas", 30, 0))
    user.undo()
    start_dragging(user)
    user.key(key, modifier)
    user.move(user.point_at(90, 90))
    user.release()
    assert user.doc.history.undo_label == last_step
    assert not any("Move Well" in row for row in user.history())
