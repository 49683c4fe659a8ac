import pytest
from PySide6.QtCore import Qt


@pytest.fixture
def nested(user):
    inner = user.group("Well", "Pump")
    return inner, user.group(inner, "Filter")


def test_a_group_is_drawn_round_its_members_and_nests(user, nested):
    inner, outer = nested
    drawn = user.canvas.drawn
    assert user.doc.graph.children(outer) == ["Filter", inner]
    assert all(drawn.frames[inner].contains(drawn.boxes[v]) for v in ("Well", "Pump"))
    assert all(drawn.frames[outer].contains(drawn.boxes[v]) for v in ("Filter", inner))
    assert drawn.frames[outer].contains(drawn.frames[inner])
    assert user.colour_at("Well", 19) != user.colour_at(user.point_at(2, 2))


def test_the_frame_follows_a_member(user):
    group = user.group("Well", "Pump")
    pump = user.position("Pump")
    user.drag("Well", user.point_at(50, 90))
    assert user.position("Pump") == pump
    assert user.canvas.drawn.frames[group].contains(user.canvas.drawn.boxes["Well"])


@pytest.mark.parametrize("grip", [(0, 0), (45, 6)], ids=["title", "inside"])
def test_a_group_moves_whole(user, nested, grip):
    _, outer = nested
    before = user.canvas.drawn.positions
    user.click("Well", Qt.ControlModifier)  # selected twice over, it must move only once
    user.drag(user.beside(outer, *grip), user.beside(outer, grip[0] - 40, grip[1] + 24))
    for vertex, (x, y) in before.items():
        moves = vertex in ("Well", "Pump", "Filter", *nested)
        expected = (x - 40, y + 24) if moves else (x, y)
        assert user.canvas.drawn.positions[vertex] == pytest.approx(expected, abs=1.5)


def test_a_group_is_deleted_whole(user, nested):
    before = user.doc.digest()
    user.click("Well", Qt.ControlModifier)
    user.key(Qt.Key_Delete)
    assert not {"Well", "Pump", "Filter", *nested} & user.canvas.drawn.boxes.keys()
    user.undo()
    assert user.doc.digest() == before


def test_ungrouping_hands_the_members_to_the_group_around(user, nested):
    inner, outer = nested
    user.click(inner)
    user.ungroup()
    assert user.doc.graph.children(outer) == ["Pump", "Filter", "Well"]
    assert user.selected() == ["Pump", "Well"]
    user.click(outer)
    user.ungroup()
    assert user.doc.history.diff(1, user.doc.history.revision)["vertices"] == []


def test_grouping_inside_a_group_stays_inside(user):
    outer = user.group("Well", "Pump", "Filter")
    inner = user.group("Well", "Pump")
    assert user.doc.graph.children(outer) == ["Filter", inner]


def test_groups_go_with_their_last_member(user, nested):
    user.select("Well", "Pump", "Filter")
    user.key(Qt.Key_Delete)
    assert not any(map(user.doc.graph.has_vertex, nested))
    user.undo()
    assert set(user.canvas.drawn.frames) == set(nested)


def test_a_vertex_added_in_a_frame_joins_the_group(user):
    group = user.group("Well", "Pump")
    pond = user.add(user.beside("Well", 0, 19), "Pond")
    assert pond in user.doc.graph.children(group)


def test_a_group_is_renamed_by_its_title_and_takes_no_edges(user):
    group = user.group("Well", "Pump")
    user.double_click(group)
    user.type("<i>R&D</i>")
    assert user.canvas.drawn.texts[group] == "<i>R&D</i>"
    user.connect("Gas", group)
    assert user.doc.graph.incident(group) == []


def test_without_a_selection_they_say_what_to_do(user):
    user.control(Qt.Key_G)
    assert user.status() == "To make a group, select its members."
    user.click("Gas")
    user.ungroup()
    assert user.status() == "To ungroup, select a group."
    assert user.doc.history.revision == 1
