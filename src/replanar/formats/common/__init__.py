"""What the formats share. It knows none of them.

Read `reading` first, which every reader fills. `pages` chooses and merges pages for it.

- `decoding`, `xmltree`, `jsontext`, `markup` and `values` turn bytes into values within `limits`.
- `unique`, `boxes`, `bends`, `groups`, `clusters` and `drawn` fit a document to a format.
- `lines` has the geometry of connectors, and `rerouting` tells a new route from the one in a file.
- `kept` holds what a document has no words for, and `corrections` what a format has none for.
  `items` is what the writers of kept XML share.
- `notices` collects what was left out, which `losses` and `looks` find.
- `files` writes whole or not at all.
"""
