"""The routes that draw.io and yEd draw, and how each format is made to draw a new one."""

import json
import shutil
import subprocess

import pytest
from diagram_files import Opened, local, model, parts

from replanar import formats
from replanar.formats import Diagram, Edge

A, B = (40, 20), (340, 220)  # the centres of two boxes of 80 by 40
ORTHOGONAL = "edgeStyle=orthogonalEdgeStyle;"
ELBOW = "edgeStyle=elbowEdgeStyle;"
LOOKS = "strokeColor=#f00;dashed=1;endArrow=diamond;"
PORTED = [A, (60, 40), (60, 210), (300, 210), B]
SLANTED = [A, (100, 200), B]


def flat(route):
    return [float(c) for point in route for c in point]


def drawio_text(style, waypoints=(), *, source="", target="b", inside=""):
    points = "".join(f'<mxPoint x="{x}" y="{y}"/>' for x, y in waypoints)
    array = f'<Array as="points">{points}</Array>' if points else ""
    return model(f"""
        <mxCell id="a" style="{source}" vertex="1" parent="1">
          <mxGeometry width="80" height="40" as="geometry"/></mxCell>
        <mxCell id="b" vertex="1" parent="1">
          <mxGeometry x="300" y="200" width="80" height="40" as="geometry"/></mxCell>
        <mxCell id="e" value="flow" style="{style}" edge="1" parent="1"
          source="a" target="{target}">
          <mxGeometry relative="1" as="geometry">{array}</mxGeometry></mxCell>{inside}""")


def yed_text(realizer="PolyLineEdge", inside=""):
    def node(id, x, y):
        box = f'<y:Geometry x="{x}" y="{y}" width="80" height="40"/>'
        return f'<node id="{id}"><data key="n"><y:ShapeNode>{box}</y:ShapeNode></data></node>'

    return f"""<graphml xmlns:y="http://www.yworks.com/xml/graphml">
        <key id="n" for="node" yfiles.type="nodegraphics"/>
        <key id="l" for="edge" yfiles.type="edgegraphics"/>
        <graph edgedefault="directed">{node("a", 0, 0)}{node("b", 300, 200)}
          <edge id="e" source="a" target="b"><data key="l"><y:{realizer}>
            <y:Path sx="10" sy="0" tx="0" ty="0"><y:Point x="50" y="220"/></y:Path>
            <y:LineStyle color="#FF0000"/>{inside}
          </y:{realizer}></data></edge></graph></graphml>"""


@pytest.fixture
def drawio(tmp_path):
    return lambda *args, **kwargs: Opened(tmp_path, drawio_text(*args, **kwargs), "drawio")


@pytest.fixture
def yed(tmp_path):
    return lambda *args: Opened(tmp_path, yed_text(*args), "yed")


@pytest.fixture(params=["drawio", "yed"])
def either(request, drawio, yed):
    """Its connector leaves at (50, 40), and turns at (50, 220)."""
    if request.param == "yed":
        return yed("BezierEdge")
    return drawio(ELBOW + "elbow=vertical;exitX=0.625;exitY=1;", [(50, 220)])


def reroute(file, route):
    file.doc.set_edge_attrs("e", {"polyline": flat(route)})


def found(part, tag):
    return [element for element in part.iter() if local(element) == tag]


def waypoints(part):
    points = found(part, "mxPoint") + found(part, "Point")
    return [(float(p.get("x")), float(p.get("y"))) for p in points if p.get("as") is None]


def looks(part):
    ports = [[path.get(n) for n in ("sx", "sy", "tx", "ty")] for path in found(part, "Path")]
    realizers = [local(element) for element in part.iter() if local(element).endswith("Edge")]
    return [cell.get("style") for cell in found(part, "mxCell")], realizers, ports


