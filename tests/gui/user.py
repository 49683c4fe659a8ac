"""Drives the example editor through the window system's own mouse and key events."""

from pathlib import Path

import numpy as np
from PySide6.QtCore import QPoint, QPointF, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMessageBox

from examples.editor.scene import DEPTH, Scene
from examples.editor.window import Window, open_window, windows


def shown(scene):
    """All that is painted, in its order, as plain data."""
    shapes, lines = (sorted(items.values(), key=DEPTH) for items in (scene.shapes, scene.lines))
    return {
        "shapes": [(s.id, s.text, tuple(s.box), s.is_group) for s in shapes],
        "lines": [(e.id, e.text, e.route, len(e.heads), e.bounds.getRect()) for e in lines],
    }


class User:
    @classmethod
    def opening(cls, path):
        return cls(open_window(path))

    @classmethod
    def editing(cls, doc):
        return cls(Window(doc, "Diagram"))

    def __init__(self, window):
        self.window, self.doc, self.canvas = window, window.doc, window.canvas
        self.shapes, self.lines = self.canvas.scene.shapes, self.canvas.scene.lines
        self.window.show()
        self.window.activateWindow()
        assert QTest.qWaitForWindowActive(self.window)
        QApplication.processEvents()

    def close(self):
        self.window.close()
        self.doc.close()

    def spot(self, place):
        """Where a vertex, given by its id, or a point of the document is on the canvas."""
        point = place if isinstance(place, tuple) else self.shapes[place].box.centre
        return self.canvas.transform.map(QPointF(*point)).toPoint()

    def positions(self):
        return {vertex: self.shapes[vertex].box.centre for vertex in self.doc.graph.vertices()}

    def routes(self):
        return {edge: self.lines[edge].route for edge in self.doc.graph.edges()}

    def frames(self):
        """Outermost first."""
        return {s.id: s.rect for s in sorted(self.shapes.values(), key=DEPTH) if s.is_group}

    def title(self, group):
        frame = self.shapes[group].rect
        return frame.left() + 12, frame.top() + 10

    def middle(self, source, target):
        (edge,) = self.doc.graph.edges_between(source, target)
        return self.lines[edge].path.pointAtPercent(0.5).toTuple()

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
        window = QApplication.activePopupWidget()
        if not window:
            window = QApplication.activeModalWidget() or self.window
            if not window.isActiveWindow():  # offscreen, no window manager does it
                window.activateWindow()
                assert QTest.qWaitForWindowActive(window)
        QTest.keyClick(window.windowHandle(), key, modifier)

    def control(self, key, modifier=Qt.NoModifier):
        self.key(key, Qt.ControlModifier | modifier)

    def undo(self):
        self.control(Qt.Key_Z)

    def redo(self):
        self.control(Qt.Key_Y)

    def select(self, first, *others):
        self.click(self.grip(first))
        for other in others:
            self.click(self.grip(other), Qt.ControlModifier)

    def grip(self, place):
        return self.title(place) if place in self.frames() else place

    def selected(self):
        return list(self.canvas.selection.vertices)

    def group(self, *members):
        self.select(*members)
        self.control(Qt.Key_G)
        self.canvas.fit()  # to have its title in sight
        return self.doc.graph.vertices()[-1]

    def ungroup(self):
        self.control(Qt.Key_G, Qt.ShiftModifier)

    def position(self, vertex):
        attrs = self.doc.graph.vertex_attrs(vertex)
        return attrs["x"], attrs["y"]

    def beside(self, vertex, dx, dy):
        x, y = self.shapes[vertex].box.centre
        return x + dx, y + dy

    def type(self, text):
        for character in text:
            self.key(character)
        self.key(Qt.Key_Return)

    def choose_file(self, key, path):
        self.control(key)
        self.type(str(Path(path).resolve()))
        QApplication.processEvents()

    def open(self, path):
        """Returns the user of the new window, if there is one."""
        count = len(windows)
        self.choose_file(Qt.Key_O, path)
        return User(windows[-1]) if len(windows) > count else None

    def export(self, path):
        self.choose_file(Qt.Key_E, path)

    def complaint(self):
        box = QApplication.activeModalWidget()
        assert box.textFormat() == Qt.PlainText
        text = box.text()
        self.key(Qt.Key_Escape)
        return text

    def answer_next_question(self, key):
        """It blocks, so the answer waits in a timer. Returns a list that gets the question."""
        asked, timer = [], QTimer(self.window, interval=0)

        def answer():
            if isinstance(box := QApplication.activeModalWidget(), QMessageBox):
                timer.stop()
                asked.append(box.text())
                self.key(key)

        timer.timeout.connect(answer)
        timer.start()
        return asked

    def notices(self):
        return self.window.notices.toPlainText() if self.window.notices.isVisible() else ""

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
        """What patches and partial repaints have made is what a fresh start gives."""
        assert shown(self.canvas.scene) == shown(Scene(self.doc))
        patched = self.canvas.grab().toImage()
        self.canvas.look_through(self.canvas.transform)
        afresh = self.canvas.grab().toImage()
        pixels = [np.frombuffer(i.constBits(), np.uint8).astype(int) for i in (patched, afresh)]
        assert abs(pixels[0] - pixels[1]).max() < 64  # clipping shifts the smoothing a little

    def colour_at(self, place, below=0):
        return self.canvas.grab().toImage().pixelColor(self.spot(place) + QPoint(0, below))
