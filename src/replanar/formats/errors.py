"""What reading and writing graph files raises and reports."""

from importlib import import_module
from types import ModuleType

from replanar import ReplanarError


class FormatError(ReplanarError):
    """A file is not a graph in its format, is ambiguous, or exceeds a limit."""


class FormatWarning(UserWarning):
    """Part of a file or a document was left out, or an assumption was needed to read it."""


def error_at(line: int, cause: str) -> FormatError:
    return FormatError(f"line {line}: {cause}")


def excerpt(value: object) -> str:
    """`value` for a message: short, quoted, and with control characters escaped."""
    if isinstance(value, str):
        return repr(value if len(value) <= 60 else value[:57] + "...")
    return repr(value)[:60]


def require(package: str, purpose: str) -> ModuleType:
    """Imports an optional dependency, or says how to get it."""
    try:
        return import_module(package)
    except ImportError as error:
        raise FormatError(
            f"{purpose} needs the package {package}: run `pip install {package}`, "
            "or install replanar with the extra `all`"
        ) from error
