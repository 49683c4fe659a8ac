"""A yEd file comes back whole, and plain GraphML has one key for each name."""

from xml.etree import ElementTree

import networkx as nx
import pytest
from diagram_files import Opened, ignore, local, parts, plain
from folders import SAMPLE_FILES

from replanar import Editor, formats
from replanar.formats import Diagram, Edge

BAKERY = (SAMPLE_FILES / "bakery.graphml").read_text(encoding="utf-8")
LIVE = """<graphml xmlns="http://graphml.graphdrawing.org/xmlns"
    xmlns:x="http://www.yworks.com/xml/yfiles-common/markup/3.0"
    xmlns:y="http://www.yworks.com/xml/yfiles-common/3.0">
  <key id="a" for="node" attr.name="NodeLabels" y:attr.uri="NodeLabels"/>
  <key id="b" for="node" attr.name="NodeGeometry" y:attr.uri="NodeGeometry"/>
  <key id="c" for="edge" attr.name="EdgeGeometry" y:attr.uri="EdgeGeometry"/>
  <graph edgedefault="directed">
    <node id="n">
      <data key="a"><x:List><y:Label Text="Mill"/></x:List></data>
      <data key="b"><y:RectD X="0" Y="0" Width="20" Height="20"/></data>
    </node>
    <edge id="e" source="n" target="n">
      <data key="c"><x:List><y:Bend Location="50,10"/></x:List></data>
    </edge>
  </graph>
</graphml>"""


@pytest.fixture
def opened(tmp_path):
    return lambda text, **options: Opened(tmp_path, text, "graphml", **options)


@pytest.fixture
def bakery(opened):
    return opened(BAKERY)


def inside(part, tag):
    return part.findall(f"{{*}}data//{{*}}{tag}")


def texts(part):
    return [label.text for label in inside(part, f"{local(part).title()}Label")]


def members(part):
    return [member.get("id") for member in part.findall("{*}graph/*[@id]")]


def declared(text):
    keys = ElementTree.fromstring(text.encode()).findall("{*}key[@attr.name]")
    return [(key.get("attr.name"), key.get("attr.type")) for key in keys]


@pytest.mark.parametrize("format", ["graphml", "yed"])
def test_a_file_comes_back_from_a_journal_to_the_letter(tmp_path, format):
    with Editor.open(tmp_path / "doc", sync=False) as doc:
        formats.read(SAMPLE_FILES / "bakery.graphml", notify=ignore).add_to(doc)
    with Editor.open(tmp_path / "doc") as doc:
        assert formats.dumps(doc, format, notify=pytest.fail) == BAKERY


def test_the_plain_attributes(bakery):
    diagram = plain(Diagram.of(bakery.doc))
    assert [attrs.get("label") for attrs in diagram.vertices.values()] == [
        "Kitchen", "Mixer two", "Oven\nheat\ntime", None, None, None
    ]  # fmt: skip
    assert "description" not in diagram.vertices["kitchen"]
    assert diagram.edges[0].attrs["polyline"] == [160, 160, 240, 160, 240, 240, 320, 240]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (' id="again"', ""),
        ('id="again"', 'id="bread"'),
        ('<node id="cost">', '<node id="cost" colour="u\u0308">'),
        ("<hyperedge", '<node id="cost"/><hyperedge'),
        ('source="shop" target="shop"', 'source="shop" target="street"'),
        ('target="street"', ""),
        ('target="street"', 'target=""'),
        ('target="street"', 'target="bread"'),
        ('edgedefault="directed" id="kitchen:"', 'edgedefault="undirected" id="kitchen:"'),
        ('source="mixer" target="oven"', 'source="shop" target="oven"'),
        ("</graphml>", '<graph id="other"><node id="shop"/></graph></graphml>'),
    ],
)
@pytest.mark.parametrize("all_pages", [False, True])
def test_an_odd_file_is_not_repaired(opened, old, new, all_pages):
    text = BAKERY.replace(old, new)
    saved = opened(text, all_pages=all_pages).saved()
    before, after = (ElementTree.canonicalize(t, strip_text=True) for t in (text, saved))
    assert text != BAKERY
    assert after == before


