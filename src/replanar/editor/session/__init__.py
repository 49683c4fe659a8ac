"""Transactions, commits and undo: what all edits and views of one document share.

Read `session` first, then `interruptions`, for what happens after Ctrl-C. A `transaction` sets a
`savepoint` and collects `pending` events. `subscribers` hear of commits; `owner` is the thread.
"""
