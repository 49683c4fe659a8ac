import random
from itertools import combinations

import pytest
import shapely
from svg_reading import of_class, parsed, points, texts

from replanar import Editor, formats
from replanar.drawing import Layout, layout, stored_layout, to_svg
from replanar.drawing.labels import box_for
from replanar.drawing.markup import text_width


def shape(x, y, width=80, height=40, **attrs):
    return {"x": x, "y": y, "width": width, "height": height, **attrs}


def diagram(edges=(), **shapes):
    """An edge is its two ends, and may have attributes."""
    doc = Editor()
    for vertex, attrs in shapes.items():
        doc.add_vertex(vertex, attrs=attrs)
    for u, v, *attrs in edges:
        doc.add_edge(u, v, attrs=dict(*attrs))
    return doc


def stored(doc, **options):
    return parsed(to_svg(doc, stored_layout(doc, **options)))


def area(rect):
    x, y, width, height = (float(rect.get(key)) for key in ("x", "y", "width", "height"))
    return shapely.box(x, y, x + width, y + height)


def boxes(root):
    return [area(rect) for rect in of_class(root, "vertex")]


def lines(root):
    return [points(line) for line in of_class(root, "edge")]


def ink(root):
    """The room that each row of text takes."""
    found = {}
    for text in root.iterfind(".//{*}text"):
        size = float(text.get("font-size", 12))
        width, y = text_width(text.text) * size / 12, float(text.get("y"))
        share = {"start": 0, None: 0.5, "end": 1}[text.get("text-anchor")]
        left = float(text.get("x")) - share * width
        found[text.text] = shapely.box(left, y - 0.8 * size, left + width, y + 0.2 * size)
    return found


def test_boxes_have_their_size_and_lines_end_at_their_borders():
    doc = diagram(["ab", "bc"], a=shape(0, 0), b=shape(200, 0, 40, 60), c={"x": 200, "y": 100})
    root = stored(doc)
    a, b, c = of_class(root, "vertex")
    assert (area(a).bounds, area(b).bounds) == ((-40, -20, 40, 20), (180, -30, 220, 30))
    assert (c.get("cy"), c.get("r")) == ("100", "13")
    assert lines(root) == [((40, 0), (180, 0)), ((200, 30), (200, 87))]
    assert [points(arrow)[0] for arrow in of_class(root, "arrow")] == [(180, 0), (200, 87)]
    assert [title.text for title in root.iterfind(".//{*}title")][:4] == [
        *"abc",
        "Edge 0: a \u2013 b",
    ]


@pytest.mark.parametrize("port", [(40, 10), (30, 10)])
def test_a_bend_on_or_in_the_box_is_where_the_line_leaves(port):
    route = {"polyline": [0, 0, *port, 160, 10, 200, 0]}
    doc = diagram([("a", "b", route)], a=shape(0, 0), b=shape(200, 0))
    assert lines(stored(doc)) == [((40, 10), (160, 10))]


@pytest.mark.parametrize("route", [{}, {"polyline": [0, 0, 200, 0, 0, 0]}])
def test_a_loop_is_seen_outside_a_large_box(route):
    root = stored(diagram([("a", "a", route)], a=shape(0, 0, 300, 200)))
    (box,), (loop,) = boxes(root), lines(root)
    assert shapely.Polygon(loop).difference(box).area > 200
    assert all(box.exterior.distance(shapely.Point(end)) < 0.1 for end in (loop[0], loop[-1]))


def test_an_edge_within_a_container_runs_from_its_border():
    doc = diagram(["ga", "ag"], g=shape(0, 0, 400, 400), a=shape(100, 0, parent="g"))
    assert lines(stored(doc)) == [((200, -9), (140, -9)), ((140, 9), (200, 9))]


@pytest.mark.parametrize(
    "label",
    [
        "1",
        "pump",
        "two\nlines",
        "validate the user's login and account",
        "a_long/Name" * 4,
        "W" * 40,
    ],
)
def test_the_box_for_a_label_holds_all_of_it_at_full_size(label):
    size = box_for(label)
    root = stored(diagram(a=shape(0, 0, size.real, size.imag, label=label)))
    assert "".join("".join(texts(root)).split()) == "".join(label.split())
    assert all(boxes(root)[0].contains(row) for row in ink(root).values())
    assert root.find(".//{*}text[@font-size]") is None


