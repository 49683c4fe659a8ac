"""Draws a net with right angles: first the shape of its lines, and then their lengths."""

from collections import Counter
from collections.abc import Callable
from statistics import median

from replanar.drawing.geometry import Points
from replanar.drawing.picture.grid import Bounds
from replanar.drawing.routes import Polyline, without_idle_points
from replanar.drawing.tidying import rings, shape
from replanar.drawing.tidying.compaction import CAGE_PADDING, Compaction, sides_of_rings
from replanar.drawing.tidying.plan import Drawn, Net, Plan
from replanar.drawing.tidying.shape import SOUTH


def drawn(net: Net, report: Callable[[float], None]) -> Drawn:
    plan = net.plan
    rings.add_frames(net)
    rings.add_cages(net)
    headings, outer = shape.headings(net)
    walks = net.walks(_boxes_at(net))
    headings = _turned_downwards(plan, headings, walks)
    places = Compaction(net, headings, outer).places(lambda share: report(0.2 + 0.8 * share))

    centres: list[complex] = places[: len(plan.sizes)].tolist()
    frames: dict[int, Bounds] = {}
    ports: dict[int, complex] = {}
    for owner, sides in sides_of_rings(net, headings).items():
        spots = [spot for side in sides.values() for spot in side]
        ring = Bounds.around(places[spots].tolist())
        if (box := net.caged.get(owner)) is not None:
            exits = {s: complex(places[s]) for s in spots if len(net.plane.around(s)) == 3}
            centres[box] = _centre_in(ring, plan.sizes[box], list(exits.values()))
            ports |= _on_the_border(centres[box], plan.sizes[box], ring, exits)
        else:
            frame = net.frame_of[owner]
            frames[frame] = ring._replace(top=ring.top - plan.frames[frame].title.imag)
    lines = [
        _line(net, walk, places, ports, (centres[u], centres[v]))
        for walk, (u, v) in zip(walks, plan.ends, strict=True)
    ]
    halves = ((complex(places[spot]), plan.labels[e] / 2) for spot, e in net.label_at.items())
    labels = [Bounds.around([at - half, at + half]) for at, half in halves]
    return Drawn(centres, lines, labels, [frames[index] for index in range(len(frames))])


def _boxes_at(net: Net) -> dict[int, int]:
    """The box that each spot is, or whose cage it is on."""
    plane = net.plane
    cages = ((at, net.caged.get(plane.owner(at))) for at in plane.darts())
    on_cages = {plane.spot[at]: box for at, box in cages if box is not None}
    return {box: box for box in range(len(net.plan.sizes))} | on_cages


def _turned_downwards(
    plan: Plan, headings: dict[int, int], walks: list[list[int]]
) -> dict[int, int]:
    """So that most arrows point down."""
    votes: Counter[int] = Counter({SOUTH: 0})
    for edge in plan.directed:
        for at in walks[edge][0], walks[edge][-1]:
            votes.update({headings[at]: 1, (headings[at] + 2) % 4: -1})
    turn = SOUTH - max(votes, key=votes.__getitem__)
    return {at: (heading + turn) % 4 for at, heading in headings.items()}


def _centre_in(cage: Bounds, size: complex, exits: list[complex]) -> complex:
    """In line with one of the edges, where that is about in their middle."""

    def along(low: float, high: float, width: float, across: list[float]) -> float:
        room = max(0, (high - low - width) / 2 - CAGE_PADDING)
        middle = (low + high) / 2
        reachable = [place for place in across if abs(place - middle) <= room / 2]
        aim = median(across) if across else middle
        return min(reachable, key=lambda place: abs(place - aim), default=middle)

    xs = [at.real for at in exits if at.imag in (cage.top, cage.bottom)]
    ys = [at.imag for at in exits if at.real in (cage.left, cage.right)]
    x = along(cage.left, cage.right, size.real, xs)
    return complex(x, along(cage.top, cage.bottom, size.imag, ys))


def _on_the_border(
    centre: complex, size: complex, cage: Bounds, exits: dict[int, complex]
) -> dict[int, complex]:
    """Where the edges meet the box if they go straight on; none, unless all of them do."""
    box, ports = Bounds.around([centre - size / 2, centre + size / 2]), {}
    for spot, at in exits.items():
        if at.imag in (cage.top, cage.bottom) and box.left + 2 < at.real < box.right - 2:
            ports[spot] = complex(at.real, box.top if at.imag == cage.top else box.bottom)
        elif at.real in (cage.left, cage.right) and box.top + 2 < at.imag < box.bottom - 2:
            ports[spot] = complex(box.left if at.real == cage.left else box.right, at.imag)
        else:
            return {}
    return ports


def _line(
    net: Net,
    walk: list[int],
    places: Points,
    ports: dict[int, complex],
    ends: tuple[complex, complex],
) -> Polyline:
    spots = [net.plane.spot[walk[0]], *map(net.plane.far_spot, walk)]
    between = (ports.get(spot, complex(places[spot])) for spot in spots)
    return without_idle_points([ends[0], *between, ends[1]])
