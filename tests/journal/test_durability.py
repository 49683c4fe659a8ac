"""Torn tails, damage, failing disks, kills and locks."""

import errno
import os
import stat
import subprocess
import sys
import warnings
from contextlib import contextmanager, suppress
from itertools import count

import pytest
from documents import K4, flip_bit, saved_state, state_of

from replanar import Editor, JournalError, JournalLockedError, JournalWarning
from replanar.journal import disk
from replanar.journal.frames import HEAD_SIZE

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX")


@pytest.fixture
def path(tmp_path):
    return tmp_path / "doc.journal"


@pytest.fixture
def quick_syncs(monkeypatch):
    monkeypatch.setattr(disk, "sync", lambda descriptor: None)
    monkeypatch.setattr(os, "fsync", lambda descriptor: None)


def short_history(path):
    """The bytes, and the size and state after each of three commits."""
    with Editor.open(path, sync=False) as doc:
        marks = []
        for name in "abc":
            doc.add_vertex(name)
            marks.append((path.stat().st_size, state_of(doc)))
    return path.read_bytes(), marks


@pytest.mark.usefixtures("quick_syncs")
@pytest.mark.parametrize("zeros", [0, 3, 5000])
def test_a_torn_tail_is_set_aside_and_the_next_append_is_sound(path, zeros):
    data, marks = short_history(path)
    size, state = marks[1]
    aside = path.with_name("doc.journal.torn-1")
    for cut in range(size + (not zeros), len(data) - 1):
        torn = data[:cut] + bytes(zeros)
        if torn.startswith(data):
            continue  # the lost bytes were zeros
        path.write_bytes(torn)
        with pytest.warns(JournalWarning, match="ignored"):
            assert saved_state(path) == state
        assert path.read_bytes() == torn
        with pytest.warns(JournalWarning, match="doc.journal.torn-1") as caught:
            doc = Editor.open(path)
        with doc:
            assert (state_of(doc), aside.read_bytes()) == (state, torn[size:])
            doc.add_vertex("later")
            assert saved_state(path) == state_of(doc)
        assert caught[0].filename == __file__
        aside.unlink()


@pytest.mark.parametrize("sector", range(4))
def test_any_lost_sector_of_the_last_commit_is_a_torn_tail(path, sector):
    _, marks = short_history(path)
    size, state = marks[-1]
    with Editor.open(path, sync=False) as doc:
        doc.set_attrs({"pad": "x" * 2000})
    data = bytearray(path.read_bytes())
    start, stop = max(size, 512 * sector), 512 * sector + 512
    data[start:stop] = bytes(stop - start)
    path.write_bytes(data)
    with pytest.warns(JournalWarning):
        assert saved_state(path) == state


def refused_at(path):
    data = path.read_bytes()
    with pytest.raises(JournalError, match=r"offset \d+.*replanar recover") as refusal:
        Editor.open(path)
    assert path.read_bytes() == data
    assert not list(path.parent.glob("*.torn-*"))
    return refusal.value.offset


def test_a_flipped_bit_before_the_last_body_is_refused_with_its_offset(path):
    data, marks = short_history(path)
    for offset in range(marks[1][0] + HEAD_SIZE):
        path.write_bytes(data)
        flip_bit(path, offset, offset % 8)
        found = refused_at(path)
        if offset >= marks[0][0]:
            assert found == max(size for size, _ in marks if size <= offset)


@pytest.mark.parametrize(
    "damage",
    [
        lambda data, a, b: data[:a] + b"\xff" * (len(data) - a),  # to the very end
        lambda data, a, b: data[:a] + bytes(b - a) + data[b:],  # a zeroed record
        lambda data, a, b: data[:a] + bytes(1024) + data[b:],
        lambda data, a, b: data[:a] + data[b:],  # a missing record
        lambda data, a, b: data[: a + 3] + b"\x7f" + data[a + 4 : b + 5],  # a length, then a tear
        lambda data, a, b: data[: b - 1] + b"?" + data[b : b + 5],  # a body, then a tear
    ],
)
def test_other_damage_is_not_taken_for_a_tail(path, damage):
    data, marks = short_history(path)
    path.write_bytes(damage(data, marks[0][0], marks[1][0]))
    assert refused_at(path) == marks[0][0]


def test_a_torn_commit_that_holds_a_journal_is_still_a_tail(path):
    data, marks = short_history(path)
    with Editor.open(path, sync=False) as doc:
        doc.set_attrs({"attachment": data})
    path.write_bytes(path.read_bytes()[:-9])
    with pytest.warns(JournalWarning):
        assert saved_state(path) == marks[-1][1]


@pytest.mark.parametrize("data", [b"a,b\n", bytes(200), b"\x94\xce" * 99, b"\xb0replanar"])
def test_a_foreign_file_is_left_untouched(path, data):
    path.write_bytes(data)
    with pytest.raises(JournalError, match="not a journal"):
        Editor.open(path)
    assert path.read_bytes() == data


def test_paths_that_cannot_be_opened(path):
    for target, options in (path, {"read_only": True}), (path.parent, {}), (path / "below", {}):
        with pytest.raises(JournalError, match="cannot open") as refusal:
            Editor.open(target, **options)
        assert isinstance(refusal.value.__cause__, OSError)
    assert not path.exists()


@posix_only
def test_a_named_pipe_is_refused_without_waiting(path):
    os.mkfifo(path)
    with pytest.raises(JournalError, match="not a regular file"):
        Editor.open(path, read_only=True)


def test_the_policy_is_set_at_creation(path):
    path.touch()
    Editor.open(path, policy="stable").close()
    with pytest.raises(JournalError, match="has the policy 'stable'"):
        Editor.open(path, policy="bounded")
    with Editor.open(path) as doc:
        assert doc.policy == "stable"


