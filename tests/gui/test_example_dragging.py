import pytest
from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import QMouseEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QWidget
from user import User

from benchmarks import dragging
from examples.editor.items import Line, Shape
from examples.editor.looks import FILL


def start_dragging(user, vertex="Well"):
    user.press(vertex)
    user.move(user.point_at(50, 50))
    assert user.positions()[vertex] == pytest.approx(user.point_at(50, 50), abs=2)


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
    before = user.positions()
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


def test_a_dragged_shape_shows_at_once_and_leaves_no_trace(user):
    start = user.beside("Well", -30, 0)
    assert user.colour_at(start) == FILL
    start_dragging(user)
    assert user.colour_at(start) == Qt.white
    assert user.colour_at(user.beside("Well", -30, 0)) == FILL
    user.release()


def test_a_port_goes_along_and_a_level_line_stays_level(user):
    (edge,) = user.doc.graph.edges_between("Turbine", "Power")
    route = (510, 390), (555, 400), (580, 400), (580, 450), (340, 450), (340, 390)
    user.doc.set_edge_attrs(edge, {"polyline": list(sum(route, ()))})
    user.drag("Turbine", (490, 350))
    expected = (490, 350), (535, 360), (580, 360), *route[3:]
    assert sum(user.lines[edge].route, ()) == pytest.approx(sum(expected, ()), abs=1)
    assert user.doc.graph.edge_attrs(edge)["polyline"] == pytest.approx(sum(expected, ()), abs=1)


def test_a_step_builds_and_paints_only_the_shape_and_its_lines(monkeypatch):
    """All 225 are in sight, and the drag passes over many."""
    user = User.editing(dragging.grid(15, 15))
    centre = 112
    user.press(centre)
    user.move(user.beside(centre, 40, 0))
    QApplication.processEvents()
    work = []

    def count(kind, name):
        method = getattr(kind, name)

        def counted(item, *arguments, **options):
            method(item, *arguments, **options)
            work.append((name, kind.__name__, item.id))

        monkeypatch.setattr(kind, name, counted)

    for kind in Shape, Line:
        count(kind, "__init__")
        count(kind, "paint")
    QTest.mouseMove(user.window.windowHandle(), user.canvas.mapTo(user.window, user.spot(0)))
    QApplication.processEvents()
    assert user.position(centre) == pytest.approx((0, 0), abs=3)
    items = [("Shape", centre), *(("Line", edge) for edge in user.doc.graph.incident(centre))]
    assert sorted(work) == sorted((job, *item) for job in ("__init__", "paint") for item in items)
    user.close()


def test_the_benchmark_times_each_step_and_leaves_the_document_alone():
    user = User.editing(dragging.grid(3, 3))
    before = user.doc.digest()
    assert len(dragging.time_drag(user.window, 4)) == dragging.STEPS
    assert user.doc.digest() == before
    user.close()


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


def hide_the_window(user):
    user.window.hide()


@pytest.mark.parametrize(
    "interrupt",
    [
        escape,
        switch_windows,
        miss_the_release,
        click_the_other_button,
        hide_the_window,
    ],
)
def test_an_interrupted_drag_is_cancelled_and_keeps_the_redo_steps(user, interrupt):
    user.drag("Gas", user.beside("Gas", 30, 0))
    user.undo()
    digest, drawn = user.doc.digest(), user.positions()
    start_dragging(user)
    interrupt(user)
    assert user.doc.current_gesture is None
    user.window.show()
    user.move(user.point_at(90, 90))
    user.release()
    assert (user.doc.digest(), user.positions()) == (digest, drawn)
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
