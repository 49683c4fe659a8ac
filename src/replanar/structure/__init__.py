"""The state, and how each event changes it. Nothing here decides which events happen.

Read `state` first, then `topology`, which hands each event to the code that applies it. Below them:

- `invariants` is `check()`, `snapshot` writes the digest and checkpoints, and `integrity` says
  whether an exception has broken into a change;
- `apply` has what each tree event does;
- `trees` has the BC and SPQR trees;
- `embedding` has the faces and the rotations;
- `graph` has ids, order and attributes.
"""
