"""Whether the canonical embedding follows edits one by one, or is drawn anew after them.

A redrawing costs as much as the components are large, so it waits for edits enough to pay for that.
"""

# Neither is Final, so that tests can lower them.
FEWEST = 64  # edits that are ever left to a redrawing
EDGES_PER_EDIT = 16  # so many are redrawn in the time that one edit is followed


def pay_for_redrawing(edits: int, edges: int) -> bool:
    return edits >= FEWEST and EDGES_PER_EDIT * edits >= edges
