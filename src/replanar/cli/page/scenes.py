"""What the page shows of the document after one commit, short of the layout."""

from collections.abc import Iterable, Mapping, Set
from itertools import chain, islice

from attrs import frozen

from replanar import Commit, Editor, Id
from replanar.cli.page.flipped import flipped_parts
from replanar.cli.wording import count
from replanar.drawing.cards import TreeChart, draw_chart
from replanar.drawing.markup import serialise
from replanar.drawing.sketch import Sketch
from replanar.drawing.trees import bc_chart, spqr_chart
from replanar.events.graph import RemoveEdge

WHOLE = 120  # vertices; of a larger graph, only a window round the change is drawn
WINDOW = 40
WHOLE_AFTER_BULK = 600  # unless the change itself is larger than a window
_CARDS = 40


@frozen
class Scene:
    revision: int
    sketch: Sketch
    whole: bool
    flipped: set[Id]  # the vertices inside flipped parts
    fields: dict[str, object]  # for the page, with vertices and edges numbered as in the sketch


def shown_vertices(doc: Editor, commit: Commit | None) -> int:
    size = doc.graph.number_of_vertices()
    if size <= WHOLE:
        return size
    bulk = commit is None or sum(map(len, _touched(commit))) > WINDOW
    return size if bulk and size <= WHOLE_AFTER_BULK else WINDOW


def capture(doc: Editor, commit: Commit | None, edge_ids: Mapping[int, Id]) -> Scene:
    graph = doc.graph
    size = graph.number_of_vertices()
    vertices, edges = _touched(commit) if commit else ((), ())
    flips = commit.flips if commit else ()
    bereft = _bereft(doc, commit) if commit else []
    poles = [pole for flip in flips for pole in flip.vertices]
    centres = [*(end for edge in edges for end in graph.endpoints(edge)), *vertices, *bereft]
    whole = shown_vertices(doc, commit) == size
    sketch = Sketch.of(
        doc, None if whole else _window(doc, filter(graph.has_vertex, centres + poles))
    )
    parts = flipped_parts(doc, commit, sketch.rotations, edge_ids) if commit else []

    vertex_numbers = {vertex: number for number, vertex in enumerate(sketch.rotations)}
    edge_numbers = {edge: number for number, edge in enumerate(sketch.ends)}

    def mark(kind: str, vertices: Iterable[Id], edges: Iterable[Id]) -> dict[str, object]:
        return {
            "kind": kind,
            "vertices": _numbered(vertices, vertex_numbers),
            "edges": _numbered(edges, edge_numbers),
        }

    cut_off = (v for v in sketch.rotations if any(e not in sketch.ends for e in graph.incident(v)))
    marks = [mark("removed", bereft, ()), mark("cut-off", cut_off, ())]
    if commit and len(vertices) < size:  # to mark everything would say nothing
        changes = commit.changes
        marks.append(mark("changed", changes.changed_vertices, changes.changed_edges))
        marks.append(mark("added", changes.added_vertices, changes.added_edges))

    nearby = (edge for v in chain(centres, poles) for edge in sketch.rotations.get(v, ()))
    focus = next(chain(edges, nearby), None)
    blocks = doc.connectivity.blocks()
    drawn_blocks = [block for block in blocks if not edge_numbers.keys().isdisjoint(block)]
    fields: dict[str, object] = {
        "caption": _caption(doc, len(sketch.rotations)),
        "marks": marks,
        "flips": [mark("flipped", f.vertices, p) for f, p in zip(flips, parts, strict=True)],
        "bc": _tree(bc_chart(doc, blocks), focus, edge_numbers),
        "spqr": _tree(spqr_chart(doc, drawn_blocks), focus, edge_numbers),
    }
    flipped = {end for part in parts for edge in part for end in sketch.ends.get(edge, ())}
    return Scene(doc.history.revision, sketch, whole, flipped - set(poles), fields)


def _touched(commit: Commit) -> tuple[tuple[Id, ...], tuple[Id, ...]]:
    changes = commit.changes
    return (
        changes.added_vertices + changes.changed_vertices,
        changes.added_edges + changes.changed_edges,
    )


def _bereft(doc: Editor, commit: Commit) -> list[Id]:
    """The vertices that lost an edge."""
    gone = set(commit.changes.removed_edges)
    removals = (e for e in commit.events if isinstance(e, RemoveEdge) and e.id in gone)
    return [end for e in removals for end in (e.source, e.target) if doc.graph.has_vertex(end)]


def _window(doc: Editor, centres: Iterable[Id]) -> list[Id]:
    """The vertices nearest the first few centres, or else the oldest vertex."""
    window = list(islice(dict.fromkeys(centres), WINDOW // 4)) or doc.graph.vertices()[:1]
    for vertex in window:
        if len(window) < WINDOW:
            fresh = (other for other in doc.graph.neighbors(vertex) if other not in window)
            window += list(islice(fresh, WINDOW - len(window)))
    return window


def _numbered(ids: Iterable[Id], numbers: Mapping[Id, int]) -> list[int]:
    return sorted({numbers[id] for id in ids if id in numbers})


def _tree(chart: TreeChart, focus: Id | None, edge_numbers: Mapping[Id, int]) -> str:
    if len(chart.cards) > _CARDS:
        _put_first(chart, edge_numbers.keys())
    svg, box = draw_chart(chart, _CARDS, focus=focus, outline=True)
    for element in svg.iterfind("g[@data-card]"):
        edges = chart.cards[int(element.attrib["data-card"])].edges
        element.set("data-edges", " ".join(map(str, _numbered(edges, edge_numbers))))
    return serialise(svg, box)


def _put_first(chart: TreeChart, edges: Set[Id]) -> None:
    """Orders each card's links so that the cards with these edges, or beside them, are drawn."""
    holds = [not edges.isdisjoint(card.edges) for card in chart.cards]
    interest = {i: 2 * holds[i] + sum(holds[j] for j in links) for i, links in chart.links.items()}
    for index, links in chart.links.items():
        chart.links[index] = dict(sorted(links.items(), key=lambda link: -interest[link[0]]))


def _caption(doc: Editor, shown: int) -> str:
    size = doc.graph.number_of_vertices()
    crossing = len(doc.embedding.crossing_edges())
    facts = [
        count(size, "vertex", "vertices"),
        count(doc.graph.number_of_edges(), "edge"),
        f"not planar ({count(crossing, 'crossing edge')})" if crossing else "planar",
    ]
    window = f". Showing {count(shown, 'vertex', 'vertices')} near the change"
    return ", ".join(facts) + (window if shown < size else "")
