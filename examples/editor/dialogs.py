"""Progress, errors and the choice of a file."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox, QProgressDialog, QWidget

from .commands import OnProgress

PATIENCE = 300  # milliseconds before progress is shown
TO_OPEN = "Diagrams and journals (*.drawio *.graphml *.xml *.journal);;All files (*)"
TO_EXPORT = {"draw.io (*.drawio)": "drawio", "yEd (*.graphml)": "graphml"}


class CancelledError(Exception):
    pass


@contextmanager
def progress(parent: QWidget | None, text: str) -> Iterator[OnProgress]:
    """Cancel raises from within the work, which rolls its transaction back."""
    dialog = QProgressDialog(text, "Cancel", 0, 100, parent, minimumDuration=PATIENCE)
    dialog.setWindowModality(Qt.ApplicationModal)  # it handles events, so no edit may come
    dialog.setAutoReset(False)
    dialog.rejected.connect(dialog.cancel)  # Escape

    def report(share: float) -> None:
        dialog.setValue(round(100 * share))
        if dialog.wasCanceled():
            raise CancelledError("Cancelled. Nothing was changed.")

    try:
        report(0)
        yield report
    finally:
        dialog.reset()
        dialog.deleteLater()


def complain(parent: QWidget, text: str) -> None:
    box = QMessageBox(QMessageBox.Critical, "Error", "", parent=parent)
    box.setTextFormat(Qt.PlainText)  # it may quote the user's file
    box.setText(text)
    box.finished.connect(box.deleteLater)
    box.open()


def ask_to_open(parent: QWidget, then: Callable[[Path], object]) -> None:
    _ask(QFileDialog(parent, "Open", filter=TO_OPEN, fileMode=QFileDialog.ExistingFile), then)


def ask_to_export(parent: QWidget, then: Callable[[Path], object]) -> None:
    """The dialog asks before it names a file that exists."""
    dialog = QFileDialog(
        parent, "Export", acceptMode=QFileDialog.AcceptSave, defaultSuffix="drawio"
    )
    dialog.setNameFilters(list(TO_EXPORT))
    dialog.filterSelected.connect(lambda chosen: dialog.setDefaultSuffix(TO_EXPORT[chosen]))
    _ask(dialog, then)


def _ask(dialog: QFileDialog, then: Callable[[Path], object]) -> None:
    dialog.accepted.connect(lambda: then(Path(dialog.selectedFiles()[0])))
    dialog.finished.connect(dialog.deleteLater)
    dialog.open()
