"""A map that events can share. It stands apart from `values` since mypyc cannot compile it."""

from typing import Any, Final, NoReturn


class FrozenMap(dict[str, Any]):
    """A dictionary that refuses changes."""

    __slots__ = ()

    def _refuse(self, *_: object, **__: object) -> NoReturn:
        raise TypeError("the attributes in an event cannot be changed")

    __setitem__ = __delitem__ = __ior__ = _refuse
    clear = pop = popitem = setdefault = update = _refuse

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(frozenset(self.items()))

    def __reduce__(self) -> tuple[Any, ...]:
        return FrozenMap, (dict(self),)


NO_ATTRS: Final = FrozenMap()
