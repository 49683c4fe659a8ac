"""A fresh layout with few crossings. docs/pictures.md has the method.

Read `arranging` first, which turns a sheet into `tiles`, each drawn from a `plan` or had by
`cutting` the old picture. Then read `choosing`.

- `clusters` lends a DOT file containers.
- `layers` draws a small hierarchy.
- For anything else, `crossings` says which edges cross, starting from a `stress` drawing, and
  `embedding` makes a plane graph of that.
- `organic` draws a large one with straight lines.
- `orthogonal` draws the rest with right angles: `rings` adds the containers, `shape` the bends, and
  `compaction` the lengths, beginning with `rectangles`. `linear` solves their programs.
"""
