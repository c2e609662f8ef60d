"""The fast exact search: weights laid on a hierarchy, then tables and paths read from it."""

from threading import Lock
from typing import NamedTuple

import numpy as np

from solvers.arrays import Bools, Floats, Ints
from solvers.compiled import int64, kernel, lean_kernel
from solvers.routing.graph import Path, Spots, checked_spots, checked_weights
from solvers.routing.hierarchy import DOWN, UP, Hierarchy
from solvers.routing.pricing import LOW_HALF, WIDE, Prices, Sums, add_up, no_sums, price, price_again, split
from solvers.watch import Watch, batches, on_all_cores

_BATCH = 32
_FEW_LINKS = 1000  # with more changed, pricing from nothing is as quick
_INFINITY_BITS = int(np.float64(np.inf).view(np.int64))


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


class Router:
    """A hierarchy with one set of weights. Several threads may ask it at once.

    `measures[link]` holds quantities, such as length, that tables add up along the cheapest paths.
    Neither they nor the weights are copied, so they must not change afterwards.
    A router that it is `like`, but for a few weights, spares most of the work and changes no answer.
    """

    def __init__(
        self,
        hierarchy: Hierarchy,
        weights: Floats,
        measures: Floats | None = None,
        like: "Router | None" = None,
    ) -> None:
        self._hierarchy = hierarchy
        self._link_count = len(hierarchy.ends)
        measures = np.empty((self._link_count, 0)) if measures is None else measures
        if measures.ndim != 2 or len(measures) != self._link_count:
            raise ValueError("there must be one row of measures for each link")
        self._width = int(hierarchy.depth.max(initial=0)) + 1
        self._adding = Lock()
        weights = checked_weights(weights, self._link_count)
        kept = like._adapted(hierarchy, weights, measures) if like else None
        self._prices: Prices = kept[0] if kept else price(hierarchy, weights, self._width)
        self._sums: Sums = kept[1] if kept else no_sums(hierarchy, measures)

    def path(self, link: int, share: float, to_link: int, to_share: float) -> tuple[float, Path]:
        """The cheapest way between two spots. With none, the cost is infinite and the path empty."""
        if not (0 <= link < self._link_count and 0 <= to_link < self._link_count):
            raise ValueError("the graph has no such link")
        if not (0 <= share <= 1 and 0 <= to_share <= 1):
            raise ValueError("a share of a link must be between 0 and 1")
        # One set of types, since numba compiles anew for each.
        cost, links, start, end = _path(
            self._hierarchy, self._prices, self._width, int(link), float(share), int(to_link), float(to_share)
        )
        return cost, Path(links, start, end)

    def table(self, sources: Spots, targets: Spots, watch: Watch | None = None) -> Table:
        watch = watch or Watch()
        sources, targets = checked_spots(sources, self._link_count), checked_spots(targets, self._link_count)
        ahead, behind = self._labels(sources, UP, watch), self._labels(targets, DOWN, watch)
        shape = len(sources.link), len(targets.link)
        measures = self._sums.measures
        table = Table(np.empty(shape), np.zeros((*shape, measures.shape[1])))
        tops = np.empty(shape, np.int32)

        def fill(rows: slice) -> None:
            weights = self._prices.weights
            _fill(ahead, behind, sources, targets, weights, measures, rows.start, rows.stop, table, tops)

        on_all_cores(fill, batches(shape[0], _BATCH), watch)
        if table.totals.size:
            out, back = self._totals(ahead, sources, UP, watch), self._totals(behind, targets, DOWN, watch)
            _join_totals(out, back, tops, table.totals)
        return table

    def _adapted(self, hierarchy: Hierarchy, weights: Floats, measures: Floats) -> tuple[Prices, Sums] | None:
        """Copies of its prices and sums for other weights, or None if too much differs."""
        prices, sums = self._prices, self._sums
        is_wasteful = sums.last_row[0] > len(sums.row)  # each copy leaves some rows of totals unused
        if hierarchy is not self._hierarchy or measures is not sums.measures or is_wasteful:
            return None
        links = np.flatnonzero(weights != prices.weights) >> 1
        if len(links) > _FEW_LINKS:
            return None
        with self._adding:
            return price_again(hierarchy, prices, sums, weights, links, self._width)

    def _labels(self, spots: Spots, way: int, watch: Watch) -> Labels:
        count = len(spots.link)
        shape = count, self._width
        node, came = np.empty(shape, np.int32), np.empty(shape, np.int32)
        labels = Labels(np.empty(count, np.int32), node, np.empty(shape), came, np.zeros(shape, bool))

        def label(rows: slice) -> None:
            _label(self._hierarchy, self._prices, spots, way, rows.start, rows.stop, labels)

        on_all_cores(label, batches(count, _BATCH), watch)
        return labels

    def _totals(self, labels: Labels, spots: Spots, way: int, watch: Watch) -> Floats:
        """The measures between each spot and those of its ancestors that are used."""
        totals = np.empty((*labels.cost.shape, self._sums.measures.shape[1]))
        for rows in batches(len(totals), _BATCH):
            watch.check()
            with self._adding:
                _add(
                    self._hierarchy,
                    self._prices,
                    self._sums,
                    spots,
                    way,
                    rows.start,
                    rows.stop,
                    labels,
                    totals,
                )
        return totals


