"""A map from serial numbers to objects."""

from typing import Any, Final, Generic, TypeVar, cast

from mypy_extensions import i64

from replanar.sequences.collector import note_tuple

T = TypeVar("T")

_PAGE_BITS: Final = 5
_PAGE: Final = 1 << _PAGE_BITS
_SHELF_BITS: Final = 8
_SHELF: Final = 1 << _SHELF_BITS


class Table(Generic[T]):
    """A radix tree of *shelves*, with *pages* of entries at the bottom. Neither is ever empty,
    and a shelf ends with its last entry.

    Unlike a dict it never stops to rehash, it shrinks, and it lists its entries in order.

    The collector walks every entry of a list, but stops tracking a tuple of things that it does
    not track. So pages are tuples, and only the one last written is also *open*, as a list.
    """

    def __init__(self) -> None:
        self._top: list[Any] = []
        self._shift: i64 = 0  # of a page's number, to find its place on the top shelf
        self._open: list[T | None] = [None] * _PAGE
        self._open_at: i64 = 0
        self._size: i64 = 0

    def __len__(self) -> int:
        return self._size

    def __getitem__(self, serial: int) -> T:
        entry = self.get(serial)
        if entry is None:
            raise KeyError(serial)
        return entry

    def __setitem__(self, serial: int, entry: T) -> None:
        page, at = self._opened(serial), serial & (_PAGE - 1)
        if page[at] is None:
            self._size += 1
        page[at] = entry

    def __contains__(self, serial: int) -> bool:
        return self.get(serial) is not None

    def get(self, serial: int) -> T | None:
        number: i64 = serial >> _PAGE_BITS
        if number == self._open_at:
            return self._open[serial & (_PAGE - 1)]
        page = self._page(number)
        return None if page is None else page[serial & (_PAGE - 1)]

    def discard(self, serial: int) -> None:
        if self.get(serial) is not None:
            self._opened(serial)[serial & (_PAGE - 1)] = None
            self._size -= 1

    def serials(self) -> list[int]:
        return self._lowest(self._size)

    def first(self) -> int:
        """The lowest serial number of a table that is not empty."""
        return self._lowest(1)[0]

    def values(self) -> list[T]:
        return [self[serial] for serial in self.serials()]

    def _lowest(self, count: i64) -> list[int]:
        self._store()
        found: list[int] = []
        _collect(self._top, 0, self._shift, count, found)
        return found

    def _page(self, number: i64) -> tuple[T | None, ...] | None:
        shelf, shift = self._top, self._shift
        if number >> shift >> _SHELF_BITS:  # too high, or negative
            return None
        while True:
            at = (number >> shift) & (_SHELF - 1)
            below = shelf[at] if at < len(shelf) else None
            if below is None or not shift:
                return cast("tuple[T | None, ...] | None", below)
            shelf, shift = below, shift - _SHELF_BITS

    def _opened(self, serial: int) -> list[T | None]:
        number: i64 = serial >> _PAGE_BITS
        if number != self._open_at:
            if number < 0:
                raise KeyError(serial)
            self._store()
            note_tuple()
            page = self._page(number)
            self._open, self._open_at = [None] * _PAGE if page is None else list(page), number
        return self._open

    def _store(self) -> None:
        """Brings the tree up to date with the open page. It is safe to interrupt and repeat."""
        number = self._open_at
        while number >> self._shift >> _SHELF_BITS:
            self._top, self._shift = [self._top] if self._top else [], self._shift + _SHELF_BITS
        _put(self._top, self._shift, number, None if _is_empty(self._open) else tuple(self._open))


def _put(shelf: list[Any], shift: i64, number: i64, page: object) -> None:
    at = (number >> shift) & (_SHELF - 1)
    if at >= len(shelf):
        if page is None:
            return
        shelf.extend([None] * (at + 1 - len(shelf)))
    if shift:
        below: list[Any] = shelf[at] or []
        _put(below, shift - _SHELF_BITS, number, page)
        shelf[at] = below or None
    else:
        shelf[at] = page
    while shelf and shelf[-1] is None:
        shelf.pop()


def _collect(shelf: list[Any], start: i64, shift: i64, count: i64, found: list[int]) -> None:
    """`start` is the number of the shelf's first page."""
    at: i64 = 0
    while at < len(shelf) and len(found) < count:
        below, number = shelf[at], start + (at << shift)
        if below is not None and shift:
            _collect(below, number, shift - _SHELF_BITS, count, found)
        elif below is not None:
            page: tuple[object, ...] = below
            serial = number << _PAGE_BITS
            for entry in page:
                if entry is not None:
                    found.append(serial)
                serial += 1
        at += 1


def _is_empty(entries: list[Any]) -> bool:
    return all(entry is None for entry in entries)
