"""The embedding: which edge comes next round a vertex, and which corners share a face.

Read `faces` first, which the trees use as well. `embedding` adds what is clockwise, and applies the
embedding's events. `piece_faces` are the trees' own, with two indexes for hubs: `keepers` and
`spokes`. `rotations` is an index for the canonical policy.
"""
