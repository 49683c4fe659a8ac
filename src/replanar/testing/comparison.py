"""Says where two values differ."""

from collections import OrderedDict
from collections.abc import Iterator, Mapping
from dataclasses import fields, is_dataclass
from typing import Any

_LONGEST_REPR = 300


def first_difference(name: str, was: object, now: object) -> str | None:
    """None if they are equal. A NaN equals a NaN, since an attribute may hold one."""
    return next(_differences(name, was, now), None)


def _differences(name: str, was: Any, now: Any) -> Iterator[str]:
    if was == now or (isinstance(was, float) and repr(was) == repr(now)):
        return
    if type(was) is not type(now):
        yield _plainly(name, was, now)
    elif isinstance(was, Mapping) and was.keys() != now.keys():
        yield _in_members(name, was, now, "key ")
    elif isinstance(was, Mapping):
        for key in was:
            yield from _differences(f"{name}[{key!r}]", was[key], now[key])
        if isinstance(was, OrderedDict):
            yield from _differences(f"list({name})", list(was), list(now))
    elif isinstance(was, set | frozenset):
        yield _in_members(name, was, now, "")
    elif isinstance(was, list | tuple) and len(was) == len(now):
        for at, pair in enumerate(zip(was, now, strict=True)):
            yield from _differences(f"{name}[{at}]", *pair)
    elif is_dataclass(was):
        for key in (field.name for field in fields(was) if field.compare):
            yield from _differences(f"{name}.{key}", getattr(was, key), getattr(now, key))
    else:
        yield _plainly(name, was, now)


def _in_members(name: str, was: Any, now: Any, noun: str) -> str:
    lost = sorted(repr(member) for member in was if member not in now)
    gained = sorted(repr(member) for member in now if member not in was)
    changes = [
        f"{verb} {noun}{_shortened(', '.join(members))}"
        for verb, members in (("lost", lost), ("gained", gained))
        if members
    ]
    return f"{name} has {' and '.join(changes)}"


def _plainly(name: str, was: object, now: object) -> str:
    return f"{name} was {_shortened(repr(was))} and is now {_shortened(repr(now))}"


def _shortened(text: str) -> str:
    half = _LONGEST_REPR // 2
    return text if len(text) <= _LONGEST_REPR else f"{text[:half]} ... {text[-half:]}"
