"""Transactions, commits and undo: what all edits and views of one document share.

Read `session` first, then its bases: `announcing`, which tells the `subscribers`, and
`interruptions`, for what happens after Ctrl-C. `owner` is the thread.

- A `transaction` or a `gesture` has `options`, sets a `savepoint` and collects `pending` events.
  `condensing` keeps a gesture's few.
- Before a commit is written, it may prove `unchanged`, the rules among the `callbacks` run, and its
  `references` are checked.
"""
