"""Draws trees as small cards joined by links, with each tree rooted at its centre."""

from collections import defaultdict
from itertools import chain
from xml.etree.ElementTree import Element

from attrs import Factory, frozen

from replanar import Id
from replanar.drawing import markup
from replanar.drawing.markup import add, text_width

_HEIGHT = 24
_ROW = 36
_ELBOW = 14
_OUTLINE_ROW = 29
_INDENT = 20
_COLOURS = {"S": "#2b8a5a", "P": "#8a4fbf", "R": markup.BLUE, "B": markup.BLUE, "C": "#5b6678"}


@frozen
class Card:
    """One node of a tree, with the edges that it holds."""

    kind: str
    text: str
    tooltip: str
    edges: list[Id]

    @property
    def width(self) -> float:
        return _HEIGHT + text_width(self.text) + 14


@frozen
class TreeChart:
    """What a picture of BC or SPQR trees shows: a card for each node, and their links."""

    note_if_empty: str
    cards: list[Card] = Factory(list)
    # From a card to its neighbours, with captions.
    links: defaultdict[int, dict[int, str]] = Factory(lambda: defaultdict(dict))

    def link(self, one: int, other: int, caption: str) -> None:
        self.links[one][other] = self.links[other][one] = caption


def draw_chart(
    chart: TreeChart, limit: int, *, focus: Id | None = None, outline: bool = False
) -> tuple[Element, markup.Extent]:
    """Draws up to `limit` cards, those nearest the edge `focus` first.

    A tree grows to the right, or as an indented `outline` that fits a narrow column.
    """
    if limit < 1:
        raise ValueError(f"limit must be at least 1, not {limit!r}")
    svg = markup.canvas()
    lines = add(svg, "g", fill="none", stroke=markup.LINE, stroke_width=1.5)
    corners: list[complex] = []
    bottom = 0.0
    holders = [index for index, card in enumerate(chart.cards) if focus in card.edges]
    for shown in _nearest(chart, holders, limit):
        parents = _rooted_at_centre(chart, shown)
        places = _indented(parents, bottom) if outline else _spread(chart, parents, bottom)
        for index, at in places.items():
            card, parent = chart.cards[index], parents[index]
            _draw_card(svg, card, at).set("data-card", str(index))
            corners += [at - _HEIGHT * 0.7j, at + card.width + _HEIGHT * 0.5j]
            if parent is None:
                continue
            caption = chart.links[index][parent]
            if outline:
                start = fork = places[parent] + _HEIGHT * (0.5 + 0.5j)
                caption, caption_at = caption and f"at {caption}", at + card.width + 6 + 4j
            else:
                start = places[parent] + chart.cards[parent].width
                fork = start + _ELBOW
                caption_at = complex(fork.real + 6, at.imag - 5)
            link = [start, fork, complex(fork.real, at.imag), at]
            add(lines, "polyline", points=markup.coordinates(link))
            if caption:
                corners += _write_note(svg, caption, caption_at)
        bottom = max(at.imag for at in places.values()) + 1.2 * _ROW
    if not chart.cards:
        corners += _write_note(svg, chart.note_if_empty, 0)
    elif len(chart.cards) > limit:
        corners += _write_note(svg, f"and {len(chart.cards) - limit:,} more", bottom * 1j)
    return svg, markup.bounds(corners)


def _nearest(chart: TreeChart, first: list[int], limit: int) -> list[list[int]]:
    """Up to `limit` cards, tree by tree, in breadth-first order from the first card of each."""
    largest_first = sorted(range(len(chart.cards)), key=lambda i: -len(chart.cards[i].edges))
    trees = []
    seen: set[int] = set()
    for start in chain(first, largest_first):
        if start not in seen and len(seen) < limit:
            seen.add(start)
            trees.append([start])
            for index in trees[-1]:
                fresh = [other for other in chart.links[index] if other not in seen]
                trees[-1] += fresh[: limit - len(seen)]
                seen.update(fresh[: limit - len(seen)])
    return trees


def _rooted_at_centre(chart: TreeChart, shown: list[int]) -> dict[int, int | None]:
    """Each card's parent, in depth-first order. The last card shown ends a longest path."""
    members = set(shown)

    def search(root: int) -> tuple[dict[int, int | None], list[int]]:
        parents: dict[int, int | None] = {}
        stack: list[tuple[int, int | None, int]] = [(root, None, 0)]
        deepest = (0, root)
        while stack:
            index, parent, depth = stack.pop()
            parents[index] = parent
            deepest = max(deepest, (depth, index))
            children = (i for i in reversed(chart.links[index]) if i in members and i != parent)
            stack += [(child, index, depth + 1) for child in children]
        path = [deepest[1]]
        while (above := parents[path[-1]]) is not None:
            path.append(above)
        return parents, path

    longest = search(shown[-1])[1]
    middle = longest[(len(longest) - 1) // 2 : len(longest) // 2 + 1]
    return search(max(middle, key=lambda index: len(chart.cards[index].edges)))[0]


def _indented(parents: dict[int, int | None], top: float) -> dict[int, complex]:
    """The middle of each card's left side. Every card has a row."""
    places: dict[int, complex] = {}
    for row, (index, parent) in enumerate(parents.items()):
        x = 0 if parent is None else places[parent].real + _INDENT
        places[index] = complex(x, top + row * _OUTLINE_ROW)
    return places


def _spread(chart: TreeChart, parents: dict[int, int | None], top: float) -> dict[int, complex]:
    """The middle of each card's left side. A leaf has a row, and a parent is amid its children."""
    children = defaultdict(list)
    for index, parent in parents.items():
        children[parent].append(index)
    leaves = (index for index in parents if not children[index])
    ys = {leaf: top + row * _ROW for row, leaf in enumerate(leaves)}
    for index in reversed(parents):
        if children[index]:
            ys[index] = (ys[children[index][0]] + ys[children[index][-1]]) / 2
    xs = dict.fromkeys(children[None], 0.0)
    for index in parents:
        captions = [text_width(chart.links[index][child]) for child in children[index]]
        reach = chart.cards[index].width + _ELBOW + max(captions, default=0) + 12
        xs.update(dict.fromkeys(children[index], xs[index] + reach))
    return {index: complex(xs[index], ys[index]) for index in parents}


def _draw_card(svg: Element, card: Card, at: complex) -> Element:
    colour, half = _COLOURS[card.kind], _HEIGHT / 2
    x, y = at.real, at.imag
    group = add(svg, "g", class_="card")
    add(group, "title", card.tooltip)
    frame = add(group, "rect", x=x, y=y - half, width=card.width, height=_HEIGHT, rx=half)
    frame.attrib.update(fill=markup.PAPER, stroke=colour)
    add(group, "circle", cx=x + half, cy=y, r=half, fill=colour)
    badge = add(group, "text", card.kind, x=x + half, y=y + 4, fill=markup.PAPER)
    badge.attrib.update({"text-anchor": "middle", "font-weight": "bold"})
    add(group, "text", card.text, x=x + _HEIGHT + 6, y=y + 4, fill=markup.INK)
    return group


def _write_note(svg: Element, text: str, at: complex) -> markup.Extent:
    add(svg, "text", text, x=at.real, y=at.imag, fill="#556173", font_size=11)
    return at - 12j, at + text_width(text)
