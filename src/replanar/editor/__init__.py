"""The public face of a document, which speaks in ids where the engine has serial numbers.

Read `editor` first: each of its methods is a line that leads into one of these.

- `views` answers queries, `clipboard` copies and pastes, and `repair` verifies and recovers;
- `tracking` tells a cache, such as a picture's, what has changed;
- `edits` turns each edit into events, and `lifecycle` opens, follows and closes journals;
- `session` makes commits of events, and takes them back.
"""
