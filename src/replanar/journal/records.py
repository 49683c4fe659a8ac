"""The record of one commit: the body of every frame but the first."""

import time
from collections.abc import Sequence
from typing import Any, Final, Literal

from replanar.events.frozen_map import NO_ATTRS, FrozenMap
from replanar.events.packing import array_header, pack, unpack
from replanar.events.values import as_name, freeze, freeze_meta

Kind = Literal["edit", "undo", "redo", "checkout"]
Name = tuple[Any, ...]  # see replay/names.py
_KINDS: Final[tuple[Kind, ...]] = ("edit", "undo", "redo", "checkout")
_LEAST_FIELDS: Final = 7
_MOST_FIELDS: Final = 10  # an edit adds its names, meta and amends, unless they are empty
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
        parts: Sequence[Any] = (),
    ) -> None:
        self.kind = kind
        self.revision = revision
        self.previous = previous
        self.time = time
        self.label = label
        self.merge = merge
        self.parts = parts  # each a Part; for `encode`, the first few may be packed already
        self.names: tuple[Name, ...] = ()
        self.meta: FrozenMap = NO_ATTRS
        self.amends = False

    def without_events(self) -> "Record":
        return Record(self.kind, self.revision, self.previous, self.time, self.label, self.merge)

    def rank(self) -> tuple[bool, int]:
        """Of the edits in a step, the highest speaks for it: the newest that is no amendment."""
        return not self.amends, self.revision

    def encode(self) -> bytes:
        code = _KINDS.index(self.kind)
        fields = [code, self.revision, self.previous, self.time, self.label, self.merge, self.parts]
        if self.meta or self.amends:
            fields += [self.names, self.meta, self.amends]
        elif self.names:
            fields.append(self.names)
        if not self.parts or not isinstance(self.parts[0], bytes):
            return pack(fields)
        pieces = [array_header(len(fields))]
        for field in fields:
            if field is self.parts:
                pieces.append(array_header(len(field)))
                pieces += [part if isinstance(part, bytes) else pack(part) for part in field]
            else:
                pieces.append(pack(field))
        return b"".join(pieces)

    @staticmethod
    def decode(body: bytes) -> "Record":
        """Raises ValueError or TypeError if it is malformed. It looks into no part or name."""
        fields = unpack(body)
        if type(fields) is not tuple or not _LEAST_FIELDS <= len(fields) <= _MOST_FIELDS:
            raise ValueError("it is no record")
        code, revision, previous, moment, label, merge, parts = fields[:_LEAST_FIELDS]
        if not (type(code) is type(revision) is type(previous) is type(moment) is int):
            raise TypeError("its kind, revisions and time must be integers")
        if not 0 <= code < len(_KINDS):
            raise ValueError(f"unknown kind of record {code}")
        if not is_time(moment) or type(parts) is not tuple or (code != 0) != (len(parts) == 0):
            raise ValueError(f"a malformed {_KINDS[code]} record")
        if label is not None:
            as_name(label, "a label")
        merge = None if merge is None else freeze(merge, "the merge key")
        record = Record(_KINDS[code], revision, previous, moment, label, merge, parts)
        if len(fields) > _LEAST_FIELDS:
            record._read_later_fields(fields[_LEAST_FIELDS:])
        return record

    def _read_later_fields(self, fields: tuple[Any, ...]) -> None:
        if self.kind != "edit" or type(fields[0]) is not tuple:
            raise ValueError(f"a malformed {self.kind} record")
        self.names = fields[0]
        if len(fields) > 1:
            _, meta, amends = fields
            if type(amends) is not bool or (amends and not self.previous):
                raise ValueError("a malformed amendment")
            self.meta, self.amends = freeze_meta(meta), amends


def now() -> int:
    """Microseconds since 1970, UTC."""
    return max(0, time.time_ns() // 1000)


def is_time(moment: int) -> bool:
    return 0 <= moment < _END_OF_TIME
