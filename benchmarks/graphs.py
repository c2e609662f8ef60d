"""The graphs that the benchmarks search."""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks.forest import forest
from solvers.arrays import Floats, Ints

MOSCOW = Path(__file__).resolve().parents[2] / "shared" / "real" / "moscow"
_METRES_PER_DEGREE = 111_195.0


class Roads(NamedTuple):
    """Plain arrays that favour no contender. `weights[link, direction]` is whole, or infinite if closed."""

    lonlat: Floats
    ends: Ints
    weights: Floats

    def pick_nodes(self, count: int, seed: int) -> Ints:
        return np.random.default_rng(seed).choice(np.unique(self.ends), count, replace=False)

    def repriced(self, seed: int) -> Floats:
        """Weights in which each link costs up to twice as much, and one in 200 is closed."""
        rng = np.random.default_rng(seed)
        weights = (self.weights * rng.uniform(1, 2, (len(self.ends), 1))).round()
        weights[rng.random(len(weights)) < 0.005] = np.inf
        return weights


def forest_roads(junctions: int, seed: int) -> Roads:
    made = forest(junctions, seed)
    length_m = made.length_m.round()
    return Roads(made.lonlat, made.ends, np.column_stack((length_m, np.where(made.oneway, np.inf, length_m))))


def read_roads(folder: Path) -> Roads | None:
    """Read `*.co.bin` (x, y in metres) and `*.gr.bin` (nodes counted from 1), both pairs of 32-bit integers.

    They are not part of the project, and may be absent.
    """
    paths = [path for pattern in ("*.co.bin", "*.gr.bin") for path in sorted(folder.glob(pattern))[:1]]
    if len(paths) < 2:
        return None
    xy, links = (np.fromfile(path, "<i4").reshape(-1, 2) for path in paths)
    ends = links - 1
    length_m = np.linalg.norm(xy[ends[:, 0]] - xy[ends[:, 1]], axis=1).round()
    return Roads((xy - xy.mean(axis=0)) / _METRES_PER_DEGREE, ends, np.column_stack((length_m, length_m)))
