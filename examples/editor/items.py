"""The canvas's own copy of the graph, which patches alone keep up to date. No Qt."""

from typing import Any

from replanar import EdgeVersion, Id, Patch, VertexVersion


class Items:
    def __init__(self) -> None:
        self.vertices: dict[Id, VertexVersion] = {}
        self.edges: dict[Id, EdgeVersion] = {}

    def apply(self, patch: Patch) -> None:
        _apply(self.vertices, patch["vertices"])
        _apply(self.edges, patch["edges"])


def _apply(items: dict[Id, Any], entries: list[Any]) -> None:
    for entry in entries:
        id, before, after = entry["id"], entry["before"], entry["after"]
        if after is None:
            del items[id]
        elif before is None:
            items[id] = after
        else:  # both sides have only the attributes that differ
            kept = {k: v for k, v in items[id]["attrs"].items() if k not in before["attrs"]}
            items[id] = after | {"attrs": kept | after["attrs"]}
