"""Paints the items, and says what lies under the pointer. It never edits."""

from collections.abc import Iterable

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import (
    QColor,
    QPainter,
    QPainterPath,
    QPainterPathStroker,
    QPaintEvent,
    QPen,
    QTransform,
)
from PySide6.QtWidgets import QWidget

from replanar import Commit, Editor, Id, Patch

from .geometry import Geometry
from .items import Items
from .selection import Selection

INK, LINE, FILL = QColor("#1f2937"), QColor("#7b8798"), QColor("#e4eefa")
BLUE, GREEN, RED, ORANGE = map(QColor, ["#2f6fb5", "#1d9a57", "#d1345b", "#f59312"])
TINT = QColor(47, 111, 181, 14)  # translucent, so nested groups darken


class View(QWidget):
    def __init__(self, doc: Editor) -> None:
        super().__init__()
        self.doc = doc
        self.transform = QTransform()  # from the document's coordinates to the widget's
        self.selection = Selection()
        self.band: tuple[Iterable[Id], QColor] = ((), RED)  # highlighted edges
        self.wire: tuple[QLineF, Id | None, QColor] | None = None  # an edge being dragged
        self.items = Items()
        self._follow(doc.graph.as_patch())
        doc.watch(self._follow)
        doc.subscribe(self._reselect)

    def _follow(self, patch: Patch) -> None:
        """Edits, drags, cancels, undo, redo and checkout all arrive here alike."""
        self.items.apply(patch)
        self.drawn = Geometry(self.items, self.fontMetrics())
        self.update()

    def _reselect(self, commit: Commit) -> None:
        self.select(self.selection.after(commit, self.items))

    def select(self, selection: Selection) -> None:
        self.selection = selection
        self.highlight(())

    def highlight(self, edges: Iterable[Id], colour: QColor = RED) -> None:
        self.band = edges, colour
        self.update()

    def fit(self, *, only_if_hidden: bool = False) -> None:
        extent = QRectF()
        for box in *self.drawn.boxes.values(), *self.drawn.frames.values():
            extent |= box
        for edge in self.drawn.routes:
            extent |= self.path(edge).boundingRect()
        if only_if_hidden and QRectF(self.rect()).contains(self.transform.mapRect(extent)):
            return
        extent.adjust(-30, -30, 30, 30)
        scale = min(self.width() / extent.width(), self.height() / extent.height(), 1.25)
        shift = QRectF(self.rect()).center() - extent.center() * scale
        self.transform = QTransform(scale, 0, 0, scale, shift.x(), shift.y())
        self.update()

    def path(self, edge: Id) -> QPainterPath:
        path = QPainterPath()
        path.addPolygon([QPointF(*point) for point in self.drawn.routes[edge]])
        return path

    def vertex_at(self, point: QPointF) -> Id | None:
        return _topmost(self.drawn.boxes, point)

    def group_at(self, point: QPointF) -> Id | None:
        return _topmost(self.drawn.frames, point)

    def edge_at(self, point: QPointF) -> Id | None:
        widen = QPainterPathStroker(QPen(LINE, 12)).createStroke
        return next((e for e in self.drawn.routes if widen(self.path(e)).contains(point)), None)

    def paintEvent(self, _event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), Qt.white)
            painter.setRenderHint(QPainter.Antialiasing)
            painter.setTransform(self.transform)
            vertices, edges = map(set, self.selection)
            crossing = set(self.doc.embedding.crossing_edges())  # a patch has no embedding
            painter.setBrush(TINT)
            for group, frame in self.drawn.frames.items():
                painter.setPen(QPen(BLUE, 2) if group in vertices else QPen(LINE, 1))
                painter.drawRoundedRect(frame, 8, 8)
            banded, colour = self.band
            for edge in banded:
                painter.strokePath(self.path(edge), QPen(colour.lighter(165), 9))
            for edge in self.drawn.routes:
                pen = QPen(BLUE, 3) if edge in edges else QPen(LINE, 1.5)
                pen.setStyle(Qt.DashLine if edge in crossing else Qt.SolidLine)
                painter.strokePath(self.path(edge), pen)
            line, target, colour = self.wire or (QLineF(), None, BLUE)
            painter.setPen(QPen(colour, 2.5, Qt.DashLine))
            painter.drawLines([line] if self.wire else [])
            for vertex, box in self.drawn.boxes.items():
                fill = colour if vertex == target else BLUE if vertex in vertices else None
                is_title = vertex in self.drawn.frames
                painter.setPen(QPen(fill or (LINE if is_title else BLUE), 1 if is_title else 1.5))
                painter.setBrush(fill or (Qt.white if is_title else FILL))
                painter.drawRoundedRect(box, *[4 if is_title else 13] * 2)
                painter.setPen(Qt.white if fill else INK)
                painter.drawText(box, Qt.AlignCenter, self.drawn.texts[vertex])


def _topmost(boxes: dict[Id, QRectF], point: QPointF) -> Id | None:
    return next((id for id, box in reversed(boxes.items()) if box.contains(point)), None)
