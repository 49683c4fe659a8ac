"""A row of results, its target, and how both are printed as Markdown."""

from typing import NamedTuple

HEADER = "| work | replanar | against | ratio | target | met |\n|---|--:|---|--:|---|---|"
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
    target: str = ""
    met: bool | None = None

    def __str__(self):
        verdict = {True: "yes", False: "**no**", None: ""}[self.met]
        return f"| {' | '.join(self[:-1])} | {verdict} |"


def faster(work, ours, peer, theirs, target=None):
    """Our time should be at most the peer's, divided by `target`."""
    ratio = f"{rounded(theirs / ours)}{TIMES} faster"
    if theirs < ours:
        ratio = f"{rounded(ours / theirs)}{TIMES} slower"
    goal = ("", None) if target is None else (f"{target:,}{TIMES} faster", theirs >= target * ours)
    return Row(work, duration(ours), f"{peer}, {duration(theirs)}", ratio, *goal)


def within(work, ours, peer, theirs, target=None):
    """Our time should be at most `target` times the peer's."""
    ratio = f"{rounded(ours / theirs)}{TIMES} its time"
    goal = ("", None) if target is None else (f"at most {target}{TIMES}", ours <= target * theirs)
    return Row(work, duration(ours), f"{peer}, {duration(theirs)}", ratio, *goal)


def bytes_within(work, ours, limit):
    share = f"{ours / limit:.0%} of the limit"
    return Row(work, f"{ours:,.0f} bytes", "", share, f"at most {limit:,} bytes", ours <= limit)
