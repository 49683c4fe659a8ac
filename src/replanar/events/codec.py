"""Events to and from the *parts* of a record. journal/README.md specifies them.

A part is a pair. Its *edits* are the events in the graph's own terms, whose codes and fields are
fixed for ever. Its *trees* are bytes that only this version of the engine understands.
"""

from collections.abc import Callable, Iterable, Sequence
from operator import attrgetter
from typing import Any, Final

from attrs import fields

from replanar.events.base import Event
from replanar.events.embedding import EMBEDDING_EVENTS
from replanar.events.graph import GRAPH_EVENTS
from replanar.events.packing import pack, unpack
from replanar.events.trees import TREE_EVENTS, TreeEvent
from replanar.events.values import Id, as_id, as_name, freeze, freeze_attrs

# Names the meaning of the trees' bytes: TREE_EVENTS, their order, and Topology.dump().
ENGINE_VERSION = 1

PART_EVENTS: Final = 512  # about so many go in one part
Part = tuple[Sequence[Sequence[Any]], bytes]

_EDITS = GRAPH_EVENTS + EMBEDDING_EVENTS
_NEXT_EDIT: Final = 0  # among the codes of tree events, from 1 on: the next edit happens here


def _integer(value: object) -> int:
    if not isinstance(value, int):
        raise TypeError(f"{type(value).__name__} in the place of an integer")
    return value


def _optional_id(value: object) -> Id | None:
    return None if value is None else as_id(value)


def _name(value: object) -> str:
    return as_name(value, "a name")


# The other fields are integers.
_CHECK_BY_FIELD: dict[str, Callable[[Any], Any]] = {
    "id": _optional_id,
    "source": as_id,
    "target": as_id,
    "attrs": freeze_attrs,
    "owner": _name,
    "key": _name,
    "value": freeze,
    "old": freeze,
    "new": freeze,
}
_EDIT_READERS: Final = {
    code: (cls, [_CHECK_BY_FIELD.get(field.name) for field in fields(cls)])
    for code, cls in enumerate(_EDITS)
}
_TREE_READERS: Final = {code: (cls, len(fields(cls))) for code, cls in enumerate(TREE_EVENTS, 1)}
_EDIT_WRITERS: Final = {
    cls: ((code,), attrgetter(*[field.name for field in fields(cls)]))
    for code, cls in enumerate(_EDITS)
}
_TREE_CODES: Final = {cls: code for code, cls in enumerate(TREE_EVENTS, 1)}


def encode(events: Iterable[Event]) -> Part:
    edits = []
    trees: list[int] = []
    for event in events:
        if isinstance(event, TreeEvent):
            trees.append(_TREE_CODES[type(event)])
            trees.extend(event.values())
        else:
            code, values = _EDIT_WRITERS[type(event)]
            edits.append(code + values(event))
            trees.append(_NEXT_EDIT)
    return edits, pack(trees) if len(trees) > len(edits) else b""


def decode(part: Part) -> list[Event]:
    """All the events of a part. Raises ValueError or TypeError if it is malformed."""
    edits = decode_edits(part)
    if part[1] == b"":
        return edits
    numbers = unpack(part[1])
    if not isinstance(numbers, tuple) or not all(isinstance(each, int) for each in numbers):
        raise TypeError("the tree events are not a list of integers")
    edits.reverse()
    events = []
    at = 0
    while at < len(numbers):
        code = numbers[at]
        at += 1
        if code == _NEXT_EDIT and edits:
            events.append(edits.pop())
        elif code in _TREE_READERS:
            cls, size = _TREE_READERS[code]
            events.append(cls(*numbers[at : at + size]))
            at += size
        else:
            raise ValueError(f"unknown tree event {code}")
    if edits:
        raise ValueError("an edit has no place among the tree events")
    return events


def decode_edits(part: Part) -> list[Event]:
    """Only the events in the graph's own terms."""
    rows, _ = part
    events = []
    for row in rows:
        if type(row) is not tuple or not row or row[0] not in _EDIT_READERS:
            raise ValueError("unknown event")
        cls, checks = _EDIT_READERS[row[0]]
        if len(row) != len(checks) + 1:
            raise ValueError(f"{cls.kind} with {len(row) - 1} fields")
        values = list(row[1:])
        for at, check in enumerate(checks):
            values[at] = _integer(values[at]) if check is None else check(values[at])
        events.append(cls(*values))
    return events
