"""An embedding reduced to its torn corners, and the flips that cut through only those.

A *flag* is one side of a dart: 2d + 1 faces clockwise in the embedding at the start, and 2d the
other way. A corner pairs two flags, and is named by the one that now faces clockwise. An *arc* is
a run of darts between two torn corners of a vertex.
"""

from replanar.algorithms.canonical.zones import Patches
from replanar.events.base import Event
from replanar.events.embedding import Reflect, Slide

# For each of its one or two vertices: the corner before the run, the corner after the run and,
# for a slide, the corner that the run goes to.
Flip = list[list[int]]


class Seams:
    """Its size, and the time for a flip, are linear in the number of torn corners."""

    def __init__(self, patches: Patches, serials: list[int]) -> None:
        self._patches = patches
        self._serials = serials
        self.mate: dict[int, int] = {}  # across a corner
        self.wanted: dict[int, int] = {}  # the same in the goal
        self.across: dict[int, int] = {}  # the other end of the arc; for corners still torn
        self._along: dict[int, int] = {}  # at the next torn corner of the face; likewise
        self._flags: dict[int, list[int]] = {}  # of each patch
        self._faces: dict[int, dict[int, int]] = {}  # a cache
        # The patches that are the mirror image of their goal.
        self._wrong = {p for p in set(patches.patch) if p >= 0 and patches.mirrored[p]}
        for corner in patches.torn:
            self._link(corner)

    def _link(self, corner: int) -> None:
        patches, current = self._patches, self._patches.current
        flag, mate = 2 * corner + 1, 2 * current.after[corner]
        _pair(self.mate, flag, mate)
        for own in (flag, mate):
            self._flags.setdefault(self._patch(own), []).append(own)
            clockwise = bool(own & 1) != patches.mirrored[own >> 2]
            dart = patches.goal.after[own >> 1] if clockwise else patches.goal.before[own >> 1]
            self.wanted[own] = 2 * dart + int(clockwise == patches.mirrored[dart >> 1])
        first = corner
        while patches.is_whole(current.before[first]):
            first = current.before[first]
        _pair(self.across, flag, 2 * first)
        entry = corner ^ 1
        while patches.is_whole(current.before[entry]):
            entry = current.before[entry] ^ 1
        _pair(self._along, flag, 2 * entry)

    def vertex(self, flag: int) -> int:
        return self._patches.current.vertex[flag >> 1]

    def faces_clockwise(self, flag: int) -> bool:
        patch = self._patch(flag)
        turned = (patch in self._wrong) != self._patches.mirrored[patch]
        return bool(flag & 1) != turned

    def corner(self, flag: int) -> int:
        return flag if self.faces_clockwise(flag) else self.mate[flag]

    def face(self, corner: int) -> dict[int, int]:
        """One torn corner for each vertex of the face. Each face is one object, until a flip."""
        if corner not in self._faces:
            face: dict[int, int] = {}
            while corner not in self._faces:
                self._faces[corner] = face
                face[self.vertex(corner)] = corner
                corner = self.mate[self._along[corner]]
        return self._faces[corner]

    def waste(self, flip: Flip) -> int:
        """How many of the corners that the flip makes are still torn."""
        return sum([self.wanted[flag] != mate for flag, mate in self._new_corners(flip)])

    def apply(self, flip: Flip) -> Event | None:
        """Makes the flip. Returns its event, or None if it changes no rotation."""
        event = self._slide(flip) if len(flip[0]) == 3 else self._reflect(flip)
        for flag, mate in self._new_corners(flip):
            _pair(self.mate, flag, mate)
            if self.wanted[flag] == mate:
                for links in (self.across, self._along):
                    one, other = links.pop(flag), links.pop(mate)
                    if one != mate:
                        _pair(links, one, other)
        self._faces.clear()
        return event

    def mirror_components(self) -> list[Event]:
        """With no corner left torn, reflects each component that is its goal's mirror image."""
        goal = self._patches.goal
        events: list[Event] = []
        for patch in sorted(self._wrong):
            if patch in self._wrong:
                self._wrong -= self._reach(patch, set())
                first, last = self._serials[patch], self._serials[goal.after[2 * patch] >> 1]
                events.append(Reflect(goal.vertex[2 * patch], first, last, -1, -1, -1))
        return events

    def _new_corners(self, flip: Flip) -> list[tuple[int, int]]:
        pairs: list[tuple[int, int]] = []
        for cut in flip:
            if len(cut) == 2:
                pairs += [(cut[0], cut[1]), (self.mate[cut[0]], self.mate[cut[1]])]
            else:
                pairs += [(cut[i - 1], self.mate[cut[i]]) for i in range(3)]
        return pairs

    def _slide(self, flip: Flip) -> Event:
        fields = [-1] * 10
        for index, cut in enumerate(flip):
            places = [self._serial(cut[0]), self._serial(cut[2])]
            fields[5 * index : 5 * index + 5] = self._run(cut) + places
        return Slide(*fields)

    def _reflect(self, flip: Flip) -> Event | None:
        """Mirrors either side of the cut: one that no mirror changes, or else the more wrong."""
        cut_flags = {flag for cut in flip for c in cut for flag in (c, self.mate[c])}
        options: list[tuple[bool, int, Flip, set[int]]] = []
        for side in (flip, [cut[::-1] for cut in flip]):
            part = self._reach(self._patch(side[0][1]), cut_flags)
            single_edges = all(self.mate[cut[0]] >> 1 == cut[1] >> 1 for cut in side)
            unseen = single_edges and len(part) == 1 and part <= self._patches.plain
            rim = [flag for cut in side for flag in (self.mate[cut[0]], cut[1])]
            options.append((unseen, sum([self._patch(f) in self._wrong for f in rim]), side, part))
        unseen, _, side, part = options[0] if options[0][:2] >= options[1][:2] else options[1]
        self._wrong ^= part
        fields = [field for cut in side for field in self._run(cut)] + [-1, -1, -1]
        return None if unseen else Reflect(*fields[:6])

    def _reach(self, start: int, cut_flags: set[int]) -> set[int]:
        """The patches that can be reached from one without crossing the cut."""
        reached = {start}
        waiting = [start]
        while waiting:
            for flag in self._flags.get(waiting.pop(), []):
                patch = self._patch(self.mate[flag])
                if patch not in reached and flag not in cut_flags:
                    reached.add(patch)
                    waiting.append(patch)
        return reached

    def _run(self, cut: list[int]) -> list[int]:
        return [self.vertex(cut[0]), self._serial(self.mate[cut[0]]), self._serial(cut[1])]

    def _patch(self, flag: int) -> int:
        return self._patches.patch[flag >> 2]

    def _serial(self, flag: int) -> int:
        return self._serials[flag >> 2]


def _pair(links: dict[int, int], one: int, other: int) -> None:
    links[one] = other
    links[other] = one
