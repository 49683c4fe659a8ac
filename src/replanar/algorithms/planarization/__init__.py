"""Draws a graph with few crossings, without coordinates. It stands apart from the engine.

Read `plane_map` first, a plane graph that can be changed, and then `reinsertion`. `flood`
searches its faces.
"""
