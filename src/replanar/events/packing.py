"""msgpack, set up once for everything that is stored."""

from typing import Any, Final

import msgpack

# An array's header makes the unpacker allocate at once, and headers nest a thousand deep. Up to
# this size that is harmless; longer data must first prove to be as long as its headers claim.
_HARMLESS_BYTES: Final = 2048
# Making a packer takes as long as packing a record. One that has grown is not worth keeping.
_SMALL_BYTES: Final = 2**16
_idle_packers: Final[list[msgpack.Packer]] = []


def pack(value: object) -> bytes:
    try:
        packer = _idle_packers.pop()
    except IndexError:
        packer = msgpack.Packer()
    packed: bytes = packer.pack(value)
    if len(packed) <= _SMALL_BYTES:
        _idle_packers.append(packer)
    return packed


def array_header(length: int) -> bytes:
    """For an array whose items are packed already."""
    header: bytes = msgpack.Packer().pack_array_header(length)
    return header


def unpack(data: bytes) -> Any:
    """The one value in `data`, with tuples for arrays. Raises ValueError for anything else."""
    try:
        if len(data) > _HARMLESS_BYTES:
            reader = msgpack.Unpacker(max_buffer_size=len(data))
            reader.feed(data)
            reader.skip()
        return msgpack.unpackb(data, use_list=False, max_ext_len=0, ext_hook=_refuse_extension)
    except (ValueError, TypeError, msgpack.UnpackException) as error:
        raise ValueError(f"malformed msgpack ({str(error) or type(error).__name__})") from error


def _refuse_extension(code: int, _: bytes) -> None:
    raise ValueError(f"extension type {code}")
