"""The picture that a document stores: its boxes and lines, and small changes to them.

Read `picture` first, the public class, and then `sheet`, which holds one page.

- `pages` keeps the sheets up with the document, and `storing` writes one back. A sheet has a `grid`
  for its index, and `meetings` says which of its lines cross.
- `roles` tells containers from solid boxes, and `nesting` says what holds what.
- `routing` finds a line: it searches a `corridor` of `obstacles`, and `bending` shapes the way.
- `adopting` makes the embedding follow the `angles` at which lines leave their boxes.
- `repairs` mends `faults` in `trials`: by routing, by `moving` a box, and last by `reembedding`.
"""
