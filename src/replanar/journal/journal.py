"""A journal as a sequence of records, with every failure turned into a JournalError."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from replanar.errors import JournalError, JournalWarning, LimitError
from replanar.journal import frames
from replanar.journal.header import MAGIC, Header, Policy
from replanar.journal.storage import Storage


class Journal:
    """Records are addressed by offset. The first is at `start`."""

    def __init__(self, storage: Storage, create: Policy | None = None) -> None:
        """Reads the header, after writing one with the policy `create` if there are no bytes."""
        self.storage = storage
        self.name = storage.name
        with reporting("read", self.name):
            if create is not None and storage.size() == 0:
                try:
                    self._write(0, preamble(Header.new(create)))
                except BaseException:
                    self.retract(0)
                    raise
            magic = storage.read(0, len(MAGIC))
            if magic != MAGIC:
                if frames.frame_end(storage, len(MAGIC)) is not None:
                    raise self.damaged(0, "its signature is wrong")
                raise JournalError(f"{self.name} is {'not a journal' if magic else 'empty'}")
        body = self.read(len(MAGIC))
        try:
            self.header = Header.decode(body)
        except ValueError as error:
            raise JournalError(f"{self.name} cannot be opened: {error}") from error
        self.start = len(MAGIC) + frames.HEAD_SIZE + len(body)

    def read(self, offset: int) -> bytes:
        """The body of a record that must be there."""
        body = self._read(offset)
        if body is None:
            raise self.damaged(offset, "a checksum is wrong")
        return body

    def read_next(self, offset: int) -> bytes | None:
        """The body of a record, or None at the end of the journal or at a torn tail."""
        body = self._read(offset)
        if body is not None:
            return body
        with reporting("read", self.name):
            if frames.is_tail(self.storage, offset):
                return None
        return self.read(offset)  # a writer may have finished the record meanwhile

    def head(self, offset: int) -> bytes:
        """A record's length and checksums, by which it can be recognised later."""
        with reporting("read", self.name):
            return self.storage.read(offset, frames.HEAD_SIZE)

    def size(self) -> int:
        with reporting("read", self.name):
            return self.storage.size()

    def append(self, offset: int, body: bytes) -> int:
        """Adds a record at the end and returns the new end. After any exception, `retract`."""
        data = frames.frame(body)
        self._write(offset, data)
        return offset + len(data)

    def retract(self, offset: int) -> None:
        """Takes back an append. If that fails too, the next append or `close` tries again."""
        with suppress(OSError):
            self.storage.cut(offset)

    def settle_tail(self, end: int, *, repair: bool) -> None:
        """Warns of any bytes after the last whole record, and for a writer moves them away."""
        extra = self.size() - end
        if extra <= 0:
            return
        outcome = "they are ignored"
        if repair:
            with reporting("repair the torn end of", self.name):
                outcome = f"they were moved to {self.storage.set_aside(end)}"
                self.storage.cut(end)
        elif self._read(end) is not None:
            return  # a writer is at work
        message = f"{self.name} ends in {extra:,} bytes of an unfinished commit; {outcome}"
        warnings.warn(message, JournalWarning, stacklevel=4)

    def close(self) -> None:
        with reporting("close", self.name):
            self.storage.close()

    def damaged(self, offset: int, reason: str) -> JournalError:
        return JournalError(
            f"{self.name} is damaged at offset {offset}: {reason}."
            " `replanar recover` writes what can be saved to a new file",
            offset,
        )

    def senseless(self, offset: int, error: Exception) -> JournalError:
        reason = str(error)[:200] or type(error).__name__
        return self.damaged(offset, f"the record is senseless ({reason})")

    def _read(self, offset: int) -> bytes | None:
        try:
            return frames.read_body(self.storage, offset)
        except LimitError as error:
            raise self.damaged(offset, str(error)) from error
        except OSError as error:
            raise _failure("read", self.name, error) from error

    def _write(self, offset: int, data: bytes) -> None:
        try:
            self.storage.append(offset, data)
        except OSError as error:
            raise _failure("write to", self.name, error) from error


def preamble(header: Header) -> bytes:
    """The bytes with which a journal begins."""
    return MAGIC + frames.frame(header.encode())


@contextmanager
def reporting(action: str, name: object) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise _failure(action, name, error) from error


def _failure(action: str, name: object, error: OSError) -> JournalError:
    return JournalError(f"cannot {action} {name}: {error.strerror or error}")
