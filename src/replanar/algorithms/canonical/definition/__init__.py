"""The static construction, which defines the canonical embedding (the paper's §6 and §7).

Users may have stored its results, so they must never change. From the top down:

- `rotations` is the way in, and all works on `rings`, a plain rotation system;
- `chains` embeds the BC trees, and `glue` says in which corner one chain meets another;
- `skeletons` adds a strut to a block's SPQR tree, and `parts` roots and weighs the result;
- `heavy_paths` embeds those parts.
"""
