import numpy as np

from lpl_gui.charts.flat_edges import FlatEdges
from lpl_gui.charts.viewport import projected
from lpl_gui.model.lines import Lines
from solvers.arrays import offsets_of


def test_every_line_that_is_handed_out_is_projected():
    rng = np.random.default_rng(1)
    first = offsets_of(rng.integers(2, 6, 30_000))
    lonlat = rng.uniform(-60, 60, (first[-1], 2))
    flat, xy = FlatEdges(Lines(lonlat, first, np.zeros(30_000), ())), projected(lonlat)
    for edges in ([0, 8191], [29_999], [5, 8192, 20_000]):
        for straight in (True, False):
            lines = flat.lines_of(np.array(edges), np.full(len(edges), straight))
            for edge, line in zip(edges, lines, strict=True):
                own, shape = slice(*flat.lines.first[line : line + 2]), xy[first[edge] : first[edge + 1]]
                found = np.column_stack((flat.lines.x[own], flat.lines.y[own]))
                np.testing.assert_allclose(found, shape[[0, -1]] if straight else shape)
