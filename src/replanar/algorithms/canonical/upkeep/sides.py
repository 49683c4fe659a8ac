"""The side that each part of a block has in the embedding, and the side that it ought to have.

A *side* is given here as a pole: the one at which the part's open face comes clockwise after it.
Every rule is that of `definition.heavy_paths`, read off the rotations near the part.
"""

from typing import cast

from replanar.algorithms.canonical.upkeep.parts import REAL, Part, Parts
from replanar.algorithms.canonical.upkeep.runs import Run, distance_along_face
from replanar.events.trees import PARALLEL, RIGID, SERIES
from replanar.sequences.avl import Item
from replanar.sequences.places import PLACES, place_of
from replanar.structure.trees.anatomy import Slot, Vertex
from replanar.structure.trees.navigation import lower_end, neighbour_at, twin, upper_end


class Group:
    """Children of an S node that take one side together, in the direction of its ring."""

    def __init__(self, first: Slot, last: Slot) -> None:
        self.first = first
        self.last = last
        self.start = upper_end(first)
        self.stop = lower_end(last)


class Neighbour:
    """An edge in the graph of a heavy path, as the flip parity compares them at a vertex."""

    def __init__(self, far: Vertex, *, is_last_heavy: bool) -> None:
        self.far = far
        self.is_last_heavy = is_last_heavy


