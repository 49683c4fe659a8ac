"""Keeps a read-only session up with a journal that another editor writes."""

from replanar.editor.lifecycle.opening import file_of, file_storage
from replanar.editor.lifecycle.translation import in_our_terms
from replanar.editor.session.session import Session
from replanar.errors import JournalError, UsageError
from replanar.journal.journal import Journal, reporting
from replanar.journal.records import now
from replanar.replay.commit import Commit
from replanar.replay.replayer import Replayer
from replanar.replay.steps import reverse


def step(session: Session) -> Commit | None:
    """Applies and announces the next commit, if there is one."""
    replayer = session.ready().replayer
    if session.subscribers.notifying:
        raise UsageError("a subscriber cannot follow the journal; do it after it returns")
    session.announce()
    try:
        body = session.journal.read_next(replayer.end)
    except JournalError:
        if not _is_retracted(replayer):
            raise
        body = None
    # Only now: the writer may have replaced the last record just before the next was read.
    commit: Commit | None = None
    if _is_retracted(replayer):
        commit = _retract(session)
    elif body is not None:
        replayer.apply(body)
        commit = replayer.last()
    elif _move_to_successor(session):
        return step(session)
    elif session.tail_unseen:
        session.tail_unseen = False
        session.journal.settle_tail(replayer.end, repair=False)
    if commit is not None:
        session.notify(commit)
    return commit


def _is_retracted(replayer: Replayer) -> bool:
    """A writer takes back a record that it could not sync, and a follower may have seen it."""
    offset = replayer.last_offset
    return offset != 0 and replayer.journal.head(offset) != replayer.last_head


def _retract(session: Session) -> Commit:
    replayer = session.replayer
    record, steps = replayer.last_steps()
    sequence = replayer.revisions.commits
    try:
        session.rebuild(replayer.last_offset)
    except JournalError as error:  # more than one record is gone
        raise session.journal.overwritten() from error
    revisions = record.previous, record.revision
    return Commit("retract", record.label, *revisions, now(), reverse(steps), sequence=sequence)


def _move_to_successor(session: Session) -> bool:
    """Goes on in the file that has taken the journal's name, as after a migration, if one has."""
    file, replayer = file_of(session), session.replayer
    with reporting("read", session.journal.name):
        if file is None or not file.is_replaced():
            return False
        address = file.address.present()
    with file_storage(address) as storage:
        journal = in_our_terms(Journal(storage))
        if journal.fingerprint(replayer.end) != session.journal.fingerprint(replayer.end):
            raise JournalError(
                f"cannot follow {file.name}: it was replaced by a file with other commits;"
                " open it again"
            )
    old, session.journal, replayer.journal = session.journal, journal, journal
    old.close()
    return True
