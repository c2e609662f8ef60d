"""Spare wood as the explanation of a shortfall, in plans and in schedules."""

import numpy as np

from solvers.arrays import Floats

LEAST_M3 = 1e-4


def claim_spare(spare_m3: Floats, short_m3: float) -> tuple[float, Floats]:
    """How much of a shortfall these piles explain, and each one's part in it, in proportion to its size."""
    volume_m3 = min(short_m3, float(spare_m3.sum()))
    if volume_m3 <= LEAST_M3:
        return 0, np.zeros_like(spare_m3)
    # A rounding error must not be left over, to get a cause of its own.
    explained_m3 = short_m3 if short_m3 - volume_m3 <= LEAST_M3 else volume_m3
    return explained_m3, spare_m3 * (volume_m3 / spare_m3.sum())
