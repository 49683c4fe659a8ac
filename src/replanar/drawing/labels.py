"""Breaks labels into lines, and measures them."""

import math
import re
from collections.abc import Iterator

from replanar.drawing.markup import FONT_SIZE, shorten, text_width

LINE_HEIGHT = FONT_SIZE + 2
USUAL_WIDTH = 170.0  # of a label that no box confines

_COLUMNS = 24
_BREAKS = re.compile(" "), re.compile(r"(?<=[-_/:;,=&|])\w|[(\[]"), re.compile("(?<=[a-z])[A-Z]")
_JOINTS = re.compile("|".join(f"(?={rule.pattern})" for rule in _BREAKS[1:]))
_PADDING = 10 + 8j
_MOST_LINES = 8  # in a box that is made for its label
_MOST_CHARACTERS = 4000


def wrap(label: str) -> list[str]:
    """At most three short lines, broken at a space, or else where an identifier has a joint."""
    lines: list[str] = []
    rest = shorten(label, 3 * _COLUMNS + 1)
    while len(rest) > _COLUMNS and len(lines) < 2:
        breaks = ([m.start() for m in rule.finditer(rest, 8, _COLUMNS + 1)] for rule in _BREAKS)
        at = next(filter(None, breaks), [_COLUMNS])[-1]
        lines.append(rest[:at].rstrip())
        rest = rest[at:].lstrip()
    return [*lines, shorten(rest, _COLUMNS)] if rest else lines


def size_of(lines: list[str]) -> complex:
    return complex(max(map(text_width, lines), default=0), len(lines) * LINE_HEIGHT)


def box_for(text: str) -> complex:
    """The size of a box that holds the label. Its sides are even, so its corners can be whole."""
    lines = cut(flow(text, USUAL_WIDTH), _MOST_LINES, USUAL_WIDTH)
    half = size_of(lines or [""]) / 2 + _PADDING
    return 2 * complex(math.ceil(max(half.real, half.imag)), math.ceil(half.imag))


def flow(text: str, width: float) -> list[str]:
    """The text's own lines, less the blank ones, broken further to fit the width."""
    lines: list[str] = []
    for paragraph in _bounded(text).splitlines():
        used = math.inf
        for word in paragraph.split():
            for rank, piece in enumerate(_pieces(word, width)):
                joined = piece if rank else f" {piece}"
                used += text_width(joined)
                if used <= width:
                    lines[-1] += joined
                else:
                    lines.append(piece)
                    used = text_width(piece)
    return lines


def narrowest(text: str) -> float:
    """The least width at which `flow` breaks the text only at spaces and joints."""
    parts = (part for word in _bounded(text).split() for part in _JOINTS.split(word))
    return max(map(text_width, parts), default=0)


def cut(lines: list[str], count: int, width: float) -> list[str]:
    """At most that many lines, with an ellipsis if there were more."""
    if len(lines) <= count:
        return lines
    last = lines[count - 1]
    while last and text_width(f"{last}…") > width:
        last = last[:-1]
    return [*lines[: count - 1], f"{last.rstrip()}…"]


def _bounded(text: str) -> str:
    return text if len(text) <= _MOST_CHARACTERS else f"{text[:_MOST_CHARACTERS]}…"


def _pieces(word: str, width: float) -> Iterator[str]:
    if text_width(word) <= width:
        yield word
    else:
        for part in filter(None, _JOINTS.split(word)):
            yield from [part] if text_width(part) <= width else part
