"""The raster under the district: random fields on it and cheapest paths across it."""

import numpy as np
from numpy.typing import NDArray
from scipy import fft, sparse
from scipy.sparse.csgraph import dijkstra

from demo.curves import Floats

SIZE_M = np.array([170_000.0, 110_000.0])
CELL_M = 200.0
SHAPE = (int(SIZE_M[0] / CELL_M), int(SIZE_M[1] / CELL_M))
CENTRES: Floats = (np.moveaxis(np.indices(SHAPE), 0, -1) + 0.5) * CELL_M
GRAIN_RAD = np.radians(-52)  # the ice ran from north-west to south-east

# Knight's moves keep paths from favouring the eight compass directions.
_MOVES = [(1, 0), (0, 1), (1, 1), (1, -1), (2, 1), (2, -1), (1, 2), (1, -2)]


def cells(points: Floats) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """The index of each point's cell in a raster."""
    index = np.clip(points // CELL_M, 0, np.array(SHAPE) - 1).astype(np.intp)
    return index[..., 0], index[..., 1]


def along_grain(offsets: Floats) -> tuple[Floats, Floats]:
    """Split offsets into their parts along and across the grain of the land."""
    cos, sin = np.cos(GRAIN_RAD), np.sin(GRAIN_RAD)
    return offsets @ np.array([cos, sin]), offsets @ np.array([-sin, cos])


def noise(rng: np.random.Generator, size_m: float, stretch: float = 1.0, falloff: float = 2.0) -> Floats:
    """A fractal field of unit variance with features up to `size_m`, drawn out along the grain."""
    waves = np.meshgrid(fft.fftfreq(SHAPE[0], CELL_M), fft.rfftfreq(SHAPE[1], CELL_M), indexing="ij")
    along, across = along_grain(np.stack(waves, axis=-1) * size_m)
    gain = (1 + (along * stretch) ** 2 + across**2) ** (-falloff / 2)
    field = fft.irfft2(fft.rfft2(rng.normal(size=SHAPE)) * gain, SHAPE)
    return np.asarray((field - field.mean()) / field.std())


def _graph(cost: Floats) -> sparse.csr_array:
    index = np.arange(cost.size, dtype=np.int32).reshape(cost.shape)
    width, height = cost.shape
    tails, heads, weights = [], [], []
    for dx, dy in _MOVES:
        tail = np.s_[: width - dx, max(0, -dy) : height - max(0, dy)]
        head = np.s_[dx:, max(0, dy) : height - max(0, -dy)]
        tails.append(index[tail].ravel())
        heads.append(index[head].ravel())
        weights.append(((cost[tail] + cost[head]) * np.hypot(dx, dy)).ravel())
    ends = (np.concatenate(tails), np.concatenate(heads))
    return sparse.csr_array((np.concatenate(weights), ends), shape=(cost.size, cost.size))


class Paths:
    """The cheapest paths between any of `origins` and the cells within `margin_m` of `around`."""

    def __init__(self, cost: Floats, origins: Floats, around: Floats, margin_m: float) -> None:
        self._low = np.array(cells(around.min(axis=0) - margin_m))
        high = np.array(cells(around.max(axis=0) + margin_m)) + 1
        window = np.s_[self._low[0] : high[0], self._low[1] : high[1]]
        self._shape = cost[window].shape
        self._centres = CENTRES[window].reshape(-1, 2)
        self._cost, self._previous, _ = dijkstra(
            _graph(cost[window]), False, self._nodes(origins), return_predecessors=True, min_only=True
        )

    def _nodes(self, points: Floats) -> NDArray[np.intp]:
        x, y = cells(points)
        return np.asarray(np.ravel_multi_index((x - self._low[0], y - self._low[1]), self._shape))

    def cheapest(self, points: Floats) -> Floats:
        return np.array(points[self._cost[self._nodes(points)].argmin()])

    def back_from(self, point: Floats) -> Floats:
        """The cell centres from `point` back to its origin."""
        nodes = [int(self._nodes(point))]
        while self._previous[nodes[-1]] >= 0:
            nodes.append(self._previous[nodes[-1]])
        return self._centres[nodes]


def route(cost: Floats, start: Floats, goals: Floats, margin_m: float) -> Floats:
    """The cheapest path from `start` to one of `goals`, with exact ends."""
    paths = Paths(cost, start[None], np.vstack([start, goals]), margin_m)
    goal = paths.cheapest(goals)
    return np.vstack([start, paths.back_from(goal)[-2:0:-1], goal])
