"""One suite for every back end."""

from pathlib import Path

import pytest
from documents import K5, state_of

from replanar import Editor
from replanar.editor import opening
from replanar.journal.files import FileStorage
from replanar.journal.storage import MemoryStorage


@pytest.fixture(params=["memory", "file", "synced file"])
def storage(request, tmp_path):
    if request.param == "memory":
        storage = MemoryStorage()
    else:
        storage = FileStorage(tmp_path / "doc", read_only=False, sync=request.param != "file")
    yield storage
    storage.close()
    storage.close()


def test_reads_what_was_appended(storage):
    assert (storage.size(), storage.read(0, 10)) == (0, b"")
    storage.append(0, b"one\r\n")
    storage.append(5, b"\x1atwo")
    assert storage.size() == 9
    assert [storage.read(*span) for span in ((3, 3), (7, 99), (50, 1))] == [b"\r\n\x1a", b"wo", b""]


def test_appends_after_a_cut(storage):
    storage.append(0, b"kept, dropped")
    storage.cut(4)
    storage.append(4, b"!")
    assert storage.read(0, 99) == b"kept!"


def test_sets_bytes_aside_without_overwriting(storage):
    storage.append(0, b"whole torn")
    places = [storage.set_aside(6), storage.set_aside(8)]
    in_memory = isinstance(storage, MemoryStorage)
    kept = [storage.aside[place] if in_memory else Path(place).read_bytes() for place in places]
    assert (kept, storage.size()) == ([b"torn", b"rn"], 10)


def test_keeps_the_latest_checkpoint(storage):
    assert storage.read_checkpoint() == b""
    storage.write_checkpoint([b"a longer one"])
    storage.write_checkpoint([b"la", b"", b"test"])
    assert storage.read_checkpoint() == b"latest"


def test_holds_a_document(storage):
    doc = Editor._over(opening.at_end(storage, "stable", read_only=False))
    doc.add_edges(K5)
    doc.checkpoint()
    doc.remove_vertex("a")
    doc.undo()
    again = Editor._over(opening.at_end(storage, None, read_only=True))
    assert (state_of(again), again.policy, again.history.can_redo) == (
        state_of(doc),
        "stable",
        True,
    )
