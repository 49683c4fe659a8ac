"""A patch: the net difference between two graphs, as plain data."""

from collections.abc import Iterable
from typing import Any, TypedDict

from replanar.events.values import Id, thaw
from replanar.replay.difference import Entry, Version


class VertexVersion(TypedDict):
    """A vertex on one side of a patch. Sorting by `order` gives `graph.vertices()`."""

    order: int
    attrs: dict[str, Any]


class EdgeVersion(TypedDict):
    """An edge on one side of a patch. Sorting by `order` gives `graph.edges()`."""

    order: int
    source: Id
    target: Id
    attrs: dict[str, Any]


class VertexEntry(TypedDict):
    """A side is None where the vertex is absent. If neither is, `attrs` has only what differs."""

    id: Id
    before: VertexVersion | None
    after: VertexVersion | None


class EdgeEntry(TypedDict):
    """A side is None where the edge is absent. If neither is, `attrs` has only what differs."""

    id: Id
    before: EdgeVersion | None
    after: EdgeVersion | None


class AttrsEntry(TypedDict):
    """The keys of the document itself that differ."""

    before: dict[str, Any]
    after: dict[str, Any]


class Patch(TypedDict):
    """What differs between two graphs. It is JSON unless an attribute holds bytes."""

    attrs: AttrsEntry
    vertices: list[VertexEntry]
    edges: list[EdgeEntry]


def patch_of(entries: Iterable[Entry]) -> Patch:
    """It shares nothing with the entries, so its receiver may change it."""
    patch: Any = {"attrs": {"before": {}, "after": {}}, "vertices": [], "edges": []}
    for owner, id, before, after in entries:
        old, new = _plain(before), _plain(after)
        if owner == "document":
            patch["attrs"] = {"before": old["attrs"], "after": new["attrs"]}
        else:
            listed = patch["vertices" if owner == "vertex" else "edges"]
            listed.append({"id": id, "before": old, "after": new})
    typed: Patch = patch
    return typed


def _plain(version: Version | None) -> Any:
    if version is None:
        return None
    order, ends, attrs = version
    if ends is None:
        return {"order": order, "attrs": thaw(attrs)}
    return {"order": order, "source": ends[0], "target": ends[1], "attrs": thaw(attrs)}
