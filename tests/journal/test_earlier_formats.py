"""Format 1 is read through a translation, which a writer stores."""

import errno
import shutil
from hashlib import sha256

import msgpack
import pytest
from documents import flip_bit, saved_state, state_of
from folders import ROOT

from replanar import Editor, JournalError, recover, verify
from replanar.journal import disk

FOLDER = ROOT / "journal" / "samples"
NAMES = "plant", "plant-copy", "tangle-bounded", "tangle-canonical", "tangle-stable"
each_sample = pytest.mark.parametrize("name", NAMES)


@pytest.fixture
def path(name, tmp_path):
    return shutil.copy(FOLDER / f"{name}.journal", tmp_path / "doc")


def bodies(path):
    reader = msgpack.Unpacker()
    reader.feed(path.read_bytes())
    return [frame[3] for frame in list(reader)[1:]]


def told(path):
    with Editor.open(path, read_only=True) as doc:
        return [(c.sequence, c.label, c.meta, c.patch, c.changes) for c in doc.history.commits()]


def test_the_released_samples_are_as_they_were():
    files = [FOLDER / f"{name}.{suffix}" for name in NAMES for suffix in ("journal", "jsonl")]
    digest = sha256(b"".join(file.read_bytes() for file in files)).hexdigest()
    assert digest == "94180554b2ca7748e88582cd953ee1d3f1de9781be5639713c074692943bbd6b"


@each_sample
def test_a_reader_gets_the_patches_of_format_2_and_leaves_the_file(name, path):
    before = path.read_bytes()
    assert told(path) == told(FOLDER / f"{name}-2.journal")
    assert (path.read_bytes(), list(path.parent.iterdir())) == (before, [path])


@each_sample
def test_a_writer_adds_only_the_names_and_the_number(path):
    (header, *records), state = bodies(path), saved_state(path)
    with Editor.open(path, read_only=True) as follower, Editor.open(path) as doc:
        assert bodies(path)[0] == header | {"format": 2}
        assert [record[:7] for record in bodies(path)[1:]] == records
        assert state_of(doc) == state
        with doc.transaction(meta={"by": "a later release"}, amend=True):
            doc.add_vertex()
        assert (follower.refresh(), follower.history.last.meta) == (1, {"by": "a later release"})
    verify(path, every_state=True)


@pytest.mark.parametrize("name", ["plant"])
def test_a_failed_migration_keeps_the_file_and_says_what_to_do(path, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    before = path.read_bytes()
    with monkeypatch.context() as patch:
        patch.setattr(disk, "write_all", full)
        with pytest.raises(JournalError, match=r"cannot migrate .* still opens read-only"):
            Editor.open(path)
    assert (path.read_bytes(), list(path.parent.iterdir())) == (before, [path])
    with Editor.open(path, read_only=True) as doc:
        doc.write_copy(path.with_name("copy"), history=True)
    assert told(path.with_name("copy")) == told(path)


@pytest.mark.parametrize("name", ["plant", "groups-2"])
def test_either_format_is_recovered_without_its_header(path):
    wanted = told(path)
    flip_bit(path, 18)
    recover(path, path.with_name("new"))
    assert told(path.with_name("new")) == wanted
