"""The bodies of a journal's frames: one header, then a record for each commit."""

import os
import time
from collections.abc import Sequence
from typing import Any, Literal, NamedTuple, get_args

from replanar.events.codec import ENGINE_VERSION, Part
from replanar.events.packing import pack, unpack
from replanar.events.values import as_name, freeze

FORMAT_VERSION = 1
MAGIC = pack("replanar journal")

Policy = Literal["bounded", "stable", "canonical"]
POLICIES: tuple[Policy, ...] = get_args(Policy)
Kind = Literal["edit", "undo", "redo", "checkout"]
_KINDS: tuple[Kind, ...] = get_args(Kind)
_KIND_CODES = {kind: code for code, kind in enumerate(_KINDS)}
_TIMES = range(250_000_000_000 * 10**6)  # what a datetime can show


class Header(NamedTuple):
    policy: Policy
    document: bytes  # random, to tell this journal's checkpoint from another's
    created: int
    engine: int = ENGINE_VERSION
    origin: bytes | None = None  # the packed state at revision 0, unless that is the empty graph

    @classmethod
    def new(cls, policy: Policy, origin: bytes | None = None) -> "Header":
        return cls(policy, os.urandom(16), now(), ENGINE_VERSION, origin)

    def encode(self) -> bytes:
        return pack({"format": FORMAT_VERSION, **self._asdict()})

    @classmethod
    def decode(cls, body: bytes) -> "Header":
        """Raises ValueError, with the reason, for a header that this release cannot use."""
        fields = unpack(body)
        if not isinstance(fields, dict) or type(fields.get("format")) is not int:
            raise ValueError("its header names no format version")
        if fields["format"] != FORMAT_VERSION:
            raise ValueError(
                f"it has format version {fields['format']}, and this release reads version"
                f" {FORMAT_VERSION}; a newer replanar may open it"
            )
        header = cls._make(fields.get(name) for name in cls._fields)
        types = type(header.document), type(header.created), type(header.engine)
        well_typed = types == (bytes, int, int) and isinstance(header.origin, bytes | None)
        if not well_typed or header.created not in _TIMES:
            raise ValueError("its header is malformed")
        if header.policy not in POLICIES:
            raise ValueError("its header names an unknown policy")
        return header


class Record(NamedTuple):
    """An edit makes the new `revision`. The other kinds go to an old one, and have no events."""

    kind: Kind
    revision: int
    previous: int
    time: int
    label: str | None = None
    merge: Any = None
    parts: Sequence[Part] = ()

    def encode(self) -> bytes:
        return pack((_KIND_CODES[self.kind], *self[1:]))

    @classmethod
    def decode(cls, body: bytes) -> "Record":
        """Raises ValueError or TypeError if it is malformed. The parts are not looked into."""
        fields = unpack(body)
        if type(fields) is not tuple or len(fields) != len(cls._fields):
            raise ValueError("it is no record")
        code, revision, previous, moment, label, merge, parts = fields
        if not (type(code) is type(revision) is type(previous) is type(moment) is int):
            raise TypeError("its kind, revisions and time must be integers")
        if not 0 <= code < len(_KINDS):
            raise ValueError(f"unknown kind of record {code}")
        if moment not in _TIMES or type(parts) is not tuple or (code != 0) != (parts == ()):
            raise ValueError(f"a malformed {_KINDS[code]} record")
        if label is not None:
            as_name(label, "a label")
        merge = None if merge is None else freeze(merge)
        return cls(_KINDS[code], revision, previous, moment, label, merge, parts)


def now() -> int:
    """Microseconds since 1970, UTC."""
    return max(0, time.time_ns() // 1000)
