"""Whether a state can be trusted, given that Ctrl-C can strike at any call."""


class Integrity:
    """Counts the changes under way. One that raises is never counted off, so no `finally`.

    Reads count too: they push lazy updates down the balanced trees.
    """

    def __init__(self) -> None:
        self._under_way = 0

    def begin(self) -> None:
        self._under_way += 1

    def end(self) -> None:
        self._under_way -= 1

    def spoil(self) -> None:
        """For a state that is whole in itself, but no longer that of its journal."""
        self._under_way += 1

    def is_sound(self) -> bool:
        """Ask between calls. Once it is False there, it stays so: make another state."""
        return self._under_way == 0
