"""From a patch that a caller gives to the entries of a difference. An error names its place."""

from collections.abc import Mapping
from typing import Any

from replanar.events.codes import NONE
from replanar.events.graph import Owner
from replanar.events.values import as_id, freeze_attrs, naming
from replanar.replay.difference import Entry, Version

_SIDES = "before", "after"
_ENDS = "source", "target"
_LISTS: dict[str, Owner] = {"vertices": "vertex", "edges": "edge"}


def entries_of(patch: object) -> list[Entry]:
    """It may leave out orders, and whatever is empty. The versions have no serial numbers."""
    sections = _fields(patch, "a patch", (), ("attrs", *_LISTS))
    if not sections:
        raise ValueError("a patch has 'attrs', 'vertices' and 'edges', and this has none of them")
    entries = []
    try:
        own = _fields(sections.get("attrs", {}), "it", (), _SIDES)
        before, after = (Version(NONE, None, freeze_attrs(own.get(side, {}))) for side in _SIDES)
    except (TypeError, ValueError) as error:
        raise naming("the patch's attrs", error) from None
    entries.append(Entry("document", None, before, after))
    for name, owner in _LISTS.items():
        entries += _listed(name, owner, sections.get(name, ()))
    return entries


def _listed(name: str, owner: Owner, items: object) -> list[Entry]:
    if not isinstance(items, list | tuple):
        raise TypeError(f"the patch's {name} are a list, not {type(items).__name__}")
    entries: dict[object, Entry] = {}
    for at, item in enumerate(items):
        try:
            entry = _entry(owner, item)
            if entries.setdefault(entry.id, entry) is not entry:
                raise ValueError("an earlier entry has the same id")
        except (TypeError, ValueError) as error:
            has_id = isinstance(item, Mapping) and "id" in item
            id = f", with the id {item['id']!r:.80}" if has_id else ""
            raise naming(f"the patch's {name}[{at}]{id}", error) from None
    return list(entries.values())


def _entry(owner: Owner, item: object) -> Entry:
    fields = _fields(item, "an entry", ("id", *_SIDES), ())
    id = as_id(fields["id"])
    before, after = (_version(owner, side, fields[side]) for side in _SIDES)
    if before is None and after is None:
        raise ValueError("it is null both before and after")
    return Entry(owner, id, before, after)


def _version(owner: Owner, side: str, value: object) -> Version | None:
    if value is None:
        return None
    fields = _fields(value, repr(side), _ENDS if owner == "edge" else (), ("order", "attrs"))
    ends = (as_id(fields["source"]), as_id(fields["target"])) if owner == "edge" else None
    return Version(NONE, ends, freeze_attrs(fields.get("attrs", {})))


def _fields(
    value: object, what: str, needed: tuple[str, ...], optional: tuple[str, ...]
) -> Mapping[str, Any]:
    if not isinstance(value, Mapping):
        raise TypeError(f"{what} is a mapping, not {type(value).__name__}")
    for key in needed:
        if key not in value:
            raise ValueError(f"{what} lacks {key!r}")
    for key in value:
        if key not in needed and key not in optional:
            known = ", ".join(map(repr, needed + optional))
            raise ValueError(f"{what} has the unknown key {key!r:.80}; the keys are {known}")
    return value
