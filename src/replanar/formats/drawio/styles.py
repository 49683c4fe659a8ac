"""A style string: names and `key=value` entries, between semicolons."""

from collections.abc import Mapping

from replanar.formats.common.values import parse_number

_LARGEST = 1e6


class Style(dict[str, str]):
    """A name, such as `ellipse`, is a key with an empty value."""

    def __init__(self, text: str) -> None:
        super().__init__(entry.partition("=")[::2] for entry in text.split(";") if entry)

    def number(self, key: str, default: float = 0) -> float:
        found = parse_number(self[key].strip()) if key in self else None
        return default if found is None or abs(found) > _LARGEST else found


def updated(text: str, changes: Mapping[str, str | None]) -> str:
    """With these keys set, each in its old place, or removed if the value is None."""
    entries, new = [], {key: value for key, value in changes.items() if value is not None}
    for entry in text.removesuffix(";").split(";") if text else ():
        key = entry.partition("=")[0]
        if key not in changes:
            entries.append(entry)
        elif key in new:
            entries.append(f"{key}={new.pop(key)}")
    entries += [f"{key}={value}" for key, value in new.items()]
    return "".join(f"{entry};" for entry in entries)
