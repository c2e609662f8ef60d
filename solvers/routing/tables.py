"""The costs between many spots at once, and the measures along their paths."""

from threading import Lock
from typing import NamedTuple

import numpy as np

from solvers.arrays import Bools, Floats, Ints
from solvers.compiled import int64, kernel, lean_kernel
from solvers.routing.climbing import along, climb, meet
from solvers.routing.graph import Spots
from solvers.routing.hierarchy import DOWN, UP, Hierarchy
from solvers.routing.pricing import Prices, Sums, add_up
from solvers.watch import Watch, batches, on_all_cores

_BATCH = 32


class Labels(NamedTuple):
    """For each spot, the way to or from each of its ancestors. Columns are the ancestors' depths."""

    size: Ints
    node: Ints
    cost: Floats
    came: Ints  # the last shortcut, or else -1 for the tail of the spot's own link and -2 for its head
    used: Bools  # whether a route of the table passes here


class Table(NamedTuple):
    """`cost[source, target]`, infinite where there is no path, and the measures added up along each path."""

    cost: Floats
    totals: Floats


class TableSearch(NamedTuple):
    hierarchy: Hierarchy
    prices: Prices
    sums: Sums
    width: int  # the most ancestors that a node has
    adding: Lock  # held by whoever writes to the sums
    watch: Watch

    def table(self, sources: Spots, targets: Spots) -> Table:
        ahead, behind = self._labels(sources, UP), self._labels(targets, DOWN)
        shape, weights, measures = (
            (len(sources.link), len(targets.link)),
            self.prices.weights,
            self.sums.measures,
        )
        table = Table(np.empty(shape), np.zeros((*shape, measures.shape[1])))
        tops = np.empty(shape, np.int32)

        def fill(rows: slice) -> None:
            _fill(ahead, behind, sources, targets, weights, measures, rows.start, rows.stop, table, tops)

        on_all_cores(fill, batches(shape[0], _BATCH), self.watch)
        if table.totals.size:
            out, back = self._totals(ahead, sources, UP), self._totals(behind, targets, DOWN)
            _join_totals(out, back, tops, table.totals)
        return table

    def _labels(self, spots: Spots, way: int) -> Labels:
        count = len(spots.link)
        shape = count, self.width
        node, came = np.empty(shape, np.int32), np.empty(shape, np.int32)
        labels = Labels(np.empty(count, np.int32), node, np.empty(shape), came, np.zeros(shape, bool))

        def label(rows: slice) -> None:
            _label(self.hierarchy, self.prices, spots, way, rows.start, rows.stop, labels)

        on_all_cores(label, batches(count, _BATCH), self.watch)
        return labels

    def _totals(self, labels: Labels, spots: Spots, way: int) -> Floats:
        """The measures between each spot and those of its ancestors that are used."""
        totals = np.empty((*labels.cost.shape, self.sums.measures.shape[1]))
        for rows in batches(len(totals), _BATCH):
            self.watch.check()
            with self.adding:
                _add(
                    self.hierarchy, self.prices, self.sums, spots, way, rows.start, rows.stop, labels, totals
                )
        return totals


@kernel
def _label(
    hierarchy: Hierarchy, prices: Prices, spots: Spots, way: int, first: int, last: int, labels: Labels
) -> None:
    for row in range(first, last):
        node, cost, came = labels.node[row], labels.cost[row], labels.came[row]
        labels.size[row] = climb(hierarchy, prices, spots.link[row], spots.share[row], way, node, cost, came)


@lean_kernel
def _fill(
    ahead: Labels,
    behind: Labels,
    sources: Spots,
    targets: Spots,
    weights: Floats,
    measures: Floats,
    first: int,
    last: int,
    table: Table,
    tops: Ints,
) -> None:
    """`tops` gets the depth of each route's highest node, or -1 if it passes no node."""
    for column in range(len(targets.link)):
        to_node, to_cost = behind.node[column], behind.cost[column]
        for row in range(first, last):
            size = int64(min(ahead.size[row], behind.size[column]))
            best, top = meet(size, ahead.node[row], ahead.cost[row], to_node, to_cost)
            link, start, end = sources.link[row], sources.share[row], targets.share[column]
            if link == targets.link[column] and along(weights, link, start, end) < best:
                best, top = along(weights, link, start, end), -1
                for k in range(measures.shape[1]):
                    table.totals[row, column, k] = abs(end - start) * measures[link, k]
            if top >= 0 and measures.shape[1]:
                ahead.used[row, top] = behind.used[column, top] = True
            table.cost[row, column], tops[row, column] = best, top


@kernel
def _add(
    hierarchy: Hierarchy,
    prices: Prices,
    sums: Sums,
    spots: Spots,
    way: int,
    first: int,
    last: int,
    labels: Labels,
    totals: Floats,
) -> None:
    """Mark the ancestors on the way to the used ones, and then add up from the spot outwards."""
    stack = np.empty(labels.cost.shape[1] + 1, np.int64)
    for row in range(first, last):
        used, came = labels.used[row], labels.came[row]
        for depth in range(labels.size[row]):
            if used[depth] and came[depth] >= 0:
                used[hierarchy.depth[hierarchy.lower[came[depth]]]] = True
        for depth in range(labels.size[row] - 1, -1, -1):
            if used[depth] and came[depth] < 0:
                share = abs(-1 - came[depth] - spots.share[row])
                for k in range(totals.shape[2]):
                    totals[row, depth, k] = share * sums.measures[spots.link[row], k]
            elif used[depth]:
                arc, below = 2 * came[depth] + way, hierarchy.depth[hierarchy.lower[came[depth]]]
                if sums.row[arc] <= 0:
                    add_up(hierarchy, prices, sums, arc, stack)
                for k in range(totals.shape[2]):
                    totals[row, depth, k] = totals[row, below, k] + sums.totals[sums.row[arc], k]


@lean_kernel
def _join_totals(ahead: Floats, behind: Floats, tops: Ints, totals: Floats) -> None:
    for row in range(len(ahead)):
        for column in range(len(behind)):
            top = tops[row, column]
            for k in range(totals.shape[2] if top >= 0 else 0):
                totals[row, column, k] = ahead[row, top, k] + behind[column, top, k]