# The bends are those that mxGraph 4.2.2 draws.
DRAWN = [
    (ORTHOGONAL, [], [(340, 20)]),
    (ORTHOGONAL + "exitX=0.5;exitY=1;", [], [(40, 40), (40, 120), (340, 120)]),
    (ORTHOGONAL + "exitX=1;exitY=0.25;entryX=0;entryY=0.5;", [],
     [(80, 10), (190, 10), (190, 220), (300, 220)]),
    (ORTHOGONAL + "exitX=0;exitY=0.5;entryX=0;entryY=0.5;jettySize=auto;", [],
     [(0, 20), (-20, 20), (-20, 220), (300, 220)]),
    (ORTHOGONAL + "sourcePortConstraint=south;", [], [(40, 220)]),
    (ORTHOGONAL, [(150, 100)], [(40, 100), (150, 100), (150, 220)]),
    (ORTHOGONAL, [(60, 210)], [(60, 40), (60, 210), (300, 210)]),
    ("edgeStyle=segmentEdgeStyle;", [], [(340, 20)]),
    (ELBOW, [], [(190, 20), (190, 220)]),
    (ELBOW + "elbow=vertical;", [], [(40, 120), (340, 120)]),
    (ELBOW, [(120, 30), (7, 7)], [(80, 30), (120, 30), (120, 220)]),
    ("edgeStyle=entityRelationEdgeStyle;", [], [(110, 20), (270, 220)]),
    ("exitX=0.25;exitY=1;exitDx=5;", [(90, 90)], [(25, 40), (90, 90)]),
    ("entryX=0.25;entryY=0.5;entryPerimeter=0;", [], [(320, 220)]),
]  # fmt: skip


@pytest.mark.parametrize(("style", "hints", "bends"), DRAWN)
def test_the_route_that_drawio_draws_is_kept_with_its_style(drawio, style, hints, bends):
    file = drawio(style, hints)
    route = (A, *bends, B)
    assert formats.drawn_routes(file.doc) == {"e": route}
    assert formats.drawn_routes(Diagram.of(file.doc)) == {"e": route}
    reroute(file, route)
    assert formats.drawn_routes(file.doc) == {}
    assert file.part("e").get("style") == style
    assert file.reread().edges[0].attrs["polyline"] == pytest.approx(flat(route))


@pytest.mark.parametrize(
    ("shape", "port"),
    [
        ("ellipse;", (68.28, 34.14)),
        ("rhombus;", (60, 30)),
        ("direction=south;", (0, 40)),
        ("rotation=90;", (20, 60)),
    ],
)
def test_a_port_lies_on_the_outline_as_it_is_turned(drawio, shape, port):
    assert formats.drawn_routes(drawio("exitX=1;exitY=1;", source=shape).doc) == {"e": (A, port, B)}


def test_a_loop_and_a_curve(drawio):
    assert formats.drawn_routes(drawio("", target="a").doc)["e"] == (A, (100, 10), (100, 30), A)
    file = drawio("curved=1;", [(340, 20)])
    curve = formats.drawn_routes(file.doc)["e"]
    assert (275, 65) in curve
    reroute(file, curve)
    assert (file.part("e").get("style"), waypoints(file.part("e"))) == ("curved=1;", [(340, 20)])


def test_a_route_has_its_ends_exactly_and_its_bends_without_noise(drawio):
    file = drawio(ELBOW, [(120.0000000001, 20)])
    file.doc.set_vertex_attrs("a", {"x": 40.001})
    assert formats.drawn_routes(file.doc) == {"e": ((40.001, 20), (120, 20), (120, 220), B)}


def test_parallel_connectors_are_not_fanned_out(drawio):
    file = drawio("", inside='<mxCell id="f" edge="1" parent="1" source="b" target="a"/>')
    assert formats.drawn_routes(file.doc) == {"e": (A, B), "f": (B, A)}


def test_plain_lines_and_other_graphs_have_no_drawn_routes(drawio):
    assert formats.drawn_routes(drawio("edgeStyle=none;", [(9, 99)]).doc) == {}
    assert formats.drawn_routes(drawio(ORTHOGONAL + "noEdgeStyle=1;").doc) == {}
    assert formats.drawn_routes(placed(SLANTED)) == {}
    unplaced = Diagram({"a": {}, "b": {}}, [Edge("a", "b", None, {"drawio_style": ELBOW})])
    assert formats.drawn_routes(unplaced) == {}


@pytest.mark.parametrize("number", ["nan", "1e308", "x", ""])
def test_nonsense_in_a_style_counts_as_missing(drawio, number):
    file = drawio(
        f"{ORTHOGONAL}exitX={number};exitY=1;jettySize={number};", source=f"rotation={number}"
    )
    assert formats.drawn_routes(file.doc) == {"e": (A, (340, 20), B)}


