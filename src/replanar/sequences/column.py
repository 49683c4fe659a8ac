"""An array of integers that never stops to copy all of itself."""

from array import array
from typing import Final

_PAGE_BITS: Final = 14
_PAGE: Final = 1 << _PAGE_BITS


class Column:
    """Short arrays, filled one after the other. It takes no negative index."""

    def __init__(self, typecode: str, first: int | None = None) -> None:
        self._typecode = typecode
        self._pages: list[array[int]] = [array(typecode, [] if first is None else [first])]
        self._size = len(self._pages[0])

    def __len__(self) -> int:
        return self._size

    def __getitem__(self, index: int) -> int:
        if index < 0:
            raise IndexError(index)
        return self._pages[index >> _PAGE_BITS][index & (_PAGE - 1)]

    def append(self, value: int) -> None:
        number = self._size >> _PAGE_BITS
        if number == len(self._pages):
            self._pages.append(array(self._typecode))
        self._pages[number].append(value)
        self._size += 1

    def pop(self) -> int:
        if not self._size:
            raise IndexError("the column is empty")
        self._size -= 1
        return self._pages[self._size >> _PAGE_BITS].pop()

    def clear(self) -> None:
        self._pages, self._size = [], 0

    def as_array(self) -> "array[int]":
        whole = array(self._typecode)
        for page in self._pages:
            whole.extend(page)
        return whole

    def load(self, data: memoryview) -> None:
        """Becomes the array that has these bytes."""
        whole = array(self._typecode)
        whole.frombytes(data)
        self._pages = [whole[at : at + _PAGE] for at in range(0, len(whole), _PAGE)]
        self._size = len(whole)
