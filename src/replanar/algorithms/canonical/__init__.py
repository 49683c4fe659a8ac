"""The canonical policy: an embedding that depends only on ids and edges (the paper's §6 and §7).

Read docs/canonical.md first, then `policy`, which computes the goal and then moves to it. Both
halves work on `rings`, a plain rotation system, and `scope` picks the components to look at.

The goal, from the top down:

- `chains` embeds the BC trees, and `glue` says in which corner one chain meets another;
- `skeletons` adds a strut to a block's SPQR tree, and `parts` roots and weighs the result;
- `heavy_paths` embeds those parts.

The way there:

- `transition` emits the events;
- `zones` finds the corners that differ from the goal;
- `mismatches` reduces the embedding to those, in terms of `flanks`, and `mending` picks the flips.
"""
