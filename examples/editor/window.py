"""The toolbar, the panels and the status bar. Each document has a window of its own."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import islice
from pathlib import Path

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QAction, QCloseEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QDockWidget, QLabel, QMainWindow, QMenu, QPlainTextEdit

from replanar import Editor, Flip, Id, ReplanarError

from . import clipboard, commands, dialogs, files, flips, groups
from .canvas import Canvas
from .history import History
from .looks import ORANGE

HINT = "Double-click to add or rename. Drag to move. Shift-drag to connect. Ctrl-click for several."
MAX_FLIPS = 20  # in the menu

windows: list["Window"] = []  # Qt keeps no hold on them


def open_window(path: Path, page: str | None = None) -> "Window":
    with dialogs.progress(None, "Opening…") as on_progress:
        doc, journal, notices = files.open_path(path, on_progress, page)
        window = Window(doc, str(journal))
    windows.append(window)
    window.notify(notices)
    window.show()
    return window


class Window(QMainWindow):
    def __init__(self, doc: Editor, title: str) -> None:
        super().__init__(windowTitle=title, contextMenuPolicy=Qt.NoContextMenu)
        self.resize(1200, 700)
        self.doc = doc
        groups.declare(doc)
        self.canvas = canvas = Canvas(doc)
        self.picture, self.box_of = canvas.scene.picture, canvas.scene.box_of
        self.setCentralWidget(self.canvas)
        self.statusBar().addWidget(QLabel(HINT))
        self.canvas.says.connect(self.statusBar().showMessage)

        self.history = History(doc, lambda revision: self._run(partial(doc.checkout, revision)))
        dock = QDockWidget("History", features=QDockWidget.NoDockWidgetFeatures)
        dock.setWidget(self.history)
        self.addDockWidget(Qt.RightDockWidgetArea, dock)
        self.notices = QPlainTextEdit(readOnly=True, focusPolicy=Qt.NoFocus)
        self._notice_dock = QDockWidget("Notices", features=QDockWidget.DockWidgetClosable)
        self._notice_dock.setWidget(self.notices)
        self.addDockWidget(Qt.RightDockWidgetArea, self._notice_dock)
        self._notice_dock.hide()

        menu = self.menuBar().addMenu("&File")
        self._tool("&Open…", ["Ctrl+O"], lambda: dialogs.ask_to_open(self, self._open), menu)
        self._tool("&Export…", ["Ctrl+E"], lambda: dialogs.ask_to_export(self, self._export), menu)
        self.tools = self.addToolBar("Tools")
        self.tools.setMovable(False)
        self._tool("Rename", ["F2"], self.canvas.rename)
        self._tool("Delete", ["Del", "Backspace"], lambda: commands.delete(doc, canvas.selection))
        self._tool("Copy", ["Ctrl+C"], self._copy)
        self._tool("Paste", ["Ctrl+V"], self._paste)
        self._tool("Group", ["Ctrl+G"], lambda: groups.group(doc, canvas.selection, self.box_of))
        self._tool("Ungroup", ["Ctrl+Shift+G"], lambda: groups.ungroup(doc, canvas.selection))
        self._tool("Flip", ["F"], self._offer_flips)
        self._tool("Untangle", ["U"], self._untangle)
        self._tool("Tidy", ["T"], self._tidy)
        self._tool("Fit", ["0"], self.canvas.fit)
        self._tool("Keep it planar", ["P"], self._toggle_planar).setCheckable(True)
        self.tools.addSeparator()
        self.undo = self._tool("Undo", ["Ctrl+Z"], doc.undo)
        self.redo = self._tool("Redo", ["Ctrl+Shift+Z", "Ctrl+Y"], doc.redo)
        self._label_undo_and_redo()
        doc.subscribe(lambda _commit: self._label_undo_and_redo())
        self.canvas.setFocus()
        QTimer.singleShot(0, self.canvas, self.canvas.fit)

    def closeEvent(self, _event: QCloseEvent) -> None:
        self.canvas.cancel()
        if self in windows:
            windows.remove(self)
            self.doc.close()

    def notify(self, notices: Sequence[str]) -> None:
        self.notices.setPlainText("\n\n".join(notices))
        self._notice_dock.setVisible(bool(notices))

    def _tool(
        self, text: str, keys: list[str], run: Callable[[], object], menu: QMenu | None = None
    ) -> QAction:
        action = (menu or self.tools).addAction(text)
        action.setShortcuts([QKeySequence(key) for key in keys])
        action.setToolTip(f"{text} ({keys[0]})")
        action.triggered.connect(lambda: self._run(run))
        return action

    def _run(self, command: Callable[[], object]) -> None:
        self.canvas.cancel()  # or an edit would join the drag, and an undo would raise
        try:
            command()
        except (ValueError, dialogs.CancelledError) as refusal:
            self.canvas.says.emit(str(refusal))

    def _label_undo_and_redo(self) -> None:
        history = self.doc.history
        for action, verb, possible, label in (
            (self.undo, "Undo", history.can_undo, history.undo_label),
            (self.redo, "Redo", history.can_redo, history.redo_label),
        ):
            action.setEnabled(possible)
            action.setText(_menu_text(f"{verb}: {label}" if label else verb, 36))

    def _open(self, path: Path) -> None:
        try:
            open_window(path)
        except (ReplanarError, OSError, ValueError) as error:
            dialogs.complain(self, f"Not opened. {error}")
        except dialogs.CancelledError as cancelled:
            self.canvas.says.emit(str(cancelled))

    def _export(self, path: Path) -> None:
        try:
            self.notify(files.export(self.doc, path))
            self.canvas.says.emit(f"Exported {path}")
        except (ReplanarError, OSError, ValueError) as error:
            dialogs.complain(self, f"Not exported. {error}")

    def _toggle_planar(self) -> None:
        self.canvas.keep_planar = not self.canvas.keep_planar

    def _copy(self) -> None:
        QApplication.clipboard().setText(clipboard.copy(self.doc, self.canvas.selection))

    def _paste(self) -> None:
        text = QApplication.clipboard().text()
        clipboard.paste(self.doc, self.picture, self.canvas.selection, text)
        self.canvas.reveal(self.canvas.selection.vertices)

    def _untangle(self) -> None:
        selection = self.canvas.selection
        self._rearrange(
            "Untangling…", partial(commands.untangle, self.doc, self.picture, selection)
        )

    def _tidy(self) -> None:
        self._rearrange("Tidying…", partial(commands.tidy, self.doc, self.canvas.selection))

    def _rearrange(self, doing: str, command: Callable[[commands.OnProgress], list[Id]]) -> None:
        before = len(self.picture.crossings())
        with dialogs.progress(self, doing) as on_progress:
            moved = command(on_progress)
        self.canvas.reveal(moved)
        now = len(self.picture.crossings())
        self.canvas.says.emit(f"Crossings: {before} before, {now} now. Shapes moved: {len(moved)}.")

    def _offer_flips(self) -> None:
        offered = list(islice(flips.offered(self.doc, self.canvas.selection.vertices), MAX_FLIPS))
        if not offered:
            raise ValueError("To flip a part, select the one or two vertices it hangs from.")
        menu = QMenu(self)
        for flip in offered:
            action = menu.addAction(_menu_text(flips.describe(self.doc, flip), 70))
            part = self.doc.embedding.moved_edges(flip)
            action.hovered.connect(partial(self.canvas.highlight, part, ORANGE))
            action.triggered.connect(lambda _checked=False, flip=flip: self._flip(flip))
        menu.aboutToHide.connect(self.canvas.cancel)
        menu.aboutToHide.connect(menu.deleteLater)
        menu.popup(self.canvas.mapToGlobal(self.canvas.rect().topLeft()))

    def _flip(self, flip: Flip) -> None:
        flips.mirror(self.doc, self.picture, self.canvas.selection, self.box_of, flip)


def _menu_text(text: str, length: int) -> str:
    """Qt reads & as the mark of a shortcut."""
    return (text if len(text) <= length else text[: length - 1] + "…").replace("&", "&&")
