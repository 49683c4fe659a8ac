"""Writes what can be saved of a damaged journal to a new one.

The records before the damage are copied, with all their history. The tree events of later ones no
longer fit, so the commits that led to the final state are made again from the graph's own events.
"""

import os
from collections.abc import Iterable, Iterator
from pathlib import Path

from attrs import evolve, frozen

from replanar.editor import opening, salvage
from replanar.editor.opening import StrPath
from replanar.editor.progress import Progress, unwatched
from replanar.editor.session import Session
from replanar.errors import JournalError, LimitError
from replanar.events.codec import ENGINE_VERSION, decode_edits
from replanar.events.packing import unpack
from replanar.journal import disk, frames
from replanar.journal.header import MAGIC, POLICIES, Header
from replanar.journal.journal import Journal, preamble, reporting
from replanar.journal.records import Record
from replanar.journal.storage import MemoryStorage, Storage
from replanar.replay import checkpoints
from replanar.replay.replayer import Replayer
from replanar.structure.graph import Graph

_HEADER_REACH = 128  # the policy's name stands within this many bytes of the start
_NO_ENGINE = -1  # in a header: its tree events are not to be used


@frozen
class Recovery:
    """What `recover` did.

    It `copied` some commits exactly and `remade` later ones, less `skipped` events that needed
    something lost. `unreadable` lists ranges of offsets. With `from_checkpoint`, the checkpoint
    made up for them, and the final graph lacks nothing.
    """

    copied: int
    remade: int
    skipped: int
    unreadable: tuple[tuple[int, int], ...]
    from_checkpoint: bool


def recover(source: StrPath, destination: StrPath, *, progress: Progress = unwatched) -> Recovery:
    """Leaves `source` untouched and overwrites nothing. Raises JournalError if it is no journal.

    `progress` is as for `verify`.
    """
    if os.path.lexists(destination):
        raise JournalError(f"cannot write {os.fspath(destination)}: File exists")
    with opening.file_storage(source) as storage, reporting("read", storage.name):
        header, start, journal = _header(storage)
        unreadable = [] if journal else [(0, start)]
        bodies = list(_bodies(storage, start, unreadable))
        final = _final_graph(journal) if journal else None
        storage.close()
    try:
        session, done = _mend(header, bodies, final, progress)
    except (ValueError, LookupError, AssertionError):  # forged trees can pass the check
        session, done = _mend(header._replace(engine=_NO_ENGINE), bodies, final, progress)
    with reporting("write", os.fspath(destination)):
        disk.write_file(Path(destination), [session.journal.storage.read(0, session.replayer.end)])
    return evolve(done, unreadable=tuple(unreadable))


def _mend(
    header: Header, bodies: list[bytes], final: Graph | None, progress: Progress
) -> tuple[Session, Recovery]:
    session, copied = _copy(header, bodies, progress)
    remade = skipped = 0
    for record in progress(_later_line(session, bodies, copied), "Making later commits again"):
        events = [event for part in record.parts for event in decode_edits(part)]
        skipped += session.edit(record.label, salvage.remake, events)
        remade += 1
    restored = final is not None and final.describe() != session.graph.describe()
    if final is not None and restored:
        session.edit("Restore from the checkpoint", salvage.match, final)
    return session, Recovery(copied, remade, skipped, (), restored)


def _header(storage: Storage) -> tuple[Header, int, Journal | None]:
    """The header, or a guess at a damaged one, and where the records start."""
    try:
        journal = Journal(storage)
    except JournalError as error:
        start = frames.next_head(storage, len(MAGIC) + 1)
        if error.offset is None and (start is None or storage.read(0, len(MAGIC)) == MAGIC):
            raise  # a foreign file, or a newer format
        try:
            header = Header.decode(frames.read_body(storage, len(MAGIC)) or b"")
        except ValueError:
            header = _guess_header(storage.read(0, _HEADER_REACH))
        return header, storage.size() if start is None else start, None
    return journal.header, journal.start, journal


