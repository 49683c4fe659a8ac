"""Extends the embedded edges to a maximal planar subgraph.

Insertions leave an edge out only if it cannot fit, but a deletion can make room for one.
"""

from bisect import bisect

from attrs import evolve

from replanar import Editor, Id
from replanar.drawing.sketch import Sketch


def completed(sketch: Sketch, doc: Editor | None = None) -> Sketch:
    """Takes in every crossing edge that fits, with no flip that it does not need.

    The sketch's document, if at hand, spares a copy when none fits.
    """
    crossing = sketch.crossing()
    if not crossing:
        return sketch
    if doc is not None and not any(doc.embedding.fits(*sketch.ends[edge]) for edge in crossing):
        return sketch
    copy = _embedded_copy(sketch)
    for edge in crossing:
        if copy.embedding.can_add(*sketch.ends[edge]):
            copy.add_edge(*sketch.ends[edge], id=edge)
    return evolve(sketch, rotations={v: copy.embedding.rotation(v) for v in sketch.rotations})


def _embedded_copy(sketch: Sketch) -> Editor:
    copy = Editor("stable")
    place = {(v, edge): at for v, ring in sketch.rotations.items() for at, edge in enumerate(ring)}
    drawn: dict[Id, list[int]] = {copy.add_vertex(vertex): [] for vertex in sketch.rotations}
    for edge, ends in sketch.ends.items():
        if (ends[0], edge) in place:
            corners = []
            for end in ends:
                places, rank = drawn[end], bisect(drawn[end], place[end, edge])
                if places:
                    corners.append((end, sketch.rotations[end][places[rank % len(places)]]))
                places.insert(rank, place[end, edge])
            copy.add_edge(*ends, id=edge, face=corners or None)
    return copy
