import subprocess
import sys
from pathlib import Path

import pytest
from plane_geometry import assert_follows_embedding, crossings
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication
from user import User

from examples.editor.view import BLUE, GREEN, RED
from replanar import drawing

ROOT = Path(__file__).parents[2]
BELOW_THE_TEXT = 11  # pixels from a vertex's centre


def assert_plane(user):
    assert_follows_embedding(user.doc, user.canvas.drawn.routes, user.canvas.drawn.positions)


def test_a_new_journal_starts_with_a_plane_sample(user):
    assert user.history() == ["0. Start", "1. Start with a sample"]
    assert_plane(user)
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
    assert user.canvas.drawn.texts[vertex] == "flat 0"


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


def test_the_target_shows_that_an_edge_fits(user):
    user.press("Well", Qt.ShiftModifier)
    user.move("Filter")
    assert user.colour_at("Filter", BELOW_THE_TEXT) == GREEN
    assert user.doc.history.revision == 1
    user.release()
    assert len(user.doc.graph.edges_between("Well", "Filter")) == 1
    assert user.window.undo.text() == "Undo: Connect Well to Filter"
    assert_plane(user)


def test_a_refusal_highlights_the_obstruction_and_changes_nothing(user):
    before = user.doc.digest()
    user.press("Gas", Qt.ShiftModifier)
    user.move("Bakery")
    assert user.colour_at("Bakery", BELOW_THE_TEXT) == RED
    user.release()
    assert user.doc.digest() == before
    assert user.status().startswith("Refused")
    utilities, houses = ("Water", "Power", "Gas"), ("Mill", "School", "Bakery")
    expected = {(u, h) for u in utilities for h in houses} - {("Gas", "Bakery")}
    assert {user.doc.graph.endpoints(edge) for edge in user.canvas.band[0]} == expected
    on_the_band = tuple(
        (a + b) / 2 for a, b in zip(user.position("Gas"), user.position("Mill"), strict=True)
    )
    assert RED.lighter(165).rgb() in [user.colour_at(on_the_band, dy).rgb() for dy in range(-9, 9)]


@pytest.mark.parametrize("policy", ["stable", "bounded", "canonical"])
def test_connecting_never_leaves_a_crossing(tmp_path, policy):
    user = User.opening(tmp_path / "town.journal", policy)
    for pair in ("Well", "Gas"), ("Turbine", "Water"), ("Mill", "Gas"), ("Filter", "School"):
        user.connect(*pair)
        assert user.window.undo.text() == "Undo: Connect {} to {}".format(*pair)
        assert_plane(user)
    user.close()


def test_an_edge_drawn_in_free_space_moves_nothing(user):
    leftmost = min(user.doc.graph.vertices(), key=lambda vertex: user.position(vertex))
    vertex = user.add(user.point_at(20, user.spot(leftmost).y()), "Pond")
    before = user.canvas.drawn.positions
    user.connect(vertex, leftmost)
    assert user.doc.graph.neighbors(vertex) == [leftmost]
    assert user.canvas.drawn.positions == before
    assert_plane(user)


def test_a_loop_is_drawn_by_coming_back(user):
    user.press("Well", Qt.ShiftModifier)
    user.move(user.point_at(5, 5))
    user.move("Well")
    user.release()
    assert len(user.doc.graph.edges_between("Well", "Well")) == 1
    assert_plane(user)


def test_the_canvas_draws_the_lines_that_the_library_reads(user):
    """Or `connect` would judge corners and crossings by another picture than the user's."""
    with user.doc.transaction():
        user.doc.add_edges([("Well", "Pump"), ("Pump", "Well"), ("Well", "Pump")])
        user.doc.set_edge_attrs(0, {"polyline": [0, 0, 30, 20, 100, 0]})
    user.drag("Mill", user.beside("Mill", 40, 30))
    for edge, route in drawing.stored_layout(user.doc).routes.items():
        assert sum(user.canvas.drawn.routes[edge], ()) == pytest.approx(sum(route, ()))


def test_the_canvas_never_reads_the_whole_graph_again(user, monkeypatch):
    with monkeypatch.context() as patched:
        for query in "as_patch", "vertices", "edges":
            patched.delattr(type(user.doc.graph), query)
        user.drag("Well", user.point_at(50, 50))
        user.key(Qt.Key_Delete)
        user.undo()
        assert user.colour_at(user.point_at(50, 50), BELOW_THE_TEXT) == BLUE


def test_delete_and_undo(user):
    before = user.doc.digest()
    (edge,) = user.doc.graph.edges_between("Pump", "Filter")
    start, end = user.canvas.drawn.routes[edge]
    user.click(((start[0] + end[0]) / 2, (start[1] + end[1]) / 2))
    user.key(Qt.Key_Delete)
    assert not user.doc.graph.has_edge(edge)
    user.click("Water")
    user.key(Qt.Key_Delete)
    assert "Water" not in user.canvas.drawn.positions
    user.key(Qt.Key_Delete)
    assert user.history()[2:] == ["2. Delete an edge", "3. Delete Water"]
    user.undo()
    user.undo()
    assert user.doc.digest() == before


@pytest.mark.parametrize("poles", [["Water"], ["Water", "Power"]])
def test_flip_a_part(user, poles):
    for pole in poles:
        user.click(pole, Qt.ControlModifier)
    first = user.doc.embedding.flips_at(*poles)[0]
    part = user.doc.embedding.moved_edges(first)
    user.key(Qt.Key_F)
    user.key(Qt.Key_Down)
    assert user.canvas.band[0] == part
    user.key(Qt.Key_Return)
    assert user.doc.history.last.flips == (first,)
    assert QApplication.activePopupWidget() is None
    assert_plane(user)


def test_flip_without_a_selection_says_what_to_do(user):
    user.key(Qt.Key_F)
    assert "select" in user.status()


def test_tidy_removes_crossings(user):
    x, y = user.position("Gas")
    user.drag("Filter", (x + 3, y + 25))
    assert crossings(user.canvas.drawn.routes, user.canvas.drawn.positions)
    user.key(Qt.Key_T)
    assert_plane(user)


def test_tidying_what_is_tidy_is_no_step(user):
    user.key(Qt.Key_T)
    assert user.doc.history.last.sequence == 1


def test_the_history_panel_reaches_an_abandoned_branch(user):
    user.drag("Well", user.point_at(50, 50))
    moved = user.doc.digest()
    user.undo()
    user.click("Gas")
    user.key(Qt.Key_Delete)
    assert user.history()[2:] == ["2. Move Well", "3. Delete Gas (after 1)"]
    user.click_history(2)
    assert user.doc.digest() == moved
    assert user.canvas.drawn.positions == drawing.stored_layout(user.doc).positions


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
