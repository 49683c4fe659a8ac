"""A map from serial numbers to objects."""

from typing import Final, Generic, TypeVar

T = TypeVar("T")

_BITS: Final = 5
_PAGE: Final = 1 << _BITS


class Table(Generic[T]):
    """Unlike a dict it never stops to rehash, and it lists its entries in order.

    The collector walks every entry of a list, but stops tracking a tuple of things that it does
    not track. So the entries lie in short tuples, and only the page last written is a list.
    """

    def __init__(self) -> None:
        self._blank: tuple[T | None, ...] = tuple([None] * _PAGE)
        self._pages: list[tuple[T | None, ...]] = [self._blank]  # the open one is blank here
        self._open: list[T | None] = list(self._blank)
        self._open_at = 0

    def __getitem__(self, serial: int) -> T:
        entry = self.get(serial)
        if entry is None:
            raise KeyError(serial)
        return entry

    def __setitem__(self, serial: int, entry: T) -> None:
        self._page_of(serial)[serial & (_PAGE - 1)] = entry

    def __contains__(self, serial: int) -> bool:
        return self.get(serial) is not None

    def get(self, serial: int) -> T | None:
        at = serial >> _BITS
        if at == self._open_at:
            return self._open[serial & (_PAGE - 1)]
        return self._pages[at][serial & (_PAGE - 1)] if 0 <= at < len(self._pages) else None

    def remove(self, serial: int) -> None:
        self._page_of(serial)[serial & (_PAGE - 1)] = None

    def capacity(self) -> int:
        return len(self._pages) << _BITS

    def serials(self) -> list[int]:
        return [serial for serial in range(self.capacity()) if self.get(serial) is not None]

    def values(self) -> list[T]:
        return [self[serial] for serial in self.serials()]

    def _page_of(self, serial: int) -> list[T | None]:
        if serial < 0:
            raise KeyError(serial)
        at = serial >> _BITS
        if at != self._open_at:
            while len(self._pages) <= at:
                self._pages.append(self._blank)
            self._pages[self._open_at] = tuple(self._open)
            self._open, self._open_at = list(self._pages[at]), at
            self._pages[at] = self._blank
        return self._open
