"""`tidy`, and the work of `Picture.untangle`: the two steps that redraw a picture."""

from collections.abc import Callable, Collection

from scipy.cluster.hierarchy import DisjointSet
from threadpoolctl import threadpool_limits

from replanar import Editor, Id, LimitError, UsageError
from replanar.algorithms.static.planarity import is_planar
from replanar.drawing.picture import adopting
from replanar.drawing.picture.faults import weight_of
from replanar.drawing.picture.pages import Pages
from replanar.drawing.picture.repairs import Repairs
from replanar.drawing.picture.sheet import Sheet
from replanar.drawing.picture.storing import changed_boxes, changed_lines, store_line
from replanar.drawing.sketch import Sketch
from replanar.drawing.tidying.arranging import Arrangement
from replanar.editor.tracking import Tracker

Report = Callable[[float], None]
Redraw = Callable[[Sheet, Sketch, Report], tuple[Sheet, Collection[Id]]]
"""Returns the sheet, which it may have changed, or another; and the edges that it has routed."""

_HOPELESS = 1 / 3  # the share of the boxes that would have to move, at the very least
_FEW = 12  # so many boxes are never hopeless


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
    return _as_one_step(doc, "Tidy", _tidied, on_progress)


def untangle(doc: Editor, on_progress: Callable[[float], object] | None) -> list[Id]:
    return _as_one_step(doc, "Untangle", _untangled, on_progress)


def _as_one_step(
    doc: Editor, label: str, redraw: Redraw, on_progress: Callable[[float], object] | None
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
            within = _part_of(report, 0.9 * done / len(sheets), 0.9 * (done + 1) / len(sheets))
            results.append(redraw(sheet, sketch, within))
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


def _part_of(report: Report, start: float, stop: float) -> Report:
    return lambda share: report(start + share * (stop - start))


def _tidied(
    sheet: Sheet, sketch: Sketch, report: Report, only: Collection[Id] | None = None
) -> tuple[Sheet, Collection[Id]]:
    """Lines to a part of a rigid box, such as a row of a table, are mended afterwards."""
    edges = Arrangement(sheet, sketch, report).carry_out(only)
    repairs = Repairs(sheet)
    repairs.reroute_faulty()
    if sheet.crossed():
        planar = [part for part in _components(sheet, repairs) if _is_planar(sheet, repairs, part)]
        repairs.insist({edge for part in planar for v in part for edge in sheet.edges_at[v]})
    return sheet, dict.fromkeys(edges) | repairs.rerouted


def _untangled(sheet: Sheet, sketch: Sketch, report: Report) -> tuple[Sheet, Collection[Id]]:
    """Mends the picture fault by fault. A component is drawn afresh only if that fails."""
    repairs, routed = Repairs(sheet), dict[Id, None]()
    if hopeless := {
        v for c in _components(sheet, repairs) if _is_hopeless(sheet, repairs, c) for v in c
    }:
        sheet, edges = _afresh_if_better(sheet, sketch, _part_of(report, 0, 0.5), repairs, hopeless)
        repairs, routed = Repairs(sheet), dict.fromkeys(edges)
    if unplaced := [vertex for vertex in sheet.shapes if vertex not in sheet.boxes]:
        repairs.place_all(unplaced)
    repairs.mend(_part_of(report, 0.5 * bool(hopeless), 0.8))
    planar = [part for part in _components(sheet, repairs) if _is_planar(sheet, repairs, part)]
    repairs.insist({edge for part in planar for v in part for edge in sheet.edges_at[v]})
    routed |= repairs.rerouted

    crossed = {sheet.ends[edge][0] for edge in sheet.crossed()}
    stuck = {v for part in planar if not crossed.isdisjoint(part) for v in part}
    # What lies on mere decoration is no reason to move everything.
    loose = {v for fault in repairs.faults for v in fault.boxes if repairs.nesting.is_loose(v)}
    stuck.update(
        v
        for f in repairs.faults
        if f.boxes and loose.isdisjoint(f.boxes)
        for v in repairs.culprits(f)
    )
    if stuck:
        sheet, edges = _afresh_if_better(sheet, sketch, _part_of(report, 0.8, 1), repairs, stuck)
        routed |= dict.fromkeys(edges)
    return sheet, routed


def _afresh_if_better(
    sheet: Sheet, sketch: Sketch, report: Report, repairs: Repairs, vertices: set[Id]
) -> tuple[Sheet, Collection[Id]]:
    is_whole = all(vertex in sheet.boxes for vertex in vertices)
    try:
        fresh, edges = _tidied(
            sheet.copy(), sketch, report, _with_their_containers(sheet, repairs, vertices)
        )
    except LimitError:
        if is_whole:
            return sheet, ()
        raise
    is_better = weight_of(Repairs(fresh).faults) < weight_of(repairs.faults)
    return (fresh, edges) if is_better or not is_whole else (sheet, ())


def _components(sheet: Sheet, repairs: Repairs, *, by_containers: bool = False) -> list[list[Id]]:
    """What edges and solid boxes hold together."""
    nesting, joined = repairs.nesting, DisjointSet(sheet.shapes)
    for pair in sheet.ends.values():
        joined.merge(*pair)
    for vertex in sheet.shapes:
        joined.merge(
            vertex, nesting.holder.get(vertex, vertex) if by_containers else nesting.unit(vertex)
        )
    found: dict[Id, list[Id]] = {}
    for vertex in sheet.shapes:
        found.setdefault(joined[vertex], []).append(vertex)
    return list(found.values())


def _with_their_containers(sheet: Sheet, repairs: Repairs, vertices: set[Id]) -> set[Id]:
    wholes = _components(sheet, repairs, by_containers=True)
    return {vertex for whole in wholes if not vertices.isdisjoint(whole) for vertex in whole}


def _is_planar(sheet: Sheet, repairs: Repairs, component: list[Id]) -> bool:
    """With each solid box as one vertex, since no line may pass between its parts."""
    number = {vertex: at for at, vertex in enumerate(component)}
    edges = {edge: None for vertex in component for edge in sheet.edges_at[vertex]}
    units = (map(repairs.nesting.unit, sheet.ends[edge]) for edge in edges)
    return is_planar([(number[u], number[v]) for u, v in units])


def _is_hopeless(sheet: Sheet, repairs: Repairs, component: list[Id]) -> bool:
    """Whether many of its boxes have no place, or one at which they cannot stay."""
    unplaced = sum(vertex not in sheet.boxes for vertex in component)
    if 2 * unplaced > len(component) or len(component) <= _FEW:
        return 2 * unplaced > len(component)
    inside, moving = set(component), set[Id]()
    blame = repairs.blame(repairs.faults)
    for fault in repairs.faults:
        culprits = repairs.culprits(fault)
        if culprits and moving.isdisjoint(culprits):
            moving.add(max(culprits, key=blame.__getitem__))
    return len(moving & inside) + unplaced > _HOPELESS * len(component)
