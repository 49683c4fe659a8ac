"""Documents with stored pictures: drawn by hand, or at random with the oddities of real files."""

import math
from itertools import product

from replanar import Editor

TEXT = {"drawio_style": "text;html=1"}
NONSENSE = None, "left", True, [1], 1e300, 10**15


def at(x, y, width=40, height=24, **others):
    return {"x": x, "y": y, "width": width, "height": height, **others}


def drawn(boxes, pairs=(), policy="bounded"):
    """A third item of a pair lists its bends. The edge from "a" to "b" has the id "ab"."""
    doc = Editor(policy)
    with doc.transaction():
        for v, attrs in boxes.items():
            doc.add_vertex(v, attrs=attrs)
        for u, v, *bends in pairs:
            points = [(boxes[w].get("x"), boxes[w].get("y")) for w in (u, v)]
            line = [c for point in (points[0], *bends, points[1]) for c in point]
            name = f"{u}{v}" + "'" * len(doc.graph.edges_between(u, v))
            doc.add_edge(u, v, id=name, attrs={"polyline": line} if bends else {})
    return doc


def crossed(policy="bounded"):
    """The lines "ab" and "cd", as an X."""
    boxes = {"a": at(0, 0), "b": at(300, 300), "c": at(0, 300), "d": at(300, 0)}
    return drawn(boxes, ["ab", "cd"], policy)


def clean(side, rng, policy="bounded"):
    """A shaken grid with some diagonals and no fault. Its embedding is not the one drawn."""
    doc, cells = Editor(policy), list(product(range(side), repeat=2))
    pairs = [
        (f"v{x}.{y}", f"v{x + dx}.{y + dy}")
        for (x, y), (dx, dy) in product(cells, [(1, 0), (0, 1), (1, 1)])
        if max(x + dx, y + dy) < side and (dy == 0 or x + dx == 0 or rng.random() < 0.4)
    ]
    with doc.transaction():
        for x, y in cells:
            place = (150 * k + rng.uniform(-15, 15) for k in (x, y))
            doc.add_vertex(f"v{x}.{y}", attrs=at(*place))
        doc.add_edges(rng.sample(pairs, len(pairs)))
    return doc


