"""Reads attributes, which in another program's journal may hold anything."""

from collections.abc import Container
from typing import Any

from replanar import Id

Point = tuple[float, float]


def points(numbers: object) -> list[Point]:
    """The points of a list x, y, x, y, ..., or none if it is anything else."""
    if not isinstance(numbers, list) or len(numbers) % 2:
        return []
    if not all(type(number) in (int, float) and abs(number) < 1e12 for number in numbers):
        return []
    return list(zip(numbers[::2], numbers[1::2], strict=True))


def position(attrs: dict[str, Any]) -> Point | None:
    return next(iter(points([attrs.get("x"), attrs.get("y")])), None)


def is_among(value: object, ids: Container[Id]) -> bool:
    return type(value) in (int, str) and value in ids
