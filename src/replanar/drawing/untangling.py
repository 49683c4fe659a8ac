"""Brings one sheet into order: afresh, or by mending, and afresh only where that fails."""

from collections.abc import Callable, Collection

from scipy.cluster.hierarchy import DisjointSet

from replanar import Id, LimitError
from replanar.algorithms.static.planarity import is_planar
from replanar.drawing.picture.faults import weight_of
from replanar.drawing.picture.nesting import Nesting
from replanar.drawing.picture.repairs import Repairs
from replanar.drawing.picture.sheet import Sheet
from replanar.drawing.sketch import Sketch
from replanar.drawing.tidying.arranging import Arrangement

Report = Callable[[float], None]
Redrawn = tuple[Sheet, Collection[Id]]
"""The sheet, which may be another one now, and the edges that were routed."""

_HOPELESS = 1 / 3  # the share of the boxes that would have to move, at the very least
_FEW = 12  # so many boxes are never hopeless


def part_of(report: Report, start: float, stop: float) -> Report:
    return lambda share: report(start + share * (stop - start))


def tidied(
    sheet: Sheet, sketch: Sketch, report: Report, only: Collection[Id] | None = None
) -> Redrawn:
    """Lines to a part of a solid box, such as a row of a table, are mended afterwards."""
    edges = Arrangement(sheet, sketch, report).carry_out(only)
    repairs = Repairs(sheet)
    repairs.reroute_faulty()
    if sheet.crossed():
        repairs.insist(_planar_edges(sheet, repairs.nesting))
    return sheet, dict.fromkeys(edges) | repairs.rerouted


def untangled(sheet: Sheet, sketch: Sketch, report: Report) -> Redrawn:
    repairs = Repairs(sheet)
    components = _components(sheet, repairs.nesting)
    hopeless = {v for part in components if _is_hopeless(sheet, repairs, part) for v in part}
    sheet, fresh = _afresh_if_better(sheet, sketch, part_of(report, 0, 0.5), repairs, hopeless)
    repairs = Repairs(sheet) if hopeless else repairs
    repairs.place_all([vertex for vertex in sheet.shapes if vertex not in sheet.boxes])
    repairs.mend(part_of(report, 0.5 * bool(hopeless), 0.8))
    repairs.insist(planar := _planar_edges(sheet, repairs.nesting))
    # What lies on mere decoration is no reason to move everything.
    stuck = {
        unit
        for fault in repairs.faults
        if not any(map(repairs.nesting.is_loose, fault.boxes))
        if fault.boxes or not planar.isdisjoint(fault.lines)
        for unit in repairs.culprits(fault)
    }
    sheet, last = _afresh_if_better(sheet, sketch, part_of(report, 0.8, 1), repairs, stuck)
    return sheet, dict.fromkeys([*fresh, *repairs.rerouted, *last])


def _afresh_if_better(
    sheet: Sheet, sketch: Sketch, report: Report, repairs: Repairs, vertices: set[Id]
) -> Redrawn:
    if not vertices:
        return sheet, ()
    is_placed = all(vertex in sheet.boxes for vertex in vertices)
    only = _with_their_containers(sheet, repairs.nesting, vertices)
    try:
        fresh, edges = tidied(sheet.copy(), sketch, report, only)
    except LimitError:
        if is_placed:
            return sheet, ()
        raise
    is_better = weight_of(Repairs(fresh).faults) < weight_of(repairs.faults)
    return (fresh, edges) if is_better or not is_placed else (sheet, ())


def _planar_edges(sheet: Sheet, nesting: Nesting) -> set[Id]:
    """Those of the planar components."""
    planar = (part for part in _components(sheet, nesting) if _is_planar(sheet, nesting, part))
    return {edge for part in planar for vertex in part for edge in sheet.edges_at[vertex]}


def _components(sheet: Sheet, nesting: Nesting, *, by_containers: bool = False) -> list[list[Id]]:
    """What edges and solid boxes hold together."""
    joined = DisjointSet(sheet.shapes)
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


def _with_their_containers(sheet: Sheet, nesting: Nesting, vertices: set[Id]) -> set[Id]:
    wholes = _components(sheet, nesting, by_containers=True)
    return {vertex for whole in wholes if not vertices.isdisjoint(whole) for vertex in whole}


def _is_planar(sheet: Sheet, nesting: Nesting, component: list[Id]) -> bool:
    """With each solid box as one vertex, since no line may pass between its parts."""
    number = {vertex: at for at, vertex in enumerate(component)}
    edges = {edge: None for vertex in component for edge in sheet.edges_at[vertex]}
    units = (map(nesting.unit, sheet.ends[edge]) for edge in edges)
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
