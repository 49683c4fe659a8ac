"""Drives the example editor through the window system's own mouse and key events."""

from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from examples.editor import commands
from examples.editor.window import Window
from replanar import Editor


class User:
    @classmethod
    def opening(cls, path, policy=None):
        doc = Editor.open(path, policy=policy)
        commands.prepare(doc)
        return cls(doc)

    def __init__(self, doc):
        self.doc = doc
        self.window = Window(doc, "Diagram")
        self.canvas = self.window.canvas
        self.window.show()
        assert QTest.qWaitForWindowActive(self.window)
        QApplication.processEvents()

    def close(self):
        self.window.close()
        self.doc.close()

    def spot(self, place):
        """Where a vertex, given by its id, or a point of the document is on the canvas."""
        point = place if isinstance(place, tuple) else self.canvas.drawn.positions[place]
        return self.canvas.transform.map(QPointF(*point)).toPoint()

    def point_at(self, x, y):
        return self.canvas.transform.inverted()[0].map(QPointF(x, y)).toTuple()

    def _mouse(self, send, place, modifier=Qt.NoModifier, button=Qt.LeftButton):
        at = self.canvas.mapTo(self.window, self.spot(place))
        send(self.window.windowHandle(), button, modifier, at)

    def click(self, place, modifier=Qt.NoModifier):
        self._mouse(QTest.mouseClick, place, modifier)

    def double_click(self, place):
        self._mouse(QTest.mouseDClick, place)

    def press(self, place, modifier=Qt.NoModifier):
        self._mouse(QTest.mousePress, place, modifier)
        self._pointer = self.spot(place)

    def move(self, place):
        start, self._pointer = self._pointer, self.spot(place)
        for step in range(1, 6):
            at = start + (self._pointer - start) * (step / 5)
            QTest.mouseMove(self.window.windowHandle(), self.canvas.mapTo(self.window, at))

    def release(self):
        self._mouse(QTest.mouseRelease, self.point_at(*self._pointer.toTuple()))

    def drag(self, start, end, modifier=Qt.NoModifier):
        self.press(start, modifier)
        self.move(end)
        self.release()

    def connect(self, source, target):
        self.drag(source, target, Qt.ShiftModifier)

    def key(self, key, modifier=Qt.NoModifier):
        window = QApplication.activePopupWidget() or self.window
        QTest.keyClick(window.windowHandle(), key, modifier)

    def control(self, key, modifier=Qt.NoModifier):
        self.key(key, Qt.ControlModifier | modifier)

    def undo(self):
        self.control(Qt.Key_Z)

    def redo(self):
        self.control(Qt.Key_Y)

    def select(self, first, *others):
        self.click(first)
        for other in others:
            self.click(other, Qt.ControlModifier)

    def selected(self):
        return list(self.canvas.selection.vertices)

    def group(self, *members):
        self.select(*members)
        self.control(Qt.Key_G)
        return self.doc.graph.vertices()[-1]

    def ungroup(self):
        self.control(Qt.Key_G, Qt.ShiftModifier)

    def position(self, vertex):
        attrs = self.doc.graph.vertex_attrs(vertex)
        return attrs["x"], attrs["y"]

    def beside(self, vertex, dx, dy):
        x, y = self.canvas.drawn.positions[vertex]
        return x + dx, y + dy

    def type(self, text):
        for character in text:
            self.key(character)
        self.key(Qt.Key_Return)

    def add(self, point, label):
        self.double_click(point)
        self.type(label)
        return self.doc.graph.vertices()[-1]

    def click_history(self, row):
        panel = self.window.history
        at = panel.viewport().mapTo(self.window, panel.visualItemRect(panel.item(row)).center())
        QTest.mouseClick(self.window.windowHandle(), Qt.LeftButton, Qt.NoModifier, at)

    def history(self):
        panel = self.window.history
        return [panel.item(row).text() for row in range(panel.count())]

    def status(self):
        return self.window.statusBar().currentMessage()

    def assert_canvas_mirrors_document(self):
        whole, items = self.doc.graph.as_patch(), self.canvas.items
        for kind, held in ("vertices", items.vertices), ("edges", items.edges):
            assert held == {entry["id"]: entry["after"] for entry in whole[kind]}

    def colour_at(self, place, below=0):
        return self.canvas.grab().toImage().pixelColor(self.spot(place) + QPoint(0, below))
