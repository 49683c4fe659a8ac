"""Journals whose trees are another engine's: the edits alone must give the whole history."""

import errno
import os
import random
import subprocess
import sys
from itertools import count, permutations

import families
import msgpack
import pytest
from documents import K4, flip_bit, random_commit, saved_state, state_of, write_history
from folders import ROOT
from mishaps import of_another_engine

from replanar import Editor, JournalError, JournalLockedError, JournalWarning, verify
from replanar.events.codec import ENGINE_VERSION
from replanar.journal import disk, frames

POLICIES = "bounded", "stable", "canonical"
SAMPLES = sorted((ROOT / "journal" / "samples").glob("*.journal"))


@pytest.fixture
def path(tmp_path):
    return tmp_path / "doc"


def disown(path, **changes):
    data = of_another_engine(path.read_bytes(), **changes)
    path.write_bytes(data)
    return data


def story(path):
    """All that the edits determine, commit by commit."""
    with Editor.replay(path) as doc:
        told = [state_of(doc)[:2]]
        for commit in doc.follow():
            about = commit.kind, commit.revision, commit.label, commit.time, commit.changes
            told.append((about, state_of(doc)[:2], doc.embedding.crossing_edges()))
        return told, list(doc.history.revisions()), doc.history.redo_label


def engine_of(path):
    reader = msgpack.Unpacker()
    reader.feed(path.read_bytes())
    return list(reader)[1][3]["engine"]


@pytest.mark.slow
@pytest.mark.parametrize("engine", [0, ENGINE_VERSION + 1])
@pytest.mark.parametrize("sample", SAMPLES, ids=lambda path: path.stem)
def test_a_reader_leaves_the_file_alone_and_a_writer_migrates_it(path, sample, engine):
    expected = story(sample)
    path.write_bytes(sample.read_bytes())
    foreign = disown(path, trees=b"\xc1 not ours", engine=engine)
    assert story(path) == expected
    digest = verify(path).digest
    assert (path.read_bytes(), list(path.parent.iterdir())) == (foreign, [path])
    with Editor.open(path, sync=False) as doc:
        assert (doc.digest(), engine_of(path), story(path)) == (digest, ENGINE_VERSION, expected)
        with pytest.raises(JournalLockedError):
            Editor.open(path)
        rng = random.Random(0)
        for _ in range(10):
            random_commit(doc, rng)
        assert saved_state(path) == state_of(doc)


def write_flips(path, policy, edges):
    rng = random.Random(1)
    edges = rng.sample(edges, len(edges))
    with Editor.open(path, policy=policy, sync=False) as doc:
        for at in range(0, len(edges), 6):
            doc.add_edges(edges[at : at + 6])
        for edge in rng.sample(doc.graph.edges(), 8):
            for poles in doc.graph.endpoints(edge), doc.graph.endpoints(edge)[:1]:
                if flips := doc.embedding.flips_at(*poles):
                    doc.flip(rng.choice(flips))
            doc.remove_edge(edge)


@pytest.mark.slow
@pytest.mark.parametrize("family", [families.double_tree, families.necklace, families.cactus])
@pytest.mark.parametrize(
    ("writer", "reader"), [pair for pair in permutations(POLICIES, 2) if pair[1] != "canonical"]
)
def test_edits_that_this_engine_would_not_choose_are_followed(path, family, writer, reader):
    """Another policy stands in for an engine that decides otherwise. None may under "canonical"."""
    write_flips(path, writer, family(24)[0])
    expected = story(path)
    disown(path, policy=reader)
    assert story(path) == expected


def test_where_the_engines_agree_the_bounded_policy_keeps_its_trees(path):
    marks = write_history(path, 60)
    disown(path)
    assert saved_state(path) == marks[-1][1]


@pytest.mark.parametrize("policy", POLICIES)
def test_a_copy_without_history_keeps_its_rotations_and_crossing_edges(path, policy):
    doc, rng = Editor(policy), random.Random(3)
    doc.add_edges((rng.randrange(20), rng.randrange(20)) for _ in range(60))
    doc.remove_vertex(4)
    doc.write_copy(path)
    disown(path)
    with Editor.open(path, sync=False) as copy:
        assert state_of(copy)[:2] == state_of(doc)[:2]
        assert copy.embedding.crossing_edges() == doc.embedding.crossing_edges() != []
        assert copy.add_edge(1, 2) == doc.add_edge(1, 2)


