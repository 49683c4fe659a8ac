"""Edit graphs with exact undo while their planar embedding and SPQR trees stay current.

Start with `Editor`. The public API is what this package, `replanar.formats` and `replanar.drawing`
export. To read the code, begin at docs/primer.md and then `replanar.editor`.
"""

from replanar.editor.clipboard import Fragment, Pasted
from replanar.editor.editor import Editor
from replanar.editor.repair.recovery import Recovery, recover
from replanar.editor.repair.verification import Verification, verify
from replanar.editor.views.connectivity import SpqrNode
from replanar.editor.views.embedding import Corner
from replanar.editor.views.history import Revision
from replanar.editor.views.planar_subgraph import maximal_planar_subgraph
from replanar.editor.views.separation import SeparationPairs
from replanar.errors import (
    DuplicateIdError,
    JournalError,
    JournalLockedError,
    JournalWarning,
    LimitError,
    NotPlanarError,
    ReadOnlyError,
    ReplanarError,
    UnknownIdError,
    UsageError,
)
from replanar.events.base import Event
from replanar.events.values import Id
from replanar.interop import from_networkx, to_networkx, to_planar_embedding
from replanar.journal.header import Policy
from replanar.replay.changes import Changes
from replanar.replay.commit import Commit
from replanar.replay.flips import Flip, Run

__version__ = "0.1.0"  # the package metadata is read from this line

__all__ = [
    "Changes",
    "Commit",
    "Corner",
    "DuplicateIdError",
    "Editor",
    "Event",
    "Flip",
    "Fragment",
    "Id",
    "JournalError",
    "JournalLockedError",
    "JournalWarning",
    "LimitError",
    "NotPlanarError",
    "Pasted",
    "Policy",
    "ReadOnlyError",
    "Recovery",
    "ReplanarError",
    "Revision",
    "Run",
    "SeparationPairs",
    "SpqrNode",
    "UnknownIdError",
    "UsageError",
    "Verification",
    "from_networkx",
    "maximal_planar_subgraph",
    "recover",
    "to_networkx",
    "to_planar_embedding",
    "verify",
]
