"""msgpack, set up once for everything that is stored."""

from typing import Any

import msgpack

# An array's header makes the unpacker allocate at once, and headers nest a thousand deep. Up to
# this size that is harmless; longer data must first prove to be as long as its headers claim.
_HARMLESS_BYTES = 2048


def pack(value: object) -> bytes:
    packed: bytes = msgpack.packb(value)
    return packed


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
