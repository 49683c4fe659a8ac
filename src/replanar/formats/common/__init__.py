"""What the formats share. It knows none of them.

Read `reading` first, which every reader fills. `decoding`, `xmltree`, `markup` and `values` turn
bytes into values within the `limits`; `unique`, `boxes` and `corrections` fit a document to a
format; `notices` collects what was left out, and `files` writes whole or not at all.
"""
