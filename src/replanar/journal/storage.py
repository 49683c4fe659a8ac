"""Where a journal's bytes are kept: the protocol, and the back end in memory."""

from typing import Protocol


class Storage(Protocol):
    """A string of bytes that grows at its end, and one checkpoint. Methods raise OSError."""

    name: str

    def size(self) -> int: ...

    def read(self, offset: int, length: int) -> bytes:
        """Shorter than `length` only at the end."""

    def append(self, offset: int, data: bytes) -> None:
        """Stores `data` durably at `offset`, the end of what is to be kept.

        After a failure, any of it may be there until the next `cut` or `append`.
        """

    def cut(self, size: int) -> None:
        """Drops all that follows `size` bytes."""

    def set_aside(self, offset: int) -> str:
        """Keeps a durable copy of the bytes from `offset` on, and says where."""

    def read_checkpoint(self) -> bytes:
        """Empty if there is none."""

    def write_checkpoint(self, pieces: list[bytes]) -> None:
        """Replaces the checkpoint by the joined pieces, or leaves the old one."""

    def close(self) -> None:
        """May be called twice."""


class MemoryStorage:
    def __init__(self, data: bytes = b"") -> None:
        self.name = "the journal in memory"
        self._data = bytearray(data)
        self._checkpoint = b""
        self.aside: dict[str, bytes] = {}

    def size(self) -> int:
        return len(self._data)

    def read(self, offset: int, length: int) -> bytes:
        return bytes(self._data[offset : offset + length])

    def append(self, offset: int, data: bytes) -> None:
        self._data[offset:] = data

    def cut(self, size: int) -> None:
        del self._data[size:]

    def set_aside(self, offset: int) -> str:
        name = f"torn-{len(self.aside)}"
        self.aside[name] = bytes(self._data[offset:])
        return name

    def read_checkpoint(self) -> bytes:
        return self._checkpoint

    def write_checkpoint(self, pieces: list[bytes]) -> None:
        self._checkpoint = b"".join(pieces)

    def close(self) -> None:
        pass
