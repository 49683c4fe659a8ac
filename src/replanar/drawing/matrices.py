"""Symmetric matrices: dense for a few unknowns, and sparse for many.

scipy is imported on first use, since that takes longer than a small layout does.
"""

from functools import cache
from typing import Any

import numpy as np
from threadpoolctl import ThreadpoolController

from replanar.drawing.geometry import Indices, Reals

Matrix = Any
"""A numpy array or a sparse one. Those of one size can be added."""

_MAX_DENSE = 260  # unknowns


def springs(ends: Indices, stiffness: Reals, ties: Reals) -> Matrix:
    """The Laplacian of springs between two rows of unknowns, with each also tied to the ground."""
    size = len(ties)
    total = ties + np.bincount(ends.ravel(), np.tile(stiffness, 2), size)
    rows, columns = np.hstack([ends, ends[::-1], np.tile(np.arange(size), (2, 1))])
    values = np.concatenate([-stiffness, -stiffness, total])
    if size <= _MAX_DENSE:
        return np.bincount(rows * size + columns, values, size * size).reshape(size, size)
    from scipy.sparse import csc_array

    return csc_array((values, (rows, columns)), shape=(size, size))


def squares(unknowns: Indices, factors: Reals, size: int) -> Matrix:
    """The matrix of a sum of squares of linear forms.

    Form f of term t multiplies `unknowns[i, t]` by `factors[f, i, t]`.
    """
    if size <= _MAX_DENSE:
        cells = unknowns[:, None] * size + unknowns
        values = np.einsum("fit,fjt->ijt", factors, factors)
        return np.bincount(cells.ravel(), values.ravel(), size * size).reshape(size, size)
    from scipy.sparse import csr_array

    columns = np.tile(unknowns.T, len(factors)).ravel()
    starts = np.arange(0, factors.size + 1, len(unknowns))
    forms = csr_array(
        (factors.transpose(2, 0, 1).ravel(), columns, starts), shape=(len(starts) - 1, size)
    )
    return forms.T @ forms


def solve(matrix: Matrix, right: Reals) -> Reals:
    """The matrix must be positive definite, and is changed."""
    # Rounding loses a weak spring beside a very stiff one, which could leave the matrix singular.
    diagonal = matrix.diagonal() * (1 + 1e-13)
    if isinstance(matrix, np.ndarray):
        np.fill_diagonal(matrix, diagonal)
        return np.asarray(np.linalg.solve(matrix, right), dtype=float)
    from scipy.sparse.linalg import splu

    matrix.setdiag(diagonal)
    with _pools_with_scipy().limit(limits=1, user_api="blas"):
        options = {"SymmetricMode": True}
        factors = splu(matrix.tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=0, options=options)
        return np.asarray(factors.solve(right))


@cache
def _pools_with_scipy() -> ThreadpoolController:
    """scipy brings its own BLAS, which a controller only finds once that is loaded."""
    return ThreadpoolController()
