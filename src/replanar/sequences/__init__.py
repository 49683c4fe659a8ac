"""Balanced trees that know nothing of graphs: what the paper's §8 asks of its lists and paths.

Read `avl` first. On it stand `rings`, for skeletons and faces, `sums`, for weights and marks, and
`levels`, for contractions. `table` maps serial numbers to objects.
"""
