"""A map from serial numbers to objects."""

from typing import Generic, TypeVar

T = TypeVar("T")


class Table(Generic[T]):
    """Unlike a dict it never stops to rehash, and it lists its entries in order."""

    def __init__(self) -> None:
        self._entries: list[T | None] = []

    def __getitem__(self, serial: int) -> T:
        entry = self.get(serial)
        if entry is None:
            raise KeyError(serial)
        return entry

    def __setitem__(self, serial: int, entry: T) -> None:
        if serial < 0:
            raise KeyError(serial)
        while len(self._entries) <= serial:
            self._entries.append(None)
        self._entries[serial] = entry

    def __contains__(self, serial: int) -> bool:
        return self.get(serial) is not None

    def get(self, serial: int) -> T | None:
        return self._entries[serial] if 0 <= serial < len(self._entries) else None

    def remove(self, serial: int) -> None:
        self._entries[serial] = None

    def capacity(self) -> int:
        return len(self._entries)

    def serials(self) -> list[int]:
        return [serial for serial, entry in enumerate(self._entries) if entry is not None]

    def values(self) -> list[T]:
        return [entry for entry in self._entries if entry is not None]
