"""Turns the mouse into commands."""

from PySide6.QtCore import QLineF, QPointF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QTransform, QWheelEvent
from PySide6.QtWidgets import QApplication, QLineEdit

from replanar import Editor, Id, NotPlanarError

from . import commands
from .view import BLUE, GREEN, RED, View


class Canvas(View):
    says = Signal(str)

    def __init__(self, doc: Editor) -> None:
        super().__init__(doc)
        self.setFocusPolicy(Qt.ClickFocus)
        self._gesture = None  # what a move of the pointer does now
        self._held: Id | None = None
        self._pressed: QPointF | None = None  # until the pointer has really moved
        self._grip = QPointF()
        self._drag = 0
        self._renamed: Id | None = None
        self._field = QLineEdit(self, visible=False, alignment=Qt.AlignCenter)
        self._field.editingFinished.connect(self._finish_renaming)
        doc.subscribe(lambda _commit: self._close_field())  # its vertex may be gone

    def mousePressEvent(self, event: QMouseEvent) -> None:
        point = self._point(event)
        self._pressed, self._held = event.position(), self.vertex_at(point)
        self.says.emit("")
        if not event.modifiers() & Qt.ControlModifier:
            self.select()
        if self._held is None:
            self._gesture, self._grip = self._pan, point
            edge = self.edge_at(point)
            self.select(self.selected_vertices, _toggled(self.selected_edges, edge))
        elif event.button() == Qt.RightButton or event.modifiers() & Qt.ShiftModifier:
            self._gesture = self._aim
        else:
            self._gesture, self._grip = self._move, point - self.box(self._held).center()
            self._drag = len(self.doc.history.revisions())  # new each time, also after a restart
            self.select(_toggled(self.selected_vertices, self._held), self.selected_edges)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._pressed is not None:  # a click may tremble
            if QLineF(self._pressed, event.position()).length() < QApplication.startDragDistance():
                return
            self._pressed = None
        if self._gesture:
            self._gesture(self._point(event))

    def mouseReleaseEvent(self, _event: QMouseEvent) -> None:
        source, target = self._held, self.wire[1] if self.wire else None
        self._end_gesture()
        if target is None:
            return
        try:
            commands.connect(self.doc, source, target)
        except NotPlanarError as refusal:
            self.highlight(refusal.obstruction)
            self.says.emit("Refused: with the red edges, some two edges would always cross.")
        else:
            if self.doc.history.last.changes.changed_vertices:
                self.fit(only_if_hidden=True)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        point = self._point(event)
        vertex = self.vertex_at(point)
        self.select([commands.add(self.doc, point.toTuple()) if vertex is None else vertex])
        self.rename()

    def wheelEvent(self, event: QWheelEvent) -> None:
        factor, (x, y) = 1.001 ** event.angleDelta().y(), event.position().toTuple()
        self.transform *= QTransform(factor, 0, 0, factor, x - factor * x, y - factor * y)
        self.update()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key_Escape:
            self.cancel()

    def cancel(self) -> None:
        self._close_field()
        self._end_gesture()

    def rename(self) -> None:
        if self.selected_vertices:
            self._renamed = self.selected_vertices[-1]
            centre = self.transform.map(self.box(self._renamed).center()).toPoint()
            self._field.setGeometry(centre.x() - 65, centre.y() - 15, 130, 30)
            self._field.setText(commands.name(self.doc, self._renamed))
            self._field.selectAll()
            self._field.show()
            self._field.setFocus()

    def _finish_renaming(self) -> None:
        vertex = self._renamed
        self._close_field()
        if vertex is not None:
            commands.rename(self.doc, vertex, self._field.text())

    def _close_field(self) -> None:
        self._renamed = None
        self.setFocus()
        self._field.hide()

    def _end_gesture(self) -> None:
        self._gesture = self.wire = None
        self.highlight(())
        self.says.emit("")

    def _pan(self, point: QPointF) -> None:
        self.transform.translate(*(point - self._grip).toTuple())
        self.update()

    def _move(self, point: QPointF) -> None:
        commands.move(self.doc, self._held, (point - self._grip).toTuple(), self._drag)

    def _aim(self, point: QPointF) -> None:
        source, target = self._held, self.vertex_at(point)
        if target == source and not self.wire:
            return  # a loop is drawn by leaving the vertex and coming back
        if not self.wire or target != self.wire[1]:
            self._judge(source, target)
        fits = target is None or self.doc.embedding.can_add(source, target)
        colour = BLUE if target is None else GREEN if fits else RED
        self.wire = QLineF(self.box(source).center(), point), target, colour
        self.update()

    def _judge(self, source: Id, target: Id | None) -> None:
        in_the_way = [] if target is None else self.doc.embedding.obstruction_for(source, target)
        self.highlight(in_the_way)
        verdict = "Does not fit: the red edges are in the way." if in_the_way else "Fits."
        self.says.emit("" if target is None else verdict)

    def _point(self, event: QMouseEvent) -> QPointF:
        return self.transform.inverted()[0].map(event.position())


def _toggled(selection: list[Id], id: Id | None) -> list[Id]:
    if id is None:
        return selection
    return [other for other in selection if other != id] if id in selection else [*selection, id]
