"""A shape as its connectors meet it: its outline, and the ports that their styles fix on it."""

import cmath
import math

from replanar.formats.common.boxes import Box, spelled
from replanar.formats.common.lines import Outline
from replanar.formats.drawio.styles import Style

PORT_KEYS = "X", "Y", "Dx", "Dy", "Perimeter"  # each after "exit" or "entry"
_TURNS = {"south": 1j, "west": -1 + 0j, "north": -1j}


class Shape:
    def __init__(self, box: Box, style: str) -> None:
        self.style = entries = Style(style)
        turn = cmath.rect(1, math.radians(entries.number("rotation")))
        self.outline = Outline(box.centre, complex(box.width, box.height), turn=turn)
        for kind in "ellipse", "rhombus":
            if entries.get("perimeter", f"{kind}Perimeter" * (kind in entries)).startswith(kind):
                self.outline = self.outline._replace(kind=kind)
        self.draws_to_centre = entries.get("perimeter") in ("none", "centerPerimeter")
        self.is_met_square = entries.get("perimeter") == "orthogonalPerimeter"
        # Ports are given in the frame of the shape as it was before it was turned and flipped.
        is_directed = entries.number("anchorPointDirection", 1) == 1
        self._direction = _TURNS.get(entries.get("direction", ""), 1) if is_directed else 1 + 0j
        size = self.outline.size + 2 * entries.number("perimeterSpacing") * (1 + 1j)
        self._frame = complex(size.imag, size.real) if self._direction.imag else size

    def port(self, connector: Style, end: str) -> complex | None:
        """Where a connector's style fixes its `end`, which is "exit" or "entry"."""
        x, y = (connector.number(end + key, math.nan) - 0.5 for key in "XY")
        if math.isnan(x + y):
            return None
        at = complex(x * self._frame.real, y * self._frame.imag)
        at += complex(connector.number(f"{end}Dx"), connector.number(f"{end}Dy"))
        centre, turn = self.outline.centre, self.outline.turn * self._direction
        if not connector.number(f"{end}Perimeter", 1):
            return centre + self._flipped(at) * turn
        if self.draws_to_centre:
            return centre
        outside = centre + (at / abs(at) if at else 1) * turn * abs(self.outline.size)
        hit = self.outline.hit(outside, centre)
        return centre + at * turn if hit is None else hit

    def fixing(self, port: complex, end: str) -> dict[str, str]:
        """The entries of a connector's style that put its `end` at this point."""
        at = self._flipped((port - self.outline.centre) / self.outline.turn / self._direction)
        entries = {}
        for axis, offset, side in (
            ("x", at.real, self._frame.real),
            ("y", at.imag, self._frame.imag),
        ):
            entries[end + axis.upper()] = spelled(round(0.5 + offset / side, 6) if side else 0.5)
            if not side:
                entries[f"{end}D{axis}"] = spelled(offset)
        return entries | {f"{end}Perimeter": "0"}

    def _flipped(self, at: complex) -> complex:
        across, down = (-1 if self.style.number(key) == 1 else 1 for key in ("flipH", "flipV"))
        if self._direction.imag:
            across, down = down, across
        return complex(across * at.real, down * at.imag)
