"""What the attributes of a vertex or an edge say about its picture. Nonsense counts as missing."""

from collections.abc import Mapping

from replanar import Id

Attrs = Mapping[str, object]

_FARTHEST = 1e12


def centre(attrs: Attrs) -> complex | None:
    """From `x` and `y`."""
    return next(iter(_points([attrs.get("x"), attrs.get("y")])), None)


def size(attrs: Attrs) -> complex | None:
    """From `width` and `height`, of which one may be zero."""
    found = next(iter(_points([attrs.get("width"), attrs.get("height")])), 0j)
    return found if found and found.real >= 0 and found.imag >= 0 else None


def polyline(attrs: Attrs) -> list[complex]:
    """The stored route with its two ends, or nothing. Two points say that it is straight."""
    points = _points(attrs.get("polyline"))
    return points if len(points) > 1 else []


def label(attrs: Attrs) -> str | None:
    text = attrs.get("label")
    return str(text).strip() if isinstance(text, str | int | float) else None


def parent(attrs: Attrs) -> Id | None:
    """It may name no vertex, or close a cycle."""
    named = attrs.get("parent")
    return named if isinstance(named, str | int) and not isinstance(named, bool) else None


def is_text(attrs: Attrs) -> bool:
    """Whether draw.io shows no outline for it, so that its box says little of what it covers."""
    entries = _style(attrs)
    is_bare = {"fillColor=none", "strokeColor=none"} <= entries
    return is_bare or not entries.isdisjoint(("text", "edgeLabel"))


def is_on_its_side(attrs: Attrs) -> bool:
    """Whether draw.io turns it by a right angle, so that its width is its height."""
    return any(f"rotation={angle}" in _style(attrs) for angle in (90, -90, 270, -270))


def is_collapsed(attrs: Attrs) -> bool:
    """Whether draw.io or yEd hides its members."""
    return ' collapsed="1"' in str(attrs.get("drawio_xml")) or (
        ' yfiles.foldertype="folder"' in str(attrs.get("graphml_xml"))
    )


def _style(attrs: Attrs) -> set[str]:
    style = attrs.get("drawio_style")
    return set(style.split(";")) if isinstance(style, str) else set()


def _points(numbers: object) -> list[complex]:
    """The points of a list x, y, x, y, ..., or none if it is anything else."""
    if not isinstance(numbers, list) or len(numbers) % 2:
        return []
    if not all(type(number) in (int, float) and abs(number) < _FARTHEST for number in numbers):
        return []
    return list(map(complex, numbers[::2], numbers[1::2]))
