from PySide6.QtCore import Qt
from user import User


def test_control_toggles_and_a_plain_click_narrows(user):
    user.select("Well", "Pump", "Gas", "Pump")
    assert user.selected() == ["Well", "Gas"]
    user.click("Gas")
    assert user.selected() == ["Gas"]
    user.click(user.point_at(5, 5))
    assert user.selected() == []


def test_undo_and_redo_select_what_was_moved(user):
    user.select("Well", "Pump")
    user.drag("Well", user.beside("Well", -30, 0))
    user.click("Gas")
    user.undo()
    assert user.selected() == ["Well", "Pump"]
    user.click("Gas")
    user.redo()
    assert user.selected() == ["Well", "Pump"]


def test_undoing_a_deletion_selects_it_again_even_after_a_restart(tmp_path):
    user = User.opening(tmp_path / "town.journal")
    (edge,) = user.doc.graph.edges_between("Pump", "Filter")
    (x, y), (to_x, to_y) = user.routes()[edge]
    user.select("Gas", ((x + to_x) / 2, (y + to_y) / 2))
    user.key(Qt.Key_Delete)
    assert user.canvas.selection == ((), ())
    user.close()
    user = User.opening(tmp_path / "town.journal")
    user.undo()
    assert user.canvas.selection == (("Gas",), (edge,))
    user.close()


def test_redo_selects_what_it_makes(user):
    group = user.group("Well", "Pump")
    user.undo()
    assert user.selected() == ["Well", "Pump"]
    user.redo()
    assert user.selected() == [group]


def test_a_checkout_keeps_what_is_left_of_the_selection(user):
    pond = user.add(user.point_at(60, 40), "Pond")
    user.select(pond, "Gas")
    user.click_history(1)
    assert user.selected() == ["Gas"]