def scattered(rng, oddities=(), size=8):
    """Boxes and edges at random, changed by each of these functions."""
    doc = Editor(rng.choice(["bounded", "stable", "canonical"]))
    names, room = [f"v{i}" for i in range(size)], 220 * math.sqrt(size)
    with doc.transaction():
        for v in names:
            doc.add_vertex(v, attrs=at(rng.uniform(0, room), rng.uniform(0, room), 60, 30))
        pairs = (
            tuple(sorted(rng.sample(names, 2))) for _ in range(rng.randint(size // 2, 2 * size))
        )
        doc.add_edges(dict.fromkeys(pairs))
        for oddity in sorted(oddities, key=ODDITIES.index):
            oddity(doc, rng)
    return doc


def _some(items, rng):
    return rng.sample(items, rng.randint(1, max(1, len(items) // 2)))


def _shapes(doc):
    return [v for v in doc.graph.vertices() if v.startswith("v")]


def _place(doc, v):
    return tuple(map(doc.graph.vertex_attrs(v).get, "xy"))


def mixed_sizes(doc, rng):
    for v in _shapes(doc):
        doc.set_vertex_attrs(v, {key: rng.choice([8, 31, 60, 140]) for key in ("width", "height")})


def aligned(doc, rng):
    places = rng.sample(list(product(range(0, 1000, 200), repeat=2)), len(_shapes(doc)))
    for v, (x, y) in zip(_shapes(doc), places, strict=True):
        doc.set_vertex_attrs(v, {"x": x, "y": y})


def piles(doc, rng):
    x, y = _place(doc, "v0")
    for v in _some(_shapes(doc), rng):
        doc.set_vertex_attrs(v, {"x": x + rng.choice([0, 0, 15]), "y": y})


def containers(doc, rng):
    """Each is drawn round its members, and may hold an earlier one."""
    free = _shapes(doc)
    for number in range(rng.randint(1, 3)):
        members = _some(free, rng)
        corners = [
            (a["x"] + sign * (a["width"] / 2 + 40), a["y"] + sign * (a["height"] / 2 + 40))
            for a, sign in product(map(doc.graph.vertex_attrs, members), (-1, 1))
        ]
        (left, right), (top, bottom) = ((min(c), max(c)) for c in zip(*corners, strict=True))
        frame = at((left + right) / 2, (top + bottom) / 2, right - left, bottom - top)
        doc.add_vertex(f"group{number}", attrs=frame)
        for v in members:
            doc.set_vertex_attrs(v, {"parent": f"group{number}"})
        free = [*(v for v in free if v not in members), f"group{number}"]


def tables(doc, rng):
    for table in "table0", "table1":
        x, y = rng.uniform(0, 600), rng.uniform(0, 600)
        doc.add_vertex(table, attrs=at(x, y, 120, 120))
        for row in range(3):
            doc.add_vertex(f"{table}.{row}", attrs=at(x, y - 15 + 30 * row, 120, 30, parent=table))
            if rng.random() < 0.6:
                doc.add_edge(f"{table}.{row}", rng.choice(_shapes(doc)))


def edges_to_anything(doc, rng):
    for _ in range(3):
        doc.add_edge(rng.choice(doc.graph.vertices()[-3:]), rng.choice(doc.graph.vertices()))


def loops(doc, rng):
    doc.add_edges((v, v) for v in rng.choices(_shapes(doc), k=3))


def parallels(doc, rng):
    for e in rng.choices(doc.graph.edges(), k=3):
        doc.add_edge(*rng.sample(doc.graph.endpoints(e), 2))


def bends(doc, rng):
    """Some of them are ports."""
    for e in _some(doc.graph.edges(), rng):
        (x, y), end = (_place(doc, v) for v in doc.graph.endpoints(e))
        bend = rng.choice(
            [(x + 30, y + 5), (x, end[1]), (rng.uniform(0, 600), rng.uniform(0, 600))]
        )
        doc.set_edge_attrs(e, {"polyline": [x, y, *bend, *end]})


def labels(doc, rng):
    for e in _some(doc.graph.edges(), rng):
        doc.set_edge_attrs(e, {"label": rng.choice(["yes", "", 7, "a rather long label " * 3])})
    for v in _some(doc.graph.vertices(), rng):
        doc.set_vertex_attrs(v, {"label": rng.choice(["Zürich", "", "two\nlines", "long " * 30])})


def arrows(doc, rng):
    doc.set_attrs({"directed": True})
    for e in doc.graph.edges():
        doc.set_edge_attrs(e, {"directed": rng.random() < 0.9})


def loose_text(doc, rng):
    for name in "text0", "text1":
        doc.add_vertex(name, attrs=at(rng.uniform(0, 600), rng.uniform(0, 600), 90, 20, **TEXT))


def far_away(doc, rng):
    scale, shift = rng.choice([(1e-4, 0), (1e3, 0), (1, -1e7), (1, 1e10)])
    for v in doc.graph.vertices():
        x, y = _place(doc, v)
        doc.set_vertex_attrs(v, {"x": x * scale + shift, "y": y * scale + shift})


def odd_parents(doc, rng):
    for v in _some(doc.graph.vertices(), rng):
        parent = rng.choice([v, "nobody", 3, 1.5, [v], *rng.sample(doc.graph.vertices(), 3)])
        doc.set_vertex_attrs(v, {"parent": parent})


def odd_sizes(doc, rng):
    for v in _some(doc.graph.vertices(), rng):
        keys = rng.choice([["width"], ["width", "height"]])
        doc.set_vertex_attrs(v, dict.fromkeys(keys, rng.choice([0, 0, -5, 0.001, *NONSENSE])))


def odd_polylines(doc, rng):
    lines = [], [1, 2], [1, 2, 3], [0] * 4, [0] * 6, [0, 0, 50, 50, 0, 0], [0, 0, "a", 1], "up"
    for e in _some(doc.graph.edges(), rng):
        doc.set_edge_attrs(e, {"polyline": rng.choice([*lines, [0, 0, 90, 40, 100, 0]])})


def unplaced(doc, rng):
    everything = doc.graph.vertices()
    for v in rng.choice([everything, _some(everything, rng), _some(everything, rng)]):
        doc.set_vertex_attrs(v, {"x": rng.choice(NONSENSE)})


def pages(doc, rng):
    doc.set_attrs({"pages": ["one", "two"]})
    for v in doc.graph.vertices():
        doc.set_vertex_attrs(v, {"page": rng.choice(["one", "one", "two"])})


ODDITIES = [
    *(mixed_sizes, aligned, piles, containers, tables, edges_to_anything, loops, parallels, bends),
    *(labels, arrows, loose_text, far_away, odd_parents, odd_sizes, odd_polylines, unplaced, pages),
]
