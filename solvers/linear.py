"""A linear program in HiGHS that can grow, be solved again from where it stood, and be cancelled."""

from typing import Any

import highspy
import numpy as np
from scipy.sparse import csc_array

from solvers.arrays import Floats, Ints
from solvers.watch import Watch

Method = dict[str, str | int]
_DUAL: Method = {"solver": "simplex", "simplex_strategy": 1}
_PRIMAL: Method = {"solver": "simplex", "simplex_strategy": 4}
_AFRESH: Method = {"solver": "ipx", "run_crossover": "on", "simplex_strategy": 1}
_ROUGH: Method = {"solver": "ipx", "run_crossover": "off"}


class Program:
    """Minimises the cost of columns that are never negative, with each row between its two limits."""

    def __init__(self, row_lower: Floats, row_upper: Floats, watch: Watch) -> None:
        self._watch = watch
        self._highs = highs = highspy.Highs()
        highs.silent()
        highs.setOptionValue("presolve", "off")  # it cannot be interrupted, and gains little on flows
        for chance in (highs.cbSimplexInterrupt, highs.cbIpmInterrupt):
            chance.subscribe(lambda event: event.interrupt(watch.cancelled))
        none = np.empty(0, np.int32)
        highs.addRows(len(row_lower), row_lower, row_upper, 0, none, none, np.empty(0))
        self._method = _DUAL
        self._has_basis = False
        self.values: Floats = np.empty(0)
        self.duals: Floats = np.zeros(len(row_lower))
        self.objective = 0.0

    @property
    def column_count(self) -> int:
        return self._highs.getNumCol()

    def add_columns(self, cost: Floats, upper: Floats, matrix: csc_array) -> Ints:
        first, count = self.column_count, len(cost)
        starts, rows = matrix.indptr[:-1].astype(np.int32), matrix.indices.astype(np.int32)
        self._highs.addCols(count, cost, np.zeros(count), upper, matrix.nnz, starts, rows, matrix.data)
        self._method = _PRIMAL
        return np.arange(first, first + count)

    def set_costs(self, cost: Floats) -> None:
        self._highs.changeColsCost(len(cost), np.arange(len(cost), dtype=np.int32), cost)
        self._method = _PRIMAL

    def set_bounds(self, columns: Ints, lower: Floats, upper: Floats) -> None:
        self._highs.changeColsBounds(len(columns), columns.astype(np.int32), lower, upper)
        self._method = _DUAL

    def set_rows(self, lower: Floats, upper: Floats) -> None:
        rows = np.arange(len(lower), dtype=np.int32)
        self._highs.changeRowsBounds(len(rows), rows, lower, upper)  # type: ignore[attr-defined]
        self._method = _DUAL

    def basis(self) -> Any:
        return self._highs.getBasis()

    def restore(self, basis: Any) -> None:
        """Go back to a basis. Columns that were added since then are left at zero."""
        basis.col_status += [highspy.HighsBasisStatus.kLower] * (self.column_count - len(basis.col_status))
        self._highs.setBasis(basis)

    def solve(self, *, roughly: bool = False) -> None:
        """Callers build programs that always have an optimum, so any other end is a fault.

        `roughly` stops at an interior point. Its duals are central, which suits a search for new columns.
        """
        highs, status = self._highs, highspy.HighsModelStatus
        # A warm start that takes long has lost its worth, and rounding can spoil one.
        warm = self._method | {"simplex_iteration_limit": 1000 + len(self.duals) // 3}
        for method in [_ROUGH] * roughly + [warm] * self._has_basis + [_AFRESH, _DUAL]:
            for option, value in ({"simplex_iteration_limit": 2**31 - 1} | method).items():
                highs.setOptionValue(option, value)
            highs.run()
            self._watch.check()
            if highs.getModelStatus() in (status.kOptimal, status.kModelEmpty):
                solution = highs.getSolution()
                self.values, self.duals = np.array(solution.col_value), np.array(solution.row_dual)
                self.objective = highs.getObjectiveValue()
                self._has_basis = method is not _ROUGH
                return
            highs.clearSolver()
        raise ArithmeticError("HiGHS found no optimum")


def columns_of(row_count: int, *entries: tuple[Ints, Floats | float]) -> csc_array:
    """A matrix whose column `c` has `value[c]` in `row[c]` for each (row, value), unless that row is -1."""
    count = len(entries[0][0])
    rows = np.concatenate([row for row, _ in entries])
    values = np.concatenate([np.broadcast_to(np.asarray(value, float), count) for _, value in entries])
    columns, kept = np.tile(np.arange(count), len(entries)), (rows >= 0) & (values != 0)
    return csc_array((values[kept], (rows[kept], columns[kept])), shape=(row_count, count))
