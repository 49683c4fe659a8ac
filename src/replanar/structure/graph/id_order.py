"""The order of ids, which alone breaks the ties of the canonical embedding."""

from __future__ import annotations

from typing import cast

from mypy_extensions import i32, mypyc_attr


def is_lower(one: object, other: object) -> bool:
    """Ints come first, by value, and then strings, by code point."""
    if isinstance(one, int):
        return not isinstance(other, int) or one < other
    return isinstance(other, str) and cast(str, one) < other


@mypyc_attr(acyclic=True)
class Priority:
    """More weight wins, and then the lower id. `owner` is the serial or code of what has it."""

    def __init__(self, weight: i32, id: object, owner: i32) -> None:
        self.weight = weight
        self.id = id
        self.owner = owner

    def beats(self, other: Priority) -> bool:
        if self.weight != other.weight:
            return self.weight > other.weight
        return is_lower(self.id, other.id)


def winner(one: Priority | None, other: Priority | None) -> Priority | None:
    if one is None:
        return other
    return other if other is not None and other.beats(one) else one


def loser(one: Priority | None, other: Priority | None) -> Priority | None:
    if one is None:
        return other
    return other if other is not None and one.beats(other) else one
