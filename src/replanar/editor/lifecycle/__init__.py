"""Between a session and its file.

Read `opening` first. `following` keeps up with a writer, `saving` copies and closes, and
`translation` reads an earlier format, or another engine's journal, as ours.
"""
