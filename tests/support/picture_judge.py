"""Measures a document's stored picture with shapely, and shares no code with `Picture`."""

import math
from contextlib import contextmanager
from itertools import combinations

import networkx as nx
import shapely
from documents import graph_of, rotations_of

from replanar import drawing

GRAZE = 0.75  # things may overlap by so much


def _numbers(doc, v, *keys):
    values = tuple(map(doc.graph.vertex_attrs(v).get, keys))
    return values if all(type(n) in (int, float) and abs(n) < 1e12 for n in values) else None


def centre(doc, v):
    return _numbers(doc, v, "x", "y")


def centres(doc):
    return {v: centre(doc, v) for v in doc.graph.vertices()}


def box(doc, v):
    """A vertex without a size is a small square."""
    (x, y), size = centre(doc, v), _numbers(doc, v, "width", "height")
    width, height = (
        (max(side, 1) for side in size) if size and min(size) >= 0 < max(size) else (12, 12)
    )
    return shapely.box(x - width / 2, y - height / 2, x + width / 2, y + height / 2)


def routes(doc):
    """Of the edges whose ends have positions on one page."""
    graph, stored = doc.graph, drawing.stored_layout(doc).routes
    return {
        e: tuple(map(tuple, stored[e]))
        for e in graph.edges()
        if all(centre(doc, v) for v in graph.endpoints(e))
        and _on_one_page(doc, *graph.endpoints(e))
    }


def _on_one_page(doc, u, v):
    pages = (doc.graph.vertex_attrs(w).get("page") for w in (u, v))
    return "pages" not in doc.graph.attrs() or next(pages) == next(pages)


def _visible(doc):
    lines = {}
    for e, route in routes(doc).items():
        u, v = doc.graph.endpoints(e)
        lines[e] = shapely.LineString(route) - box(doc, u) - box(doc, v)
    return lines


def meetings(doc):
    """How often each pair of lines meets outside the boxes of their ends, if only by touching."""
    lines, found = _visible(doc), {}
    ids, drawn = list(lines), list(lines.values())
    for i, j in shapely.STRtree(drawn).query(drawn, "intersects").T if drawn else ():
        if i < j and _on_one_page(doc, *(doc.graph.endpoints(ids[k])[0] for k in (i, j))):
            found[frozenset((ids[i], ids[j]))] = shapely.get_num_geometries(drawn[i] & drawn[j])
    return found


def crossings(doc):
    """The pairs of lines of which one passes through the other, away from their ends and bends."""
    lines = _visible(doc)

    def passes_through(one, other):
        corners = shapely.multipoints(shapely.get_coordinates([one, other]))
        points = (part for part in shapely.get_parts(one & other) if part.geom_type == "Point")
        return any(point.distance(corners) > 0.01 for point in points)

    return {pair for pair in meetings(doc) if passes_through(*map(lines.get, pair))}


def holders(doc, v):
    """The chain of `parent`, from the innermost."""
    found = [v]
    while True:
        parent = doc.graph.vertex_attrs(found[-1]).get("parent")
        if parent not in doc.graph.vertices() or parent in found:
            return found[1:]
        found.append(parent)


def _solid(doc, spared):
    holding = {holder for v in doc.graph.vertices() for holder in holders(doc, v)}
    placed = (v for v in doc.graph.vertices() if centre(doc, v))
    return {v: box(doc, v).buffer(-GRAZE) for v in placed if v not in holding and v not in spared}


def overlaps(doc, spared=()):
    """The pairs of boxes that lie on each other. A container counts for nothing."""
    boxes = _solid(doc, spared)
    pairs = (pair for pair in combinations(boxes, 2) if _on_one_page(doc, *pair))
    return [(u, v) for u, v in pairs if boxes[u].intersects(boxes[v])]


def hits(doc, spared=()):
    """Each line with each box, other than a container, that it runs through."""
    boxes, ends = _solid(doc, spared), doc.graph.endpoints
    return [
        (e, v)
        for e, line in _visible(doc).items()
        for v in boxes
        if v not in ends(e) and line.intersects(boxes[v]) and _on_one_page(doc, v, ends(e)[0])
    ]


def strays(doc):
    """The members that are not wholly inside their `parent`."""
    placed = [v for v in doc.graph.vertices() if centre(doc, v)]
    pairs = ((v, holder) for v in placed for holder in holders(doc, v)[:1] if holder in placed)
    return [v for v, holder in pairs if not box(doc, holder).buffer(GRAZE).covers(box(doc, v))]


def is_planar(doc):
    return nx.is_planar(nx.Graph(map(doc.graph.endpoints, doc.graph.edges())))


def assert_clear(doc, spared=()):
    assert all(centres(doc).values())
    assert (overlaps(doc, spared), hits(doc, spared)) == ([], [])


def unseen_rotations(doc):
    """The vertices at which the embedding differs from the order of the lines round the box."""
    route, ends = routes(doc), doc.graph.endpoints

    def angle(v, e):
        outward = shapely.LineString(route[e] if ends(e)[0] == v else route[e][::-1])
        border = shapely.get_parts(outward & box(doc, v).exterior)
        leaves = min(shapely.points(shapely.get_coordinates(border)), key=outward.project)
        return math.atan2(leaves.y - centre(doc, v)[1], leaves.x - centre(doc, v)[0])

    def is_seen(v):
        proper = [e for e in doc.graph.incident(v) if len(set(ends(e))) == 2]
        seen, ring = sorted(proper, key=lambda e: angle(v, e)), doc.embedding.rotation(v)
        return ring in [seen[at:] + seen[:at] for at in range(len(seen) + 1)]

    return [v for v in doc.graph.vertices() if not is_seen(v)]


@contextmanager
def one_step(doc):
    """Asserts that the block makes one commit at most, which undo and redo take exactly."""
    before, revisions = (graph_of(doc), rotations_of(doc)), len(doc.history.revisions())
    yield
    doc.check()
    after = graph_of(doc), rotations_of(doc)
    assert len(doc.history.revisions()) - revisions == (after != before)
    if after != before:
        assert doc.undo()
        assert (graph_of(doc), rotations_of(doc)) == before
        assert doc.redo()
        assert (graph_of(doc), rotations_of(doc)) == after