def _guess_header(text: bytes) -> Header:
    for policy in POLICIES:
        if policy.encode() in text:
            return Header.new(policy)
    # Tree events are sound only under their own policy.
    return Header.new("bounded")._replace(engine=_NO_ENGINE)


def _bodies(storage: Storage, offset: int, unreadable: list[tuple[int, int]]) -> Iterator[bytes]:
    """The well-formed records. The gaps between them go to `unreadable`."""
    size = storage.size()
    while offset < size:
        try:
            body = frames.read_body(storage, offset)
        except LimitError:
            body = None
        if body is not None and _is_well_formed(body):
            yield body
            offset += frames.HEAD_SIZE + len(body)
            continue
        end = frames.frame_end(storage, offset)
        if end is None or (end != size and frames.frame_end(storage, end) is None):
            end = frames.next_head(storage, offset + 1) or size
        start = unreadable.pop()[0] if unreadable and unreadable[-1][1] == offset else offset
        unreadable.append((start, end))
        offset = end


def _is_well_formed(body: bytes) -> bool:
    try:
        for part in Record.decode(body).parts:
            decode_edits(part)
    except (ValueError, TypeError):
        return False
    return True


def _final_graph(journal: Journal) -> Graph | None:
    """The graph at the end, if a checkpoint leads past all the damage."""
    try:
        replayer = checkpoints.resume(journal)
        if replayer.end == journal.start:
            return None
        while replayer.advance():
            pass
    except JournalError:
        return None
    return replayer.state.graph


def _copy(old: Header, bodies: list[bytes], progress: Progress) -> tuple[Session, int]:
    """A new journal with the first records, as many as give a sound state."""
    header = Header.new(old.policy, old.origin)._replace(created=old.created)
    if old.engine == ENGINE_VERSION:
        count = len(bodies)
        while count >= 0:
            replayer, sound = _replay(header, progress(bodies[:count], "Copying"))
            if replayer is not None:
                return Session(replayer, read_only=False), count
            count = sound
    session = opening.in_memory(old.policy)
    try:
        graph = Graph() if old.origin is None else Graph.load(unpack(old.origin)[0], dense=True)
        session.edit("Restore the first state", salvage.match, graph)
    except (ValueError, TypeError, LookupError):
        pass  # later commits may still say something
    return session, 0


def _replay(header: Header, bodies: Iterable[bytes]) -> tuple[Replayer | None, int]:
    """A replayer after these records, or else a smaller number of records to try."""
    journal = Journal(MemoryStorage(preamble(header)))
    done = -1
    try:
        replayer = Replayer.at_start(journal)
        done = 0
        for body in bodies:
            journal.append(replayer.end, body)
            replayer.apply(body)
            done += 1
    except JournalError:
        return None, done
    try:
        replayer.state.check()
    except Exception:
        return None, done // 2 if done else -1
    return replayer, done


def _later_line(session: Session, bodies: list[bytes], copied: int) -> list[Record]:
    """The edits that led to the final revision. Checks out the copied one that they start from."""
    revisions = session.replayer.revisions
    known, at = (len(revisions), revisions.current) if copied else (1, 0)
    edits: dict[int, Record] = {}
    lost: dict[int, int] = {}  # a lost revision most likely followed the last one seen
    for body in bodies[copied:]:
        record = Record.decode(body)
        lost.setdefault(record.previous, at)
        lost.setdefault(record.revision, at)
        if record.kind == "edit":
            edits[record.revision] = record
        at = record.revision
    line = []
    while at >= known:
        if at in edits:
            line.append(edits[at])
            parent = edits[at].previous
        else:
            parent = lost.get(at, known - 1)
        at = parent if parent < at else known - 1
    if copied and 0 <= at != revisions.current:
        session.move("checkout", at)
    return line[::-1]
