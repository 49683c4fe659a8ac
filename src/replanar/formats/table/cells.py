"""What a cell means: text, a truth value, or a number with either decimal mark."""

import re
import unicodedata
from functools import lru_cache
from typing import Any

from replanar.formats.common.values import parse_number

_TRUTHS = {"true": True, "false": False}
_FORMULA = ("=", "+", "-", "@", "\t", "\r")
_CODE = re.compile(r"0[0-9]|\+[0-9]+$")  # 007 and +4179 are not amounts
_GROUPED = {
    ".": re.compile(r"[+-]?[1-9][0-9]{0,2}(?:[, '’][0-9]{3})+(?:\.[0-9]+)?"),  # noqa: RUF001
    ",": re.compile(r"[+-]?[1-9][0-9]{0,2}(?:[. '’][0-9]{3})+(?:,[0-9]+)?"),  # noqa: RUF001
}


@lru_cache(maxsize=4096)  # the values in a column repeat
def number(cell: str, decimal: str) -> int | float | None:
    if not cell.isascii():  # full-width digits, no-break spaces and the minus sign, but not m²
        if any(unicodedata.category(character) == "No" for character in cell):
            return None
        cell = unicodedata.normalize("NFKC", cell).replace("\u2212", "-")
    if _CODE.match(cell):
        return None
    if _GROUPED[decimal].fullmatch(cell):
        cell = re.sub(rf"[^-0-9{decimal}]", "", cell)
    elif decimal == "," and "." in cell:
        return None
    return parse_number(cell.replace(decimal, "."))


def typed(cell: str, decimal: str) -> Any:
    if cell.lower() in _TRUTHS:
        return _TRUTHS[cell.lower()]
    value = number(cell, decimal)
    return unguarded(cell, among_values=True) if value is None else value


def numbers(cell: str) -> list[int | float]:
    """Those of a list in brackets, as a writer spells it; none if it is anything else."""
    found = [parse_number(word.strip()) for word in cell[1:-1].split(",")]
    is_list = cell[:1] + cell[-1:] == "[]" and None not in found
    return [value for value in found if value is not None] if is_list else []


def guarded(text: str, *, among_values: bool) -> str:
    """Puts an apostrophe before text that would be taken for a formula or for another value."""
    return "'" + text if _needs_guard(text, among_values) else text


def unguarded(cell: str, *, among_values: bool) -> str:
    return cell[1:] if cell.startswith("'") and _needs_guard(cell, among_values) else cell


def _needs_guard(text: str, among_values: bool) -> bool:
    text = text.lstrip("'")
    if text.lstrip().startswith(_FORMULA) and parse_number(text) is None:
        return True
    return among_values and (
        text.lower() in _TRUTHS or any(number(text, mark) is not None for mark in _GROUPED)
    )
