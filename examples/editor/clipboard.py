"""Copy and paste, as JSON text. No Qt."""

import json

from replanar import Editor, Fragment, UnknownIdError, drawing

from . import attributes
from .attributes import Box, position
from .moving import Move
from .selection import Selection

STEP = 30  # from the original to its copy


def copy(doc: Editor, selection: Selection) -> str:
    if not selection.vertices:
        raise ValueError("To copy, select some vertices.")
    fragment = doc.copy(selection.vertices)
    for vertex, attrs in fragment.vertices:
        if text := attributes.text(vertex, attrs):
            attrs.setdefault("label", text)  # the copy gets another id
    try:
        return json.dumps(fragment._asdict())
    except TypeError:
        raise ValueError("Not copied: an attribute holds bytes, which JSON cannot.") from None


def paste(doc: Editor, picture: drawing.Picture, selection: Selection, text: str) -> None:
    taken = {position(doc.graph.vertex_attrs(vertex)) for vertex in doc.graph.vertices()}
    try:
        with doc.transaction("Paste", meta=selection.as_meta()):
            pasted = doc.paste(Fragment(**json.loads(text))).vertices.values()
            places = {
                vertex: position(doc.graph.vertex_attrs(vertex)) or (0, 2 * STEP * rank)
                for rank, vertex in enumerate(pasted)
            }
            shift = 0
            while any((x + shift, y + shift) in taken for x, y in places.values()):
                shift += STEP
            Move(doc, picture, lambda v: Box(*places[v], 0, 0), pasted).by((shift, shift))
    except (ValueError, TypeError, RecursionError, UnknownIdError) as error:
        raise ValueError("Not pasted: the clipboard holds no valid diagram.") from error
