"""The multigraph as the user made it. It knows nothing of trees or embeddings.

Read `graph` first. `attributes` and `incidence` are its tables.
"""
