"""The flips that a person can choose from at a vertex or a pair of vertices, the *poles*.

Removing the poles cuts the embedded edges at them into *parts*: two edges are in one part if a
path that avoids the poles joins them. A flip moves one part, with whatever hangs from a pole
between that part's own edges. Together these flips reach every plane embedding.

These are the articulation flips and separation flips of the paper's §2.
"""

from bisect import bisect_right
from collections.abc import Callable

from replanar.events.embedding import Reflect, Slide

Rotation = Callable[[int], list[int]]
FarEnd = Callable[[int, int], int]  # (edge, one end) -> its other end
InOneFace = Callable[[int, int, int, int], bool]  # of two corners, as `Engine.in_one_face`


class ListedRun:
    """The edges of a rotation from one position clockwise to another."""

    def __init__(self, ring: list[int], start: int, stop: int) -> None:
        self.ring = ring
        self.start = start
        self.length = (stop - start) % len(ring) + 1
        self.first = ring[start]
        self.last = ring[stop]
        self.before = ring[start - 1]

    def after(self, steps: int) -> int:
        """The edge that stands so many places after the one that follows the run."""
        return self.ring[(self.start + self.length + steps) % len(self.ring)]

    def others(self) -> list[int]:
        """The rest of the rotation, ending in the edge before the run."""
        return [self.after(steps) for steps in range(len(self.ring) - self.length)]


class HandFlips:
    """The flips at u, or at u and v, as the embedding is now: first reflects, then slides.

    Finding the parts takes linear time in the component. There can be quadratically many slides
    in the degree, so each is made when it is asked for. Unless `moving` is -1, only the flips of
    that edge's part are listed.
    """

    def __init__(self, u: int, v: int, moving: int, rotation: Rotation, far_end: FarEnd) -> None:
        self._u = u
        self._v = v
        self._part: dict[int, int] = {}  # a part is named after one of its edges
        self._branching: set[int] = set()  # the parts with an inner vertex of degree above two
        self._runs: list[ListedRun] = []
        self._runs_at_v: list[ListedRun] = []
        ring = _from_oldest(rotation(u))
        for edge in ring:
            if edge not in self._part:
                self._explore(edge, rotation, far_end)
        if v < 0:
            self._runs = self._runs_at_a_vertex(ring)
        else:
            self._find_runs_at_a_pair(ring, _from_oldest(rotation(v)))
        self._chiral: list[int] = []
        self._slides_before = [0]  # for each run, how many slides the earlier ones have
        for at, run in enumerate(self._runs):
            listed = moving < 0 or self._part.get(moving, -1) == self._part[run.first]
            if listed and self._is_chiral(at):
                self._chiral.append(at)
            self._slides_before.append(self._slides_before[-1] + listed * self._other_places(at))

    def __len__(self) -> int:
        return len(self._chiral) + self._slides_before[-1]

    def flip(self, index: int) -> Reflect | Slide:
        if index < len(self._chiral):
            return self._reflect(self._chiral[index])
        index -= len(self._chiral)
        at = bisect_right(self._slides_before, index) - 1
        return self._slide(at, index - self._slides_before[at])

    def offers(self, flip: Reflect | Slide) -> bool:
        """Whether this is one of the flips, without listing them all."""
        for at, run in enumerate(self._runs):
            if run.first == flip.first_at_u:
                places = self._slides_before[at + 1] - self._slides_before[at]
                slides = [self._slide(at, steps) for steps in range(places)]
                return flip in slides or (at in self._chiral and flip == self._reflect(at))
        return False

    def allows(self, flip: Reflect | Slide, in_one_face: InOneFace) -> bool:
        """Whether it is on offer, or one of the two other forms that the inverse of such can take.

        A whole rotation is offered from its oldest edge only, and a slide at a pair never into a
        corner beyond what hangs from one pole, although it may have come from there.
        """
        if self.offers(flip):
            return True
        for at, run in enumerate(self._runs):
            if isinstance(flip, Reflect) and self._v < 0 and run.length == len(run.ring):
                neighbours = zip(run.ring, run.ring[-1:] + run.ring[:-1], strict=True)
                return (flip.first_at_u, flip.last_at_u) in neighbours and self._is_chiral(at)
            if isinstance(flip, Slide) and self._v >= 0 and run.first == flip.first_at_u:
                far = self._runs_at_v[at]
                return (
                    (flip.last_at_u, flip.from_at_u) == (run.last, run.before)
                    and (flip.first_at_v, flip.last_at_v) == (far.first, far.last)
                    and flip.from_at_v == far.before
                    and flip.to_at_u in run.others()[:-1]
                    and flip.to_at_v in far.others()[:-1]
                    and in_one_face(flip.u, flip.to_at_u, flip.v, flip.to_at_v)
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

    def _runs_at_a_vertex(self, ring: list[int]) -> list[ListedRun]:
        """For each gap in a part that other parts fill, the rest of the rotation."""
        latest = {self._part[edge]: at for at, edge in enumerate(ring)}
        if len(latest) == 1:
            return [ListedRun(ring, 0, len(ring) - 1)]
        runs: list[ListedRun] = []
        for at, edge in enumerate(ring):
            run = ListedRun(ring, at, latest[self._part[edge]])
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

    def _runs_of(self, joining: set[int], ring: list[int]) -> dict[int, ListedRun]:
        """The run of each part that joins the poles, in clockwise order."""
        places = [at for at, edge in enumerate(ring) if self._part.get(edge, -1) in joining]
        parts = [self._part[ring[at]] for at in places]
        changes = [step for step in range(len(places)) if parts[step] != parts[step - 1]]
        return {
            parts[step]: ListedRun(ring, places[step], places[following - 1])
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

    def _other_places(self, at: int) -> int:
        run = self._runs[at]
        return max(0, len(run.ring) - run.length - 1) if self._v < 0 else len(self._runs) - 2

    def _slide(self, at: int, steps: int) -> Slide:
        u, v, run = self._u, self._v, self._runs[at]
        if v < 0:
            return Slide(u, run.first, run.last, run.before, run.after(steps), -1, -1, -1, -1, -1)
        far, count = self._runs_at_v[at], len(self._runs)
        to_at_u = self._runs[(at + steps + 1) % count].last
        to_at_v = self._runs_at_v[(at + steps + 2) % count].last  # the order round v is opposite
        return Slide(
            u, run.first, run.last, run.before, to_at_u, v, far.first, far.last, far.before, to_at_v
        )


def moved_edges(flip: Reflect | Slide, rotation: Rotation, far_end: FarEnd) -> set[int]:
    """The edges that a flip which is on offer would move."""
    edges: set[int] = set()
    seen = {flip.u, flip.v}
    pending = [(flip.u, _span(rotation(flip.u), flip.first_at_u, flip.last_at_u))]
    if flip.v >= 0:
        pending.append((flip.v, _span(rotation(flip.v), flip.first_at_v, flip.last_at_v)))
    while pending:
        near, ring = pending.pop()
        edges.update(ring)
        for edge in ring:
            far = far_end(edge, near)
            if far not in seen:
                seen.add(far)
                pending.append((far, rotation(far)))
    return edges


def _span(ring: list[int], first: int, last: int) -> list[int]:
    start = ring.index(first)
    ring = ring[start:] + ring[:start]
    return ring[: ring.index(last) + 1]


def _from_oldest(ring: list[int]) -> list[int]:
    """Where the engine starts a rotation is no part of the state."""
    start = ring.index(min(ring)) if ring else 0
    return ring[start:] + ring[:start]
