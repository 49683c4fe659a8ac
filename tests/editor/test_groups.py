"""Declared references, and the groups, layers and ports that stand on them."""

import pytest
from documents import patch, state_of, unchanged

from replanar import ConflictError, Editor, UnknownIdError

PARENTS = {"rack": None, "shelf": "rack", "disk": "shelf", "fan": "rack", "cable": None}


def grouped(parents=PARENTS, on_remove="cascade"):
    doc = Editor()
    with doc.transaction():
        for v, parent in parents.items():
            doc.add_vertex(v, attrs={} if parent is None else {"parent": parent})
    doc.declare_reference("parent", on_remove=on_remove)
    return doc


def parents_in(doc):
    return {v: doc.graph.vertex_attrs(v).get("parent") for v in doc.graph.vertices()}


def test_children_and_descendants_are_oldest_first_and_follow_every_change():
    doc = grouped()
    assert doc.graph.descendants("rack") == ["shelf", "disk", "fan"]
    with doc.gesture() as drag:
        doc.set_vertex_attrs("disk", {"parent": "rack"})
        doc.remove_vertex_attrs("fan", "parent")
        assert (doc.graph.children("rack"), doc.graph.children("shelf")) == (["shelf", "disk"], [])
        drag.cancel()
    assert doc.graph.children("rack") == ["shelf", "fan"]
    doc._session.integrity.spoil()  # as Ctrl-C does: the state is rebuilt
    assert doc.graph.children("shelf") == ["disk"]
    with pytest.raises(UnknownIdError):
        doc.graph.children("nobody")


def test_a_key_need_not_be_declared_and_only_an_id_refers():
    doc = Editor()
    for v, layer in enumerate([None, 1, "1", True, 1.0, [1], 1]):
        doc.add_vertex(v, attrs={"layer": layer})
    assert (doc.graph.children(1, "layer"), doc.graph.descendants(1, "layer")) == ([1, 6], [6])


def test_a_removal_cascades_through_keys_and_to_edges():
    doc = grouped()
    doc.declare_reference("port of")
    doc.declare_reference("note on", on_remove="clear")
    doc.add_vertex("port", attrs={"port of": "disk"})
    doc.add_vertex("note", attrs={"note on": "port", "text": "hot"})
    doc.add_edge("note", "cable", id="inside", attrs={"parent": "shelf"})
    doc.add_edge("note", "cable", id="stays", attrs={"note on": "fan"})
    before = state_of(doc)
    doc.remove_vertex("rack")
    assert (doc.graph.vertices(), doc.graph.edges()) == (["cable", "note"], ["stays"])
    assert (doc.graph.vertex_attrs("note"), doc.graph.edge_attrs("stays")) == ({"text": "hot"}, {})
    assert (doc.undo(), state_of(doc)) == (True, before)


def test_clear_keeps_the_children_and_a_copy_leaves_them():
    doc = grouped(on_remove="clear")
    assert doc.copy(["rack"]).vertices == [("rack", {})]
    doc.remove_vertex("rack")
    assert parents_in(doc) == {"shelf": None, "disk": "shelf", "fan": None, "cable": None}


def test_a_patch_that_removes_a_group_cascades():
    doc = grouped()
    doc.apply_patch(patch(vertices=[("rack", (0, {}), None)]))
    assert doc.graph.vertices() == ["cable"]


@pytest.mark.parametrize(
    ("on_remove", "vertices", "edges", "message"),
    [
        ("cascade", [("new", None, (0, {"parent": "shelf"}))], [], "vertex 'new' would go with"),
        ("cascade", [("disk", (0, {}), (0, {"x": 1}))], [], "vertex 'disk' would go with"),
        ("cascade", [], [("new", None, (0, "cable", "disk", {}))], "edge 'new' would go with"),
        ("clear", [("new", None, (0, {"parent": "rack"}))], [], "'parent' of the vertex 'new'"),
    ],
)
def test_a_cascade_takes_nothing_that_the_patch_gives(on_remove, vertices, edges, message):
    doc = grouped()
    doc.declare_reference("parent", on_remove=on_remove)
    with unchanged(doc), pytest.raises(ConflictError, match=message):
        doc.apply_patch(patch(vertices=[("rack", (0, {}), None), *vertices], edges=edges))


def test_a_copy_is_a_group_of_its_own():
    doc = grouped({"disk": "shelf", "shelf": "rack", "rack": None, "cable": None})
    doc.add_edge("disk", "shelf", id="in", attrs={"parent": "shelf"})
    doc.add_edge("disk", "disk", id="loop", attrs={"parent": "rack", "w": 1})
    doc.add_edge("disk", "cable")
    new = doc.paste(doc.copy(["shelf"]))
    assert new == ({"disk": 0, "shelf": 1}, {"in": 1, "loop": 2})
    assert list(map(doc.graph.vertex_attrs, [0, 1])) == [{"parent": 1}, {}]
    assert list(map(doc.graph.edge_attrs, [1, 2])) == [{"parent": 1}, {"w": 1}]
    assert [v for v, _ in doc.copy(["shelf"], []).vertices] == ["disk", "shelf"]


