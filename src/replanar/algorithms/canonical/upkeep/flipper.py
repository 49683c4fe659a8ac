"""Emits flips, and keeps account of where the embedding may not be canonical."""

from collections.abc import Callable

from replanar.algorithms.canonical.upkeep.runs import BlockRotation, Rotation, Run
from replanar.events.base import Event
from replanar.events.codes import NONE
from replanar.events.embedding import Reflect, Slide
from replanar.structure.embedding.embedding import Embedding


class Suspects:
    """Darts at which a rule may be broken. Every rule that reads none of them holds.

    They are named by serials alone, so those found before an edit still serve after it. A corner is
    suspect if both its darts are.
    """

    def __init__(self) -> None:
        self.at: dict[int, dict[int, None]] = {}  # the edges, by vertex, in order of suspicion
        self.in_order: list[tuple[int, int]] = []  # vertex and edge, repeats included
        self.in_blocks: dict[int, None] = {}  # edges whose blocks must be looked into
        self.glued: dict[int, None] = {}  # vertices at which the gluing must be

    def add(self, vertex: int, edge: int) -> None:
        self.at.setdefault(vertex, {})[edge] = None
        self.in_order.append((vertex, edge))

    def has(self, vertex: int, edge: int) -> bool:
        return vertex in self.at and edge in self.at[vertex]

    def add_corner(self, rotation: BlockRotation, edge: int) -> None:
        """The block's corner after an edge, for the block's own rules."""
        self.add(rotation.vertex, edge)
        self.add(rotation.vertex, rotation.after(edge))
        self.in_blocks[edge] = None

    def add_rim(self, rotation: BlockRotation, run: Run) -> None:
        self.add_corner(rotation, rotation.before(run.first))
        self.add_corner(rotation, run.last)

    def add_glued(self, rotation: Rotation, run: Run) -> None:
        """The corners on either hand of a run, whatever their blocks, for the rules of gluing."""
        self.add(run.vertex, rotation.adjacent(run.first, clockwise=False))
        self.add(run.vertex, run.first)
        self.add(run.vertex, run.last)
        self.add(run.vertex, rotation.adjacent(run.last, clockwise=True))
        self.glued[run.vertex] = None

    def discard(self, vertex: int, edge: int) -> None:
        self.at.get(vertex, {}).pop(edge, None)
        self.in_blocks.pop(edge, None)


class Flipper:
    """Each flip makes suspects of the corners that it changes."""

    def __init__(self, embedding: Embedding, emit: Callable[[Event], None]) -> None:
        self.suspects = Suspects()
        self.count = 0
        self._embedding = embedding
        self._emit = emit
        self._witnesses: list[tuple[int, int]] = []

    def guard_roots(self, witnesses: list[tuple[int, int]]) -> None:
        """Takes each root with an edge at it. Only there does a rule read what is clockwise."""
        self._witnesses = witnesses

    def reflect_part(self, one: BlockRotation, run: Run, other: BlockRotation, far: Run) -> None:
        """Takes the rotation and the part's run at each pole."""
        self._suspect_in_block(one, run)
        self._suspect_in_block(other, far)
        self._reflect(Reflect(run.vertex, run.first, run.last, far.vertex, far.first, far.last))

    def slide_part(
        self, one: BlockRotation, run: Run, after: int, other: BlockRotation, far: Run, before: int
    ) -> None:
        """Moves a branch to just after an own edge at one pole, and before one at the other."""
        self._suspect_in_block(one, run)
        self._suspect_in_block(other, far)
        near = self._fields(one, run, after)
        self._flip(Slide(*near, *self._fields(other, far, other.adjacent(before, clockwise=False))))
        self._suspect_in_block(one, run)
        self._suspect_in_block(other, far)

    def reflect_hanging(self, rotation: Rotation, run: Run) -> None:
        """Mirrors all that hangs from a cut vertex by one run."""
        self.suspects.add_glued(rotation, run)
        self._reflect(Reflect(run.vertex, run.first, run.last, NONE, NONE, NONE))

    def slide_hanging(self, rotation: Rotation, run: Run, after: int) -> None:
        self.suspects.add_glued(rotation, run)
        self._flip(Slide(*self._fields(rotation, run, after), NONE, NONE, NONE, NONE, NONE))
        self.suspects.add_glued(rotation, run)

    def reflect_local_path(self, start: int, first: int, stop: int, last: int) -> None:
        """Only what hangs from its inner vertices moves, so no other rule is disturbed."""
        self.suspects.add(start, first)
        self.suspects.add(stop, last)
        self._flip(Reflect(start, first, first, stop, last, last))

    def _suspect_in_block(self, rotation: BlockRotation, run: Run) -> None:
        self.suspects.add_rim(rotation, run)
        self.suspects.add_glued(rotation, run)

    def _fields(self, rotation: Rotation, run: Run, after: int) -> tuple[int, int, int, int, int]:
        return run.vertex, run.first, run.last, rotation.adjacent(run.first, clockwise=False), after

    def _reflect(self, event: Reflect) -> None:
        mirrored = [self._embedding.mirrored(edge) for _, edge in self._witnesses]
        self._flip(event)
        for at, (root, edge) in enumerate(self._witnesses):
            if self._embedding.mirrored(edge) != mirrored[at]:
                self.suspects.glued[root] = None

    def _flip(self, event: Event) -> None:
        self.count += 1
        self._emit(event)
