"""How a caller watches a long loop."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

# Given the items and a title, yields the same items.
Progress = Callable[[Sequence[Any], str], Iterable[Any]]


def unwatched(items: Sequence[Any], _title: str) -> Iterable[Any]:
    return items
