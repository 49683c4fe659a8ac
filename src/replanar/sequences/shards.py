"""A dictionary that never stops to rehash all of its keys."""

from typing import Final, Generic, TypeVar

from mypy_extensions import i64

K = TypeVar("K")
V = TypeVar("V")

_MOST: Final = 2048  # keys in a shard, on average
_FEWEST: Final = 256
_PRIME: Final = 1_000_003  # an integer is its own hash, so its low bits alone may all be equal


class Shards(Generic[K, V]):
    """Small dicts, of which one at a time is split or merged: Litwin's linear hashing (1980).

    It has no order. None is not a value.
    """

    def __init__(self) -> None:
        self._shards: list[dict[K, V]] = [{}]
        self._mask: i64 = 0  # the bits that the number of a shard can have
        self._size: i64 = 0

    def __len__(self) -> int:
        return self._size

    def __contains__(self, key: K) -> bool:
        return key in self._shard(key)

    def __getitem__(self, key: K) -> V:
        return self._shard(key)[key]

    def __setitem__(self, key: K, value: V) -> None:
        shard = self._shard(key)
        size = len(shard)
        shard[key] = value
        self._size += len(shard) - size
        if self._size > _MOST * len(self._shards):
            self._split()

    def get(self, key: K) -> V | None:
        return self._shard(key).get(key)

    def discard(self, key: K) -> None:
        shard = self._shard(key)
        if key in shard:
            del shard[key]
            self._size -= 1
            if self._size < _FEWEST * (len(self._shards) - 1):
                self._merge()

    def items(self) -> list[tuple[K, V]]:
        return [item for shard in self._shards for item in shard.items()]

    def values(self) -> list[V]:
        return [value for shard in self._shards for value in shard.values()]

    def _shard(self, key: K) -> dict[K, V]:
        if not self._mask:
            return self._shards[0]
        at = i64(hash(key) % _PRIME) & self._mask
        return self._shards[at if at < len(self._shards) else at & (self._mask >> 1)]

    def _split(self) -> None:
        if len(self._shards) > self._mask:
            self._mask = 2 * self._mask + 1
        at = len(self._shards) & (self._mask >> 1)
        old, self._shards[at] = self._shards[at], {}
        self._shards.append({})
        for key, value in old.items():
            self._shard(key)[key] = value

    def _merge(self) -> None:
        last = self._shards.pop()
        at = len(self._shards) & (self._mask >> 1)
        self._shards[at] = dict(self._shards[at].items()) | last  # a dict shrinks only by a copy
        if len(self._shards) <= (self._mask >> 1) + 1:
            self._mask >>= 1


def newest_key(keys: dict[K, None]) -> K:
    """Iterating would wade through all that have been deleted, each time."""
    key, _ = keys.popitem()
    keys[key] = None
    return key
