"""Keeps a read-only session up with a journal that another editor writes."""

from replanar.editor.session import Session
from replanar.errors import JournalError
from replanar.journal import frames
from replanar.journal.records import now
from replanar.replay.commit import Commit
from replanar.replay.replayer import reverse


class Follower:
    """A writer takes back a record that it could not sync, and a follower may have seen it."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self._remember()

    def step(self) -> Commit | None:
        """Applies and announces the next commit, if there is one."""
        session = self._session.ready()
        replayer = session.replayer
        try:
            body = session.journal.read_next(replayer.end)
        except JournalError:
            if self._still_there():
                raise
            body = None
        if not self._still_there():
            commit = self._retract()
        elif body is None:
            return None
        else:
            self._seen = None
            replayer.apply(body)
            self._seen = replayer.last_offset, frames.frame(body)[: frames.HEAD_SIZE]
            commit = replayer.last()
        session.notify(commit)
        return commit

    def _remember(self) -> None:
        replayer = self._session.replayer
        offset = replayer.last_offset
        self._seen = (offset, replayer.journal.head(offset)) if offset else None

    def _still_there(self) -> bool:
        return self._seen is None or self._session.journal.head(self._seen[0]) == self._seen[1]

    def _retract(self) -> Commit | None:
        replayer = self._session.replayer
        record, steps = replayer.last_steps()
        self._session.rebuild(replayer.last_offset)
        self._remember()
        names = replayer.last_names
        return Commit(
            "retract", record.label, record.previous, record.revision, now(), reverse(steps), names
        )
