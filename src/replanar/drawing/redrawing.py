"""`tidy`, and the work of `Picture.untangle`: the two steps that redraw a picture."""

from collections.abc import Callable
from contextlib import nullcontext

from threadpoolctl import threadpool_limits

from replanar import Editor, Id, UsageError
from replanar.drawing.picture import adopting
from replanar.drawing.picture.pages import Pages
from replanar.drawing.picture.storing import changed_boxes, changed_lines, store_line
from replanar.drawing.sketch import Sketch
from replanar.drawing.tidying.clusters import as_containers
from replanar.drawing.untangling import part_of, tidied, untangled
from replanar.editor.tracking import Tracker


def tidy(doc: Editor, *, on_progress: Callable[[float], object] | None = None) -> list[Id]:
    """Stores a fresh layout with few crossings, as one step. Returns the vertices that moved.

    A planar graph gets none. Boxes are clear of each other and of the lines, containers are drawn
    round their members, and the embedding follows the result. `on_progress` is called with the
    share of the work that is done. Raises LimitError if the graph has too many crossings to draw.

    >>> from replanar.drawing import Picture
    >>> doc = Editor()
    >>> _ = doc.add_edges((u, v) for u in range(6) for v in range(u))
    >>> len(tidy(doc)), len(Picture(doc).crossings())
    (6, 3)
    """
    return _as_one_step(doc, "Tidy", on_progress, afresh=True)


def untangle(doc: Editor, on_progress: Callable[[float], object] | None) -> list[Id]:
    return _as_one_step(doc, "Untangle", on_progress, afresh=False)


def _as_one_step(
    doc: Editor, label: str, on_progress: Callable[[float], object] | None, *, afresh: bool
) -> list[Id]:
    reported = 0.0

    def report(share: float) -> None:
        nonlocal reported
        reported = max(reported, share)
        if on_progress is not None:
            on_progress(reported)

    # All is worked out before the first edit, so that the callback sees the document unchanged.
    with doc.transaction():  # refuses at once if the document cannot be edited
        pages, sketch, tracker = Pages(doc), Sketch.of(doc), Tracker(doc)
        touched = tracker.take()
    results = []
    with threadpool_limits(limits=1, user_api="blas"):
        for done, sheet in enumerate(sheets := pages.sheets):
            within = part_of(report, 0.9 * done / len(sheets), 0.9 * (done + 1) / len(sheets))
            is_fresh = afresh or not sheet.boxes
            with as_containers(doc, sheet, sketch) if is_fresh else nullcontext():
                results.append((tidied if is_fresh else untangled)(sheet, sketch, within))
    report(0.9)
    if tracker.take() != touched:
        raise UsageError("on_progress changed the document, so the new layout was not stored")
    boxes = dict(change for sheet, _ in results for change in changed_boxes(doc, sheet))
    lines = dict(change for result in results for change in changed_lines(doc, *result))
    with doc.transaction(label):
        for vertex, attrs in boxes.items():
            doc.set_vertex_attrs(vertex, attrs)
        for edge, line in lines.items():
            store_line(doc, edge, line)
        if (boxes or lines) and doc.policy != "canonical":
            adopting.adopt(doc, Pages(doc))
        report(1)  # in here, so that a callback which raises always leaves the document unchanged
    return [vertex for vertex in doc.graph.vertices() if "x" in boxes.get(vertex, ())]
