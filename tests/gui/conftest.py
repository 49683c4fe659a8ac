import logging
import os
import sys

import pytest

os.environ["QT_QPA_PLATFORM"] = "offscreen"

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QApplication
from user import User

from examples.editor.window import windows


@pytest.fixture(scope="session", autouse=True)
def application(tmp_path_factory):
    settings = str(tmp_path_factory.mktemp("settings"))  # a file dialog remembers its folders
    QSettings.setPath(QSettings.NativeFormat, QSettings.UserScope, settings)
    return QApplication([])


@pytest.fixture(autouse=True)
def _in_a_folder_of_its_own(tmp_path, monkeypatch):
    """The editor makes its journals in the current folder."""
    monkeypatch.chdir(tmp_path)
    yield
    for window in list(windows):
        window.close()


@pytest.fixture
def user(tmp_path):
    user = User.opening(tmp_path / "town.journal")
    yield user
    assert user.doc.current_gesture is None
    user.assert_canvas_mirrors_document()
    user.doc.check()
    user.close()


@pytest.fixture(autouse=True)
def _no_swallowed_errors(monkeypatch, caplog):
    """Qt hands an error in a slot to the hook, and replanar logs one in a subscriber."""
    errors = []
    monkeypatch.setattr(sys, "excepthook", lambda _kind, error, _traceback: errors.append(error))
    yield
    if errors:
        raise errors[0]
    assert [r for r in caplog.get_records("call") if r.levelno >= logging.ERROR] == []
