"""Paints the scene. It never edits.

What is at rest is kept in a pixmap, the backdrop. What a gesture changes is lifted off it and
painted on top, so a step of a drag paints only that, however much lies beneath.
"""

from collections.abc import Iterable
from functools import reduce

from PySide6.QtCore import QPoint, QRect, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen, QPixmap, QRegion, QTransform
from PySide6.QtWidgets import QWidget

from replanar import Commit, Editor, Id, Patch

from .items import Item, Line
from .looks import BLUE, RED
from .scene import DEPTH, Scene
from .selection import Selection

LEGIBLE = 0.16  # the least zoom at which labels and arrowheads are painted


class View(QWidget):
    def __init__(self, doc: Editor) -> None:
        super().__init__()
        self.doc = doc
        self.scene = Scene(doc)
        self.transform = QTransform()  # from the document's coordinates to the widget's
        self.selection = Selection()
        self.band: tuple[Iterable[Id], QColor] = ((), RED)  # highlighted edges
        self.wire: Line | None = None  # an edge being dragged
        self._lifted: set[Item] = set()
        self._backdrop = QPixmap()
        self._stale = QRegion()  # of the backdrop
        doc.watch(self._follow)
        doc.subscribe(self._reselect)

    def _follow(self, patch: Patch) -> None:
        """Edits, drags, cancels, undo, redo and checkout all arrive here alike."""
        gone, new = self.scene.apply(patch)
        changed, self._lifted = gone - self._lifted, (self._lifted - gone) | new
        if not self.doc.current_gesture:
            changed, self._lifted = changed | self._lifted, set()
        if changed:
            area = self.transform.mapRect(_extent(changed)).adjusted(-2, -2, 2, 2)
            self._stale += (area & QRectF(self.rect())).toAlignedRect()
        self.update()

    def _reselect(self, commit: Commit) -> None:
        self.select(self.selection.after(commit, self.doc))

    def select(self, selection: Selection) -> None:
        self.selection = selection
        self.highlight(())

    def highlight(self, edges: Iterable[Id], colour: QColor = RED) -> None:
        self.band = edges, colour
        self.update()

    def reveal(self, vertices: Iterable[Id]) -> None:
        extent = _extent(self.scene.shapes[vertex] for vertex in vertices)
        if extent and not QRectF(self.rect()).contains(self.transform.mapRect(extent)):
            self.fit()

    def fit(self) -> None:
        extent = _extent([*self.scene.shapes.values(), *self.scene.lines.values()])
        extent.adjust(-30, -30, 30, 30)
        scale = min(self.width() / extent.width(), self.height() / extent.height(), 1.25)
        shift = QRectF(self.rect()).center() - extent.center() * scale
        self.look_through(QTransform(scale, 0, 0, scale, shift.x(), shift.y()))

    def look_through(self, transform: QTransform) -> None:
        self.transform, self._stale = transform, QRegion(self.rect())
        self.update()

    def pan(self, by: QPoint) -> None:
        """Only the strips that come into sight are painted anew."""
        self.transform *= QTransform.fromTranslate(by.x(), by.y())
        ratio = self._backdrop.devicePixelRatio()
        self._backdrop.scroll(*(by * ratio).toTuple(), self._backdrop.rect())
        kept = QRegion(self.rect()).subtracted(self._stale).translated(by)
        self._stale = QRegion(self.rect()).subtracted(kept if ratio.is_integer() else QRegion())
        self.update()

    def paintEvent(self, _event: QPaintEvent) -> None:
        self._renew_backdrop()
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, self._backdrop)
            self._paint(painter, self._lifted)
            banded, colour = self.band
            glow = QPen(QColor(*colour.getRgb()[:3], 90), 9, c=Qt.FlatCap)
            for edge in banded:
                painter.strokePath(self.scene.lines[edge].path, glow)
            vertices, edges = self.selection
            for item in *map(self.scene.shapes.get, vertices), *map(self.scene.lines.get, edges):
                painter.strokePath(item.path, QPen(BLUE, 3 / self.transform.m11()))
            if self.wire:
                self.wire.paint(painter, in_detail=True)

    def _renew_backdrop(self) -> None:
        ratio = self.devicePixelRatio()
        if self._backdrop.size() != self.size() * ratio:
            self._backdrop, self._stale = QPixmap(self.size() * ratio), QRegion(self.rect())
            self._backdrop.setDevicePixelRatio(ratio)
        for rect in self._stale:
            self._renew(rect)
        self._stale = QRegion()

    def _renew(self, rect: QRect) -> None:
        area = self.transform.inverted()[0].mapRect(QRectF(rect).adjusted(-2, -2, 2, 2))
        with QPainter(self._backdrop) as painter:
            painter.setClipRect(rect)
            painter.fillRect(rect, Qt.white)
            self._paint(painter, self.scene.index.within(area) - self._lifted)

    def _paint(self, painter: QPainter, items: Iterable[Item]) -> None:
        painter.setRenderHint(QPainter.Antialiasing)
        painter.setTransform(self.transform)
        in_detail = self.transform.m11() >= LEGIBLE
        for item in sorted(items, key=DEPTH):
            item.paint(painter, in_detail=in_detail)


def _extent(items: Iterable[Item]) -> QRectF:
    return reduce(QRectF.united, (item.bounds for item in items), QRectF())