@lean_kernel
def _along(weights: Floats, link: int, start: float, end: float) -> float:
    """The cost of part of one link. Standing still is free even on a closed one."""
    return 0.0 if start == end else abs(end - start) * weights[2 * link + (end < start)]


@kernel
def _climb(
    hierarchy: Hierarchy,
    prices: Prices,
    link: int,
    share: float,
    way: int,
    node: Ints,
    cost: Floats,
    came: Ints,
) -> int:
    """Fill in one row of labels, and give its size."""
    first_up, upper_depth, shortcut_cost = hierarchy.first_up, hierarchy.upper_depth, prices.cost[way]
    at = min(hierarchy.ends[link, 0], hierarchy.ends[link, 1])
    size = hierarchy.depth[at] + 1
    cost[:size] = np.inf
    for side in range(2):
        start, end = (share, float(side)) if way == UP else (float(side), share)
        entry, depth = _along(prices.weights, link, start, end), hierarchy.depth[hierarchy.ends[link, side]]
        if entry < cost[depth]:
            cost[depth], came[depth] = entry, -1 - side
    # High up, a node's shortcuts often lead to its parent and to just where the parent's lead. The labels of
    # those ancestors are then held side by side, from `held` on, for vector instructions to work on.
    held_cost, held_came, held = np.empty(size), np.empty(size, np.int32), -1
    for depth in range(size - 1, 0, -1):
        node[depth], here = at, cost[depth]
        first = int64(first_up[at])
        count, at = first_up[at + 1] - first, hierarchy.upper[first]
        goes_on = count > WIDE and first_up[at + 1] + 1 == first_up[at] + count
        depths, costs = upper_depth[first : first + count], shortcut_cost[first : first + count]
        if held < 0 and not goes_on:
            _relax_apart(here, costs, first, depths, cost, came)
            continue
        if held < 0:
            held = 0
            for k in range(count):
                held_cost[k], held_came[k] = cost[depths[k]], came[depths[k]]
        _relax_together(here, costs, first, held_cost[held:], held_came[held:])
        for k in range(1 if goes_on else count):
            cost[depths[k]], came[depths[k]] = held_cost[held + k], held_came[held + k]
        held = held + 1 if goes_on else -1
    node[0] = at
    return size


@lean_kernel
def _relax_apart(here: float, costs: Floats, first: int, depths: Ints, cost: Floats, came: Ints) -> None:
    for k in range(len(costs)):
        if here + costs[k] < cost[depths[k]]:
            cost[depths[k]], came[depths[k]] = here + costs[k], first + k


@lean_kernel
def _relax_together(here: float, costs: Floats, first: int, cost: Floats, came: Ints) -> None:
    for k in range(len(costs)):
        reached, before, came_before = here + costs[k], cost[k], came[k]
        cost[k] = min(before, reached)
        came[k] = came_before + (reached < before) * (first + k - came_before)


