"""Changes of the graph itself.

They name things by id. A vertex or edge also has a serial number, its place in the document's
order, by which the events of the embedding and of the trees name it.
"""

from typing import Any, Literal

from attrs import frozen

from replanar.events.base import Event
from replanar.events.frozen_map import FrozenMap
from replanar.events.values import Id

Owner = Literal["vertex", "edge", "document"]


@frozen
class VertexEvent(Event):
    """The coming or going of a vertex that has no edges."""

    serial: int
    id: Id
    attrs: FrozenMap


@frozen
class AddVertex(VertexEvent):
    kind = "add_vertex"

    def inverse(self) -> Event:
        return RemoveVertex(self.serial, self.id, self.attrs)


@frozen
class RemoveVertex(VertexEvent):
    kind = "remove_vertex"

    def inverse(self) -> Event:
        return AddVertex(self.serial, self.id, self.attrs)


@frozen
class EdgeEvent(Event):
    """The coming or going of an edge that is in neither the trees nor the embedding."""

    serial: int
    id: Id
    source: Id
    target: Id
    attrs: FrozenMap


@frozen
class AddEdge(EdgeEvent):
    kind = "add_edge"

    def inverse(self) -> Event:
        return RemoveEdge(self.serial, self.id, self.source, self.target, self.attrs)


@frozen
class RemoveEdge(EdgeEvent):
    kind = "remove_edge"

    def inverse(self) -> Event:
        return AddEdge(self.serial, self.id, self.source, self.target, self.attrs)


@frozen
class AttributeEvent(Event):
    """A change of one key of a vertex, an edge or the document, whose id is None."""

    owner: Owner
    id: Id | None
    key: str


@frozen
class AddAttribute(AttributeEvent):
    """Adds a key, after `position` others."""

    kind = "add_attribute"
    value: Any
    position: int

    def inverse(self) -> Event:
        return RemoveAttribute(self.owner, self.id, self.key, self.value, self.position)


@frozen
class RemoveAttribute(AttributeEvent):
    kind = "remove_attribute"
    value: Any
    position: int

    def inverse(self) -> Event:
        return AddAttribute(self.owner, self.id, self.key, self.value, self.position)


@frozen
class ChangeAttribute(AttributeEvent):
    kind = "change_attribute"
    old: Any
    new: Any

    def inverse(self) -> Event:
        return ChangeAttribute(self.owner, self.id, self.key, self.new, self.old)


GRAPH_EVENTS: tuple[type[Event], ...] = (
    AddVertex,
    RemoveVertex,
    AddEdge,
    RemoveEdge,
    AddAttribute,
    RemoveAttribute,
    ChangeAttribute,
)
