"""What each tree event does to a forest: one function for each, named after it.

Read `paths` first: it is the shortest way to see why a contraction takes one step. `skeletons`
changes nodes, and `pieces` the BC tree. Each raises ValueError for an event that does not fit.
"""
