"""How a journal begins: a signature, and the body of its first frame."""

import os
from typing import Literal, NamedTuple, get_args

from replanar.events.codec import ENGINE_VERSION
from replanar.events.packing import pack, unpack
from replanar.journal.records import is_time, now

FORMAT_VERSION = 2  # the one that is written; all earlier ones are read
MAGIC = pack("replanar journal")

Policy = Literal["bounded", "stable", "canonical"]
POLICIES: tuple[Policy, ...] = get_args(Policy)


class Header(NamedTuple):
    policy: Policy
    document: bytes  # random, to tell this journal's checkpoint from another's
    created: int
    engine: int = ENGINE_VERSION
    origin: bytes | None = None  # the packed state at revision 0, unless that is the empty graph
    format: int = FORMAT_VERSION

    @classmethod
    def new(cls, policy: Policy, origin: bytes | None = None) -> "Header":
        return cls(policy, os.urandom(16), now(), ENGINE_VERSION, origin)

    def for_a_copy(self) -> "Header":
        return self._replace(document=os.urandom(16))

    def encode(self) -> bytes:
        return pack({"format": self.format, **self._asdict()})

    def is_current(self) -> bool:
        """Whether its records can be applied as they are."""
        return (self.format, self.engine) == (FORMAT_VERSION, ENGINE_VERSION)

    @classmethod
    def decode(cls, body: bytes) -> "Header":
        """Raises ValueError, with the reason, for a header that this release cannot use."""
        fields = unpack(body)
        if not isinstance(fields, dict) or type(fields.get("format")) is not int:
            raise ValueError("its header names no format version")
        if not 1 <= fields["format"] <= FORMAT_VERSION:
            raise ValueError(
                f"it has format version {fields['format']}, and this release reads versions"
                f" up to {FORMAT_VERSION}; a newer replanar may open it"
            )
        header = cls._make(fields.get(name) for name in cls._fields)
        types = type(header.document), type(header.created), type(header.engine)
        well_typed = types == (bytes, int, int) and isinstance(header.origin, bytes | None)
        if not well_typed or not is_time(header.created):
            raise ValueError("its header is malformed")
        if header.policy not in POLICIES:
            raise ValueError("its header names an unknown policy")
        return header
