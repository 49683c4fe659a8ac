"""Balanced trees that know nothing of graphs: what the paper's §8 asks of its lists and paths.

Read `avl` first. On it stand `rings`, for skeletons and faces, `sums`, for weights and marks,
`places`, for any other search, `stamps`, for a maximum, and `levels`, for contractions. Three
containers never pause to grow: `table`, by serial number, `shards`, by any key, and `column`, by
position. `collector` keeps another pause short.
"""
