"""Keeps a read-only session up with a journal that another editor writes."""

from replanar.editor.session import Session
from replanar.errors import JournalError, UsageError
from replanar.journal.records import now
from replanar.replay.commit import Commit
from replanar.replay.replayer import Replayer, reverse


def step(session: Session) -> Commit | None:
    """Applies and announces the next commit, if there is one."""
    replayer = session.ready().replayer
    if session.subscribers.notifying:
        raise UsageError("a subscriber cannot follow the journal; do it after it returns")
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
    elif session.tail_unseen:
        session.tail_unseen = False
        session.journal.settle_tail(replayer.end, repair=False)
    if commit is not None:
        session.subscribers.notify(commit)
    return commit


def _is_retracted(replayer: Replayer) -> bool:
    """A writer takes back a record that it could not sync, and a follower may have seen it."""
    offset = replayer.last_offset
    return offset != 0 and replayer.journal.head(offset) != replayer.last_head


def _retract(session: Session) -> Commit:
    replayer = session.replayer
    record, steps = replayer.last_steps()
    session.rebuild(replayer.last_offset)
    names = replayer.last_names
    return Commit(
        "retract", record.label, record.previous, record.revision, now(), reverse(steps), names
    )
