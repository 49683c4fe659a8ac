"""The record of one commit: the body of every frame but the first."""

import time
from collections.abc import Sequence
from typing import Any, Final, Literal

from replanar.events.codec import Part
from replanar.events.packing import pack, unpack
from replanar.events.values import as_name, freeze

Kind = Literal["edit", "undo", "redo", "checkout"]
_KINDS: Final[tuple[Kind, ...]] = ("edit", "undo", "redo", "checkout")
_FIELDS: Final = 7
_END_OF_TIME: Final = 250_000_000_000_000_000  # about the last that a datetime can show


class Record:
    """An edit makes the new `revision`. The other kinds go to an old one, and have no events."""

    def __init__(
        self,
        kind: Kind,
        revision: int,
        previous: int,
        time: int,
        label: str | None,
        merge: Any = None,
        parts: Sequence[Part] = (),
    ) -> None:
        self.kind = kind
        self.revision = revision
        self.previous = previous
        self.time = time
        self.label = label
        self.merge = merge
        self.parts = parts

    def without_events(self) -> "Record":
        return Record(self.kind, self.revision, self.previous, self.time, self.label, self.merge)

    def encode(self) -> bytes:
        code = _KINDS.index(self.kind)
        return pack(
            [code, self.revision, self.previous, self.time, self.label, self.merge, self.parts]
        )

    @staticmethod
    def decode(body: bytes) -> "Record":
        """Raises ValueError or TypeError if it is malformed. The parts are not looked into."""
        fields = unpack(body)
        if type(fields) is not tuple or len(fields) != _FIELDS:
            raise ValueError("it is no record")
        code, revision, previous, moment, label, merge, parts = fields
        if not (type(code) is type(revision) is type(previous) is type(moment) is int):
            raise TypeError("its kind, revisions and time must be integers")
        if not 0 <= code < len(_KINDS):
            raise ValueError(f"unknown kind of record {code}")
        if not is_time(moment) or type(parts) is not tuple or (code != 0) != (len(parts) == 0):
            raise ValueError(f"a malformed {_KINDS[code]} record")
        if label is not None:
            as_name(label, "a label")
        merge = None if merge is None else freeze(merge)
        return Record(_KINDS[code], revision, previous, moment, label, merge, parts)


def now() -> int:
    """Microseconds since 1970, UTC."""
    return max(0, time.time_ns() // 1000)


def is_time(moment: int) -> bool:
    return 0 <= moment < _END_OF_TIME
