"""The names that people give to the columns of an edge table."""

import re
from collections.abc import Sequence

SAMPLE_ROWS = 50  # how far down a header may be
_PAIRS = {
    "source": ("target", "destination", "dest", "sink"),
    "from": ("to",),
    "src": ("dst", "dest", "tgt", "trg", "target"),
    "origin": ("destination", "dest"),
    "tail": ("head",),
    "start": ("end",),
    "init": ("term",),
    "parent": ("child",),
    "node1": ("node2",),
    "nodea": ("nodeb",),
    "vertex1": ("vertex2",),
    "id1": ("id2",),
    "u": ("v",),
}
# These are as likely to be the ends of an edge, unless they stand in the first row.
_COMMON_WORDS = {"start", "tail", "parent", "u", "node1", "nodea", "vertex1", "id1", "init"}
_NOISE = re.compile(r"(?<=.)(?:node|vertex)?(?:id|name)?$")


def named_ends(cells: Sequence[str], *, first_row: bool = False) -> tuple[int, int] | None:
    """The source and target columns, if `cells` is a header that names them."""
    exact = [re.sub(r"[\W_]", "", cell.lower()) for cell in cells]
    for names in exact, [_NOISE.sub("", name, count=1) for name in exact]:
        for source, targets in _PAIRS.items():
            if source in names and (first_row or source not in _COMMON_WORDS):
                for target in targets:
                    if target in names:
                        return names.index(source), names.index(target)
    return None


def attribute_name(heading: str) -> str:
    """`Weight` and `WEIGHT` are `weight`; `lineWidth` stays as it is."""
    capitalised = heading in (heading.upper(), heading.title(), heading.capitalize())
    return heading.lower() if capitalised else heading