def test_a_label_keeps_its_lines_and_is_cut_only_where_its_box_ends():
    label = "\n".join(f"row {number}" for number in range(9))
    assert texts(stored(diagram(a=shape(0, 0, 100, 200, label=label)))) == label.split("\n")
    root = stored(diagram(a=shape(0, 0, 100, 40, label=label)))
    assert texts(root) == ["row 0", "row 1", "row 2…"]
    assert of_class(root, "vertex")[0][0].text == label


def test_the_label_of_an_icon_goes_below_it_or_where_there_is_room():
    icon = shape(0, 0, 20, 20, label="Load balancer")
    assert ink(stored(diagram(a=icon)))["Load balancer"].bounds[1] > 10
    root = stored(diagram(["ab"], a=icon, b=shape(0, 100)))
    obstacles = [*boxes(root), shapely.LineString(lines(root)[0])]
    assert not shapely.intersects(ink(root)["Load balancer"], obstacles).any()


@pytest.mark.parametrize("nesting", [{"parent": "group"}, {}])
def test_a_container_lies_behind_its_members_and_lines_with_its_title_on_top(nesting):
    members = {"a": shape(-100, 0, **nesting), "b": shape(100, 0, **nesting)}
    root = stored(diagram(["ab"], **members, group=shape(0, 0, 400, 200)))
    painted = [element for element in root.iter() if element.get("fill") != "none"]
    (ground,) = of_class(root, "grounds")[0]
    a, _, outline = of_class(root, "vertex")
    assert area(ground) == area(outline)
    assert outline not in painted
    assert painted.index(ground) < painted.index(a) < painted.index(of_class(root, "edge")[0])
    assert shapely.box(-30, -100, 30, -75).contains(ink(root)["group"])


def test_a_title_avoids_a_member_at_the_top():
    root = stored(diagram(group=shape(0, 0, 400, 200), a=shape(0, -80)))
    group, member = boxes(root)
    assert group.difference(member).contains(ink(root)["group"])


def test_the_title_of_a_pool_runs_up_beside_its_lanes():
    lanes = {"one": shape(10, -50, 380, 100), "two": shape(10, 50, 380, 100)}
    (title,) = stored(diagram(pool=shape(0, 0, 400, 200), **lanes)).iterfind(".//*[@transform]")
    assert (title.text, title.get("transform")) == ("pool", "rotate(-90,-190,0)")


def test_an_enlarged_picture_keeps_members_in_their_container():
    doc = diagram(["ab"], g=shape(0, 0, 300, 100), a=shape(-100, 0), b=shape(100, 0))
    group, *members = boxes(stored(doc, spacing=600))
    assert members[0].centroid.distance(members[1].centroid) == 600
    assert all(map(group.contains, members))


def test_text_has_no_outline():
    root = stored(diagram(a=shape(0, 0, 30, 20, label="A note", drawio_style="text;html=1")))
    (rect,) = of_class(root, "vertex")
    assert (rect.get("fill"), rect.get("stroke"), texts(root)) == ("none", "none", ["A note"])


@pytest.mark.parametrize("format", ["drawio", "yed"])
def test_only_a_shape_from_a_diagram_file_hides_its_id(tmp_path, format):
    doc = diagram(q7=shape(0, 0, label="gone"), plain=shape(200, 0))
    assert texts(stored(doc)) == ["gone", "plain"]
    file = tmp_path / "theirs.xml"
    file.write_text(formats.dumps(doc, format).replace("<!-- replanar", "<!-- theirs"))
    theirs = formats.load(file)
    theirs.remove_vertex_attrs("q7", "label")
    assert "q7" not in texts(stored(theirs))
    assert of_class(stored(theirs), "vertex")[0][0].text == "q7"


def test_a_collapsed_container_hides_its_members_and_takes_their_lines():
    closed = shape(0, 0, 120, 40, drawio_xml='<mxCell collapsed="1"/>', label="Closed")
    inside = {"a": shape(0, 200, parent="g"), "b": shape(0, 300, parent="g")}
    root = stored(diagram(["ab", "bc"], g=closed, **inside, c=shape(200, 0)))
    assert texts(root) == ["Closed", "(2 hidden)", "c"]
    assert lines(root) == [(), ((60, 0), (160, 0))]


