"""A replayer saved whole, so that opening need not go through the history before it.

The layout is private and may change with any release: a checkpoint can always be thrown away.
It is a checksum, the size of a summary, the summary, the state, and the revisions' arrays.
"""

import sys
from struct import Struct
from zlib import crc32

from replanar.events.codec import ENGINE_VERSION
from replanar.events.packing import pack, unpack
from replanar.events.values import freeze
from replanar.journal.header import MAGIC
from replanar.journal.journal import Journal, reporting
from replanar.replay.replayer import Replayer
from replanar.structure.state import State

_VERSION = f"checkpoint 1, engine {ENGINE_VERSION}, {sys.byteorder}-endian"
_NUMBER = Struct(">I")
# Less than this is replayed in a moment, and every byte of it is then checked on opening.
_LEAST_WORK = 2**16
# Replaying this many bytes takes about half as long as loading one vertex or edge.
_WORK_PER_ITEM = 4


def is_due(replayer: Replayer) -> bool:
    """Whether opening would be markedly quicker with a new checkpoint."""
    graph = replayer.state.graph
    items = len(graph.vertices.serials) + len(graph.edges.serials)
    return replayer.work >= max(_LEAST_WORK, _WORK_PER_ITEM * items)


def save(replayer: Replayer) -> None:
    journal, revisions = replayer.journal, replayer.revisions
    state = pack(replayer.state.dump(dense=False))
    pieces = [state, *(column.tobytes() for column in revisions.columns())]
    summary = pack(
        [
            _identity(journal, replayer.last_offset),
            replayer.last_offset,
            replayer.end,
            list(replayer.last_names.items()),
            revisions.current,
            revisions.merge,
            [len(piece) for piece in pieces],
        ]
    )
    pieces = [_NUMBER.pack(len(summary)), summary, *pieces]
    checksum = 0
    for piece in pieces:
        checksum = crc32(piece, checksum)
    with reporting("write a checkpoint of", journal.name):
        journal.storage.write_checkpoint([_NUMBER.pack(checksum), *pieces])
    replayer.work = 0


def resume(journal: Journal, until: int | None = None) -> Replayer:
    """A replayer at the checkpoint, if there is a sound one up to `until`, or else at the start."""
    try:
        replayer = _load(journal, journal.size() if until is None else until)
    except Exception:  # whatever is wrong with it, the journal has the truth
        replayer = None
    return replayer or Replayer.at_start(journal)


def _load(journal: Journal, until: int) -> Replayer | None:
    data = memoryview(journal.storage.read_checkpoint())
    if not data or _NUMBER.unpack_from(data)[0] != crc32(data[_NUMBER.size :]):
        return None
    at = 2 * _NUMBER.size + _NUMBER.unpack_from(data, _NUMBER.size)[0]
    summary = unpack(bytes(data[2 * _NUMBER.size : at]))
    identity, last_offset, end, names, current, merge, sizes = summary
    if end > until or identity != _identity(journal, last_offset):
        return None
    if last_offset:
        journal.read(last_offset)  # if it is torn, what follows must not be built on it
    replayer = Replayer(journal, State.load(unpack(bytes(data[at : at + sizes[0]])), dense=False))
    at += sizes[0]
    for column, size in zip(replayer.revisions.columns(), sizes[1:], strict=True):
        del column[:]
        column.frombytes(data[at : at + size])
        at += size
    replayer.revisions.current = current
    replayer.revisions.merge = freeze(merge)
    replayer.last_offset, replayer.end, replayer.last_names = last_offset, end, dict(names)
    replayer.last_head, replayer.work = identity[-1], 0
    return replayer


def _identity(journal: Journal, last_offset: int) -> tuple[str, bytes, bytes, bytes]:
    """The last record's checksum covers its time, so a copy that went another way differs."""
    header = journal.header
    last = journal.head(last_offset) if last_offset else b""
    return _VERSION, header.document, journal.head(len(MAGIC)), last
