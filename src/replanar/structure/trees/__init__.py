"""The BC and SPQR trees as objects, and the ways to read them.

Read `anatomy` first, beside the figures in docs/primer.md, and then `navigation`. `forest` holds
the tables and keeps the weights, and four indexes are derived: `pairs`, `crossing`, `cross_nodes`
and, under the canonical policy, `summaries`.
"""
