"""The BC and SPQR trees of a document, as cards joined by links."""

from collections import defaultdict
from collections.abc import Iterable

from replanar import Editor, Id
from replanar.drawing.cards import Card, TreeChart, draw_chart
from replanar.drawing.markup import Svg, serialise, shorten
from replanar.drawing.sketch import label_of


def bc_tree_svg(doc: Editor, *, limit: int = 300) -> Svg:
    """Draws the blocks (B) and cut vertices (C), one tree for each component with an edge.

    Beyond `limit` nodes, the picture says how many it leaves out.
    """
    return serialise(*draw_chart(bc_chart(doc, doc.connectivity.blocks()), limit))


def spqr_tree_svg(doc: Editor, edge: Id | None = None, *, limit: int = 300) -> Svg:
    """Draws the SPQR tree of the edge's block, or of every block. Links name separation pairs.

    Beyond `limit` nodes, the picture keeps those nearest the edge and says how many it leaves out.
    """
    blocks = doc.connectivity.blocks() if edge is None else [doc.connectivity.block(edge)]
    return serialise(*draw_chart(spqr_chart(doc, blocks), limit, focus=edge))


def bc_chart(doc: Editor, blocks: list[list[Id]]) -> TreeChart:
    chart = TreeChart("No blocks")
    cards_at = defaultdict(list)
    for block in blocks:
        vertices = _vertices(doc, block)
        for vertex in vertices:
            cards_at[vertex].append(len(chart.cards))
        chart.cards.append(_card(doc, "B", "Block", vertices, block))
    for vertex, cards in cards_at.items():
        if len(cards) > 1:
            for card in cards:
                chart.link(len(chart.cards), card, "")
            label = label_of(doc, vertex)
            chart.cards.append(Card("C", shorten(label, 24), f"Cut vertex {label}", []))
    return chart


def spqr_chart(doc: Editor, blocks: list[list[Id]]) -> TreeChart:
    names = {"S": "Cycle", "P": "Bond", "R": "Rigid part"}
    chart = TreeChart("No block with three or more edges")
    for tree in (doc.connectivity.spqr_tree(block[0]) for block in blocks if len(block) > 2):
        first = len(chart.cards)
        for index, node in enumerate(tree):
            vertices = _vertices(doc, node.edges)
            for u, v, neighbour in node.virtual:
                vertices |= {u: None, v: None}
                if index < neighbour:
                    pair = ", ".join(shorten(label_of(doc, end), 14) for end in (u, v))
                    on_a_card = "P" in (node.kind, tree[neighbour].kind)
                    chart.link(first + index, first + neighbour, "" if on_a_card else pair)
            chart.cards.append(_card(doc, node.kind, names[node.kind], vertices, list(node.edges)))
    return chart


def _vertices(doc: Editor, edges: Iterable[Id]) -> dict[Id, None]:
    return {end: None for edge in edges for end in doc.graph.endpoints(edge)}


def _card(doc: Editor, kind: str, name: str, vertices: Iterable[Id], edges: list[Id]) -> Card:
    listed = list(vertices)
    labels = ", ".join(label_of(doc, vertex) for vertex in listed[:60])
    if len(listed) == 2:
        text = ", ".join(shorten(label_of(doc, vertex), 20) for vertex in listed)
    elif len(labels) <= 32:
        text = shorten(labels, 32)
    else:
        text = f"{len(listed):,} vertices"
    return Card(kind, text, f"{name} on {shorten(labels, 300)}", edges)
