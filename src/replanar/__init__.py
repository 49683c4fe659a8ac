"""Edit graphs with exact undo while their planar embedding and SPQR trees stay current."""

from replanar.editor.clipboard import Fragment, Pasted
from replanar.editor.connectivity import SpqrNode
from replanar.editor.editor import Editor
from replanar.editor.embedding import Corner
from replanar.editor.history import Revision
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
from replanar.journal.records import Policy
from replanar.replay.changes import Changes
from replanar.replay.commit import Commit
from replanar.replay.flips import Flip, Run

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
    "ReplanarError",
    "Revision",
    "Run",
    "SpqrNode",
    "UnknownIdError",
    "UsageError",
]
