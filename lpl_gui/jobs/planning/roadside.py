"""What lies at the roadside as a plan goes on. The oldest wood of a pile leaves first."""

import numpy as np

from lpl_gui.jobs.planning.wood import Pile
from solvers.arrays import Floats


class Roadside:
    """Arrays have a row for each pile and a column for each period, and tell how things stand at its end."""

    def __init__(self, piles: list[Pile], taken_m3: Floats) -> None:
        self.ready_m3 = np.array([pile.ready_m3 for pile in piles]).reshape(taken_m3.shape)
        fresh_m3 = np.array([pile.fresh_m3 for pile in piles]).reshape(taken_m3.shape)
        self._left_m3 = self.ready_m3 - np.cumsum(taken_m3, axis=1)
        too_old_m3 = np.column_stack(([pile.stale_m3 for pile in piles], self._left_m3 - fresh_m3))
        self._lost_m3 = np.maximum.accumulate(too_old_m3, axis=1)  # with a first column for the plan's start

    @property
    def expired_m3(self) -> Floats:
        return np.diff(self._lost_m3, axis=1)

    @property
    def stock_m3(self) -> Floats:
        return np.maximum(self._left_m3 - self._lost_m3[:, 1:], 0)

    def spare_m3(self, period: int) -> Floats:
        """What more could leave each pile in a period without being missed later."""
        return np.maximum(self._left_m3[:, period:].min(axis=1) - self._lost_m3[:, period], 0)