@pytest.mark.parametrize(
    ("route", "style", "points"),
    [
        ([A, B], "edgeStyle=none;" + LOOKS, []),
        (SLANTED, "edgeStyle=none;" + LOOKS, [(100, 200)]),
        ([A, (40, 220), B], ORTHOGONAL + LOOKS, [(40, 220)]),
        (
            PORTED,
            f"{ORTHOGONAL}exitX=0.75;exitY=1;{LOOKS}exitPerimeter=0;"
            "entryX=0;entryY=0.25;entryPerimeter=0;",
            [(60, 210)],
        ),
    ],
)
def test_a_new_route_replaces_only_the_routing_in_a_style(drawio, route, style, points):
    file = drawio(f"{ELBOW}curved=1;exitX=0;exitY=0;exitDx=3;{LOOKS}", [(500, 500)])
    reroute(file, route)
    part = file.part("e")
    assert (part.get("style"), part.get("value"), waypoints(part)) == (style, "flow", points)


@pytest.mark.parametrize(
    ("shape", "entries"),
    [
        ("", "exitX=0.75;exitY=1;"),
        ("rhombus;", "exitX=0.75;exitY=0.75;"),
        ("flipH=1;", "exitX=0.25;exitY=1;"),
        ("direction=south;", "exitX=1;exitY=0.25;"),
    ],
)
def test_a_port_within_a_shape_goes_to_its_outline(drawio, shape, entries):
    file = drawio("", source=shape)
    reroute(file, [A, (50, 20), (60, 25), (60, 220), B])
    assert entries in file.part("e").get("style")
    assert waypoints(file.part("e")) == [(60, 220)]


def test_labels_keep_their_place_along_a_new_route_and_come_near_it(drawio):
    rider = """<mxCell id="r" value="1" vertex="1" parent="e">
        <mxGeometry x="-1" y="90" relative="1" as="geometry">
        <mxPoint x="70" y="5" as="offset"/></mxGeometry></mxCell>"""
    file = drawio(ELBOW, inside=rider)
    reroute(file, SLANTED)
    assert [(e.get("x"), e.get("y")) for e in file.part("r").iter()][1:] == [
        ("-1", "0"),
        ("0", "0"),
    ]


@pytest.mark.parametrize("route", [[A, B], SLANTED, PORTED, [A, (80, 30), B]])
def test_a_new_route_is_read_back_and_then_stays(either, tmp_path, route):
    reroute(either, route)
    again = Opened(tmp_path, either.saved(), either.format)
    assert again.doc.graph.edge_attrs("e")["polyline"] == flat(route)
    assert (formats.drawn_routes(again.doc), again.saved()) == ({}, again.text)
    again.move("a", 7)
    assert again.changed() == {"a"}
    again.move("b", 7)
    reroute(again, [(x + 7, y) for x, y in route])
    assert looks(again.part("e")) == looks(either.part("e"))
    assert waypoints(again.part("e")) == [(x + 7, y) for x, y in waypoints(either.part("e"))]
    again.doc.remove_edge_attrs("e", "polyline")
    assert "polyline" not in again.reread().edges[0].attrs
    assert either.notices == []


def test_a_polyline_that_is_left_behind_or_moves_with_its_ends_keeps_the_style(either):
    before = looks(either.part("e"))
    either.move("a", 30)
    assert either.changed() == {"a"}
    either.move("b", 30)
    reroute(either, [(70, 20), (80, 220), (370, 220)])
    assert (looks(either.part("e")), waypoints(either.part("e"))) == (before, [(80, 220)])
    either.doc.paste(either.doc.copy(["a", "b"]))
    *_, pasted = parts(either.saved()).values()
    assert (pasted.get("id") != "e", looks(pasted)) == (True, before)


def test_the_old_bends_to_a_moved_end_are_a_new_route(either):
    either.move("a", 300)
    route = [(340, 20), (50, 220), B]
    reroute(either, route)
    assert formats.drawn_routes(either.read(either.saved())) == {}
    assert either.reread().edges[0].attrs["polyline"] == flat(route)


def test_the_port_of_a_new_route_follows_an_end_that_moves_later(either):
    reroute(either, PORTED)
    either.move("a", 100)
    assert either.reread().edges[0].attrs["polyline"] == flat([(140, 20), (160, 40), *PORTED[2:]])


def test_yeds_port_offsets_are_bends_on_the_border(yed):
    file = yed("SplineEdge")
    route = (A, (50, 40), (50, 220), B)
    assert formats.drawn_routes(file.doc) == {"e": route}
    before = looks(file.part("e"))
    reroute(file, route)
    assert looks(file.part("e")) == before
    assert formats.drawn_routes(file.read(file.saved())) == {}


