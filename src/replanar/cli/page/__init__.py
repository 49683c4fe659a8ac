"""The page that `replanar replay --html` writes: one file that needs no network."""

from replanar.cli.page.assembly import assemble
from replanar.cli.page.timeline import Timeline

__all__ = ["Timeline", "assemble"]