class Sides:
    """The root's children keep their sides if their lower pole is among the `held` vertices."""

    def __init__(self, parts: Parts, held: list[Vertex]) -> None:
        self.parts = parts
        self.lone = parts.lone
        self.blocks = parts.lone.blocks
        self.held = held
        # At the root's two poles: a child beside the strut, and whether the strut comes after it.
        self._outside: dict[Vertex, tuple[Part, bool]] = {}

    def has_strut(self) -> bool:
        return bool(self._outside)

    def lay_strut(self, at_u: int, at_v: int) -> None:
        """Takes flags of the face that it crosses in an R node. In a P node there is a rule."""
        parts, root = self.parts, self.parts.root
        if root.kind == PARALLEL:
            side, heavy = self._choose_root_side(), parts.heavy(root)
            self._outside = {side: (heavy, True), root.opposite(side): (heavy, False)}
        else:
            for pole, flag in (root.u, at_u), (root.v, at_v):
                corner = self.lone.rotation(pole.serial).corner_at(flag)
                self._outside[pole] = cast(Part, parts.child_with(root, corner)), True

    def run(self, part: Part, pole: Vertex) -> Run:
        """For the root too, whose run begins and ends at the strut."""
        if part is not self.parts.root:
            return self.parts.run(part, pole)
        child, is_after = self._outside[pole]
        rotation, run = self.lone.rotation(pole.serial), self.parts.run(child, pole)
        return rotation.run_after(run.last if is_after else rotation.before(run.first))

    def present(self, part: Part) -> Vertex | None:
        """None if it looks the same either way, or has yet to be put in order."""
        if part.kind == RIGID:
            return self._read_rigid(part)[0]
        if part.kind == REAL:
            return None
        heavy = self.parts.heavy(part)
        if part.kind == SERIES:
            side = self.present(heavy)
            return None if side is None else self._pole_behind(part, heavy, side)
        for pole in (part.u, part.v):
            if self.parts.run(heavy, pole).last == self.run(part, pole).last:
                return pole
        return None

    def wanted(self, part: Part) -> Vertex:
        """It holds once all above the part, and its parent's heavy path, are in order."""
        parts = self.parts
        parent = parts.parent(part)
        is_heavy = parts.heavy(parent) is part
        if parent.kind == RIGID:
            low = self.lower_pole(part.u, part.v)
            if parent is parts.root and low in self.held:
                return self.present(part) or low
            if is_heavy:
                return self._read_rigid(parent)[1]
            return self._parity(parent, parts.run(part, low), low, part.opposite(low))
        if parent.kind == PARALLEL:
            return cast(Vertex, self.present(parent)) if is_heavy else self.wanted_by_others(parent)
        if is_heavy and not parts.is_local_path(parent):
            parts.ring(parent)
            goes_along = self.wanted(parent) is lower_end(twin(parent.slot()))
        else:
            group = self.group_with(parent, part.slot())
            goes_along = self.wanted_by_group(parent, group) is group.start
        return upper_end(part.slot()) if goes_along else lower_end(part.slot())

    def run_of_others(self, bond: Part, pole: Vertex) -> Run:
        """That of all branches of a P node but the heavy one, which must be outermost."""
        rotation = self.lone.rotation(pole.serial)
        whole, heavy = self.run(bond, pole), self.parts.run(self.parts.heavy(bond), pole)
        if whole.last == heavy.last:
            return Run(pole.serial, whole.first, rotation.before(heavy.first))
        return Run(pole.serial, rotation.after(heavy.last), whole.last)

    def wanted_by_others(self, bond: Part) -> Vertex:
        low = self.lower_pole(bond.u, bond.v)
        return self._parity(bond, self.run_of_others(bond, low), low, bond.opposite(low))

    def wanted_by_group(self, series: Part, group: Group) -> Vertex:
        if self.parts.is_local_path(series):
            return self.wanted(series)
        low = self.lower_pole(group.start, group.stop)
        if low is group.start:
            return self._parity(series, self.lone.run(group.first, low), low, group.stop)
        return self._parity(series, self.lone.run(group.last, low), low, group.start)

    def group_with(self, series: Part, slot: Slot) -> Group:
        """For a child that is not the heavy one, or for any child of a local path."""
        self.parts.ring(series)
        before = after = twin(series.slot())
        if not self.parts.is_local_path(series):
            heavy = self.parts.heavy(series).slot()
            if place_in(series, slot) < place_in(series, heavy):
                after = heavy
            else:
                before = heavy
        return Group(slot_after(before), slot_before(after))

    def lower_pole(self, one: Vertex, other: Vertex) -> Vertex:
        return one if self.blocks.is_lower_vertex(one.serial, other.serial) else other

    def is_plain(self, part: Part) -> bool:
        """Whether it is a path. An edge is lighter than any other part."""
        return part.kind == REAL or (part.kind == SERIES and self.parts.heavy(part).kind == REAL)

    def _choose_root_side(self) -> Vertex:
        """The strut can lie on either hand of the heavy branch. This one needs no flip."""
        parts = self.parts
        root = parts.root
        heavy, second = parts.heavy(root), parts.second(root)
        if second is parts.lightest(root):
            side = self.present(heavy)
            if side is not None:
                return side
            side = self.present(second)  # which faces the heavy branch
            return root.u if side is None else side
        after = self.lone.rotation(root.u.serial).after(parts.run(heavy, root.u).last)
        return root.v if parts.child_with(root, after) is second else root.u

    def _pole_behind(self, series: Part, child: Part, pole: Vertex) -> Vertex:
        """The pole of a series that lies beyond one of a child's."""
        self.parts.ring(series)
        outer = twin(series.slot())
        return lower_end(outer) if pole is upper_end(child.slot()) else upper_end(outer)

    def _read_rigid(self, part: Part) -> tuple[Vertex, Vertex]:
        """Its side, and the one that it gives to its heavy child."""
        heavy, faces = self.parts.heavy(part), self.blocks.embedding.faces
        own = self._flags(part, part.u)
        onward = self._flags(heavy, heavy.u)
        for at, flag in enumerate(onward):
            face: Item = faces.face(flag)
            if face is faces.face(own[0]) or face is faces.face(own[1]):
                is_after_u = face is faces.face(own[0])
                if part is self.parts.root:  # both are one face here, which the strut would part
                    to_v = distance_along_face(self.blocks, own[0], self._flags(part, part.v)[1])
                    is_after_u = distance_along_face(self.blocks, own[0], flag) <= to_v
                return part.u if is_after_u else part.v, heavy.v if at else heavy.u
        low = self.lower_pole(part.u, part.v)
        run = self.run(part, low)
        side = self._towards_lower(part, low, part.opposite(low), run.last, run.first)
        low = self.lower_pole(heavy.u, heavy.v)
        run, rotation = self.parts.run(heavy, low), self.lone.rotation(low.serial)
        after, before = rotation.after(run.last), rotation.before(run.first)
        return side, self._towards_lower(part, low, heavy.opposite(low), after, before)

    def _flags(self, part: Part, pole: Vertex) -> list[int]:
        rotation, run = self.lone.rotation(pole.serial), self.run(part, pole)
        return [rotation.flag(run.last, clockwise=True), rotation.flag(run.first, clockwise=False)]

    def _towards_lower(
        self, part: Part, low: Vertex, high: Vertex, after: int, before: int
    ) -> Vertex:
        """Compares the far ends of the two skeleton edges that hold these real ones."""
        one = cast(Part, self.parts.child_with(part, after)).opposite(low)
        other = cast(Part, self.parts.child_with(part, before)).opposite(low)
        return low if self.lower_pole(one, other) is one else high

    def _parity(self, holder: Part, run: Run, low: Vertex, high: Vertex) -> Vertex:
        """The side of something light that hangs on a heavy path at `holder`."""
        top, rotation = self.parts.top(holder), self.lone.rotation(low.serial)
        after = self._neighbour(top, rotation.after(run.last), low)
        before = self._neighbour(top, rotation.before(run.first), low)
        if low in self._outside:
            whole = self.run(self.parts.root, low)
            after = None if run.last == whole.last else after
            before = None if run.first == whole.first else before
        if after is None or before is None:
            return high if after is None else low
        if after.far is before.far:
            return low if before.is_last_heavy and not after.is_last_heavy else high
        return low if self.lower_pole(after.far, before.far) is after.far else high

    def _neighbour(self, top: Part, edge: int, vertex: Vertex) -> Neighbour | None:
        """What stands for a real edge in the graph of a heavy path. None if that lacks it."""
        parts = self.parts
        part = parts.of_edge(edge)
        below = parts.top(part)
        if below is top:
            return Neighbour(part.opposite(vertex), is_last_heavy=True)
        while below is not parts.root and below.has_pole(vertex):
            holder = parts.parent(below)
            if parts.top(holder) is top:
                far = below.opposite(vertex)
                if holder.kind == SERIES:
                    group = self.group_with(holder, below.slot())
                    far = group.stop if group.start is vertex else group.start
                return Neighbour(far, is_last_heavy=False)
            if top is not parts.root and holder.kind == PARALLEL and holder is parts.parent(top):
                # A lesser branch shares its path with all lighter ones, which hang there as one.
                is_lighter = parts.priority(top).beats(parts.priority(below))
                return (
                    Neighbour(below.opposite(vertex), is_last_heavy=False) if is_lighter else None
                )
            below = parts.top(holder)
        return None


def place_in(series: Part, slot: Slot) -> int:
    """It grows along the ring of an S node, from the slot of its parent round to that again."""
    return (place_of(slot) - place_of(twin(series.slot()))) % PLACES or PLACES


def slot_after(slot: Slot) -> Slot:
    return neighbour_at(slot, slot.end_at(lower_end(slot)))


def slot_before(slot: Slot) -> Slot:
    return neighbour_at(slot, slot.end_at(upper_end(slot)))
