"""Each edit as events. These functions run inside `Session.edit`, which undoes a failed one.

Read `basic` first. `rewiring` gives edges other ends, `placing`, `flipping` and `rotating` choose
the embedding, and `obstructions` says why an edge was refused. `groups` keeps references true.
`patching` applies what `patch_reading` has checked, and reverts steps.
"""
