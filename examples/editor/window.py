"""The toolbar, the history panel and the status bar."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QApplication, QDockWidget, QLabel, QMainWindow, QMenu

from replanar import Editor, Flip

from . import clipboard, commands, groups
from .canvas import Canvas
from .history import History
from .view import ORANGE

HINT = "Double-click to add or rename. Drag to move. Shift-drag to connect. Ctrl-click for several."
MAX_FLIPS = 20  # in the menu


class Window(QMainWindow):
    def __init__(self, doc: Editor, title: str) -> None:
        super().__init__(windowTitle=title, contextMenuPolicy=Qt.NoContextMenu)
        self.resize(1100, 640)
        self.doc = doc
        groups.declare(doc)
        self.canvas = canvas = Canvas(doc)
        self.setCentralWidget(self.canvas)
        self.statusBar().addWidget(QLabel(HINT))
        self.canvas.says.connect(self.statusBar().showMessage)

        self.history = History(doc, lambda revision: self._run(partial(doc.checkout, revision)))
        dock = QDockWidget("History", features=QDockWidget.NoDockWidgetFeatures)
        dock.setWidget(self.history)
        self.addDockWidget(Qt.RightDockWidgetArea, dock)

        self.tools = self.addToolBar("Tools")
        self.tools.setMovable(False)
        self._tool("Rename", ["F2"], self.canvas.rename)
        self._tool("Delete", ["Del", "Backspace"], lambda: commands.delete(doc, canvas.selection))
        self._tool("Copy", ["Ctrl+C"], self._copy)
        self._tool("Paste", ["Ctrl+V"], self._paste)
        self._tool("Group", ["Ctrl+G"], lambda: groups.group(doc, canvas.selection))
        self._tool("Ungroup", ["Ctrl+Shift+G"], lambda: groups.ungroup(doc, canvas.selection))
        self._tool("Flip", ["F"], self._offer_flips)
        self._tool("Tidy", ["T"], self._tidy)
        self._tool("Fit", ["0"], self.canvas.fit)
        self.tools.addSeparator()
        self.undo = self._tool("Undo", ["Ctrl+Z"], doc.undo)
        self.redo = self._tool("Redo", ["Ctrl+Shift+Z", "Ctrl+Y"], doc.redo)
        self._label_undo_and_redo()
        doc.subscribe(lambda _commit: self._label_undo_and_redo())
        self.canvas.setFocus()
        QTimer.singleShot(0, self.canvas, self.canvas.fit)

    def _tool(self, text: str, keys: list[str], run: Callable[[], object]) -> QAction:
        action = self.tools.addAction(text)
        action.setShortcuts([QKeySequence(key) for key in keys])
        action.setToolTip(f"{text} ({keys[0]})")
        action.triggered.connect(lambda: self._run(run))
        return action

    def _run(self, command: Callable[[], object]) -> None:
        self.canvas.cancel()  # or an edit would join the drag, and an undo would raise
        try:
            command()
        except ValueError as refusal:
            self.canvas.says.emit(str(refusal))

    def _label_undo_and_redo(self) -> None:
        history = self.doc.history
        for action, verb, possible, label in (
            (self.undo, "Undo", history.can_undo, history.undo_label),
            (self.redo, "Redo", history.can_redo, history.redo_label),
        ):
            action.setEnabled(possible)
            action.setText(_menu_text(f"{verb}: {label}" if label else verb, 36))

    def _copy(self) -> None:
        QApplication.clipboard().setText(clipboard.copy(self.doc, self.canvas.selection))

    def _paste(self) -> None:
        clipboard.paste(self.doc, self.canvas.selection, QApplication.clipboard().text())
        self.canvas.fit(only_if_hidden=True)

    def _tidy(self) -> None:
        commands.tidy(self.doc, self.canvas.selection)
        self.canvas.fit(only_if_hidden=True)

    def _offer_flips(self) -> None:
        poles = self.canvas.selection.vertices
        flips = self.doc.embedding.flips_at(*poles) if len(poles) in (1, 2) else []
        if not flips:
            raise ValueError("To flip a part, select the one or two vertices it hangs from.")
        menu = QMenu(self)
        for flip in flips[:MAX_FLIPS]:
            action = menu.addAction(_menu_text(commands.describe(self.doc, flip), 70))
            part = self.doc.embedding.moved_edges(flip)
            action.hovered.connect(partial(self.canvas.highlight, part, ORANGE))
            action.triggered.connect(lambda _checked=False, flip=flip: self._flip(flip))
        menu.aboutToHide.connect(self.canvas.cancel)
        menu.aboutToHide.connect(menu.deleteLater)
        menu.popup(self.canvas.mapToGlobal(self.canvas.rect().topLeft()))

    def _flip(self, flip: Flip) -> None:
        commands.flip(self.doc, self.canvas.selection, flip)
        self.canvas.fit(only_if_hidden=True)


def _menu_text(text: str, length: int) -> str:
    """Qt reads & as the mark of a shortcut."""
    return (text if len(text) <= length else text[: length - 1] + "…").replace("&", "&&")
