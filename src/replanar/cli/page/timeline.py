"""The first pass over a journal: each commit in words, and which commits to draw."""

import math
from array import array
from collections.abc import Iterable
from itertools import pairwise

from replanar import Commit, Editor, Id
from replanar.cli.page.packing import pack
from replanar.cli.page.scenes import shown_vertices
from replanar.cli.wording import EventLines, summary
from replanar.events.graph import EdgeEvent

CHUNK = 200  # entries packed together
MAX_EVENTS = 300  # listed for one commit
_EFFORT = 40.0  # for all drawings together, in the rough seconds of `_effort`
_FEWEST_DRAWINGS, _MOST_DRAWINGS = 10, 1000


class Timeline:
    """Entry 0 is the state after `skipped` commits, and entry i is the i-th commit after that."""

    def __init__(self, doc: Editor, commits: Iterable[Commit], first_revision: int) -> None:
        self.skipped = 0
        self.chunks: list[str] = []
        self.with_flips: list[int] = []
        self.edge_ids: dict[int, Id] = {}  # by serial number
        self._efforts = array("d")
        self._unpacked: list[object] = []
        lines = EventLines()
        for commit in commits:
            events = list(lines.of(commit))
            self.edge_ids |= {e.serial: e.id for e in commit.events if isinstance(e, EdgeEvent)}
            if not self and commit.revision < first_revision:
                self.skipped += 1
                continue
            if not self:
                self._add_start(commit.previous, doc)
            if commit.flips:
                self.with_flips.append(len(self))
            self._add(_entry(commit, events), _effort(doc, commit))
        if not self:
            self._add_start(doc.history.revision, doc)
        self.chunks.append(pack(self._unpacked))

    def __len__(self) -> int:
        return len(self._efforts)

    @property
    def commits(self) -> int:
        return self.skipped + len(self) - 1

    def to_draw(self, most: int | None) -> list[int]:
        """All entries if they are few enough; else the latest, and a sample that favours flips."""
        if most is None:
            affordable = int(_EFFORT * len(self) / sum(self._efforts))
            most = min(max(affordable, _FEWEST_DRAWINGS), _MOST_DRAWINGS)
        if len(self) <= most:
            return list(range(len(self)))
        sampled = most // 2
        latest = range(len(self) - (most - sampled), len(self))
        bounds = (latest.start * index // max(sampled, 1) for index in range(sampled + 1))
        flips = set(self.with_flips)
        sample = [
            next((entry for entry in range(start, stop) if entry in flips), stop - 1)
            for start, stop in pairwise(bounds)
        ]
        return [*sample, *latest]

    def _add_start(self, revision: int, doc: Editor) -> None:
        entry = {"kind": "start", "revision": revision, "events": [], "unlisted": 0}
        self._add(entry, _effort(doc, None))

    def _add(self, entry: object, effort: float) -> None:
        if len(self._unpacked) == CHUNK:
            self.chunks.append(pack(self._unpacked))
            self._unpacked = []
        self._unpacked.append(entry)
        self._efforts.append(effort)


def _entry(commit: Commit, events: list[str]) -> object:
    return {
        "kind": commit.kind,
        "label": commit.label,
        "revision": commit.revision,
        "time": round(commit.time.timestamp()),
        "summary": summary(commit),
        "events": events[:MAX_EVENTS],
        "unlisted": max(0, len(events) - MAX_EVENTS),
    }


def _effort(doc: Editor, commit: Commit | None) -> float:
    """The layout grows with the vertices shown, and the trees with the whole graph."""
    vertices, edges = doc.graph.number_of_vertices(), doc.graph.number_of_edges()
    shown = (vertices + edges / 3) * shown_vertices(doc, commit) / max(vertices, 1)
    return 0.02 + math.pow(shown / 500, 1.5) + edges / 30_000
