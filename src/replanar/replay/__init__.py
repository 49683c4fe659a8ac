"""Applies recorded events, without the algorithms that chose them.

Read `replayer` first. It moves through the tree of `revisions` by `steps`, and describes each move
as a `commit`, with its `changes` and `flips` under the `names` that they had. The net `difference`
of any events is shown as a `patch`, and `past` reads old records again. A `checkpoint` is a
replayer saved whole, and `checkpoints` says when one is used.
"""
