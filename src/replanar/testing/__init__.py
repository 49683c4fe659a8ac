"""A Hypothesis state machine that fuzzes an application's undo. See docs/fuzzing.md.

Read `machine` first. It edits a `scratch` journal through a `guarded` editor, keeps a `memory` of
each revision, and words its failures with `comparison`. All of them use the public API alone.
"""

from importlib.util import find_spec

if find_spec("hypothesis") is None:
    raise ModuleNotFoundError(
        "replanar.testing needs Hypothesis: install replanar with its extra 'testing',"
        " or run: pip install hypothesis",
        name="hypothesis",
    )

from replanar.testing.machine import UndoMachine

__all__ = ["UndoMachine"]
