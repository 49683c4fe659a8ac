"""Makes the embedding of one block canonical, up to a mirror, by looking at its suspects alone.

Each rule gives a part its side from the heavy path that it is on, or that it hangs on. So the paths
are put in order from the top down, and a flip then disturbs only what hangs beside its rim.
"""

from typing import Final, cast

from replanar.algorithms.canonical.upkeep.branches import Others, put_heavy_outermost
from replanar.algorithms.canonical.upkeep.parts import REAL, Part
from replanar.algorithms.canonical.upkeep.sides import (
    Group,
    Sides,
    place_in,
    slot_after,
    slot_before,
)
from replanar.events.trees import PARALLEL, RIGID, SERIES
from replanar.structure.trees.anatomy import Slot, Vertex
from replanar.structure.trees.navigation import lower_end, twin, upper_end

# What there is to do at a part: give it its side, or give theirs to its light children.
_ITSELF: Final = 0
_CHILDREN: Final = 1


class BlockRepair:
    def __init__(self, sides: Sides) -> None:
        self._sides = sides
        self._parts = sides.parts
        self._lone = sides.lone
        self._suspects = sides.lone.flipper.suspects
        self._due: dict[int, list[Part]] = {}  # by twice the light depth, plus what is to do
        self._known: tuple[set[Part], set[Part]] = set(), set()
        self._strays: dict[Part, dict[Part, None]] = {}  # the children beside suspect corners
        self._cuts: dict[Part, list[Slot]] = {}  # in an S node, the slots that follow those

    def carry_out(self, darts: list[tuple[int, int]], seen: int) -> None:
        """Takes the block's own darts among the first `seen` suspects."""
        suspects, blocks = self._suspects, self._lone.blocks
        while True:
            darts += [
                dart
                for dart in suspects.in_order[seen:]
                if suspects.has(dart[0], dart[1]) and blocks.key_of(dart[1]) == self._lone.block.key
            ]
            seen = len(suspects.in_order)
            for vertex, edge in dict.fromkeys(darts):
                self._note_dart(self._lone.forest.vertices[vertex], edge)
            darts = []
            if not self._due:
                return
            stage = min(self._due)
            waiting = self._due[stage]
            part = max(waiting, key=self._parts.weight) if len(waiting) > 1 else waiting[0]
            waiting.remove(part)
            if not waiting:
                del self._due[stage]
            if stage % 2 == _ITSELF:
                self._repair_itself(part)
            elif part.kind == PARALLEL:
                Others(self._sides, part).put_in_order(list(self._strays.get(part, {})))
            else:
                self._repair_groups(part)

    def _add(self, part: Part, task: int) -> None:
        if part.kind != REAL and part not in self._known[task]:
            self._known[task].add(part)
            self._due.setdefault(2 * self._parts.light_depth(part) + task, []).append(part)

    def _note_dart(self, vertex: Vertex, edge: int) -> None:
        self._note_parities(vertex, edge)
        following = self._lone.rotation(vertex.serial).after(edge)
        if not self._suspects.has(vertex.serial, following):
            return
        parts = self._parts
        fork = parts.fork(edge, following)
        for member in (edge, following):
            child = cast(Part, parts.child_with(fork, member))
            self._note_part(child)
            if fork.kind == PARALLEL and child is not parts.heavy(fork):
                self._strays.setdefault(fork, {})[child] = None
            elif fork.kind == SERIES and upper_end(child.slot()) is vertex:
                self._cuts.setdefault(fork, []).append(child.slot())
        if fork.kind == PARALLEL:
            self._note_part(fork)
        if fork.kind != RIGID:
            self._add(fork, _CHILDREN)

    def _note_part(self, part: Part) -> None:
        """Two rules reach into a child. Asked of every part, that would go on down the tree."""
        self._add(part, _ITSELF)
        if part.kind == RIGID:  # it is cross now, if the face of an edge that went ended in it
            self._add(self._parts.heavy(part), _ITSELF)
        elif part.kind == PARALLEL:  # a series that has become the lightest is a local path
            self._add(self._parts.lightest(part), _ITSELF)

    def _note_parities(self, vertex: Vertex, edge: int) -> None:
        """Each light part that has this dart, and whose parity is read at its vertex."""
        parts = self._parts
        top = parts.top(parts.of_edge(edge))
        while top is not parts.root and top.has_pole(vertex):
            holder = parts.parent(top)
            if holder.kind == SERIES:
                if not parts.is_local_path(holder):
                    self._add(holder, _CHILDREN)
            elif self._sides.lower_pole(top.u, top.v) is vertex:
                self._add(top if holder.kind == RIGID else holder, int(holder.kind == PARALLEL))
            top = parts.top(holder)

    def _repair_itself(self, part: Part) -> None:
        parts, sides = self._parts, self._sides
        if part.kind == PARALLEL:
            if part is not parts.root:
                put_heavy_outermost(sides, part, sides.wanted(part))
            self._add(part, _CHILDREN)
            return
        if not parts.is_local_path(part):
            present = sides.present(part)
            if present is not None and present is not sides.wanted(part):
                self._lone.reflect(part.slot())
        if part.kind == SERIES:
            self._add(part, _CHILDREN)
            self._note_heaviest_child(part)

    def _note_heaviest_child(self, series: Part) -> None:
        """The series may have been a local path and be none now, or the reverse."""
        heavy = self._parts.heavy(series)
        if heavy.kind != REAL:
            self._parts.ring(series)
            self._add(heavy, _ITSELF)
            self._cuts.setdefault(series, []).extend([heavy.slot(), slot_after(heavy.slot())])
            for pole in (heavy.u, heavy.v):
                run = self._parts.run(heavy, pole)
                self._note_parities(pole, run.first)
                self._note_parities(pole, run.last)

    def _repair_groups(self, series: Part) -> None:
        parts, sides = self._parts, self._sides
        if sides.is_plain(series):
            return
        parts.ring(series)
        outer = twin(series.slot())
        ends = [slot_after(outer)]
        if not parts.is_local_path(series):
            heavy = parts.heavy(series).slot()
            ends = [slot for slot in (slot_after(outer), slot_before(outer)) if slot is not heavy]
        for slot in ends:
            self._repair_group(series, sides.group_with(series, slot))

    def _repair_group(self, series: Part, group: Group) -> None:
        """Between two cuts its children agree, so the first that has a side speaks for them."""
        start, stop = place_in(series, group.first), place_in(series, group.last)
        cuts = {place_in(series, slot): slot for slot in self._cuts.get(series, [])}
        firsts = [group.first] + [cuts[place] for place in sorted(cuts) if start < place <= stop]
        lasts = [slot_before(slot) for slot in firsts[1:]] + [group.last]
        wanted: Vertex | None = None
        wrong: list[tuple[Slot, Slot]] = []
        goes_on = False
        for first, last in zip(firsts, lasts, strict=True):
            speaker = self._first_virtual(series, first, last)
            side = None if speaker is None else self._sides.present(self._parts.part(speaker))
            if speaker is not None and side is not None:
                wanted = wanted or self._sides.wanted_by_group(series, group)
                is_wrong = (side is upper_end(speaker)) != (wanted is group.start)
                if is_wrong:
                    wrong.append((wrong.pop()[0] if goes_on else first, last))
                goes_on = is_wrong
        lone = self._lone
        for first, last in wrong:
            near, far = lone.run(first, upper_end(first)), lone.run(last, lower_end(last))
            lone.flipper.reflect_part(
                lone.rotation(near.vertex), near, lone.rotation(far.vertex), far
            )

    def _first_virtual(self, series: Part, first: Slot, last: Slot) -> Slot | None:
        summaries = self._lone.blocks.summaries
        found = first if first.link is not None else summaries.next_virtual(first, forward=True)
        found = found or summaries.first_virtual(self._parts.ring(series), forward=True)
        assert found is not None  # the parent's slot is one
        return found if place_in(series, found) <= place_in(series, last) else None
