"""Collects what was left out or assumed, with one message for each kind of thing."""

_EXAMPLES = 5


class Notices:
    def __init__(self) -> None:
        self._instances: dict[str, dict[str, None]] = {}

    def add(self, what: str, instance: str | None = None) -> None:
        instances = self._instances.setdefault(what, {})
        if instance is not None:
            instances[instance] = None

    def messages(self) -> list[str]:
        return [_message(what, list(found)) for what, found in self._instances.items()]


def _message(what: str, instances: list[str]) -> str:
    if not instances:
        return what
    more = f" and {len(instances) - _EXAMPLES} more" if len(instances) > _EXAMPLES else ""
    return f"{what}: {', '.join(instances[:_EXAMPLES])}{more}"