def test_a_follower_keeps_up_with_the_other_engine_and_then_with_ours(path):
    marks = write_history(path, 9)
    data = path.read_bytes()
    path.write_bytes(of_another_engine(data[: marks[4][0]]))
    with Editor.open(path, read_only=True) as follower:
        path.write_bytes(of_another_engine(data))
        assert (follower.refresh(), state_of(follower)) == (5, marks[9][1])
        path.write_bytes(of_another_engine(data[: marks[8][0]]))
        assert [commit.kind for commit in follower.follow()] == ["retract"]
        with Editor.open(path) as doc:
            doc.add_edges(K4)
            assert (follower.refresh(), state_of(follower)) == (1, state_of(doc))


def test_a_torn_tail_is_set_aside_and_damage_is_refused_at_its_offset(path):
    marks = write_history(path, 6)
    second = len(of_another_engine(path.read_bytes()[: marks[1][0]]))
    foreign = disown(path)
    flip_bit(path, second + 20)
    damaged = path.read_bytes()
    with pytest.raises(JournalError, match=f"offset {second}"):
        Editor.open(path)
    assert path.read_bytes() == damaged
    path.write_bytes(foreign[:-3])
    with pytest.warns(JournalWarning, match="torn-1"), Editor.open(path) as doc:
        assert state_of(doc) == marks[-2][1]
    assert foreign[:-3].endswith(path.with_name("doc.torn-1").read_bytes())


@pytest.mark.parametrize("policy", POLICIES)
@pytest.mark.parametrize(
    "edit",
    [
        [9, 0, 0, 0, -1, -1, -1],  # an edge of K4 is no part that hangs from a vertex
        [9, 0, 0, 0, 2, 3, 3],
        [7, 0, 1, 3, 0],  # placed twice
        [8, 77, 0, 0, 0],
        [3, 0, 0, "a", "b", {}],  # removed while it is embedded
    ],
)
def test_an_edit_that_breaks_the_embedding_is_refused(path, policy, edit):
    with Editor.open(path, policy=policy) as doc:
        doc.add_edges(K4)
    end = len(disown(path))
    record = msgpack.packb([0, 2, 1, 0, None, None, [[[edit], b""]]])
    path.write_bytes(data := path.read_bytes() + frames.frame(record))
    with pytest.raises(JournalError, match=f"offset {end}.*senseless"):
        Editor.open(path)
    assert path.read_bytes() == data


KILLED_AT = """
import os, sys, replanar, portalocker
calls = int(sys.argv[2])

def mortal(real):
    def call(*args, **kwargs):
        global calls
        if (calls := calls - 1) < 0:
            os._exit(9)
        return real(*args, **kwargs)
    return call

for name in "mkdir", "write", "fdatasync", "fsync", "replace", "unlink", "rmdir":
    if hasattr(os, name):
        setattr(os, name, mortal(getattr(os, name)))
replanar.Editor.open(sys.argv[1]).close()
"""


@pytest.mark.slow
def test_a_kill_at_any_step_of_a_migration_loses_nothing(path):
    write_history(path, 5)
    expected, foreign = story(path), disown(path)
    for calls in count():
        path.write_bytes(foreign)
        status = subprocess.run([sys.executable, "-c", KILLED_AT, path, str(calls)]).returncode
        assert story(path) == expected
        Editor.open(path).close()
        assert (story(path), list(path.parent.glob("*.part"))) == (expected, [])
        if status != 9:
            break
    assert (status, calls > 4) == (0, True)


def test_a_migration_that_fails_leaves_the_journal(path, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    write_history(path, 5)
    foreign = disown(path)
    monkeypatch.setattr(disk, "write_all", full)
    with pytest.raises(JournalError, match=r"cannot migrate.*No space"):
        Editor.open(path)
    assert (path.read_bytes(), list(path.parent.glob("*.part"))) == (foreign, [])


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX")
@pytest.mark.parametrize("mode", [0o600, 0o666])
def test_a_migration_keeps_the_mode_and_a_link(path, mode):
    write_history(path, 2)
    disown(path)
    path.chmod(mode)
    (link := path.with_name("link")).symlink_to(path)
    Editor.open(link).close()
    assert (link.is_symlink(), path.stat().st_mode & 0o777) == (True, mode)
    assert engine_of(path) == ENGINE_VERSION
