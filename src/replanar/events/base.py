"""What all events have in common."""

from typing import ClassVar

from attrs import frozen


@frozen
class Event:
    """One change of the state. Applying it and then its inverse changes nothing."""

    kind: ClassVar[str]

    def inverse(self) -> "Event":
        """The event that takes this one back."""
        raise NotImplementedError
