"""The canonical policy: an embedding that depends only on the labelled graph.

docs/canonical.md gives the construction, and why one edit changes it by O(log n) flips.
"""

from replanar.algorithms.canonical.policy import redraw

__all__ = ["redraw"]
