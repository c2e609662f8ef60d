"""A network's edges on the Mercator plane. A far view shows no bends, so those are projected as needed."""

import numpy as np

from lpl_gui.charts.viewport import northing
from lpl_gui.model.lines import Lines
from solvers.arrays import Bools, Ints
from solvers.raster import Polylines
from solvers.watch import Watch, batches, on_all_cores

_BATCH = 8192  # edges. They are stored near their neighbours, so a close view needs few batches


class FlatEdges:
    """Any thread may ask. Two that project the same batch write the same numbers."""

    def __init__(self, edges: Lines) -> None:
        self._edges, self._batches = edges, batches(len(edges), _BATCH)
        self._is_bent = np.zeros(len(self._batches), bool)
        vertices = len(edges.lonlat)
        x, y = np.empty((2, vertices + 2 * len(edges)))
        # Every edge, and then every edge again as a straight line.
        self.lines = Polylines(x, y, np.append(edges.first, np.arange(vertices + 2, len(x) + 1, 2)))
        on_all_cores(self._project_ends, self._batches, Watch())

    def lines_of(self, edges: Ints, straight: Bools | None = None) -> Ints:
        """Places in `lines`, which are ready to be read."""
        wanted = np.zeros_like(self._is_bent)
        wanted[(edges if straight is None else edges[~straight]) // _BATCH] = True
        on_all_cores(self._project_bends, np.flatnonzero(wanted & ~self._is_bent).tolist(), Watch())
        return edges if straight is None else edges + len(self._edges) * straight

    def _project_ends(self, batch: slice) -> None:
        first, start = self._edges.first[batch.start : batch.stop + 1], len(self._edges.lonlat)
        ends = np.column_stack((first[:-1], first[1:] - 1)).ravel()
        lon, lat = np.take(self._edges.lonlat, ends, axis=0).T
        places = slice(start + 2 * batch.start, start + 2 * batch.stop)
        self.lines.x[places], self.lines.y[places] = lon, northing(lat)

    def _project_bends(self, number: int) -> None:
        batch = self._batches[number]
        places = slice(self._edges.first[batch.start], self._edges.first[batch.stop])
        lon, lat = self._edges.lonlat[places].T
        self.lines.x[places], self.lines.y[places] = lon, northing(lat)
        self._is_bent[number] = True
