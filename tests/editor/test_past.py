"""Opening at a revision, and Save As."""

import pytest
from documents import K4, document, flip_bit, saved_state, state_of, write_history

from replanar import Editor, JournalError, ReadOnlyError, UnknownIdError, UsageError, verify


@pytest.fixture
def path(tmp_path):
    return tmp_path / "doc"


@pytest.fixture
def copy(tmp_path):
    return tmp_path / "copy"


def history_of(doc):
    commits = [(c.kind, c.revision, c.time, c.patch) for c in doc.history.commits()]
    return commits, list(doc.history.revisions()), doc.history.redo_label, state_of(doc)


def test_every_revision_opens_and_the_folder_is_untouched(path):
    write_history(path, 30)
    with Editor.open(path) as doc:
        doc.checkpoint()
    with Editor.replay(path) as doc:
        states = {0: state_of(doc)} | {commit.revision: state_of(doc) for commit in doc.follow()}
    files = {file: file.read_bytes() for file in path.parent.iterdir()}
    for revision, state in states.items():
        with Editor.open(path, read_only=True, revision=revision) as past:
            assert (past.history.revision, state_of(past)) == (revision, state)
            assert (len(past.history.revisions()), past.history.modified) == (len(states), False)
    assert {file: file.read_bytes() for file in path.parent.iterdir()} == files


def test_it_stays_at_its_revision(path):
    marks = write_history(path, 3)
    with Editor.open(path, read_only=True, revision=1) as past:
        with pytest.raises(UsageError, match="opened at a revision"):
            past.refresh()
        with pytest.raises(ReadOnlyError):
            past.redo()
        past._session.integrity.spoil()  # as Ctrl-C does: the state is rebuilt
        assert state_of(past) == marks[1][1]


def test_a_senseless_revision_is_refused(path):
    with pytest.raises(ValueError, match="needs read_only=True"):
        Editor.open(path, revision=0)
    assert not path.exists()
    write_history(path, 1)
    with pytest.raises(UnknownIdError, match="no revision 2; the newest is 1"):
        Editor.open(path, read_only=True, revision=2)
    with pytest.raises(TypeError):
        Editor.open(path, read_only=True, revision="1")


def test_a_copy_has_the_whole_history_and_a_life_of_its_own(path, copy):
    write_history(path, 40)
    with Editor.open(path) as doc:
        doc.undo()
        doc.write_copy(copy, history=True)
        wanted = history_of(doc)
        with pytest.raises(JournalError, match="exists"):
            doc.write_copy(copy, history=True)
        doc.add_vertex()
        doc.checkpoint()
    path.with_suffix(".checkpoint").rename(copy.with_suffix(".checkpoint"))
    with Editor.open(copy) as doc:  # with no warning of lost commits
        assert history_of(doc) == wanted
    verify(copy)


def test_a_document_in_memory_is_saved_with_its_history(copy):
    doc = document(K4, "stable")
    doc.undo()
    doc.write_copy(copy, history=True)
    with Editor.open(copy, policy="stable") as saved:
        assert history_of(saved) == history_of(doc)


def test_a_copy_of_the_past_opens_there_and_can_redo(path, copy):
    marks = write_history(path, 2)
    with Editor.open(path, read_only=True, revision=1) as past:
        past.write_copy(copy, history=True)
    with Editor.open(copy) as doc:
        assert (state_of(doc), doc.redo(), state_of(doc)) == (marks[1][1], True, marks[2][1])


def test_the_history_of_a_deleted_journal_can_still_be_saved(path, copy):
    marks = write_history(path, 5)
    with Editor.open(path) as doc:
        path.unlink()
        doc.write_copy(copy, history=True)
    assert (verify(copy).commits, saved_state(copy)) == (5, marks[-1][1])


def test_damage_is_not_copied(path, copy):
    marks = write_history(path, 5)
    with Editor.open(path, read_only=True) as doc:
        flip_bit(path, marks[2][0] - 1)
        with pytest.raises(JournalError, match="damaged"):
            doc.write_copy(copy, history=True)
    assert list(path.parent.iterdir()) == [path]
