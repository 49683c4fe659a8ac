"""The three changes of the trees: `insertion`, `deletion`, and `flipping` by hand.

Read `insertion` first; docs/primer.md follows one through.
"""
