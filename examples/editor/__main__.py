"""Run with `make editor`, or `python -m examples.editor [JOURNAL]`."""

import argparse
import signal
import sys
from pathlib import Path
from types import TracebackType

from PySide6.QtWidgets import QApplication, QMessageBox

from replanar import Editor, ReplanarError

from . import commands
from .window import Window


def main() -> int:
    parser = argparse.ArgumentParser(description="Edit a planar diagram.")
    parser.add_argument("journal", nargs="?", default="diagram.journal")
    path = parser.parse_args().journal
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # there is nothing to save first
    app = QApplication([])
    try:
        doc = Editor.open(path, policy=None if Path(path).exists() else "stable")
    except ReplanarError as error:
        sys.exit(f"Error: {error}")
    with doc:
        commands.prepare(doc)
        window = Window(doc, path)

        def report(kind: type, error: BaseException, traceback: TracebackType | None) -> None:
            """A full disk, say. The edit was not made."""
            sys.__excepthook__(kind, error, traceback)
            QMessageBox.critical(window, "Error", str(error))

        sys.excepthook = report
        window.show()
        return app.exec()


if __name__ == "__main__":
    sys.exit(main())
