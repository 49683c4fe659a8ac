"""A document as plain dictionaries, copied whole for every revision. No code of replanar's."""

from model.graph import Graph
from model.history import History
from model.mirror import Mirror
from model.patches import ConflictError, diff, exact, is_empty
from model.references import refusal

__all__ = ["ConflictError", "Graph", "History", "Mirror", "diff", "exact", "is_empty", "refusal"]