@pytest.mark.parametrize(
    ("kept", "lost", "parents"),
    [
        ("cable", "shelf", {"rack": None, "disk": "cable", "fan": "rack", "cable": None}),
        ("rack", "shelf", {"rack": None, "disk": "rack", "fan": "rack", "cable": None}),
        ("disk", "shelf", {"rack": None, "disk": "rack", "fan": "rack", "cable": None}),
        ("disk", "rack", {"shelf": "disk", "disk": None, "fan": "disk", "cable": None}),
        ("rack", "rack", PARENTS),
    ],
)
def test_a_contraction_hands_the_children_to_the_survivor(kept, lost, parents):
    doc = grouped()
    doc.add_edge("fan", "cable", id="wire", attrs={"parent": lost})
    doc.contract_edge(doc.add_edge(kept, lost))
    assert (parents_in(doc), doc.graph.edge_attrs("wire")) == (parents, {"parent": kept})


@pytest.mark.parametrize(
    ("v", "parent", "error", "message"),
    [
        (
            "fan",
            "nobody",
            UnknownIdError,
            "'parent' of the vertex 'fan' is 'nobody', and no vertex",
        ),
        ("fan", ["rack"], UnknownIdError, r"is \['rack'\]"),
        ("fan", "fan", ValueError, "cycle: 'fan' -> 'fan'"),
        ("rack", "disk", ValueError, "cycle: 'rack' -> 'disk' -> 'shelf' -> 'rack'"),
    ],
)
def test_a_new_fault_is_refused(v, parent, error, message):
    doc = grouped()
    with unchanged(doc), pytest.raises(error, match=message):
        doc.set_vertex_attrs(v, {"parent": parent})


def test_only_the_end_of_a_commit_counts():
    doc = grouped()
    with doc.transaction():
        doc.set_vertex_attrs("rack", {"parent": "disk"})
        doc.set_vertex_attrs("disk", {"parent": "room"})
        doc.set_vertex_attrs("fan", {"parent": None})
        doc.add_vertex("room")
    assert doc.graph.descendants("room") == ["rack", "shelf", "disk"]


def test_a_reference_to_what_the_commit_removed_is_new():
    def remove_and_refer_again():
        with doc.transaction():
            doc.remove_vertex("shelf")
            doc.set_vertex_attrs("disk", {"parent": "shelf"})

    doc = grouped(on_remove="clear")
    with unchanged(doc), pytest.raises(UnknownIdError, match="'disk' is 'shelf', which is removed"):
        remove_and_refer_again()


def test_old_faults_are_tolerated():
    doc = grouped({"a": "b", "b": "a", "orphan": "gone", "c": None, "d": "c"})
    doc.undo()
    doc.redo()
    doc.set_vertex_attrs("orphan", {"parent": "gone", "x": 1})
    doc.set_vertex_attrs("c", {"parent": "a"})
    assert doc.graph.descendants("a") == ["b", "c", "d"]
    with pytest.raises(ValueError, match="cycle"):
        doc.add_vertex("gone", attrs={"parent": "orphan"})
    doc.add_edge("c", "d", id="e", attrs={"layer": "gone"})
    doc.declare_reference("layer")
    doc.reconnect("e", "d", "c")
    doc.subdivide("e", id="middle")
    assert list(map(doc.graph.edge_attrs, doc.graph.edges())) == [{"layer": "gone"}, {}]
    doc.remove_vertex("a")
    assert doc.graph.vertices() == ["orphan", "middle"]


def test_a_generated_id_takes_over_no_orphan():
    doc = grouped({"a": 0, "b": 2})
    assert [doc.add_vertex(), *doc.paste([[["c", {}]], []]).vertices.values()] == [1, 3]


def test_nesting_of_any_depth():
    depth = 5000
    doc = grouped({0: None})
    with doc.transaction():
        for v in range(1, depth):
            doc.add_vertex(v, attrs={"parent": v - 1})
    with pytest.raises(ValueError, match=r"cycle: 0 -> 4999 -> .* -> \.\.\. -> 0$"):
        doc.set_vertex_attrs(0, {"parent": depth - 1})
    top = doc.paste(doc.copy([0])).vertices[0]
    doc.remove_vertex(0)
    assert len(doc.graph.descendants(top)) == doc.graph.number_of_vertices() - 1 == depth - 1


def test_a_declaration_is_checked_and_not_stored(tmp_path):
    doc = grouped()
    with pytest.raises(ValueError, match="'cascade' or 'clear', not 'keep'"):
        doc.declare_reference("parent", on_remove="keep")
    with pytest.raises(TypeError, match="a key is a str"):
        doc.declare_reference(1)
    doc.write_copy(tmp_path / "copy", history=True)
    with Editor.open(tmp_path / "copy") as copy:
        copy.remove_vertex("rack")
        assert parents_in(copy)["shelf"] == "rack"
