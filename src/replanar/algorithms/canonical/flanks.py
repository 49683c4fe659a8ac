"""A *flank* is one side of a dart, and so one half of a corner.

    code    high bits   low bit
    ------  ----------  ---------------------------------------------------
    flank   dart        1 if it faced clockwise before the first flip

A flank keeps its code when a flip turns it round.
"""

from replanar.events import codes


def flank(dart: int, *, clockwise: bool) -> int:
    return 2 * dart + int(clockwise)


def dart_of_flank(code: int) -> int:
    return code >> 1


def edge_of_flank(code: int) -> int:
    return codes.edge_of_dart(dart_of_flank(code))


def began_clockwise(code: int) -> bool:
    return code & 1 != 0