def test_an_edit_changes_only_the_graphics_that_it_concerns(bakery):
    bakery.doc.set_vertex_attrs("mixer", {"x": 170, "fill": "#00FF00", "label": "<html>x"})
    expected = BAKERY.replace('x="120.0"', 'x="130"').replace("#FFCC00", "#00FF00")
    markup = "&lt;html&gt;&lt;b&gt;Mixer&lt;/b&gt; two"
    assert bakery.saved() == expected.replace(markup, "\u200b&lt;html&gt;x")


def test_labels_go_where_yed_shows_them(bakery):
    labels = {"kitchen": "Hall", "oven": "Oven\nheat\ntime\nsteam", "shop": "Shop"}
    for vertex, label in labels.items():
        bakery.doc.set_vertex_attrs(vertex, {"label": label})
    for edge in "bread", "again":
        bakery.doc.set_edge_attrs(edge, {"label": edge})
    assert [texts(bakery.part(id)) for id in (*labels, "bread", "again")] == [
        ["Hall", "Closed"], ["Oven", "heat\ntime\nsteam"], ["Shop"], ["bread"], ["again"]
    ]  # fmt: skip
    assert "hasText" not in bakery.saved()


def test_a_polyline_becomes_the_points_of_a_path(bakery):
    for edge in "dough", "bread":
        bakery.doc.set_edge_attrs(edge, {"polyline": [0, 0, 5, 6.5, 0, 0]})
        assert [p.attrib for p in inside(bakery.part(edge), "Point")] == [{"x": "5", "y": "6.5"}]
    assert inside(bakery.part("dough"), "Path")[0].get("sx") == "0"


def test_data_goes_under_the_files_own_keys(bakery):
    bakery.doc.set_vertex_attrs("oven", {"staff": 1.5, "description": "hot", "tags": ["a"]})
    bakery.doc.remove_vertex_attrs("cost", "description")
    assert bakery.changed() == {"oven", "cost"}
    assert [name for name, _ in declared(bakery.saved())][3:] == ["tags", "replanar"]
    assert ("staff", "double") in declared(bakery.saved())
    oven = bakery.reread().vertices["oven"]
    assert (oven["staff"], oven["description"], oven["tags"]) == (1.5, "hot", ["a"])


def test_removing_a_node_removes_its_edges_and_undo_brings_them_back(bakery):
    bakery.doc.remove_vertex("oven")
    assert bakery.changed() == {"oven", "dough", "bread", "power"}
    bakery.doc.undo()
    assert bakery.saved() == BAKERY


def test_a_node_that_changes_group_takes_its_edges_to_a_graph_around_both_ends(bakery):
    bakery.doc.set_vertex_attrs("mixer", {"parent": "cost"})
    assert (members(bakery.part("kitchen")), members(bakery.part("cost"))) == (["oven"], ["mixer"])
    assert list(parts(bakery.saved()))[-1] == "dough"
    assert bakery.part("cost").get("yfiles.foldertype") == "group"


def test_data_that_is_only_named_like_a_drawn_attribute_is_left_alone(opened):
    file = opened(BAKERY.replace('"staff"', '"X"').replace('"description"', '"Label"'))
    file.doc.set_vertex_attrs("mixer", {"x": 170})
    file.doc.set_vertex_attrs("cost", {"label": "a roll"})
    assert file.saved() == file.text.replace('x="120.0"', 'x="130"').replace("a loaf", "a roll")


def test_a_polyline_that_a_file_has_as_data_survives_other_edits(opened):
    line = {"polyline": [0, 0, 1, 1, 2, 2]}
    text = formats.dumps(Diagram({"a": {}}, [Edge("a", "a", "e", line)]), "graphml")
    file = opened(text.replace("<key", '<key id="y" yfiles.type="resources"/><key', 1))
    file.doc.set_edge_attrs("e", {"weight": 2})
    assert file.reread().edges[0].attrs == line | {"weight": 2}


def test_a_second_file_does_not_change_the_direction_of_the_first(bakery):
    bakery.read(LIVE.replace('"directed"', '"undirected"')).add_to(bakery.doc)
    assert 'edgedefault="undirected"' not in bakery.saved()


def test_a_reconnected_edge_leaves_its_port(bakery):
    bakery.doc.reconnect("bread", "mixer", "shop")
    assert bakery.part("bread").attrib == {"id": "bread", "source": "mixer", "target": "shop"}


