"""A row of results, and how it is printed as Markdown."""

from typing import NamedTuple

HEADER = "| work | replanar | against | ratio |\n|---|--:|---|--:|"
TIMES = "\N{MULTIPLICATION SIGN}"


def rounded(value):
    """Three significant digits, without an exponent."""
    short = float(f"{value:.3g}")
    return f"{short:,.0f}" if short >= 100 else f"{short:g}"


def duration(seconds):
    for unit, scale in ("s", 1), ("ms", 1e3):
        if seconds * scale >= 1:
            return f"{rounded(seconds * scale)} {unit}"
    return f"{rounded(seconds * 1e6)} \N{MICRO SIGN}s"


class Row(NamedTuple):
    work: str
    ours: str
    against: str = ""
    ratio: str = ""

    def __str__(self):
        return f"| {' | '.join(self)} |"


def speedup(work, ours, peer, theirs):
    """Says how many times faster or slower than the peer we are."""
    ratio = f"{rounded(theirs / ours)}{TIMES} faster"
    if theirs < ours:
        ratio = f"{rounded(ours / theirs)}{TIMES} slower"
    return Row(work, duration(ours), f"{peer}, {duration(theirs)}", ratio)


def relative(work, ours, peer, theirs):
    """Gives our time as a multiple of the peer's."""
    ratio = f"{rounded(ours / theirs)}{TIMES} its time"
    return Row(work, duration(ours), f"{peer}, {duration(theirs)}", ratio)


def space(work, ours):
    return Row(work, f"{ours:,.0f} bytes")
