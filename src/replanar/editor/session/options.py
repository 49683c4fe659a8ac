"""What a transaction or a gesture asks of its commit."""

from typing import Final

from replanar.events.frozen_map import NO_ATTRS
from replanar.events.values import as_name, freeze, freeze_meta


class Options:
    """Checks and copies its arguments, so that a bad one is refused before any edit."""

    def __init__(
        self,
        merge: object = None,
        meta: object = None,
        *,
        amend: object = False,
        skip_unchanged: object = False,
    ) -> None:
        self.merge = None if merge is None else freeze(merge, "the merge key")
        self.meta = NO_ATTRS if meta is None else freeze_meta(meta)
        self.amend = bool(amend)
        self.skip_unchanged = bool(skip_unchanged)


PLAIN: Final = Options()


def as_label(label: object) -> str | None:
    return None if label is None else as_name(label, "a label")
