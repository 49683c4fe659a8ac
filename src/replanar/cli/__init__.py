"""The `replanar` command."""

from replanar.cli.group import main

__all__ = ["main"]
