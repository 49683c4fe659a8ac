"""Flips of the embedding (the paper's §2 and §6).

Read `flips` first, for those that the engine makes. `hand_flips` lists those that a person can.
"""
