"""Turns the mouse into commands."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QEvent, QLineF, QPointF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QTransform, QWheelEvent
from PySide6.QtWidgets import QApplication, QLineEdit

from replanar import Editor, Id, NotPlanarError

from . import commands
from .attributes import Point
from .selection import Selection
from .view import BLUE, GREEN, RED, View

# After either of these the button may go up unseen.
LOSING_THE_MOUSE = QEvent.FocusOut, QEvent.Hide


class Canvas(View):
    says = Signal(str)

    def __init__(self, doc: Editor) -> None:
        super().__init__(doc)
        self.setFocusPolicy(Qt.ClickFocus)
        self.setMouseTracking(True)
        self._on_move: Callable[[QPointF], None] | None = None
        self._held: Id | None = None
        self._pressed: QPointF | None = None  # until the pointer has really moved
        self._grip = QPointF()
        self._starts: dict[Id, Point] = {}  # of the shapes being moved
        self._renaming: Callable[[str], None] | None = None
        self._field = QLineEdit(self, visible=False, alignment=Qt.AlignCenter)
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
        self._held = self._shape_at(self._grip)
        connects = event.button() == Qt.RightButton or event.modifiers() & Qt.ShiftModifier
        if connects and self._held is not None:
            self._on_move = self._aim
            return
        vertex = self.vertex_at(self._grip)
        edge = self.edge_at(self._grip) if vertex is None else None
        self._held = self.group_at(self._grip) if vertex is None and edge is None else vertex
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
            self.doc.current_gesture.commit()
        elif self._on_move == self._move and not event.modifiers() & Qt.ControlModifier:
            self.select(Selection((self._held,)))  # it was a click
        source, target = self._held, self.wire[1] if self.wire else None
        self._end_drag()
        if target is None:
            return
        try:
            commands.connect(self.doc, self.selection, source, target)
        except NotPlanarError as refusal:
            self.highlight(refusal.obstruction)
            self.says.emit("Refused: with the red edges, some two edges would always cross.")
        else:
            if self.doc.history.last.changes.changed_vertices:
                self.fit(only_if_hidden=True)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self._end_drag()
        point = self._point(event)
        vertex = self.vertex_at(point)
        if vertex is None:
            commands.add(self.doc, self.selection, point.toTuple(), self.group_at(point))
        else:
            self.select(Selection((vertex,)))
        self.rename(is_new=vertex is None)

    def wheelEvent(self, event: QWheelEvent) -> None:
        factor, (x, y) = 1.001 ** event.angleDelta().y(), event.position().toTuple()
        self.transform *= QTransform(factor, 0, 0, factor, x - factor * x, y - factor * y)
        self.update()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key_Escape:
            self.cancel()

    def cancel(self) -> None:
        self._close_field()
        self._end_drag()

    def rename(self, *, is_new: bool = False) -> None:
        if self.selection.vertices:
            vertex = self.selection.vertices[-1]
            self._renaming = partial(commands.rename, self.doc, self.selection, is_new=is_new)
            centre = self.transform.map(self.drawn.boxes[vertex].center()).toPoint()
            self._field.setGeometry(centre.x() - 65, centre.y() - 15, 130, 30)
            self._field.setText(commands.name(self.doc, vertex))
            self._field.selectAll()
            self._field.show()
            self._field.setFocus()

    def _finish_renaming(self) -> None:
        renaming = self._renaming
        self._close_field()
        if renaming:
            renaming(self._field.text())

    def _close_field(self) -> None:
        self._renaming = None
        self.setFocus()
        self._field.hide()

    def _end_drag(self) -> None:
        self._on_move = self.wire = None
        if self.doc.current_gesture:
            self.doc.current_gesture.cancel()
        self.highlight(())
        self.says.emit("")

    def _pan(self, point: QPointF) -> None:
        self.transform.translate(*(point - self._grip).toTuple())
        self.update()

    def _move(self, point: QPointF) -> None:
        if not self.doc.current_gesture:
            commands.start_moving(self.doc, self.selection)
            chosen = self.selection.vertices
            moved = [*chosen, *(v for group in chosen for v in self.doc.graph.descendants(group))]
            self._starts = {v: self.drawn.positions[v] for v in moved if v not in self.drawn.frames}
        commands.move(self.doc, self._starts, (point - self._grip).toPoint().toTuple())

    def _aim(self, point: QPointF) -> None:
        source, target = self._held, self._shape_at(point)
        if target == source and not self.wire:
            return  # a loop is drawn by leaving the vertex and coming back
        if not self.wire or target != self.wire[1]:
            self._judge(source, target)
        fits = target is None or self.doc.embedding.can_add(source, target)
        colour = BLUE if target is None else GREEN if fits else RED
        self.wire = QLineF(self.drawn.boxes[source].center(), point), target, colour
        self.update()

    def _judge(self, source: Id, target: Id | None) -> None:
        in_the_way = [] if target is None else self.doc.embedding.obstruction_for(source, target)
        self.highlight(in_the_way)
        verdict = "Does not fit: the red edges are in the way." if in_the_way else "Fits."
        self.says.emit("" if target is None else verdict)

    def _shape_at(self, point: QPointF) -> Id | None:
        """A group takes no new edges, since its title moves with its members."""
        vertex = self.vertex_at(point)
        return None if vertex in self.drawn.frames else vertex

    def _point(self, event: QMouseEvent) -> QPointF:
        return self.transform.inverted()[0].map(event.position())
