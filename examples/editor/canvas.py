"""Turns the mouse into commands."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QEvent, QLineF, QPointF, Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QTransform, QWheelEvent
from PySide6.QtWidgets import QApplication, QLineEdit

from replanar import Editor, Id

from . import commands, wire
from .attributes import ancestors
from .items import Line, Shape
from .moving import Move
from .selection import Selection
from .view import View

# After either of these the button may go up unseen.
LOSING_THE_MOUSE = QEvent.FocusOut, QEvent.Hide
TITLE_HEIGHT = 24
REST = 60  # milliseconds on a shape before its route is sought, which for a far one takes long
BREAK = "⏎"  # stands for a line break while a label is edited


class Canvas(View):
    says = Signal(str)

    def __init__(self, doc: Editor) -> None:
        super().__init__(doc)
        self.setFocusPolicy(Qt.ClickFocus)
        self.setMouseTracking(True)
        self.keep_planar = False
        self._on_move: Callable[[QPointF], None] | None = None
        self._held: Id | None = None
        self._pressed: QPointF | None = None  # until the pointer has really moved
        self._grip = QPointF()
        self._moving: Move | None = None
        self._shift = 0, 0
        self._target: Id | None = None
        self._resting = QTimer(self, singleShot=True, interval=REST, timeout=self._show_route)
        self._renaming: Callable[[str], None] | None = None
        self._field = QLineEdit(self, visible=False, alignment=Qt.AlignCenter, maxLength=2**24)
        self._field.editingFinished.connect(self._finish_renaming)
        doc.subscribe(lambda _commit: self._close_field())  # its vertex may be gone

    def event(self, event: QEvent) -> bool:
        if event.type() in LOSING_THE_MOUSE and self._on_move:
            self._end_drag()
        return super().event(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._end_drag()
        if event.buttons() != event.button():  # a second button only cancels
            return
        self._pressed, self._grip = event.position(), self._point(event)
        if event.button() == Qt.MiddleButton:
            self._on_move = self._pan
            return
        self._held = self.scene.at(self._grip, Shape)
        connects = event.button() == Qt.RightButton or event.modifiers() & Qt.ShiftModifier
        if connects and self._held is not None:
            self._on_move = self._aim
            return
        edge = self.scene.at(self._grip, Line)
        if edge is not None:  # lines lie on top
            self._held = None
        if event.modifiers() & Qt.ControlModifier:
            self.select(self.selection.toggled(self._held, edge))
        elif self._held not in self.selection.vertices:
            self.select(Selection().toggled(self._held, edge))
        self._on_move = self._move if self._held in self.selection.vertices else self._pan

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._on_move and not event.buttons():
            self._end_drag()
        if self._pressed is not None:  # a click may tremble
            if QLineF(self._pressed, event.position()).length() < QApplication.startDragDistance():
                return
            self._pressed = None
        if self._on_move:
            self._on_move(self._point(event))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self.doc.current_gesture:
            if any(self._shift):  # a drag that ends where it began is no step
                self.doc.current_gesture.commit()
        elif self._on_move == self._move and not event.modifiers() & Qt.ControlModifier:
            self.select(Selection((self._held,)))  # it was a click
        source, target = self._held, self._target
        self._end_drag()
        if target is not None:
            self._connect(source, target)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self._end_drag()
        point = self._point(event)
        vertex = self.scene.at(point, Shape)
        shape = self.scene.shapes.get(vertex)
        is_new = not shape or (shape.is_group and point.y() > shape.rect.top() + TITLE_HEIGHT)
        if is_new:
            commands.add(self.doc, self.selection, point.toTuple(), group=vertex)
        else:
            self.select(Selection((vertex,)))
        self.rename(is_new=is_new)

    def wheelEvent(self, event: QWheelEvent) -> None:
        factor, (x, y) = 1.001 ** event.angleDelta().y(), event.position().toTuple()
        zoom = QTransform(factor, 0, 0, factor, x - factor * x, y - factor * y)
        self.look_through(self.transform * zoom)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key_Escape:
            self.cancel()

    def cancel(self) -> None:
        self._close_field()
        self._end_drag()

    def rename(self, *, is_new: bool = False) -> None:
        if self.selection.vertices:
            shape = self.scene.shapes[self.selection.vertices[-1]]
            self._renaming = partial(commands.rename, self.doc, self.selection, is_new=is_new)
            centre = self.transform.map(shape.label.bounds.center()).toPoint()
            self._field.setGeometry(centre.x() - 65, centre.y() - 15, 130, 30)
            self._field.setText(shape.text.replace("\n", BREAK))
            self._field.selectAll()
            self._field.show()
            self._field.setFocus()

    def _finish_renaming(self) -> None:
        renaming = self._renaming
        self._close_field()
        if renaming and self._field.isModified():
            renaming(self._field.text().replace(BREAK, "\n"))

    def _close_field(self) -> None:
        self._renaming = None
        self.setFocus()
        self._field.hide()

    def _end_drag(self) -> None:
        self._on_move = self._target = self.wire = None
        self._resting.stop()
        if self.doc.current_gesture:
            self.doc.current_gesture.cancel()
        self.highlight(())
        self.says.emit("")

    def _pan(self, point: QPointF) -> None:
        self.pan(((point - self._grip) * self.transform.m11()).toPoint())

    def _move(self, point: QPointF) -> None:
        if not self.doc.current_gesture:
            picture, box_of = self.scene.picture, self.scene.box_of
            self._moving = commands.start_moving(self.doc, picture, self.selection, box_of)
        self._shift = (point - self._grip).toPoint().toTuple()
        self._moving.by(self._shift)

    def _aim(self, point: QPointF) -> None:
        source, target = self._held, self.scene.at(point, Shape)
        if target == source and not self.wire:
            return  # a loop is drawn by leaving the vertex and coming back
        if target in ancestors(self.doc, source):
            target = None
        if target is None or target != self._target:
            self._target = target
            self._show(wire.to_pointer(self.scene, source, point.toTuple()))
            self._resting.start()

    def _show_route(self) -> None:
        if self._target is not None:
            ends = self._held, self._target
            self._show(wire.to_shape(self.scene, *ends, keep_planar=self.keep_planar))

    def _show(self, shown: wire.Wire) -> None:
        self.wire = shown.line
        self.highlight(shown.marked, shown.line.pen.color())
        self.says.emit(shown.verdict)

    def _connect(self, source: Id, target: Id) -> None:
        picture, planar = self.scene.picture, self.keep_planar
        if planar and (in_the_way := commands.in_the_way(self.doc, source, target)):
            self.highlight(in_the_way)
            self.says.emit("Refused: with the red edges, some two edges would always cross.")
        else:
            commands.connect(self.doc, picture, self.selection, source, target, keep_planar=planar)

    def _point(self, event: QMouseEvent) -> QPointF:
        return self.transform.inverted()[0].map(event.position())
