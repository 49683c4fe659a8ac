import subprocess
import sys
from pathlib import Path

import pytest
from plane_geometry import crossings
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication
from user import User

from examples.editor.looks import FILL, LINE
from replanar import drawing

ROOT = Path(__file__).parents[2]


def test_a_new_journal_starts_with_a_plane_sample(user):
    assert user.history() == ["0. Start", "1. Start with a sample"]
    assert not crossings(user.routes(), user.positions())
    assert all(user.canvas.rect().contains(user.spot(v)) for v in user.doc.graph.vertices())


def test_add_and_name_with_keys_that_are_also_shortcuts(user):
    point = user.point_at(60, 40)
    vertex = user.add(point, "flat 0")
    assert user.doc.graph.vertex_attrs(vertex)["label"] == "flat 0"
    assert user.position(vertex) == pytest.approx(point)
    assert user.history()[2:] == ["2. Add a vertex"]
    user.undo()
    assert not user.doc.graph.has_vertex(vertex)
    user.redo()
    assert user.shapes[vertex].text == "flat 0"


def test_rename_keeps_markup_as_text_and_escape_cancels(user):
    user.click("Mill")
    user.key(Qt.Key_F2)
    user.type("<b>R&D</b>")
    assert user.doc.graph.vertex_attrs("Mill")["label"] == "<b>R&D</b>"
    assert user.window.undo.text() == "Undo: Rename Mill to <b>R&&D</b>"
    before = user.doc.digest()
    user.double_click("Gas")
    user.key("x")
    user.key(Qt.Key_Escape)
    user.click(user.point_at(5, 5))
    assert user.doc.digest() == before


def test_clicking_and_panning_edit_nothing(user):
    before = user.spot("Mill")
    user.click("Mill")
    user.drag(user.point_at(5, 5), user.point_at(45, 5))
    assert (user.spot("Mill") - before).toTuple() == (40, 0)
    assert user.doc.history.revision == 1


def test_a_label_keeps_its_line_breaks_when_it_is_edited(user):
    user.doc.set_vertex_attrs("Mill", {"label": "Old\nmill"})
    user.double_click("Mill")
    user.key(Qt.Key_End)
    user.type("s")
    assert user.shapes["Mill"].text == "Old\nmills"


def test_the_wheel_zooms_about_the_pointer_and_the_middle_button_pans_from_anywhere(user):
    handle, at = user.window.windowHandle(), user.canvas.mapTo(user.window, user.spot("Gas"))
    gas, mill = user.spot("Gas"), user.spot("Mill")
    QTest.wheelEvent(handle, at, QPoint(0, 240))
    assert user.spot("Gas") == gas
    assert user.spot("Mill").x() < mill.x()
    QApplication.processEvents()
    QTest.mousePress(handle, Qt.MiddleButton, Qt.NoModifier, at)
    QTest.mouseMove(handle, at + QPoint(90, -70))
    QTest.mouseRelease(handle, Qt.MiddleButton, Qt.NoModifier, at + QPoint(90, -70))
    assert user.spot("Gas") == gas + QPoint(90, -70)
    assert user.doc.history.revision == 1


def test_an_arrowhead_sits_on_the_targets_border_unless_the_graph_is_undirected(user):
    at_target, at_source = user.beside("Pump", -53, 1.7), user.beside("Well", 53, 1.7)
    assert (user.colour_at(at_target), user.colour_at(at_source)) == (LINE, Qt.white)
    user.doc.set_attrs({"directed": False})
    assert user.colour_at(at_target) == Qt.white


def test_the_canvas_draws_the_lines_that_the_library_reads(user):
    """Or `connect` would judge crossings by another picture than the user's."""
    with user.doc.transaction():
        user.doc.add_edges([("Well", "Pump"), ("Pump", "Well"), ("Well", "Pump")])
        user.doc.add_edge("Mill", "Mill")
        user.doc.set_edge_attrs(0, {"polyline": [0, 0, 30, 20, 100, 0]})
    user.drag("Mill", user.beside("Mill", 40, 30))
    for edge, route in drawing.stored_layout(user.doc).routes.items():
        assert sum(user.routes()[edge], ()) == pytest.approx(sum(route, ()))


