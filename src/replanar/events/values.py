"""Ids and attribute values, in the immutable form in which events and the graph hold them."""

import operator
from collections.abc import Mapping
from typing import Any, Final, SupportsFloat, cast

from replanar.errors import LimitError
from replanar.events.frozen_map import NO_ATTRS, FrozenMap

Id = str | int

MAX_NAME_BYTES: Final = 2**16  # an id, a key or a label
MAX_VALUE_BYTES: Final = 2**24
MAX_VALUE_ITEMS: Final = 2**20
MAX_NESTING: Final = 64
_LEAST: Final = -(2**63)
_GREATEST: Final = 2**64 - 1


def as_id(value: object) -> Id:
    """A plain str or int. NumPy's integers pass; True and 1.0, which equal 1, do not."""
    if type(value) is int and _LEAST <= value <= _GREATEST:
        return value
    if isinstance(value, str):
        return as_name(value, "an id")
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise TypeError(f"an id is a str or an int, not {type(value).__name__}")
    return _as_integer(value)


def is_id(value: object) -> bool:
    """Whether a frozen value could be an id."""
    return type(value) is str or type(value) is int


def as_name(value: object, what: str) -> str:
    """A plain, short str."""
    if type(value) is str and len(value) <= MAX_NAME_BYTES and value.isascii():
        return value
    if not isinstance(value, str):
        raise TypeError(f"{what} is a str, not {type(value).__name__}")
    if _size(value) > MAX_NAME_BYTES:
        raise LimitError(f"{what} is longer than the limit of {MAX_NAME_BYTES >> 10} KiB")
    return str.__str__(value)


def freeze_attrs(attrs: object) -> FrozenMap:
    """A checked, immutable copy of the attributes of a vertex, an edge or the document."""
    if type(attrs) is not dict and not isinstance(attrs, Mapping):
        raise TypeError(f"attributes are a mapping, not {type(attrs).__name__}")
    return _freeze_map(attrs, "the attribute") if attrs else NO_ATTRS


def freeze_meta(meta: object) -> FrozenMap:
    if not isinstance(meta, Mapping):
        raise TypeError(f"meta is a mapping, not {type(meta).__name__}")
    return _freeze_map(meta, "the meta key")


def freeze(value: object, what: str = "an attribute", key: str | None = None) -> Any:
    """A checked, immutable copy of one value: lists become tuples, and maps FrozenMaps.

    An error names it by `what` and `key`.
    """
    if _is_plain(value):
        return value
    try:
        return _Freezer().copy(value, 0)
    except (TypeError, LimitError) as error:
        raise naming(what if key is None else f"{what} {key!r}", error) from None


def naming(subject: str, error: Exception) -> Exception:
    """The same kind of error, which also says what it is about."""
    kind = next(kind for kind in (LimitError, TypeError, ValueError) if isinstance(error, kind))
    return kind(f"{subject}: {error}")


def thaw(value: Any) -> Any:
    """A copy made of plain lists and dictionaries."""
    if isinstance(value, dict):
        return {key: thaw(item) for key, item in value.items()}
    if isinstance(value, tuple):
        return [thaw(item) for item in value]
    return value


def same(a: Any, b: Any) -> bool:
    """Equality of frozen values that tells 1 from True and 1.0, and holds NaN equal to itself."""
    if a is b:
        return True
    if type(a) is not type(b):
        return False
    if type(a) is tuple:
        return len(a) == len(b) and all(map(same, a, b))
    if type(a) is FrozenMap:
        return same(tuple(a.items()), tuple(b.items()))
    return bool(a == b or (a != a and b != b))


def equal(a: Any, b: Any, *, as_json: bool = False) -> bool:
    """Like `same`, with keys in any order. `as_json` holds 1 equal to 1.0, as JavaScript does."""
    if type(a) is type(b) is tuple:
        return len(a) == len(b) and all(
            equal(*pair, as_json=as_json) for pair in zip(a, b, strict=True)
        )
    if type(a) is type(b) is FrozenMap:
        return a.keys() == b.keys() and all(equal(a[key], b[key], as_json=as_json) for key in a)
    return same(a, b) or (as_json and {type(a), type(b)} == {int, float} and a == b)


def _freeze_map(values: Mapping[Any, object], what: str) -> FrozenMap:
    frozen = {}
    for key, value in values.items():
        name = as_name(key, "a key")
        frozen[name] = value if type(value) is float else freeze(value, what, name)
    return FrozenMap(frozen)


class _Freezer:
    """Counts as it copies, so that a cyclic or exponentially shared value is refused early."""

    def __init__(self) -> None:
        self.bytes = 0
        self.items = 0

    def copy(self, value: object, depth: int) -> Any:
        if _is_plain(value):
            return value
        if isinstance(value, str):
            self._spend(_size(value), 0)
            return str.__str__(value)
        if issubclass(type(value), float):  # after isinstance, mypyc would pass over __float__
            return float(cast(SupportsFloat, value))
        if isinstance(value, bytes):
            self._spend(len(value), 0)
            return bytes(value)
        if isinstance(value, list | tuple):
            self._enter(len(value), depth)
            return tuple([self.copy(item, depth + 1) for item in value])
        if isinstance(value, Mapping):
            self._enter(len(value), depth)
            return FrozenMap(
                (self.copy(as_name(key, "a key"), depth), self.copy(item, depth + 1))
                for key, item in value.items()
            )
        if hasattr(value, "__index__") and not hasattr(value, "__len__"):
            return _as_integer(value)
        raise TypeError(
            "a value is None, a bool, int, float, str or bytes, or a list or string-keyed"
            f" map of those, not {type(value).__name__}"
        )

    def _enter(self, items: int, depth: int) -> None:
        if depth >= MAX_NESTING:
            raise LimitError(f"it is nested deeper than the limit of {MAX_NESTING}")
        self._spend(0, items)

    def _spend(self, size: int, items: int) -> None:
        self.bytes += size
        self.items += items
        if self.bytes > MAX_VALUE_BYTES:
            raise LimitError(f"it is over the limit of {MAX_VALUE_BYTES >> 20} MiB")
        if self.items > MAX_VALUE_ITEMS:
            raise LimitError(f"it is over the limit of {MAX_VALUE_ITEMS:,} items")


def _is_plain(value: Any) -> bool:
    kind = type(value)
    if kind is int:
        return bool(_LEAST <= value <= _GREATEST)
    return kind is float or kind is bool or value is None


def _as_integer(value: Any) -> int:
    number = int(operator.index(value))
    if not _LEAST <= number <= _GREATEST:
        raise LimitError("an integer is beyond the limit of 64 bits")
    return number


def _size(text: str) -> int:
    if text.isascii():
        return len(text)
    try:
        return len(text.encode())
    except UnicodeEncodeError as error:
        raise LimitError(f"{text[error.start]!r} is a lone surrogate, not valid text") from None
