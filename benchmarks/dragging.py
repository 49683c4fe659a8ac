"""A step of a drag in the example editor, from the mouse event to the end of the repaint.

Run `QT_QPA_PLATFORM=offscreen python -m benchmarks.dragging`, with PySide6 installed.
"""

import time
from statistics import median

from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QTransform
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from examples.editor.window import Window
from replanar import Editor

STEPS = 100


def grid(columns, rows):
    """Labelled boxes, each with an arrow to the right and one down."""
    doc = Editor(policy="stable")
    with doc.transaction():
        for v in range(columns * rows):
            row, column = divmod(v, columns)
            box = {"x": 140 * column, "y": 90 * row, "width": 90, "height": 36}
            doc.add_vertex(v, attrs=box | {"label": f"Shape {v}"})
            doc.add_edges([(v - 1, v)] * (column > 0) + [(v - columns, v)] * (row > 0))
    return doc


def time_drag(window, vertex):
    """Milliseconds of processor time for each step, of a drag across a third of the window."""
    canvas, handle = window.canvas, window.windowHandle()
    centre = canvas.transform.map(QPointF(*canvas.scene.box_of(vertex).centre))
    start = canvas.mapTo(window, centre.toPoint())
    QTest.mousePress(handle, Qt.LeftButton, Qt.NoModifier, start)
    QApplication.processEvents()
    times = []
    for step in range(STEPS):
        began = time.process_time()
        QTest.mouseMove(handle, start + QPoint(12 + 3 * step, 2 * step))
        QApplication.processEvents()  # the repaint
        times.append(1000 * (time.process_time() - began))
    assert window.doc.current_gesture
    QTest.keyClick(handle, Qt.Key_Escape)
    QTest.mouseRelease(handle, Qt.LeftButton)
    return times


def main():
    for columns, rows in (20, 20), (50, 100):
        window = Window(grid(columns, rows), "Grid")
        window.show()
        QTest.qWaitForWindowActive(window)
        QApplication.processEvents()
        vertex = rows // 2 * columns + columns // 2
        x, y = window.canvas.scene.box_of(vertex).centre
        near = QTransform.fromTranslate(400 - x, 300 - y)
        for zoom, transform in ("all in sight", window.canvas.transform), ("at 100%", near):
            window.canvas.look_through(transform)
            first, *others = time_drag(window, vertex)
            print(
                f"{columns * rows:,} shapes, {zoom}: first step {first:.1f} ms,"
                f" then a median of {median(others):.1f} ms and at most {max(others):.1f} ms"
            )
        window.close()


if __name__ == "__main__":
    application = QApplication([])
    main()
