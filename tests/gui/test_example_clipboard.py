import json

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication
from user import User


def test_each_paste_lands_beside_the_last_and_is_selected(user):
    user.select("Well", "Pump")
    user.control(Qt.Key_C)
    copied = json.loads(QApplication.clipboard().text())
    assert [id for id, _attrs in copied["vertices"]] == ["Well", "Pump"]
    for shift in 30, 60:
        user.control(Qt.Key_V)
        well, pump = user.selected()
        assert user.doc.graph.neighbors(pump) == [well]
        assert user.position(well) == pytest.approx(user.beside("Well", shift, shift))
    assert user.history()[2:] == ["2. Paste", "3. Paste"]
    user.undo()
    user.undo()
    assert user.selected() == ["Well", "Pump"]


def test_a_pasted_line_keeps_its_bends_between_the_copies(user):
    (edge,) = user.doc.graph.edges_between("Well", "Pump")
    user.doc.set_edge_attrs(edge, {"polyline": [0, 0, 85, 25, 170, 0]})
    user.select("Well", "Pump")
    user.control(Qt.Key_C)
    user.control(Qt.Key_V)
    (copy,) = user.doc.graph.edges_between(*user.selected())
    assert user.doc.graph.edge_attrs(copy)["polyline"] == [30, 30, 115, 55, 200, 30]


def test_a_copy_shows_the_names_of_vertices_that_have_only_an_id(user):
    user.click("Well")
    user.control(Qt.Key_C)
    user.control(Qt.Key_V)
    assert [user.shapes[vertex].text for vertex in user.selected()] == ["Well"]


def test_a_group_is_copied_whole_into_another_document(user, tmp_path):
    user.group(user.group("Well", "Pump"), "Filter")
    user.control(Qt.Key_C)
    other = User.opening(tmp_path / "other.journal")
    other.control(Qt.Key_V)
    outer, inner = other.frames()
    assert other.selected() == [outer]
    assert len(other.doc.graph.descendants(outer)) == 4
    assert len(other.doc.graph.children(inner)) == 2
    other.close()


def test_a_copied_member_leaves_its_group(user):
    group = user.group("Well", "Pump")
    user.click("Well")
    user.control(Qt.Key_C)
    user.control(Qt.Key_V)
    assert user.doc.history.undo_label == "Paste"
    assert user.doc.graph.children(group) == ["Well", "Pump"]


def test_pasted_vertices_without_positions_get_some(user):
    fragment = {"vertices": [["a", {"x": "left"}], ["b", {}]], "edges": [[0, "a", "b", {}]]}
    QApplication.clipboard().setText(json.dumps(fragment))
    user.control(Qt.Key_V)
    assert len({user.position(vertex) for vertex in user.selected()}) == 2


@pytest.mark.parametrize(
    "junk",
    [
        "",
        "<b>hello</b>",
        "[1, 2]",
        pytest.param("[" * 100_000, id="deep"),
        '{"vertices": 3, "edges": []}',
        '{"vertices": [[[], {}]], "edges": []}',
        '{"vertices": [[1, "attrs"]], "edges": []}',
        '{"vertices": [[1, {"n": 123456789012345678901234567890}]], "edges": []}',
        '{"vertices": [[1, {"label": "\\ud800"}]], "edges": []}',
        '{"vertices": [[1, {}]], "edges": [[0, 1, 2, {}]]}',
        '{"vertices": [[1, {"parent": 2}], [2, {"parent": 1}]], "edges": []}',
    ],
)
def test_pasting_junk_gives_a_message(user, junk):
    before = user.doc.digest()
    QApplication.clipboard().setText(junk)
    user.control(Qt.Key_V)
    assert user.status().startswith("Not pasted")
    assert user.doc.digest() == before


def test_what_cannot_be_copied_gives_a_message_and_leaves_the_clipboard(user):
    QApplication.clipboard().setText("earlier")
    user.control(Qt.Key_C)
    assert user.status() == "To copy, select some vertices."
    user.doc.set_vertex_attrs("Well", {"icon": b"\x89PNG"})
    user.click("Well")
    user.control(Qt.Key_C)
    assert "bytes" in user.status()
    assert QApplication.clipboard().text() == "earlier"
