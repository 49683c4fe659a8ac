import pytest
from PySide6.QtCore import Qt


@pytest.fixture
def nested(user):
    inner = user.group("Well", "Pump")
    return inner, user.group(inner, "Filter")


def test_a_group_is_drawn_round_its_members_and_nests(user, nested):
    inner, outer = nested
    frames = user.frames()
    assert user.doc.graph.children(outer) == ["Filter", inner]
    assert all(frames[inner].contains(user.shapes[v].rect) for v in ("Well", "Pump"))
    assert all(frames[outer].contains(user.shapes[v].rect) for v in ("Filter", inner))
    inside, outside = user.beside("Well", 0, 25), user.point_at(2, 2)
    assert user.colour_at(inside) != user.colour_at(outside)


def test_the_frames_grow_to_keep_a_member_and_only_as_far_as_it_ends_up(user, nested):
    inner, outer = nested
    pump, before = user.position("Pump"), user.frames()
    user.press("Well")
    user.move(user.beside("Mill", 0, -60))
    assert user.frames()[inner].contains(user.shapes["Well"].rect)
    assert user.frames()[outer].contains(user.frames()[inner])
    user.move((5, 0))
    user.release()
    assert user.position("Well") == pytest.approx((5, 0), abs=1)
    assert (user.position("Pump"), user.frames()) == (pump, before)


@pytest.mark.parametrize("grip", [(0, 0), (330, 20)], ids=["title", "inside"])
def test_a_group_moves_whole(user, nested, grip):
    _, outer = nested
    before = user.positions()
    user.click("Well", Qt.ControlModifier)  # selected twice over, it must move only once
    x, y = (a + b for a, b in zip(user.title(outer), grip, strict=True))
    user.drag((x, y), (x - 40, y + 24))
    for vertex, (x, y) in before.items():
        moves = vertex in ("Well", "Pump", "Filter", *nested)
        expected = (x - 40, y + 24) if moves else (x, y)
        assert user.positions()[vertex] == pytest.approx(expected, abs=1.5)


def test_the_bends_among_the_members_move_with_their_group(user):
    (inside,), (leaving,) = (user.doc.graph.edges_between("Pump", v) for v in ("Well", "Water"))
    user.doc.set_edge_attrs(inside, {"polyline": [0, 0, 85, 25, 170, 0]})
    user.doc.set_edge_attrs(leaving, {"polyline": [170, 0, 170, 130, 340, 130]})
    x, y = user.title(user.group("Well", "Pump"))
    user.drag((x, y), (x + 20, y + 40))
    stored = [user.doc.graph.edge_attrs(edge)["polyline"] for edge in (inside, leaving)]
    assert stored[0] == pytest.approx([20, 40, 105, 65, 190, 40], abs=1)
    assert stored[1] == pytest.approx([190, 40, 190, 130, 340, 130], abs=1)


def test_a_group_is_deleted_whole(user, nested):
    before = user.doc.digest()
    user.click("Well", Qt.ControlModifier)
    user.key(Qt.Key_Delete)
    assert not {"Well", "Pump", "Filter", *nested} & user.shapes.keys()
    user.undo()
    assert user.doc.digest() == before


def test_ungrouping_hands_the_members_to_the_group_around(user, nested):
    inner, outer = nested
    user.select(inner)
    user.ungroup()
    assert user.doc.graph.children(outer) == ["Well", "Pump", "Filter"]
    assert user.selected() == ["Well", "Pump"]
    user.select(outer)
    user.ungroup()
    assert user.doc.history.diff(1, user.doc.history.revision)["vertices"] == []


def test_grouping_inside_a_group_stays_inside(user):
    outer = user.group("Well", "Pump", "Filter")
    inner = user.group("Well", "Pump")
    assert user.doc.graph.children(outer) == ["Filter", inner]
    assert user.frames()[outer].contains(user.frames()[inner])


def test_groups_go_with_their_last_member(user, nested):
    user.select("Well", "Pump", "Filter")
    user.key(Qt.Key_Delete)
    assert not any(map(user.doc.graph.has_vertex, nested))
    user.undo()
    assert set(user.frames()) == set(nested)


def test_a_vertex_added_in_a_frame_joins_the_group(user):
    group = user.group("Well", "Pump")
    pond = user.add(user.beside("Well", 0, 25), "Pond")
    assert pond in user.doc.graph.children(group)
    assert user.frames()[group].contains(user.shapes[pond].rect)


def test_a_group_is_renamed_by_its_title_and_takes_edges_from_outside(user):
    group = user.group("Well", "Pump")
    user.double_click(user.title(group))
    user.type("<i>R&D</i>")
    assert user.shapes[group].text == "<i>R&D</i>"
    user.connect("Well", user.title(group))
    user.connect("Gas", user.title(group))
    assert user.doc.graph.neighbors(group) == ["Gas"]


def test_without_a_selection_they_say_what_to_do(user):
    user.control(Qt.Key_G)
    assert user.status() == "To make a group, select its members."
    user.click("Gas")
    user.ungroup()
    assert user.status() == "To ungroup, select a group."
    assert user.doc.history.revision == 1