@posix_only
@pytest.mark.parametrize("sync", [True, False])
def test_the_file_is_synced_after_each_write_and_its_folder_on_creation(path, monkeypatch, sync):
    synced = []

    def spy(descriptor):
        status = os.fstat(descriptor)
        synced.append("folder" if stat.S_ISDIR(status.st_mode) else status.st_size)

    monkeypatch.setattr(disk, "sync", spy)
    monkeypatch.setattr(os, "fsync", spy)
    with Editor.open(path, sync=sync) as doc:
        expected = [path.stat().st_size, "folder"]
        for step in doc.add_vertex, doc.undo:
            step()
            expected.append(path.stat().st_size)
    assert synced == (expected if sync else [])


class Disk:
    """Fails the calls to the operating system whose numbers are in `failing`."""

    def __init__(self, failing, code):
        self.failing, self.code = failing, code
        self.calls = count()
        self.failed = []

    @contextmanager
    def installed(self):
        names = "open", "write", "pread", "fstat", "ftruncate", "fsync", "link", "replace"
        with pytest.MonkeyPatch.context() as patch:
            for owner, name in [*((os, name) for name in names), (disk, "sync")]:
                if hasattr(owner, name):
                    patch.setattr(owner, name, self._faulty(name, getattr(owner, name)))
            yield self

    def _faulty(self, name, real):
        def call(*args, **kwargs):
            if next(self.calls) in self.failing:
                self.failed.append(name)
                raise OSError(self.code, os.strerror(self.code))
            if name == "write":  # every write is short
                return real(args[0], args[1][: max(40, len(args[1]) // 2)])
            return real(*args, **kwargs)

        return call


@pytest.mark.slow
@pytest.mark.usefixtures("quick_syncs")
@pytest.mark.parametrize(("code", "run"), [(errno.ENOSPC, 1), (errno.EIO, 2), (errno.EIO, 99)])
@pytest.mark.parametrize(
    "action",
    [
        lambda doc, _: doc.add_edge("a", "b"),
        lambda doc, _: doc.undo(),
        lambda doc, _: doc.checkpoint(),
        lambda doc, folder: doc.write_copy(folder / "copy"),
    ],
)
def test_a_failure_at_any_call_leaves_memory_and_disk_in_agreement(tmp_path, action, code, run):
    for first in count():
        (folder := tmp_path / str(first)).mkdir()
        with Editor.open(folder / "doc") as doc:
            doc.add_edges(K4[:3])
            before, data, heard = state_of(doc), (folder / "doc").read_bytes(), []
            doc.subscribe(heard.append)
            error = None
            with Disk(range(first, first + run), code).installed() as faulty:
                try:
                    action(doc, folder)
                except JournalError as caught:
                    error = caught
            if error:
                assert error.__cause__.errno == code
                assert (state_of(doc), heard) == (before, [])
                assert run > 1 or (folder / "doc").read_bytes() == data
                assert not (folder / "copy").exists()
            if first % 2:
                doc.add_edges([("c", "d")])
            state = state_of(doc)
        assert saved_state(folder / "doc") == state
        Editor.open(folder / "doc").close()
        assert not list(folder.glob("*.part"))
        if not faulty.failed:
            break
    assert first >= 3


@pytest.mark.usefixtures("quick_syncs")
@pytest.mark.parametrize("tail", [None, b"\x94\xce\0\0"])
def test_a_failure_at_any_call_of_opening_loses_nothing(tmp_path, tail):
    data, marks = short_history(tmp_path / "base")
    for first in count():
        path = tmp_path / str(first)
        if tail:
            path.write_bytes(data + tail)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", JournalWarning)
            with Disk([first], errno.EIO).installed() as faulty, suppress(JournalError):
                Editor.open(path).close()
            with Editor.open(path) as doc:
                assert state_of(doc) == (marks[-1][1] if tail else state_of(Editor()))
        if tail:
            assert path.with_name(f"{first}.torn-1").read_bytes() == tail
        if not faulty.failed:
            break
    assert first >= 8


WRITER = """
import sys
from replanar import Editor
with Editor.open(sys.argv[1]) as doc:
    while True:
        with doc.transaction():
            doc.add_vertex(attrs={"pad": bytes(20_000)})
            doc.set_attrs({"count": doc.graph.number_of_vertices()})
        print(doc.graph.number_of_vertices(), flush=True)
"""


@pytest.mark.filterwarnings("ignore::replanar.JournalWarning")
def test_a_kill_loses_no_acknowledged_commit_and_releases_the_lock(path):
    with subprocess.Popen([sys.executable, "-c", WRITER, path], stdout=subprocess.PIPE) as writer:
        try:
            lines = [writer.stdout.readline()]
            with pytest.raises(JournalLockedError):
                Editor.open(path)
            with Editor.open(path, read_only=True) as follower:
                for _ in range(20):
                    lines.append(writer.stdout.readline())
                    follower.refresh()
                    assert follower.graph.attrs()["count"] >= int(lines[-1])
        finally:
            writer.kill()
        acknowledged = int([*lines, *writer.stdout][-1])
    with Editor.open(path) as doc:
        assert doc.graph.number_of_vertices() == doc.graph.attrs()["count"]
        assert doc.graph.number_of_vertices() - acknowledged in (0, 1)


@posix_only
def test_the_lock_holds_under_every_name_and_outlasts_a_reader(path):
    with Editor.open(path, sync=False):
        saved_state(path)
        (soft := path.with_name("soft")).symlink_to(path)
        (hard := path.with_name("hard")).hardlink_to(path)
        for name in path, soft, hard, path:
            with pytest.raises(JournalLockedError):
                Editor.open(name)
    Editor.open(hard).close()