@pytest.mark.parametrize("realizer", ["ArcEdge", "SplineEdge", "BezierEdge", "QuadCurveEdge"])
def test_a_new_route_in_yed_is_a_polyline_with_offsets(yed, realizer):
    inside = """<y:Arc height="9"/><y:EdgeLabel modelName="free" x="300" y="9">far</y:EdgeLabel>
        <y:EdgeLabel><y:SmartEdgeLabelModelParameter segment="5" ratio="80" distance="99"/>
        </y:EdgeLabel>"""
    file = yed(realizer, inside)
    reroute(file, PORTED)
    part = file.part("e")
    assert looks(part)[1:] == (["PolyLineEdge"], [["20", "20", "-40", "-10"]])
    assert (waypoints(part), found(part, "Arc")) == ([(60, 210)], [])
    assert found(part, "LineStyle")[0].get("color") == "#FF0000"
    assert found(part, "EdgeLabel")[0].attrib == {
        "modelName": "centered",
        "modelPosition": "center",
    }
    place = found(part, "SmartEdgeLabelModelParameter")[0]
    assert place.attrib == {"segment": "1", "ratio": "0.5", "distance": "30"}


def placed(route, **attrs):
    size = {"width": 80.0, "height": 40.0, "shape": "box"}
    vertices = {id: {"x": float(x), "y": float(y)} | size for id, (x, y) in (("a", A), ("b", B))}
    return Diagram(vertices, [Edge("a", "b", "e", {"polyline": flat(route)} | attrs)])


def test_waypoints_that_have_been_in_another_format_keep_their_style():
    text = formats.dumps(placed(SLANTED, drawio_style=ELBOW), "drawio")
    assert found(parts(text)["e"], "mxCell")[0].get("style") == ELBOW


@pytest.mark.parametrize("route", [[A, B], PORTED])
@pytest.mark.parametrize("format", ["drawio", "yed", "graphml", "dot", "gml", "json", "csv"])
def test_a_route_comes_back_without_a_notice(tmp_path, format, route):
    formats.write(placed(route), tmp_path / "file", format, notify=pytest.fail)
    assert formats.read(tmp_path / "file", format, notify=pytest.fail) == placed(route)
    if format in ("yed", "dot", "gml"):
        assert "meant" not in (tmp_path / "file").read_text()


@pytest.mark.parametrize(
    ("route", "sides", "notices"),
    [([A, B], ("bottom", "top"), 0), (PORTED, ("bottom", "left"), 1)],
)
def test_a_board_has_the_sides_of_a_route(route, sides, notices):
    said = []
    text = formats.dumps(
        placed(route, fromSide="top", toSide="right"), "canvas", notify=said.append
    )
    [edge] = json.loads(text)["edges"]
    assert ((edge["fromSide"], edge["toSide"]), len(said)) == (sides, notices)


def test_a_straight_route_replaces_the_curve_that_a_file_had():
    old = {"graphics": {"Line": {"point": [{"x": 1.0, "y": 999.0}]}}}
    assert "999" not in formats.dumps(placed([A, B], **old), "gml").split("replanar")[0]
    diagram = placed([A, B], pos="0,0 1,999 2,999 3,3", lp="1,999")
    diagram.attrs |= {"bb": "0,0,9,9", "clusters": {"cluster_1": {"bb": "0,0,5,5"}}}
    dot = formats.dumps(diagram, "dot")
    assert ' pos="e,310.0,-200.0 70.0,-40.0 ' in dot
    assert "lp=" not in dot
    assert "bb=" not in dot


@pytest.mark.skipif(shutil.which("neato") is None, reason="needs Graphviz")
def test_neato_draws_a_route_from_port_to_port():
    text = formats.dumps(placed(PORTED), "dot")
    done = subprocess.run(
        ["neato", "-n2", "-Tjson"], input=text, capture_output=True, text=True, check=True
    )
    graph = json.loads(done.stdout)
    x, y = map(float, graph["objects"][0]["pos"].split(","))
    [curve] = [step["points"] for step in graph["edges"][0]["_draw_"] if "points" in step]
    drawn = [(round(px - x + A[0]), round(y - py + A[1])) for px, py in curve[::3]]
    assert drawn == [(60, 40), (60, 210), (290, 210)]  # the arrowhead is the last 10
