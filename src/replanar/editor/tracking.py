"""Which vertices and edges a cache must read again."""

import weakref

from replanar.editor.editor import Editor
from replanar.events.graph import AttributeEvent, EdgeEvent, VertexEvent
from replanar.events.values import Id
from replanar.replay.patch import Patch

Touched = tuple[dict[Id, None], dict[Id, None]]
"""Vertices and edges."""


class Tracker:
    """Unlike a watcher, it is right inside a transaction and inside another watcher too."""

    def __init__(self, doc: Editor) -> None:
        self._session = doc._session
        touched: Touched = {}, {}
        self._touched = touched
        weakref.finalize(self, doc.watch(lambda patch: _note(patch, touched)))

    def take(self) -> Touched:
        """All that may have changed since the last call. Costs the edits of an open transaction."""
        session = self._session.announced()
        news, pending = session.subscribers.news, session.pending
        if news is not None and isinstance(patch := news.told_to("watcher"), dict):
            _note(patch, self._touched)
        vertices, edges = map(dict, self._touched)
        # No watcher will hear of these if they are rolled back, so they stay for the next call.
        open_vertices, open_edges = self._touched
        open_vertices.clear()
        open_edges.clear()
        for event in pending.edits(pending.shown, len(pending)):
            if isinstance(event, VertexEvent | EdgeEvent):
                (open_edges if isinstance(event, EdgeEvent) else open_vertices)[event.id] = None
            elif isinstance(event, AttributeEvent) and event.id is not None:
                (open_edges if event.owner == "edge" else open_vertices)[event.id] = None
        return vertices | open_vertices, edges | open_edges


def _note(patch: Patch, touched: Touched) -> None:
    touched[0].update(dict.fromkeys(entry["id"] for entry in patch["vertices"]))
    touched[1].update(dict.fromkeys(entry["id"] for entry in patch["edges"]))
