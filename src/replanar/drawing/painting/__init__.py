"""Turns a sketch and its layout into SVG elements.

- `discs` paints a document without sizes, with `labeller` placing the text.
- `boxes` paints one with sizes, from a `stage`: `groups` says which `figures` hold which,
  `tearing` deals with layouts that know no groups, and `trimming` ends the lines at the borders.
- `writing` adds its text: `lettering` fits a label to a box, `captions` offers places for one that
  is in none, and `clearing` picks the emptiest.
- `lines` paints the edges of both.
"""
