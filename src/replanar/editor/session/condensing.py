"""Shortens a gesture's events to the first and last value of each attribute.

An attribute's event commutes with all others but the coming and going of its owner, which hold the
owner's attributes. So those events are held back and netted, and the others pass in their order.
"""

from typing import Any

from replanar.events.base import Event
from replanar.events.frozen_map import FrozenMap
from replanar.events.graph import (
    AddAttribute,
    AddEdge,
    AddVertex,
    AttributeEvent,
    ChangeAttribute,
    EdgeEvent,
    Owner,
    RemoveAttribute,
    VertexEvent,
)
from replanar.events.values import Id, same


class _Keys:
    """The net changes to one map. An edit adds a key only at the end, behind all the old ones."""

    def __init__(self) -> None:
        self._removed: list[tuple[str, Any, int]] = []  # old keys, with first value and position
        self._changed: dict[str, tuple[Any, Any]] = {}  # old keys, with first and last value
        self._added: dict[str, Any] = {}
        self._kept = 0  # how many old keys remain; known once a key has been added

    def take(self, event: AttributeEvent) -> None:
        key = event.key
        if isinstance(event, AddAttribute):
            self._kept = event.position - len(self._added)
            self._added[key] = event.value
        elif isinstance(event, ChangeAttribute):
            if key in self._added:
                self._added[key] = event.new
            else:
                first = self._changed[key][0] if key in self._changed else event.old
                self._changed[key] = first, event.new
        elif key in self._added:
            del self._added[key]
        elif isinstance(event, RemoveAttribute):
            first = self._changed.pop(key)[0] if key in self._changed else event.value
            self._removed.append((key, first, event.position))
            self._kept -= 1

    def events(self, owner: Owner, id: Id | None) -> list[Event]:
        events: list[Event] = []
        for key, value, position in self._removed:
            events.append(RemoveAttribute(owner, id, key, value, position))
        for key, (first, last) in self._changed.items():
            events.append(ChangeAttribute(owner, id, key, first, last))
        for at, key in enumerate(self._added):
            events.append(AddAttribute(owner, id, key, self._added[key], self._kept + at))
        return events

    def taken_back(self, attrs: FrozenMap) -> FrozenMap:
        """The map as it was before these changes."""
        items = [
            (key, self._changed[key][0] if key in self._changed else value)
            for key, value in attrs.items()
            if key not in self._added
        ]
        for key, value, position in self._removed[::-1]:
            items.insert(position, (key, value))
        return FrozenMap(items)


class Condenser:
    """What `sift` lets pass, and then `held`, has the effect of all that it was given."""

    def __init__(self) -> None:
        self._held: dict[tuple[Owner, Id | None], _Keys] = {}
        # Of those that have gone, in case they come back as they were, like a reconnected edge.
        self._gone: dict[tuple[Owner, Id], tuple[_Keys, FrozenMap]] = {}

    def sift(self, events: list[Event], passed: list[Event]) -> None:
        for event in events:
            if isinstance(event, AttributeEvent):
                keys = self._held.get((event.owner, event.id))
                if keys is None:
                    keys = self._held[event.owner, event.id] = _Keys()
                keys.take(event)
            elif isinstance(event, VertexEvent):
                comes = isinstance(event, AddVertex)
                attrs = self._first_attrs("vertex", event.id, event.attrs, comes=comes)
                passed.append(type(event)(event.serial, event.id, attrs))
            elif isinstance(event, EdgeEvent):
                comes = isinstance(event, AddEdge)
                attrs = self._first_attrs("edge", event.id, event.attrs, comes=comes)
                passed.append(
                    type(event)(event.serial, event.id, event.source, event.target, attrs)
                )
            else:
                passed.append(event)

    def held(self) -> list[Event]:
        return [
            event for (owner, id), keys in self._held.items() for event in keys.events(owner, id)
        ]

    def _first_attrs(self, owner: Owner, id: Id, attrs: FrozenMap, *, comes: bool) -> FrozenMap:
        """Those that it comes or goes with, less the changes that are held back."""
        if comes:
            gone = self._gone.pop((owner, id), None)
            if gone is None or not same(gone[1], attrs):
                return attrs
            self._held[owner, id] = gone[0]
            return gone[0].taken_back(attrs)
        keys = self._held.pop((owner, id), None)
        if keys is None:
            return attrs
        self._gone[owner, id] = keys, attrs
        return keys.taken_back(attrs)
