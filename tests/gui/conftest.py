import logging
import os
import sys

import pytest

os.environ["QT_QPA_PLATFORM"] = "offscreen"

from PySide6.QtWidgets import QApplication
from user import User


@pytest.fixture(scope="session", autouse=True)
def application():
    return QApplication([])


@pytest.fixture
def user(tmp_path):
    user = User.opening(tmp_path / "town.journal", "stable")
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
