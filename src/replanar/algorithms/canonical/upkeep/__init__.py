"""Keeps the embedding canonical across one edit, in polylogarithmic time.

docs/canonical.md has the method. Start at `change`, which takes these steps:

- `survey` finds the suspects along the ways to the edit, with `ways` inside each block, unless
  the edit can take the `short_cut` through the `bulk`;
- `fitting` makes a new edge or strut fit;
- `block_repair` applies the rules of `sides` within a block, with `branches` for P nodes;
- `gluing` applies those of `junctions`, `lights` and `local_paths` between blocks;
- `netting` drops flips that moved only the new edge.

They read the canonical trees off the forest: `blocks`, `bridges` and `openings` the BC tree, and
`lone`, `rooting` and `parts` an SPQR tree. `runs` searches a rotation, `rows` sorts one, and
`flipper` emits the flips.
"""
