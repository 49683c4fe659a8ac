"""Writes the labels of a document that has sizes: those in boxes, then those that need a place."""

from collections import Counter
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from replanar import Id
from replanar.drawing import markup
from replanar.drawing.labels import wrap
from replanar.drawing.markup import add, label_layer
from replanar.drawing.painting import captions, discs, lettering
from replanar.drawing.painting.clearing import Clearing
from replanar.drawing.painting.figures import Figure
from replanar.drawing.painting.lettering import Lettering
from replanar.drawing.painting.lines import arrowhead
from replanar.drawing.painting.stage import Stage

_EDGE_FONT_SIZE = 11


def write_labels(svg: Element, stage: Stage) -> list[Figure]:
    """Returns their places."""
    plain = add(svg, "g", fill=markup.INK, text_anchor="middle", pointer_events="none")
    rimmed = label_layer(svg, markup.INK, pointer_events="none")
    places: dict[Id, Figure] = {}
    waiting: dict[Id, str] = {}
    for vertex, text in _texts(stage):
        if found := _in_figure(stage, vertex, text):
            centre = found.within(stage.figures[vertex], stage.look(vertex).side)
            places[vertex] = Figure(centre, found.half)
            found.write(plain, centre)
        else:
            waiting[vertex] = text
    if not waiting and not stage.sketch.edge_labels:
        return list(places.values())

    solids = _solids(stage, places)
    clearing = _clearing(stage, solids)
    for vertex, text in waiting.items():
        figure = stage.figures[vertex]
        if vertex in stage.members:
            inside = [solids.get(member, stage.figures[member]) for member in stage.members[vertex]]
            found, places[vertex] = captions.title(
                clearing, text, stage.look(vertex), figure, inside
            )
        else:
            found = lettering.outside(text)
            places[vertex] = captions.beside(clearing, found, figure)[1]
        clearing.take(places[vertex])
        found.write(plain if vertex in stage.members else rimmed, places[vertex].centre)
    return [*places.values(), *_write_edge_labels(svg, stage, clearing)]


def _texts(stage: Stage) -> Iterator[tuple[Id, str]]:
    hidden = Counter(stage.hosts.values())
    for vertex in stage.figures:
        look = stage.look(vertex)
        text = look.stand_in or ("" if look.is_blank else stage.sketch.labels[vertex])
        if hidden[vertex]:
            text += f"\n({hidden[vertex]:,} hidden)"
        if text.strip():
            yield vertex, text


def _in_figure(stage: Stage, vertex: Id, text: str) -> Lettering | None:
    figure, look = stage.figures[vertex], stage.look(vertex)
    size = 2 * figure.half
    if vertex in stage.members:
        return None
    if figure.is_round:
        return Lettering([text]) if figure.half.real == discs.DISC else None
    if not look.is_text:
        return lettering.inside(text, size, look)
    # Loose text spills out of its box, as in draw.io; a row of a table must not.
    fit = lettering.inside if vertex in stage.sketch.parents else lettering.whole
    return fit(text, size, look) or lettering.unconfined(text, size, look)


def _solids(stage: Stage, written: dict[Id, Figure]) -> dict[Id, Figure]:
    """What a label must not lie on. Of a text shape, that is only the text."""
    solids = {}
    for vertex, figure in stage.figures.items():
        if vertex not in stage.members and not stage.look(vertex).is_text:
            solids[vertex] = figure
        elif vertex in written:
            solids[vertex] = written[vertex]
    return solids


def _clearing(stage: Stage, solids: dict[Id, Figure]) -> Clearing:
    arrows = (line for edge, line in stage.lines.items() if line and edge in stage.sketch.directed)
    heads = [Figure.between(*markup.bounds(arrowhead(line))) for line in arrows]
    borders = [stage.figures[v].outline() for v in stage.members if not stage.look(v).is_text]
    return Clearing([*stage.lines.values(), *borders], [*solids.values(), *heads])


def _write_edge_labels(svg: Element, stage: Stage, clearing: Clearing) -> list[Figure]:
    labels = stage.sketch.edge_labels
    texts = {
        number: Lettering(wrap(labels[edge]), _EDGE_FONT_SIZE)
        for number, (edge, line) in enumerate(stage.lines.items())
        if line and edge in labels
    }
    halves = {number: text.half for number, text in texts.items()}
    places = captions.on_lines(clearing, list(stage.lines.values()), halves)
    layer = label_layer(svg, markup.FAINT_INK, font_style="italic")
    for number, text in texts.items():
        text.write(layer, places[number].centre)
    return list(places.values())
