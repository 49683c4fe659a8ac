"""Immutable events, each with an inverse.

Read `base` first, then `graph` and `embedding`, whose events the journal format fixes, and `trees`,
whose events are the engine's own. `codes` names every packed integer in them, and `values` freezes
ids and attributes, the latter as a `frozen_map`. `codec` turns events into bytes, by way of
`packing`.
"""
