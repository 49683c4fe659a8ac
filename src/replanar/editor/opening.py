"""From a path to a session, and from a session to a new file."""

import os
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from replanar.editor.session import Session
from replanar.errors import JournalError, JournalWarning
from replanar.events.packing import pack
from replanar.journal import disk
from replanar.journal.files import FileStorage
from replanar.journal.header import POLICIES, Header, Policy
from replanar.journal.journal import Journal, preamble, reporting
from replanar.journal.storage import MemoryStorage, Storage
from replanar.replay import checkpoints
from replanar.replay.replayer import Replayer
from replanar.structure.graph import ranks

StrPath = str | os.PathLike[str]


def as_policy(policy: object) -> Policy:
    for known in POLICIES:
        if policy == known:
            return known
    error = ValueError if isinstance(policy, str) else TypeError
    raise error(f"the policy is one of {', '.join(map(repr, POLICIES))}, not {policy!r}")


def in_memory(policy: Policy) -> Session:
    return Session(Replayer.at_start(Journal(MemoryStorage(), policy)), read_only=False)


@contextmanager
def file_storage(path: StrPath, *, read_only: bool = True, sync: bool = True) -> Iterator[Storage]:
    """Closes the file only if the block fails."""
    with reporting("open", os.fspath(path)):
        storage = FileStorage(path, read_only=read_only, sync=sync)
    try:
        yield storage
    except BaseException:
        with suppress(OSError):
            storage.close()
        raise


def at_end(storage: Storage, policy: Policy | None, *, read_only: bool) -> Session:
    """Changes nothing in the storage until all of it has proved sound."""
    journal = Journal(storage, None if read_only else policy or "bounded")
    if policy not in (None, journal.header.policy):
        raise JournalError(
            f"{journal.name} has the policy {journal.header.policy!r}, not {policy!r};"
            " a document keeps the policy that it was created with"
        )
    replayer = checkpoints.resume(journal)
    checked_before = replayer.end > journal.start
    while replayer.advance():
        pass
    # Events can each make sense, and not add up. A checkpoint shows that the journal is this
    # machine's own work, and would save little if the check were made again.
    if replayer.last_offset and not checked_before:
        try:
            replayer.state.check()
        except Exception as error:
            raise journal.senseless(replayer.last_offset, error) from error
    journal.settle_tail(replayer.end, repair=not read_only)
    session = Session(replayer, read_only=read_only)
    session.tail_unseen = False
    checkpoint_if_due(session)
    return session


def checkpoint_if_due(session: Session) -> None:
    sound = not (session.replayer.torn or session.topology.torn)
    if sound and not session.read_only and checkpoints.is_due(session.replayer):
        try:
            checkpoints.save(session.replayer)
        except JournalError as error:
            warnings.warn(f"{error}; opening will be slower", JournalWarning, stacklevel=4)


def write_copy(session: Session, path: StrPath) -> None:
    graph, trees = session.replayer.state.dump(dense=True)
    rank = ranks(session.graph.edges.in_order())
    rings = map(session.engine.rotation, session.graph.vertices.in_order())
    rotations = [[rank[edge] for edge in ring] for ring in rings]
    header = Header.new(session.policy, pack([graph, rotations, pack(trees)]))
    with reporting("write", os.fspath(path)):
        disk.write_file(Path(path), [preamble(header)])
