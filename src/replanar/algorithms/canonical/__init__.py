"""The canonical policy: an embedding that depends only on ids and edges (the paper's §6 and §7).

Read docs/canonical.md first. `definition` says what the embedding is, and `upkeep` keeps it so from
edit to edit. `redrawing` uses the definition itself: after a large batch, and as the oracle.
"""
