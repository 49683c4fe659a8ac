import pytest
from plane_geometry import crossings
from PySide6.QtCore import QPointF, Qt
from PySide6.QtTest import QTest
from user import User

from examples.editor import files
from examples.editor.looks import GREEN, ORANGE, RED
from replanar import Editor


def aim(user, source, target):
    user.press(source, Qt.ShiftModifier)
    user.move(target)
    for _ in range(500):  # the pointer rests until the route shows
        if not user.status():
            QTest.qWait(10)
    return user.canvas.wire


def colours_along(user, line):
    image, path = user.canvas.grab().toImage(), user.canvas.transform.map(line.path)
    return [image.pixelColor(path.pointAtPercent(share / 50).toPoint()) for share in range(50)]


def test_the_preview_goes_round_a_box_and_is_the_line_that_is_added(user):
    wire = aim(user, "Well", "Filter")
    assert not any(user.shapes["Pump"].is_at(wire.path.pointAtPercent(n / 50)) for n in range(50))
    assert GREEN in colours_along(user, wire)
    assert user.status() == "It crosses nothing."
    assert user.doc.history.revision == 1
    user.release()
    (edge,) = user.doc.graph.edges_between("Well", "Filter")
    assert sum(user.lines[edge].route, ()) == pytest.approx(sum(wire.route, ()), abs=0.01)
    assert user.history()[2:] == ["2. Connect Well to Filter"]
    assert not crossings(user.routes(), user.positions())


def test_the_preview_marks_what_would_be_crossed_and_the_edge_is_added_anyway(user):
    positions, routes = user.positions(), user.routes()
    wire = aim(user, "Gas", "Bakery")
    (marked,), colour = user.canvas.band
    assert colour == ORANGE
    assert ORANGE in colours_along(user, wire)
    x, y = user.lines[marked].path.pointAtPercent(0.5).toTuple()
    glow = user.colour_at((x + 3, y))
    assert glow.red() > glow.blue() + 50
    assert user.status() == "It would cross the orange edge."
    user.release()
    (edge,) = user.doc.graph.edges_between("Gas", "Bakery")
    assert crossings(user.routes(), positions) == {(marked, edge)}
    assert user.positions() == positions
    assert routes.items() <= user.routes().items()


@pytest.mark.parametrize("policy", ["stable", "bounded", "canonical"])
def test_connecting_moves_nothing_however_much_crosses(policy):
    doc = Editor(policy=policy)
    files.prepare(doc)
    user = User.editing(doc)
    positions = user.positions()
    for pair in ("Gas", "Bakery"), ("Well", "Gas"), ("Turbine", "School"), ("Mill", "Gas"):
        user.connect(*pair)
        assert user.window.undo.text() == "Undo: Connect {} to {}".format(*pair)
        assert user.positions() == positions
    user.close()


def test_keep_it_planar_refuses_and_shows_the_obstruction(user):
    before = user.doc.digest()
    user.key(Qt.Key_P)
    assert RED in colours_along(user, aim(user, "Gas", "Bakery"))
    user.release()
    assert user.doc.digest() == before
    assert user.status().startswith("Refused")
    utilities, houses = ("Water", "Power", "Gas"), ("Mill", "School", "Bakery")
    expected = {(u, h) for u in utilities for h in houses} - {("Gas", "Bakery")}
    assert {user.doc.graph.endpoints(edge) for edge in user.canvas.band[0]} == expected
    user.connect("Well", "Filter")
    user.key(Qt.Key_P)
    user.connect("Gas", "Bakery")
    assert user.history()[2:] == ["2. Connect Well to Filter", "3. Connect Gas to Bakery"]


def test_keep_it_planar_does_not_mind_a_crossing_elsewhere(user):
    user.connect("Gas", "Bakery")
    user.key(Qt.Key_P)
    user.connect("Well", "Filter")
    assert user.doc.history.undo_label == "Connect Well to Filter"


def test_in_free_space_the_wire_follows_the_pointer_and_adds_nothing(user):
    user.press("Well", Qt.ShiftModifier)
    user.move("Mill")
    user.move((-20, 130))
    assert user.canvas.wire.route[-1] == pytest.approx((-20, 130), abs=1)
    user.release()
    assert (user.canvas.wire, user.doc.history.revision) == (None, 1)


def test_a_loop_is_drawn_by_coming_back_and_shows_outside_its_box(user):
    user.key(Qt.Key_P)
    user.press("Well", Qt.ShiftModifier)
    user.move(user.point_at(5, 5))
    user.move("Well")
    user.release()
    (loop,) = user.doc.graph.edges_between("Well", "Well")
    around = user.shapes["Well"].rect.adjusted(-8, -8, 8, 8)
    assert not all(around.contains(QPointF(*point)) for point in user.lines[loop].route)
