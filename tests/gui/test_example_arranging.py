"""Untangle and Tidy."""

from itertools import combinations

import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QApplication

from examples.editor import dialogs

both = pytest.mark.parametrize(("key", "step"), [(Qt.Key_U, "Untangle"), (Qt.Key_T, "Tidy")])


@pytest.fixture
def tangled(user):
    user.drag("Turbine", (120, 110))
    assert user.window.picture.crossings()
    return user


@both
def test_it_removes_the_crossings_in_one_step(tangled, key, step):
    user = tangled
    digest, before, count = (
        user.doc.digest(),
        user.positions(),
        len(user.window.picture.crossings()),
    )
    user.key(key)
    moved = [vertex for vertex in before if user.position(vertex) != before[vertex]]
    assert user.window.picture.crossings() == []
    assert not any(a.rect.intersects(b.rect) for a, b in combinations(user.shapes.values(), 2))
    assert user.status() == f"Crossings: {count} before, 0 now. Shapes moved: {len(moved)}."
    assert all(user.canvas.rect().contains(user.spot(vertex)) for vertex in before)
    assert user.history()[3:] == [f"3. {step}"]
    user.undo()
    assert (user.doc.digest(), user.positions()) == (digest, before)


def test_untangling_a_clear_picture_moves_nothing(user):
    before = user.positions(), user.routes()
    user.key(Qt.Key_U)
    assert (user.positions(), user.routes()) == before


@both
def test_members_stay_in_their_group(tangled, key, step):
    group = tangled.group("Well", "Pump")
    tangled.key(key)
    assert tangled.doc.history.undo_label == step
    assert all(tangled.frames()[group].contains(tangled.shapes[v].rect) for v in ("Well", "Pump"))


@both
def test_it_shows_progress_and_escape_cancels(tangled, monkeypatch, key, step):
    user, seen = tangled, []
    monkeypatch.setattr(dialogs, "PATIENCE", 0)
    digest = user.doc.digest()

    def interrupt():
        if dialog := QApplication.activeModalWidget():
            seen.append(dialog.labelText())
            user.key(Qt.Key_Escape)

    timer = QTimer(interval=0, timeout=interrupt)
    timer.start()
    user.key(key)
    timer.stop()
    assert seen[0].startswith(step[:4])
    assert user.status() == "Cancelled. Nothing was changed."
    assert user.doc.digest() == digest
