"""The room that a vertex or a label takes up."""

from typing import NamedTuple, Self

from replanar.drawing.markup import Extent


class Figure(NamedTuple):
    """A rectangle, or the disc inside it."""

    centre: complex
    half: complex
    is_round: bool = False

    @classmethod
    def between(cls, low: complex, high: complex) -> Self:
        return cls((low + high) / 2, (high - low) / 2)

    @property
    def extent(self) -> Extent:
        return self.centre - self.half, self.centre + self.half

    @property
    def area(self) -> float:
        return 4 * self.half.real * self.half.imag

    def towards(self, side: complex, inset: complex = 0j) -> complex:
        """The middle of a side, or a corner: -1 - 1j is the top left. `inset` moves it inward."""
        reach = self.half - inset
        return self.centre + complex(side.real * reach.real, side.imag * reach.imag)

    def outline(self) -> list[complex]:
        return [self.towards(side) for side in (-1 - 1j, 1 - 1j, 1 + 1j, -1 + 1j, -1 - 1j)]

    def beyond(self, point: complex) -> float:
        """How far outside the point is; negative inside."""
        offset = point - self.centre
        if self.is_round:
            return abs(offset) - self.half.real
        return max(abs(offset.real) - self.half.real, abs(offset.imag) - self.half.imag)

    def shared_area(self, other: Self) -> float:
        apart, a, b = other.centre - self.centre, self.half, other.half
        width = min(a.real + b.real - abs(apart.real), 2 * a.real, 2 * b.real)
        height = min(a.imag + b.imag - abs(apart.imag), 2 * a.imag, 2 * b.imag)
        return width * height if width > 0 and height > 0 else 0
