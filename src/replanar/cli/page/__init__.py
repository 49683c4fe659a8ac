"""The page that `replanar replay --html` writes: one file that needs no network.

Read `timeline` first, then `assembly`: the two passes over the journal. The first lists the commits
and chooses which to draw; the second draws them and fills in `page.html`. Below them:

- `scenes` captures what is shown after one commit, and `flipped` finds what its flips moved;
- `packing` compresses the data, which `page.js` unpacks and shows, styled by `page.css`.
"""

from replanar.cli.page.assembly import assemble
from replanar.cli.page.timeline import Timeline

__all__ = ["Timeline", "assemble"]
