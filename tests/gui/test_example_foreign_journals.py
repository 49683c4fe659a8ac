"""Journals that other programs wrote."""

import pytest
from click.testing import CliRunner
from PySide6.QtCore import Qt
from user import User

from replanar import Editor
from replanar.cli import main

NESTED = """graph [
  node [ id 0 label "Plant" isGroup 1 ]
  node [ id 1 label "Pump" gid 0 ]
  node [ id 2 label "Tank" gid 0 ]
  node [ id 3 label "Stray" gid 9 ]
  edge [ source 1 target 2 ]
]"""


@pytest.fixture
def path(tmp_path):
    return tmp_path / "foreign.journal"


def test_a_layout_joins_the_step_that_lacked_one(path):
    with Editor.open(path, policy="stable") as doc:
        doc.add_edges((u, v) for u in range(5) for v in range(u))
    user = User.opening(path)
    assert user.history() == ["0. Start", "1. Add edges"]
    assert len(set(map(user.position, range(5)))) == 5
    assert len(user.window.picture.crossings()) == 1
    user.undo()
    assert user.shapes == {}
    user.close()


def test_a_picture_with_gaps_is_shown_and_left_as_it_is(path):
    with Editor.open(path) as doc:
        doc.add_vertex("plant")
        doc.add_vertex("pump", attrs={"x": 100, "y": 100, "parent": "plant"})
        doc.add_edges([("pump", "tank")])
        digest = doc.digest()
    user = User.opening(path)
    assert user.doc.digest() == digest
    user.connect("tank", "pump")
    assert len(user.doc.graph.edges_between("pump", "tank")) == 2
    assert user.doc.graph.vertex_attrs("tank") == {}
    user.drag("pump", (200, 60))
    assert user.frames()["plant"].contains(user.shapes["pump"].rect)
    assert user.doc.graph.vertex_attrs("plant") == {}
    user.assert_canvas_mirrors_document()


def test_vertices_without_positions_can_be_dragged_and_the_redo_steps_are_kept(path):
    with Editor.open(path) as doc:
        doc.add_edges([("a", "b")])
        doc.add_vertex("c")
        doc.undo()
    user = User.opening(path)
    assert user.doc.history.can_redo
    goal = user.beside("a", 0, 50)
    user.drag("a", goal)
    assert user.position("a") == pytest.approx(goal, abs=2)
    user.close()


def test_an_imported_group_is_drawn_and_laid_out_once(path):
    source = path.with_suffix(".gml")
    source.write_text(NESTED)
    assert CliRunner().invoke(main, ["import", str(source), str(path)]).exit_code == 0
    for _ in range(2):
        user = User.opening(path)
        assert user.doc.history.last.sequence == 2
        ((group, frame),) = user.frames().items()
        assert user.shapes[group].text == "Plant"
        assert all(frame.contains(user.shapes[v].rect) for v in user.doc.graph.children(group))
        user.close()


@pytest.mark.parametrize("parent", ["gone", None, ["b"], 1.0, True, b"b"])
def test_a_parent_that_names_no_vertex_is_no_group(path, parent):
    with Editor.open(path) as doc:
        doc.add_edges([("a", 1)])
        doc.set_vertex_attrs("a", {"parent": parent, "x": float("nan"), "y": "top"})
    user = User.opening(path)
    assert user.frames() == {}
    user.drag("a", user.beside("a", 0, 50))
    group = user.group("a")
    assert user.doc.graph.children(group) == ["a"]
    user.key(Qt.Key_Delete)
    assert user.doc.graph.vertices() == [1]
    user.close()


def test_a_cycle_of_parents_is_drawn_as_plain_vertices(path):
    with Editor.open(path) as doc:
        doc.add_vertex("a", attrs={"parent": "b", "x": 0, "y": 0})
        doc.add_vertex("b", attrs={"parent": "a", "x": 100, "y": 0})
    user = User.opening(path)
    assert user.frames() == {}
    user.group("a")
    assert "cycle" in user.status()
    user.key(Qt.Key_Delete)
    assert user.doc.graph.vertices() == []
    user.close()


def test_a_group_with_edges_outlives_its_members(path):
    with Editor.open(path) as doc:
        doc.add_edges([("plant", "grid")])
        doc.add_vertex("pump", attrs={"parent": "plant"})
    user = User.opening(path)
    user.select("plant")
    user.ungroup()
    assert user.frames() == {}
    assert user.doc.graph.neighbors("plant") == ["grid"]
    user.close()


def test_groups_nest_deeper_than_the_stack(path):
    with Editor.open(path) as doc, doc.transaction():
        doc.add_vertex(0)
        for depth in range(1, 1500):
            doc.add_vertex(depth, attrs={"parent": depth - 1, "x": 0, "y": 0})
    user = User.opening(path)
    assert list(user.frames()) == list(range(1499))
    user.close()


def test_another_programs_meta_and_merged_steps(path):
    with Editor.open(path) as doc:
        doc.add_vertex("a", attrs={"x": 0, "y": 0})
        for x in 10, 20:
            meta = {"selected_vertices": [{}, "a", "gone"], "selected_edges": 7}
            with doc.transaction("Nudge", merge="nudge", meta=meta):
                doc.set_vertex_attrs("a", {"x": x})
    user = User.opening(path)
    assert user.history()[2:] == ["2. Nudge"]
    user.undo()
    assert user.canvas.selection == (("a",), ())
    user.close()
