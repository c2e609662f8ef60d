"""A small invented network with many ways to go wrong."""

import numpy as np
from builders import line, project_of, site

CHEAP_RAIL = {"rail": {"cost_per_m3_km": 0.005, "cost_per_m3": 0.1, "handling_per_m3": 0.05}}


def tangle(folder, seed):
    """A grid with gaps, one-way and winter roads, and a railway. Sites lie inside roads."""
    random = np.random.default_rng(seed)
    roads = [
        line(
            (8 * x, 8 * y),
            (8 * (x + east), 8 * (y + 1 - east)),
            road_class=str(random.choice(["paved", "gravel", "winter"])),
            oneway=str(random.choice(["no", "yes", "-1"], p=[0.7, 0.15, 0.15])),
        )
        for x in range(5)
        for y in range(4)
        for east in (0, 1)
        if random.random() < 0.85
    ]
    sites = [
        site("M1", "mill", 2, 0, siding=True),
        site("M2", "mill", 8, 21),
        site("S1", "station", 32, 3),
        site("S2", "station", 13, 8),
    ]
    return project_of(folder, roads, sites, [line((2, 0.1), (13, 7.9), (31.9, 3))], CHEAP_RAIL)
