"""The read-only views: `graph`, `connectivity`, `embedding` and `history`.

Read `graph` first, the simplest. `directed`, `separation`, `preview` and `planar_subgraph` hold the
longer answers.
"""