def test_the_default_layout_keeps_rows_in_their_table_and_owns_up_to_a_torn_group():
    tables = {"s": shape(0, 0, 100, 80), "t": shape(200, 0, 100, 80)}
    rows = {"row": shape(0, 20, 100, 20, parent="s"), "icon": shape(230, 20, 20, 20)}
    doc = diagram(["st"], **tables, **rows, group=shape(100, 0, 900, 900))
    root = parsed(to_svg(doc))
    s, t, row, icon, group = boxes(root)
    assert s.buffer(0.1).contains(row)
    assert t.contains(icon)
    assert group.contains(ink(root)["(group of 4)"])
    assert not group.intersects(s | t)
    assert "(group of 1)" in texts(parsed(to_svg(doc, layout(doc, spacing=2000))))


def test_a_container_that_is_moved_with_its_members_stays_whole():
    doc = diagram(g=shape(0, 0, 300, 100), a=shape(50, 0, parent="g"))
    root = parsed(to_svg(doc, Layout({"g": (10, 70), "a": (60, 70)}, {})))
    assert boxes(root)[0].bounds == (-140, 20, 160, 120)


def test_edge_labels_find_the_only_room_on_their_lines():
    walls = {
        f"{side}{x}": shape(x, y, 100, 60, label="")
        for x in range(100, 1000, 100)
        for side, y in (("above", -34), ("below", 34))
        if x != 800
    }
    edges = [("a", "b", {"label": "the only room"})]
    root = stored(diagram(edges, a=shape(0, 0), b=shape(1000, 0), **walls))
    assert shapely.box(750, -25, 850, 25).contains(ink(root)["the only room"])


def test_edge_labels_are_clear_of_boxes_lines_and_each_other():
    places = {f"{x}{y}": shape(200 * x, 140 * y, label="") for x in range(3) for y in range(3)}
    near = (p for p in combinations(places, 2) if int(p[1]) - int(p[0]) in (1, 10, 11))
    edges = [(u, v, {"label": f"from {u} to {v}"}) for u, v in near]
    root = stored(diagram(edges, **places))
    labels = list(ink(root).values())
    assert len(labels) == len(edges)
    obstacles = [*boxes(root), *map(shapely.LineString, lines(root)), *labels]
    assert all(shapely.intersects(label, obstacles).sum() == 1 for label in labels)


@pytest.mark.parametrize("size", [{}, {"width": 30, "height": 30}])
def test_a_stored_line_is_red_only_if_it_crosses_another(size):
    doc = Editor("stable")
    corners = {"a": (0, 0), "b": (400, 0), "c": (400, 400), "d": (0, 400), "e": (130, 200)}
    for vertex, (x, y) in corners.items():
        doc.add_vertex(vertex, attrs={"x": x, "y": y, **size})
    doc.add_edges(pair for pair in combinations(corners, 2) if pair != ("a", "d"))
    last = doc.add_edge("a", "d")
    assert list(doc.embedding.crossing_edges()) == [last]
    assert of_class(stored(doc), "crossing") == []
    doc.set_vertex_attrs("e", {"x": -130})
    root = stored(doc)
    assert of_class(root, "crossing") == of_class(root, "edge")[-1:]


@pytest.mark.parametrize("seed", range(30))
def test_any_jumble_is_drawn_whole(seed):
    """Shapes that coincide, have no area or no place, and parents that close cycles."""
    choice = random.Random(seed).choice
    options = {
        **dict.fromkeys(("x", "y"), (0, 0, 20, 300, None)),
        **dict.fromkeys(("width", "height"), (0, 5, 80, 80, 700, "wide")),
        "parent": (*"abcde", "nobody", None),
        "label": (None, "", "\u200b", "<b>&\x00", "word " * 60),
        "drawio_style": (None, "text", "align=left;fontSize=0", "fontSize=90", 7),
        "drawio_xml": (None, '<mxCell collapsed="1"/>'),
    }
    shapes = {v: {key: choice(values) for key, values in options.items()} for v in "abcde"}
    labels = options["label"]
    edges = [(choice("abc"), choice("abcd"), {"label": choice(labels)}) for _ in range(3)]
    doc = diagram(edges, **shapes)
    for svg in to_svg(doc), to_svg(doc, stored_layout(doc)), to_svg(doc, layout(doc)):
        assert [len(of_class(parsed(svg), kind)) for kind in ("vertex", "edge")] == [5, 3]
        assert "nan" not in svg.replace("replanar", "")