def test_the_canvas_never_reads_the_whole_graph_again(user, monkeypatch):
    with monkeypatch.context() as patched:
        for query in "as_patch", "vertices", "edges":
            patched.delattr(type(user.doc.graph), query)
        user.drag("Well", user.point_at(50, 50))
        user.key(Qt.Key_Delete)
        user.undo()
        assert user.colour_at(user.beside("Well", -30, 0)) == FILL


def test_delete_and_undo(user):
    before = user.doc.digest()
    (edge,) = user.doc.graph.edges_between("Pump", "Filter")
    user.click(user.middle("Pump", "Filter"))
    user.key(Qt.Key_Delete)
    assert not user.doc.graph.has_edge(edge)
    user.click("Water")
    user.key(Qt.Key_Delete)
    assert "Water" not in user.positions()
    user.key(Qt.Key_Delete)
    assert user.history()[2:] == ["2. Delete an edge", "3. Delete Water"]
    user.undo()
    user.undo()
    assert user.doc.digest() == before


@pytest.mark.parametrize(
    ("poles", "label", "moved"),
    [
        (["Water"], "Mirror Well, Pump, Filter", {"Well": (340, 0), "Filter": (0, 0)}),
        (["Water", "Power"], "Mirror Mill, School, Gas", {"Mill": (340, 260), "School": (0, 260)}),
    ],
)
def test_a_flip_mirrors_one_part_and_moves_nothing_else(user, poles, label, moved):
    before = user.positions()
    user.select(*poles)
    user.key(Qt.Key_F)
    labels = [action.text() for action in QApplication.activePopupWidget().actions()]
    for _ in range(labels.index(label) + 1):
        user.key(Qt.Key_Down)
    assert set(user.canvas.band[0]) >= {e for v in moved for e in user.doc.graph.incident(v)}
    user.key(Qt.Key_Return)
    assert QApplication.activePopupWidget() is None
    assert user.positions() == before | moved
    assert [flip.kind for flip in user.doc.history.last.flips] == ["reflect"]
    assert not crossings(user.routes(), user.positions())
    assert user.history()[2:] == [f"2. {label}"]


def test_flip_without_a_selection_says_what_to_do(user):
    user.key(Qt.Key_F)
    assert "select" in user.status()


def test_the_history_panel_reaches_an_abandoned_branch(user):
    user.drag("Well", user.point_at(50, 50))
    moved = user.doc.digest()
    user.undo()
    user.click("Gas")
    user.key(Qt.Key_Delete)
    assert user.history()[2:] == ["2. Move Well", "3. Delete Gas (after 1)"]
    user.click_history(2)
    assert user.doc.digest() == moved
    assert user.positions() == drawing.stored_layout(user.doc).positions


KILLED_WHILE_DRAGGING = """
import pathlib, sys
from PySide6.QtWidgets import QApplication
from user import User
app = QApplication([])
user = User.opening(pathlib.Path(sys.argv[1]))
user.connect("Well", "Filter")
digest = user.doc.digest()
user.press("Gas")
user.move(user.point_at(50, 50))
assert user.doc.digest() != digest
print(digest, flush=True)
sys.stdin.read()
"""


def test_a_kill_loses_only_the_drag_under_way(tmp_path):
    path = tmp_path / "town.journal"
    script = f"import sys; sys.path[:] = {sys.path!r}{KILLED_WHILE_DRAGGING}"
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", script, path], text=True, **pipes) as first:
        digest = first.stdout.readline().strip()
        command = [sys.executable, "-m", "examples.editor", path]
        second = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, timeout=60)
        first.kill()
    assert second.returncode == 1
    assert "town.journal" in second.stderr
    assert "Traceback" not in second.stderr

    user = User.opening(path)
    assert user.doc.digest() == digest
    assert user.history()[2:] == ["2. Connect Well to Filter"]
    user.undo()
    assert user.doc.history.revision == 1
    user.close()