def test_new_and_pasted_nodes_have_graphics(bakery):
    bakery.doc.declare_reference("parent")
    bakery.doc.add_vertex("till", attrs={"x": 0, "y": 0})
    new = bakery.doc.paste(bakery.doc.copy(["kitchen", "shop"]))
    bakery.move(new.vertices.values(), 1000)
    copy = {id: bakery.part(vertex) for id, vertex in new.vertices.items()}
    assert (texts(bakery.part("till")), len(inside(copy["shop"], "Image"))) == (["till"], 1)
    assert members(copy["kitchen"]) == [copy["mixer"].get("id"), copy["oven"].get("id")]
    dough = next(e for e in bakery.reread().edges if e.id == new.edges["dough"])
    assert dough.attrs["polyline"][2:6] == [1240, 160, 1240, 240]


def test_a_node_pasted_from_another_file_keeps_the_graphics_that_stand_alone(bakery, opened):
    other = opened(BAKERY.replace('"d3"', '"shapes"').replace('"d2"', '"d3"'))
    new = other.doc.paste(bakery.doc.copy(["mixer", "shop"])).vertices
    mixer, shop = other.part(new["mixer"]), other.part(new["shop"])
    assert inside(mixer, "Shape")[0].get("type") == "diamond"
    assert texts(mixer) == ["<html><b>Mixer</b> two"]
    assert (len(inside(shop, "Image")), len(inside(shop, "ShapeNode"))) == (0, 1)
    assert other.reread().vertices[new["mixer"]]["staff"] == 2
    assert "left out graphics that depend on another file" in other.notices[0]


def test_yed_live_is_edited_in_its_own_dialect(opened):
    file = opened(LIVE)
    assert file.changed() == set()
    assert file.doc.graph.edge_attrs("e")["polyline"] == [10, 10, 50, 10, 10, 10]
    file.doc.set_vertex_attrs("n", {"label": "{y:Reference 1}", "x": 20})
    file.doc.add_vertex("m", attrs={"x": 100, "y": 0})
    file.doc.add_edge("n", "m", id="f", attrs={"polyline": [20, 10, 5, 5, 100, 0]})
    assert inside(file.part("n"), "Label")[0].get("Text") == "{}{y:Reference 1}"
    assert [inside(file.part(id), "RectD")[0].get("X") for id in "nm"] == ["10", "60"]
    assert inside(file.part("f"), "Bend")[0].get("Location") == "5,5"
    assert [attrs["label"] for attrs in file.reread().vertices.values()] == ["{y:Reference 1}", "m"]


def test_empty_data_is_empty_text_and_outranks_a_default(opened):
    file = opened("""<graphml>
      <key id="t" for="node" attr.name="note"><default>none</default></key>
      <key id="n" for="node" attr.name="size" attr.type="int"/>
      <graph><node id="a"><data key="t"/><data key="n"/></node></graph></graphml>""")
    assert Diagram.of(file.doc).vertices == {"a": {"note": ""}}


@pytest.mark.parametrize(
    ("values", "kind", "for_others"),
    [([1, 2.5], "double", [1.0, 2.5]), ([1, "a", True], "string", ["1", "a", "true"])],
)
def test_values_of_mixed_types_share_one_key(opened, values, kind, for_others):
    diagram = Diagram({f"v{n}": {"weight": value} for n, value in enumerate(values)})
    text = formats.dumps(diagram, "graphml")
    assert [key for key in declared(text) if key[0] == "weight"] == [("weight", kind)]
    assert [weight for _, weight in nx.parse_graphml(text).nodes(data="weight")] == for_others
    assert repr(Diagram.of(opened(text).doc)) == repr(diagram)


@pytest.mark.parametrize("format", ["graphml", "yed"])
def test_groups_are_nested_whatever_the_order_of_the_vertices(opened, format):
    vertices = {"a": {"parent": 7}, "b": {}, 7: {}, "x": {"parent": "y"}, "y": {"parent": "x"}}
    diagram = Diagram(vertices, [Edge("a", "b", "e", {})])
    text = formats.dumps(diagram, format)
    assert members(parts(text)["7"]) == ["a"]
    assert len(nx.parse_graphml(text)) == 5
    assert repr(Diagram.of(opened(text).doc)) == repr(diagram)
