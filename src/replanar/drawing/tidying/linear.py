"""Linear programs on networks. Without further conditions their solutions are whole numbers."""

import numpy as np
from scipy.optimize import linprog
from scipy.sparse import coo_array

from replanar.drawing.geometry import Indices, Reals


class Network:
    """Finds the cheapest flow that gives each node its demand."""

    def __init__(self, demands: list[int]) -> None:
        self._demands = demands
        self._arcs: list[tuple[int, int]] = []
        self.costs: list[float] = []
        self.bounds: list[tuple[float, float]] = []

    def add_node(self, demand: int) -> int:
        self._demands.append(demand)
        return len(self._demands) - 1

    def add_arc(self, tail: int, head: int, cost: float, capacity: float) -> int:
        self._arcs.append((tail, head))
        self.costs.append(cost)
        self.bounds.append((0, capacity))
        return len(self._arcs) - 1

    def flows(self, conditions: list[tuple[list[int], int, int]]) -> list[float]:
        """In each condition, the flow of some arcs times a sign is at most a limit."""
        if not self._arcs:
            return []
        more = {}
        if conditions:
            cells = [(sign, k, arc) for k, (arcs, sign, _) in enumerate(conditions) for arc in arcs]
            signs, *places = np.array(cells).T
            matrix = coo_array((signs, places), shape=(len(conditions), len(self._arcs)))
            more = {"A_ub": matrix, "b_ub": [limit for *_, limit in conditions]}
        balance = _incidence(np.array(self._arcs).T, len(self._demands)).T
        bounds = np.array(self.bounds)
        found = _solved(
            np.array(self.costs), A_eq=balance, b_eq=self._demands, bounds=bounds, **more
        )
        return list(np.round(found, 6).tolist())


def closest_places(pairs: Indices, gaps: Reals, pulls: Reals) -> Reals:
    """Places with the second of each pair its gap after the first, and `pulls @ places` least."""
    return np.rint(_solved(pulls, A_ub=-_incidence(pairs, len(pulls)), b_ub=-gaps))


def _incidence(arcs: Indices, size: int) -> coo_array:
    rows = np.tile(np.arange(arcs.shape[1]), 2)
    signs = np.repeat([-1.0, 1.0], arcs.shape[1])
    return coo_array((signs, (rows, arcs.ravel())), shape=(arcs.shape[1], size)).tocsr()


def _solved(costs: Reals, **constraints: object) -> Reals:
    result = linprog(costs, method="highs-ds", **constraints)
    if not result.success:
        raise AssertionError(f"a tidy layout has no solution: {result.message}")
    return np.asarray(result.x, dtype=float)
