"""The flips that a person can choose from at a vertex or a pair of vertices, the *poles*.

Removing the poles cuts the embedded edges at them into *parts*: two edges are in one part if a
path that avoids the poles joins them. A flip moves one part, with whatever hangs from a pole
between that part's own edges. Together these flips reach every plane embedding.
"""

from collections.abc import Callable, Iterator

from replanar.events.embedding import Reflect, Slide

Rotation = Callable[[int], list[int]]
FarEnd = Callable[[int, int], int]  # (edge, one end) -> its other end


class Run:
    """The edges of a rotation from one position clockwise to another."""

    def __init__(self, ring: list[int], start: int, stop: int) -> None:
        self.ring = ring
        self.start = start
        self.length = (stop - start) % len(ring) + 1
        self.first = ring[start]
        self.last = ring[stop]
        self.before = ring[start - 1]

    def other_corners(self) -> list[int]:
        """The edges after which the run could stand instead."""
        size = len(self.ring)
        return [self.ring[(self.start + step) % size] for step in range(self.length, size - 1)]


class HandFlips:
    """The flips at u, or at u and v, as the embedding is now. Linear time in the component."""

    def __init__(self, u: int, v: int, rotation: Rotation, far_end: FarEnd) -> None:
        self._u = u
        self._v = v
        self._part: dict[int, int] = {}  # a part is named after one of its edges
        self._branching: set[int] = set()  # the parts with an inner vertex of degree above two
        self._runs: list[Run] = []
        self._runs_at_v: list[Run] = []
        ring = rotation(u)
        for edge in ring:
            if edge not in self._part:
                self._explore(edge, rotation, far_end)
        if v < 0:
            self._runs = self._runs_at_a_vertex(ring)
        else:
            self._find_runs_at_a_pair(ring, rotation(v))

    def __iter__(self) -> Iterator[Reflect | Slide]:
        """All reflects, then all slides. There can be quadratically many in the degree."""
        for at in range(len(self._runs)):
            if self._is_chiral(at):
                yield self._reflect(at)
        for at in range(len(self._runs)):
            yield from self._slides(at)

    def offers(self, flip: Reflect | Slide) -> bool:
        """Whether this is one of the flips, without listing them all."""
        for at, run in enumerate(self._runs):
            if run.first == flip.first_at_u:
                return (flip == self._reflect(at) and self._is_chiral(at)) or (
                    flip in self._slides(at)
                )
        return False

    def _explore(self, first: int, rotation: Rotation, far_end: FarEnd) -> None:
        self._part[first] = first
        seen = {self._u, self._v}
        pending = [far_end(first, self._u)]
        while pending:
            w = pending.pop()
            if w not in seen:
                seen.add(w)
                ring = rotation(w)
                if len(ring) > 2:
                    self._branching.add(first)
                for edge in ring:
                    self._part[edge] = first
                    pending.append(far_end(edge, w))

    def _runs_at_a_vertex(self, ring: list[int]) -> list[Run]:
        """For each gap in a part that other parts fill, the rest of the rotation."""
        latest = {self._part[edge]: at for at, edge in enumerate(ring)}
        if len(latest) == 1:
            oldest = ring.index(min(ring))
            return [Run(ring, oldest, oldest - 1)]
        runs: list[Run] = []
        for at, edge in enumerate(ring):
            run = Run(ring, at, latest[self._part[edge]])
            latest[self._part[edge]] = at
            if run.length < len(ring):
                runs.append(run)
        return runs

    def _find_runs_at_a_pair(self, at_u: list[int], at_v: list[int]) -> None:
        joining = {self._part[edge] for edge in at_v if edge in self._part}
        direct = set(at_u) & set(at_v)
        if len(joining) > 2 or (len(joining) == 2 and not direct):
            runs_at_v = self._runs_of(joining, at_v)
            for part, run in self._runs_of(joining, at_u).items():
                self._runs.append(run)
                self._runs_at_v.append(runs_at_v[part])

    def _runs_of(self, joining: set[int], ring: list[int]) -> dict[int, Run]:
        """The run of each part that joins the poles, in clockwise order."""
        places = [at for at, edge in enumerate(ring) if self._part.get(edge, -1) in joining]
        parts = [self._part[ring[at]] for at in places]
        changes = [step for step in range(len(places)) if parts[step] != parts[step - 1]]
        return {
            parts[step]: Run(ring, places[step], places[following - 1])
            for step, following in zip(changes, changes[1:] + changes[:1], strict=True)
        }

    def _is_chiral(self, at: int) -> bool:
        """Whether reflecting a run changes any rotation."""
        runs = [self._runs[at]] if self._v < 0 else [self._runs[at], self._runs_at_v[at]]
        if any(run.length > 1 and len(run.ring) > 2 for run in runs):
            return True
        return self._part[runs[0].first] in self._branching

    def _reflect(self, at: int) -> Reflect:
        run = self._runs[at]
        if self._v < 0:
            return Reflect(self._u, run.first, run.last, -1, -1, -1)
        far = self._runs_at_v[at]
        return Reflect(self._u, run.first, run.last, self._v, far.first, far.last)

    def _slides(self, at: int) -> list[Slide]:
        u, v, run = self._u, self._v, self._runs[at]
        if v < 0:
            return [
                Slide(u, run.first, run.last, run.before, corner, -1, -1, -1, -1, -1)
                for corner in run.other_corners()
            ]
        far, count = self._runs_at_v[at], len(self._runs)
        slides: list[Slide] = []
        for step in range(at + 1, at + count - 1):
            # The parts go round v in the opposite order.
            to_at_u = self._runs[step % count].last
            to_at_v = self._runs_at_v[(step + 1) % count].last
            at_u = (u, run.first, run.last, run.before, to_at_u)
            slides.append(Slide(*at_u, v, far.first, far.last, far.before, to_at_v))
        return slides
