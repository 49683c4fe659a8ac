"""One suite for every back end."""

import random
import tracemalloc
from hashlib import sha256

import pytest
from documents import K5, state_of

from replanar import Editor
from replanar.editor.lifecycle import opening
from replanar.journal.files import FileStorage
from replanar.journal.opened import Address
from replanar.journal.storage import MemoryStorage, unused_suffix


@pytest.fixture(params=["memory", "file", "synced file"])
def storage(request, tmp_path):
    if request.param == "memory":
        storage = MemoryStorage()
    else:
        storage = FileStorage(
            Address(tmp_path / "doc"), read_only=False, sync=request.param != "file"
        )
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


def test_long_contents_read_like_one_string(storage):
    rng, expected = random.Random(0), b""
    for _ in range(60):
        round_sizes = [2**power + step for power in (18, 19, 20) for step in (-1, 0, 1)]
        size = min(len(expected), rng.choice([*round_sizes, len(expected), len(expected)]))
        storage.cut(size)
        data = rng.randbytes(rng.choice([0, 1, 2, *round_sizes]))
        storage.append(size, data)
        expected = expected[:size] + data
        assert storage.size() == len(expected)
        for start in 0, size, *round_sizes, len(expected):
            length = rng.choice([0, 1, 2, *round_sizes])
            assert storage.read(start, length) == expected[start : start + length]


def test_a_long_journal_in_memory_grows_without_copying_itself():
    storage, record = MemoryStorage(bytes(20_000_000)), bytes(1000)
    tracemalloc.start()
    try:
        for _ in range(100):
            storage.append(storage.size(), record)
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert peak < 1_000_000


def test_keeps_things_beside_the_journal(storage):
    beside = storage.beside
    assert (beside.suffixes(), beside.read("checkpoint")) == ([], b"")
    beside.write("checkpoint", [b"a longer one"])
    beside.write("checkpoint", [b"la", b"", b"test"])
    beside.rename("checkpoint", unused_suffix(beside, "diverged"))
    assert (beside.suffixes(), beside.read("diverged-1")) == (["diverged-1"], b"latest")
    assert unused_suffix(beside, "diverged") == "diverged-2"
    beside.remove("diverged-1")
    assert beside.suffixes() == []


def test_has_the_fingerprint_of_each_beginning(storage):
    data = bytes(range(256)) * 9000
    for at in range(0, len(data), 700_000):
        storage.append(at, data[at : at + 700_000])
    storage.cut(2_200_000)
    for size in 0, 5, 1_400_000, 2_200_000:
        assert storage.fingerprint(size) == sha256(data[:size]).digest()


def test_a_view_outlasts_its_storage(storage):
    storage.append(0, b"kept")
    view = storage.view()
    storage.close()
    assert view.read(1, 9) == b"ept"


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
