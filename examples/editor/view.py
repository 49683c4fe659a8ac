"""Paints the document, and says what lies under the pointer. It never edits."""

from collections.abc import Iterable

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPainterPathStroker, QPen, QTransform
from PySide6.QtWidgets import QWidget

from replanar import Commit, Editor, Id, drawing

from .commands import name

INK, LINE, FILL = QColor("#1f2937"), QColor("#7b8798"), QColor("#e4eefa")
BLUE, GREEN, RED, ORANGE = map(QColor, ["#2f6fb5", "#1d9a57", "#d1345b", "#f59312"])


class View(QWidget):
    def __init__(self, doc: Editor) -> None:
        super().__init__()
        self.doc = doc
        self.transform = QTransform()  # from the document's coordinates to the widget's
        self.selected_vertices: list[Id] = []
        self.selected_edges: list[Id] = []
        self.band: tuple[Iterable[Id], QColor] = ((), RED)  # highlighted edges
        self.wire: tuple[QLineF, Id | None, QColor] | None = None  # an edge being dragged
        self.drawn = drawing.stored_layout(doc)
        doc.subscribe(self._follow)

    def _follow(self, commit: Commit) -> None:
        """Edits, undo, redo and checkout all arrive here alike."""
        changes = commit.changes
        self.select(
            [vertex for vertex in self.selected_vertices if vertex not in changes.removed_vertices],
            [edge for edge in self.selected_edges if edge not in changes.removed_edges],
        )
        self.drawn = drawing.stored_layout(self.doc)

    def select(self, vertices: Iterable[Id] = (), edges: Iterable[Id] = ()) -> None:
        self.selected_vertices, self.selected_edges = list(vertices), list(edges)
        self.highlight(())

    def highlight(self, edges: Iterable[Id], colour: QColor = RED) -> None:
        self.band = edges, colour
        self.update()

    def fit(self, *, only_if_hidden: bool = False) -> None:
        extent = QRectF()
        for vertex in self.drawn.positions:
            extent |= self.box(vertex)
        for edge in self.drawn.routes:
            extent |= self.path(edge).boundingRect()
        if only_if_hidden and QRectF(self.rect()).contains(self.transform.mapRect(extent)):
            return
        extent.adjust(-30, -30, 30, 30)
        scale = min(self.width() / extent.width(), self.height() / extent.height(), 1.25)
        shift = QRectF(self.rect()).center() - extent.center() * scale
        self.transform = QTransform(scale, 0, 0, scale, shift.x(), shift.y())
        self.update()

    def box(self, vertex: Id) -> QRectF:
        box = QRectF(
            0, 0, max(26, self.fontMetrics().horizontalAdvance(self._text(vertex)) + 18), 26
        )
        box.moveCenter(QPointF(*self.drawn.positions[vertex]))
        return box

    def path(self, edge: Id) -> QPainterPath:
        path = QPainterPath()
        path.addPolygon([QPointF(*point) for point in self.drawn.routes[edge]])
        return path

    def vertex_at(self, point: QPointF) -> Id | None:
        topmost_first = reversed(list(self.drawn.positions))
        return next((vertex for vertex in topmost_first if self.box(vertex).contains(point)), None)

    def edge_at(self, point: QPointF) -> Id | None:
        widen = QPainterPathStroker(QPen(LINE, 12)).createStroke
        return next((e for e in self.drawn.routes if widen(self.path(e)).contains(point)), None)

    def paintEvent(self, _event) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), Qt.white)
            painter.setRenderHint(QPainter.Antialiasing)
            painter.setTransform(self.transform)
            banded, colour = self.band
            for edge in banded:
                painter.strokePath(self.path(edge), QPen(colour.lighter(165), 9))
            for edge in self.drawn.routes:
                pen = QPen(BLUE, 3) if edge in self.selected_edges else QPen(LINE, 1.5)
                pen.setStyle(Qt.DashLine if edge in self.drawn.crossing else Qt.SolidLine)
                painter.strokePath(self.path(edge), pen)
            line, target, colour = self.wire or (QLineF(), None, BLUE)
            painter.setPen(QPen(colour, 2.5, Qt.DashLine))
            painter.drawLines([line] if self.wire else [])
            for vertex in self.drawn.positions:
                fill = BLUE if vertex in self.selected_vertices else FILL
                fill = colour if vertex == target else fill
                painter.setPen(QPen(BLUE if fill == FILL else fill, 1.5))
                painter.setBrush(fill)
                painter.drawRoundedRect(self.box(vertex), 13, 13)
                painter.setPen(INK if fill == FILL else Qt.white)
                painter.drawText(self.box(vertex), Qt.AlignCenter, self._text(vertex))

    def _text(self, vertex: Id) -> str:
        one_line = " ".join(name(self.doc, vertex).split())
        return self.fontMetrics().elidedText(one_line, Qt.ElideRight, 110)