@lean_kernel
def _meet(size: int, node: Ints, cost: Floats, other_node: Ints, other_cost: Floats) -> tuple[float, int]:
    """The cost through the best ancestor that two spots share, and its depth."""
    shared = 0
    while shared < size:
        middle = (shared + size) >> 1
        shared, size = (middle + 1, size) if node[middle] == other_node[middle] else (shared, middle)
    # Costs are never negative, so their bits sort as they do, and a least integer is found on vectors.
    least = _INFINITY_BITS
    for depth in range(shared):
        least = min(least, _bits(cost[depth] + other_cost[depth]))
    if least == _INFINITY_BITS:
        return np.inf, -1
    top = 0
    for depth in range(shared):
        top = max(top, depth * (_bits(cost[depth] + other_cost[depth]) == least))
    return cost[top] + other_cost[top], top


@lean_kernel
def _bits(cost: float) -> int:
    return int64(np.float64(cost).view(np.int64))


@kernel
def _label(
    hierarchy: Hierarchy, prices: Prices, spots: Spots, way: int, first: int, last: int, labels: Labels
) -> None:
    for row in range(first, last):
        node, cost, came = labels.node[row], labels.cost[row], labels.came[row]
        labels.size[row] = _climb(hierarchy, prices, spots.link[row], spots.share[row], way, node, cost, came)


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
            best, top = _meet(size, ahead.node[row], ahead.cost[row], to_node, to_cost)
            link, start, end = sources.link[row], sources.share[row], targets.share[column]
            if link == targets.link[column] and _along(weights, link, start, end) < best:
                best, top = _along(weights, link, start, end), -1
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
                if not sums.row[arc]:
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


@kernel
def _path(
    hierarchy: Hierarchy, prices: Prices, width: int, link: int, share: float, to_link: int, to_share: float
) -> tuple[float, Ints, Floats, Floats]:
    node, came, cost = np.empty((2, width), np.int32), np.empty((2, width), np.int32), np.empty((2, width))
    size = width
    for way, spot in enumerate(((link, share), (to_link, to_share))):  # UP, then DOWN
        size = min(size, _climb(hierarchy, prices, spot[0], spot[1], way, node[way], cost[way], came[way]))
    best, top = _meet(size, node[UP], cost[UP], node[DOWN], cost[DOWN])
    if link == to_link and _along(prices.weights, link, share, to_share) < best:
        direct = _along(prices.weights, link, share, to_share)
        return direct, np.full(1, link, np.int32), np.full(1, share), np.full(1, to_share)
    if top < 0:
        return best, np.empty(0, np.int32), np.empty(0), np.empty(0)
    # The stack holds the shortcut arcs that are still to be opened up, the earliest on top.
    stack, height = np.empty(3 * width, np.int64), 0
    sides = np.empty(2)
    for way in (DOWN, UP):
        shortcut = came[way, top]
        while shortcut >= 0:
            stack[height] = 2 * shortcut + way
            height += 1
            shortcut = came[way, hierarchy.depth[hierarchy.lower[shortcut]]]
        sides[way] = -1 - shortcut
        if way == DOWN:
            for at in range(height // 2):
                stack[at], stack[height - 1 - at] = stack[height - 1 - at], stack[at]
    arcs = [np.int32(2 * link)]
    while height:
        height -= 1
        arc = stack[height]
        parts = prices.parts[arc] or split(hierarchy, prices, arc)
        if parts < 0:
            arcs.append(np.int32(~parts))
        else:
            stack[height], stack[height + 1] = parts & LOW_HALF, parts >> 32
            height += 2
    arcs.append(np.int32(2 * to_link))
    links, start, end = np.empty(len(arcs), np.int32), np.empty(len(arcs)), np.empty(len(arcs))
    for at in range(len(arcs)):
        links[at], start[at], end[at] = arcs[at] >> 1, arcs[at] & 1, 1 - (arcs[at] & 1)
    start[0], end[0], start[-1], end[-1] = share, sides[UP], sides[DOWN], to_share
    return best, links, start, end
