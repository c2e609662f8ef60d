"""The graphs that the benchmarks search."""

import sys
from pathlib import Path
from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Ints

MOSCOW = Path(__file__).resolve().parents[2] / "shared" / "real" / "moscow"


class Roads(NamedTuple):
    """Two-way links, in plain arrays that favour no contender."""

    node_count: int
    ends: Ints
    length_m: Floats

    def pick_sites(self, count: int, seed: int) -> Ints:
        return np.random.default_rng(seed).choice(np.unique(self.ends), count, replace=False)


def read_roads(folder: Path) -> Roads:
    """Read `*.co.bin` (x, y in metres) and `*.gr.bin` (nodes counted from 1), both pairs of 32-bit integers.

    Where they are absent, say so and exit without an error: the data is not part of the project.
    """
    paths = [path for pattern in ("*.co.bin", "*.gr.bin") for path in sorted(folder.glob(pattern))[:1]]
    if len(paths) < 2:
        print(f"Skipped: {folder} has no *.co.bin and *.gr.bin files. See docs/benchmarks.md.")
        sys.exit(0)
    xy, links = (np.fromfile(path, "<i4").reshape(-1, 2) for path in paths)
    ends = links - 1
    return Roads(len(xy), ends, np.linalg.norm(xy[ends[:, 0]] - xy[ends[:, 1]], axis=1))
