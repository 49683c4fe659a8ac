"""Run with `make editor`, or `python -m examples.editor [FILE]`."""

import argparse
import signal
import sys
from pathlib import Path
from types import TracebackType

from PySide6.QtWidgets import QApplication

from replanar import ReplanarError

from . import dialogs
from .window import open_window


def main() -> int:
    parser = argparse.ArgumentParser(description="Edit a diagram.")
    about = "a journal, or a file such as plant.drawio, which is read into a new one"
    parser.add_argument("file", nargs="?", default="diagram.journal", type=Path, help=about)
    parser.add_argument("--page", help="of a file that has several: a name, or a number from 1")
    arguments = parser.parse_args()
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # there is nothing to save first
    app = QApplication([])
    try:
        window = open_window(arguments.file, arguments.page)
    except (ReplanarError, OSError, ValueError, dialogs.CancelledError) as error:
        sys.exit(f"Error: {error}")

    def report(kind: type, error: BaseException, traceback: TracebackType | None) -> None:
        """A full disk, say. The edit was not made."""
        sys.__excepthook__(kind, error, traceback)
        dialogs.complain(app.activeWindow() or window, str(error))

    sys.excepthook = report
    return app.exec()


if __name__ == "__main__":
    sys.exit(main())
