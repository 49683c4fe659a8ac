"""The attribute `label` of each vertex and edge, which a patch has only where it changes."""

from replanar import EdgeEntry, Editor, Id, Patch, VertexEntry

_Table = dict[tuple[str, Id], object]


class Labels:
    """Learns them from consecutive patches, and asks the editor only about what is older."""

    def __init__(self, doc: Editor) -> None:
        self._doc = doc
        self._revision = 0
        self._labels: _Table = {}
        self._is_complete = False

    def advance(self, patch: Patch, revision: int) -> None:
        """Takes the patch that leads to a revision."""
        _note(self._labels, patch)
        self._revision = revision

    def of(self, owner: str, id: Id) -> object:
        """None if it has none. What was removed keeps its last."""
        if not self._is_complete and (owner, id) not in self._labels:
            self._labels = self._all_at_revision() | self._labels
            self._is_complete = True
        return self._labels.get((owner, id))

    def _all_at_revision(self) -> _Table:
        history = self._doc.history
        labels: _Table = {}
        _note(labels, self._doc.graph.as_patch())
        _note(labels, history.diff(history.revision, self._revision))
        return labels


def _note(labels: _Table, patch: Patch) -> None:
    for vertex in patch["vertices"]:
        _note_entry(labels, "vertex", vertex)
    for edge in patch["edges"]:
        _note_entry(labels, "edge", edge)


def _note_entry(labels: _Table, owner: str, entry: VertexEntry | EdgeEntry) -> None:
    before, after = entry["before"], entry["after"]
    latest = after or before
    assert latest is not None
    if before is None or after is None or "label" in before["attrs"] or "label" in after["attrs"]:
        labels[owner, entry["id"]] = latest["attrs"].get("label")
