"""Where the items go: a box for each vertex, a frame round each group, a line for each edge."""

import cmath
from collections import defaultdict
from functools import reduce

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QFontMetrics

from replanar import EdgeVersion, Id

from .attributes import Point, is_among, points, position
from .items import Items

STEPS = [step / 16 for step in range(1, 16)]  # along a curve
DIRECTIONS = [cmath.rect(1, (hour - 3) * cmath.pi / 6) for hour in range(12)]


class Geometry:
    """Each dict is in the order of painting. A group's box is its title, on top of its frame."""

    def __init__(self, items: Items, metrics: QFontMetrics) -> None:
        self.texts: dict[Id, str] = {}
        self.positions: dict[Id, Point] = {}
        self.boxes: dict[Id, QRectF] = {}
        members: dict[Id | None, list[Id]] = defaultdict(list)
        for vertex, item in sorted(items.vertices.items(), key=lambda pair: pair[1]["order"]):
            attrs, (row, column) = item["attrs"], divmod(item["order"], 8)
            one_line = " ".join(str(attrs.get("label", vertex)).split())
            self.texts[vertex] = text = metrics.elidedText(one_line, Qt.ElideRight, 110)
            self.boxes[vertex] = QRectF(0, 0, max(26, metrics.horizontalAdvance(text) + 18), 26)
            self._place(vertex, position(attrs) or (140 * column, 70 * row))
            parent = attrs.get("parent")
            members[parent if is_among(parent, items.vertices) else None].append(vertex)
        self.frames = self._frame(members)
        self.routes = self._route(dict(sorted(items.edges.items(), key=lambda e: e[1]["order"])))

    def _place(self, vertex: Id, at: Point) -> None:
        self.positions[vertex] = at
        self.boxes[vertex].moveCenter(QPointF(*at))

    def _frame(self, members: dict[Id | None, list[Id]]) -> dict[Id, QRectF]:
        outermost_first = list(members[None])  # it never reaches a cycle of parents
        for vertex in outermost_first:
            outermost_first += members[vertex]
        frames: dict[Id, QRectF] = {}
        for group in filter(members.get, reversed(outermost_first)):
            inside = (self.boxes[v] | frames.get(v, QRectF()) for v in members[group])
            frames[group] = frame = reduce(QRectF.united, inside).adjusted(-12, -22, 12, 12)
            self._place(group, (frame.center().x(), frame.top()))
        return dict(reversed(frames.items()))

    def _route(self, edges: dict[Id, EdgeVersion]) -> dict[Id, tuple[Point, ...]]:
        joining: dict[Id, dict[Id, list[Id]]] = defaultdict(lambda: defaultdict(list))
        for edge, item in edges.items():
            u, v = item["source"], item["target"]
            joining[v][u] = joining[u][v]  # one list for both directions
            joining[u][v].append(edge)
        at = {vertex: complex(*point) for vertex, point in self.positions.items()}
        routes = {}
        for edge, item in edges.items():
            u, v = item["source"], item["target"]
            bundle, stored = joining[u][v], points(item["attrs"].get("polyline"))
            if len(stored) > 2 and (stored[0] == stored[-1]) == (at[u] == at[v]):
                bends = _stretched([complex(*point) for point in stored], at[v] - at[u])
            elif at[u] == at[v]:
                bends = _loop([at[other] - at[u] for other in joining[u]], bundle.index(edge))
            else:
                side = 1 if edges[bundle[0]]["source"] == u else -1
                bends = _arc(at[v] - at[u], side * (2 * bundle.index(edge) + 1 - len(bundle)))
            line = (at[u], *(at[u] + bend for bend in bends), at[v])
            routes[edge] = tuple((point.real, point.imag) for point in line)
        return routes


# These three give the bends of a line that starts at 0.


def _stretched(stored: list[complex], end: complex) -> list[complex]:
    stretch = end / (stored[-1] - stored[0]) if end else 1
    return [(point - stored[0]) * stretch for point in stored[1:-1]]


def _loop(neighbours: list[complex], rank: int) -> list[complex]:
    taken = [neighbour / abs(neighbour) for neighbour in neighbours if neighbour] or [1j]
    free = max(DIRECTIONS, key=lambda direction: min(abs(direction - way) for way in taken))
    return [free * (42 + 14 * rank) * 4 * t * (1 - t) * (1 + 1.8j * (t - 0.5)) for t in STEPS]


def _arc(end: complex, lane: int) -> list[complex]:
    return [end * (t + 36j * lane * t * (1 - t) / abs(end)) for t in STEPS] if lane else []
