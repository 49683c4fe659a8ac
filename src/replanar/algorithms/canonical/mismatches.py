"""An embedding reduced to its mismatched corners, and the flips that cut through only those.

The flips are the reflects and slides of the paper's §2. A corner pairs two flanks, each the
other's *mate*, and is named here by the one that now faces clockwise. A flip changes only mates,
and which zones are the mirror image of their goal; the `Rings` stay as they began.
"""

from replanar.algorithms.canonical import flanks
from replanar.algorithms.canonical.zones import Zones
from replanar.events import codes
from replanar.events.base import Event
from replanar.events.codes import NONE
from replanar.events.embedding import Reflect, Slide

# A flip as the corners that it cuts through. For each of its one or two vertices: the corner
# before the run, the corner after the run and, for a slide, the corner that the run goes to.
FlipCorners = list[list[int]]


class Mismatches:
    """Its size, and the time for a flip, are linear in the number of mismatched corners."""

    def __init__(self, zones: Zones, serials: list[int]) -> None:
        self._zones = zones
        self._serials = serials
        # Four pairings of flanks. The last two skip matched corners, and drop a flank once its
        # own corner is mended.
        self.mate: dict[int, int] = {}  # across the corner
        self.wanted: dict[int, int] = {}  # the mate in the goal
        self.around: dict[int, int] = {}  # at the next mismatched corner around the vertex
        self._along: dict[int, int] = {}  # at the next mismatched corner along the face
        self._flanks_of_zone: dict[int, list[int]] = {}
        self._faces: dict[int, dict[int, int]] = {}  # a cache
        # The zones that are the mirror image of their goal.
        self._backwards = {z for z in set(zones.zone) if z != NONE and zones.mirrored[z]}
        for corner in zones.mismatched:
            self._add_corner(corner)

    def _add_corner(self, dart: int) -> None:
        """Pairs the flanks of the corner that follows a dart."""
        zones, current = self._zones, self._zones.current
        flank = flanks.flank(dart, clockwise=True)
        mate = flanks.flank(current.after[dart], clockwise=False)
        _pair(self.mate, flank, mate)
        for own in (flank, mate):
            self._flanks_of_zone.setdefault(self._zone(own), []).append(own)
            self.wanted[own] = self._mate_in_goal(own)
        first = dart
        while zones.is_matched(current.before[first]):
            first = current.before[first]
        _pair(self.around, flank, flanks.flank(first, clockwise=False))
        entry = codes.opposite_dart(dart)
        while zones.is_matched(current.before[entry]):
            entry = codes.opposite_dart(current.before[entry])
        _pair(self._along, flank, flanks.flank(entry, clockwise=False))

    def _mate_in_goal(self, flank: int) -> int:
        """Mates face opposite ways, and in the goal a mirrored edge's flanks have turned round."""
        goal, mirrored = self._zones.goal, self._zones.mirrored
        dart = flanks.dart_of_flank(flank)
        ends_clockwise = flanks.began_clockwise(flank) != mirrored[codes.edge_of_dart(dart)]
        faced = goal.after[dart] if ends_clockwise else goal.before[dart]
        return flanks.flank(faced, clockwise=ends_clockwise == mirrored[codes.edge_of_dart(faced)])

    def vertex(self, flank: int) -> int:
        return self._zones.current.vertex[flanks.dart_of_flank(flank)]

    def faces_clockwise(self, flank: int) -> bool:
        zone = self._zone(flank)
        turned = (zone in self._backwards) != self._zones.mirrored[zone]
        return flanks.began_clockwise(flank) != turned

    def corner(self, flank: int) -> int:
        return flank if self.faces_clockwise(flank) else self.mate[flank]

    def face(self, corner: int) -> dict[int, int]:
        """One mismatched corner for each vertex of the face. A face is one object, until a flip."""
        if corner not in self._faces:
            face: dict[int, int] = {}
            while corner not in self._faces:
                self._faces[corner] = face
                face[self.vertex(corner)] = corner
                corner = self.mate[self._along[corner]]
        return self._faces[corner]

    def left_by(self, flip: FlipCorners) -> int:
        """How many of the corners that the flip makes are still mismatched."""
        return sum([self.wanted[flank] != mate for flank, mate in self._new_corners(flip)])

    def apply(self, flip: FlipCorners) -> Event | None:
        """Makes the flip. Returns its event, or None if it changes no rotation."""
        event = self._slide(flip) if len(flip[0]) == 3 else self._reflect(flip)
        for flank, mate in self._new_corners(flip):
            _pair(self.mate, flank, mate)
            if self.wanted[flank] == mate:  # mended, so walks now pass through this corner
                for pairing in (self.around, self._along):
                    one, other = pairing.pop(flank), pairing.pop(mate)
                    if one != mate:
                        _pair(pairing, one, other)
        self._faces.clear()
        return event

    def mirror_components(self) -> list[Event]:
        """With every corner mended, reflects each component that is its goal's mirror image."""
        goal = self._zones.goal
        events: list[Event] = []
        for zone in sorted(self._backwards):
            if zone in self._backwards:
                self._backwards -= self._reach(zone, set())
                # What follows a dart in the goal precedes it now, so this run is the whole ring.
                dart = codes.dart(zone, 0)
                first = self._serials[zone]
                last = self._serials[codes.edge_of_dart(goal.after[dart])]
                events.append(Reflect(goal.vertex[dart], first, last, NONE, NONE, NONE))
        return events

    def _new_corners(self, flip: FlipCorners) -> list[tuple[int, int]]:
        """The pairs of flanks that the flip makes mates."""
        pairs: list[tuple[int, int]] = []
        for corners in flip:
            if len(corners) == 2:
                pairs += [(corners[0], corners[1]), (self.mate[corners[0]], self.mate[corners[1]])]
            else:
                pairs += [(corners[i - 1], self.mate[corners[i]]) for i in range(3)]
        return pairs

    def _slide(self, flip: FlipCorners) -> Event:
        fields = [NONE] * 10  # five for each vertex
        for index, corners in enumerate(flip):
            places = [self._serial(corners[0]), self._serial(corners[2])]
            fields[5 * index : 5 * index + 5] = self._run_fields(corners) + places
        return Slide(*fields)

    def _reflect(self, flip: FlipCorners) -> Event | None:
        """Mirrors the part between the corners or the rest: both make the same new corners.

        A local path is best, as mirroring it takes no event. Next is whichever has more backwards
        zones at those corners, since that may save mirroring the whole component at the end.
        """
        boundary = {flank for corners in flip for c in corners for flank in (c, self.mate[c])}
        options: list[tuple[bool, int, FlipCorners, set[int]]] = []
        for choice in (flip, [corners[::-1] for corners in flip]):
            part = self._reach(self._zone(choice[0][1]), boundary)
            single_edges = all(self._is_single_edge(corners) for corners in choice)
            no_event = single_edges and len(part) == 1 and part <= self._zones.local_paths
            inside = [flank for corners in choice for flank in (self.mate[corners[0]], corners[1])]
            backwards = sum([self._zone(flank) in self._backwards for flank in inside])
            options.append((no_event, backwards, choice, part))
        no_event, _, choice, part = options[0] if options[0][:2] >= options[1][:2] else options[1]
        self._backwards ^= part
        fields = [field for corners in choice for field in self._run_fields(corners)] + [NONE] * 3
        return None if no_event else Reflect(*fields[:6])

    def _reach(self, start: int, boundary: set[int]) -> set[int]:
        """The zones that can be reached from one without passing a flank of the boundary."""
        reached = {start}
        waiting = [start]
        while waiting:
            for flank in self._flanks_of_zone.get(waiting.pop(), []):
                zone = self._zone(self.mate[flank])
                if zone not in reached and flank not in boundary:
                    reached.add(zone)
                    waiting.append(zone)
        return reached

    def _is_single_edge(self, corners: list[int]) -> bool:
        return flanks.dart_of_flank(self.mate[corners[0]]) == flanks.dart_of_flank(corners[1])

    def _run_fields(self, corners: list[int]) -> list[int]:
        """The vertex, and the first and last edge of the run between two corners."""
        first, last = self.mate[corners[0]], corners[1]
        return [self.vertex(corners[0]), self._serial(first), self._serial(last)]

    def _zone(self, flank: int) -> int:
        return self._zones.zone[flanks.edge_of_flank(flank)]

    def _serial(self, flank: int) -> int:
        return self._serials[flanks.edge_of_flank(flank)]


def _pair(pairing: dict[int, int], one: int, other: int) -> None:
    pairing[one] = other
    pairing[other] = one
