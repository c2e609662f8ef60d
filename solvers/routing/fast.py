"""The fast exact search: weights laid on a hierarchy, then tables and paths read from it."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.compiled import kernel
from solvers.routing.graph import Path, Spots, checked_spots, checked_weights
from solvers.routing.hierarchy import Hierarchy
from solvers.watch import Watch, batches, on_all_cores

UP, DOWN = 0, 1
_BATCH = 32


class Prices(NamedTuple):
    weights: Floats  # by arc of the graph
    cost: Floats  # by shortcut arc
    parts: Ints  # the two shortcut arcs that each is made of, or (-1, an arc of the graph)


class Labels(NamedTuple):
    """For each spot, what lies between it and each of its ancestors. Columns are the ancestors' depths."""

    size: Ints
    node: Ints
    cost: Floats
    totals: Floats


class Table(NamedTuple):
    """`cost[source, target]`, infinite where there is no path, and the measures added up along each path."""

    cost: Floats
    totals: Floats


class Router:
    """A hierarchy with one set of weights. Several threads may ask it at once.

    `measures[link]` holds quantities, such as length, that tables add up along the cheapest paths.
    """

    def __init__(self, hierarchy: Hierarchy, weights: Floats, measures: Floats | None = None) -> None:
        self._hierarchy = hierarchy
        self._link_count = len(hierarchy.ends)
        self._measures = np.empty((self._link_count, 0)) if measures is None else measures
        if self._measures.ndim != 2 or len(self._measures) != self._link_count:
            raise ValueError("there must be one row of measures for each link")
        flat = checked_weights(weights, self._link_count)
        self._width = int(hierarchy.depth.max(initial=0)) + 1
        self._prices = Prices(flat, *_price(hierarchy, flat, self._width))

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
        table = Table(np.empty(shape), np.zeros((*shape, self._measures.shape[1])))

        def fill(rows: slice) -> None:
            _fill(ahead, behind, sources, targets, self._prices, self._measures, rows.start, rows.stop, table)

        on_all_cores(fill, batches(shape[0], _BATCH), watch)
        return table

    @cached_property
    def _shortcut_totals(self) -> Floats:
        return _add_up(self._prices, self._measures)

    def _labels(self, spots: Spots, way: int, watch: Watch) -> Labels:
        count = len(spots.link)
        shape = count, self._width
        totals = self._shortcut_totals
        labels = Labels(
            np.empty(count, np.int32),
            np.empty(shape, np.int32),
            np.empty(shape),
            np.empty((*shape, totals.shape[1])),
        )

        def label(rows: slice) -> None:
            hierarchy, prices = self._hierarchy, self._prices
            _label(hierarchy, prices, self._measures, totals, spots, way, rows.start, rows.stop, labels)

        on_all_cores(label, batches(count, _BATCH), watch)
        return labels


@kernel
def _price(hierarchy: Hierarchy, weights: Floats, width: int) -> tuple[Floats, Ints]:
    first_up, upper_depth = hierarchy.first_up, hierarchy.upper_depth
    cost = np.full(2 * len(upper_depth), np.inf)
    parts = np.empty((len(cost), 2), np.int32)
    for arc in range(len(weights)):
        beside = hierarchy.link_arc[arc >> 1] ^ (arc & 1)
        if beside >= 0 and weights[arc] < cost[beside]:
            cost[beside] = weights[arc]
            parts[beside, 0], parts[beside, 1] = -1, arc
    arc_to_depth = np.empty(width, np.int32)
    for node in range(len(first_up) - 1):
        for shortcut in range(first_up[node], first_up[node + 1]):
            arc_to_depth[upper_depth[shortcut]] = 2 * shortcut
        # Each way from `node` down to a removed node and up again may beat a shortcut of `node`.
        for at in range(hierarchy.first_down[node], hierarchy.first_down[node + 1]):
            near = hierarchy.down[at]
            near_up, near_down = cost[2 * near], cost[2 * near + 1]
            for far in range(near + 1, first_up[hierarchy.lower[near] + 1]):
                arc = arc_to_depth[upper_depth[far]]
                if near_down + cost[2 * far] < cost[arc]:
                    cost[arc] = near_down + cost[2 * far]
                    parts[arc, 0], parts[arc, 1] = 2 * near + 1, 2 * far
                if cost[2 * far + 1] + near_up < cost[arc + 1]:
                    cost[arc + 1] = cost[2 * far + 1] + near_up
                    parts[arc + 1, 0], parts[arc + 1, 1] = 2 * far + 1, 2 * near
    return cost, parts


@kernel
def _add_up(prices: Prices, measures: Floats) -> Floats:
    totals = np.zeros((len(prices.cost), measures.shape[1]))
    for arc in range(len(totals) if measures.shape[1] else 0):
        if prices.cost[arc] < np.inf:
            first, second = prices.parts[arc, 0], prices.parts[arc, 1]
            for k in range(measures.shape[1]):
                totals[arc, k] = (
                    measures[second >> 1, k] if first < 0 else totals[first, k] + totals[second, k]
                )
    return totals


@kernel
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
    """Fill in, by depth, a spot's ancestors, their costs, and the shortcut arcs that reached them.

    Where the way is only the spot's own link, `came` is -1 for its tail and -2 for its head.
    """
    first_up, upper_depth, shortcut_cost = hierarchy.first_up, hierarchy.upper_depth, prices.cost
    at = min(hierarchy.ends[link, 0], hierarchy.ends[link, 1])
    size = hierarchy.depth[at] + 1
    cost[:size] = np.inf
    for side in range(2):
        start, end = (share, float(side)) if way == UP else (float(side), share)
        entry, depth = _along(prices.weights, link, start, end), hierarchy.depth[hierarchy.ends[link, side]]
        if entry < cost[depth]:
            cost[depth], came[depth] = entry, -1 - side
    for depth in range(size - 1, 0, -1):
        node[depth] = at
        here = cost[depth]
        if here < np.inf:
            for shortcut in range(first_up[at], first_up[at + 1]):
                reached = here + shortcut_cost[2 * shortcut + way]
                if reached < cost[upper_depth[shortcut]]:
                    cost[upper_depth[shortcut]] = reached
                    came[upper_depth[shortcut]] = 2 * shortcut + way
        at = hierarchy.upper[first_up[at]]
    node[0] = at
    return size


@kernel
def _meet(size: int, node: Ints, cost: Floats, other_node: Ints, other_cost: Floats) -> tuple[float, int]:
    """The cost through the best ancestor that two spots share, and its depth."""
    best, best_depth = np.inf, -1
    for depth in range(size):
        if node[depth] != other_node[depth]:
            break
        if cost[depth] + other_cost[depth] < best:
            best, best_depth = cost[depth] + other_cost[depth], depth
    return best, best_depth


@kernel
def _label(
    hierarchy: Hierarchy,
    prices: Prices,
    measures: Floats,
    totals: Floats,
    spots: Spots,
    way: int,
    first: int,
    last: int,
    labels: Labels,
) -> None:
    came = np.empty(labels.cost.shape[1], np.int32)
    for row in range(first, last):
        link, share = spots.link[row], spots.share[row]
        labels.size[row] = _climb(
            hierarchy, prices, link, share, way, labels.node[row], labels.cost[row], came
        )
        for depth in range(labels.size[row] - 1 if measures.shape[1] else -1, -1, -1):
            if labels.cost[row, depth] == np.inf:
                continue
            arc = came[depth]
            for k in range(measures.shape[1]):
                if arc < 0:
                    labels.totals[row, depth, k] = abs(-1 - arc - share) * measures[link, k]
                else:
                    below = hierarchy.depth[hierarchy.lower[arc >> 1]]
                    labels.totals[row, depth, k] = labels.totals[row, below, k] + totals[arc, k]


@kernel
def _fill(
    ahead: Labels,
    behind: Labels,
    sources: Spots,
    targets: Spots,
    prices: Prices,
    measures: Floats,
    first: int,
    last: int,
    table: Table,
) -> None:
    for column in range(len(targets.link)):
        to_node, to_cost = behind.node[column], behind.cost[column]
        for row in range(first, last):
            size = min(ahead.size[row], behind.size[column])
            best, depth = _meet(size, ahead.node[row], ahead.cost[row], to_node, to_cost)
            if depth >= 0:
                for k in range(measures.shape[1]):
                    table.totals[row, column, k] = (
                        ahead.totals[row, depth, k] + behind.totals[column, depth, k]
                    )
            link, start, end = sources.link[row], sources.share[row], targets.share[column]
            if link == targets.link[column] and _along(prices.weights, link, start, end) < best:
                best = _along(prices.weights, link, start, end)
                for k in range(measures.shape[1]):
                    table.totals[row, column, k] = abs(end - start) * measures[link, k]
            table.cost[row, column] = best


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
    stack, height = np.empty(3 * width, np.int32), 0
    sides = np.empty(2)
    for way in (DOWN, UP):
        arc = came[way, top]
        while arc >= 0:
            stack[height] = arc
            height += 1
            arc = came[way, hierarchy.depth[hierarchy.lower[arc >> 1]]]
        sides[way] = -1 - arc
        if way == DOWN:
            for at in range(height // 2):
                stack[at], stack[height - 1 - at] = stack[height - 1 - at], stack[at]
    arcs = [np.int32(2 * link)]
    while height:
        height -= 1
        arc = stack[height]
        while prices.parts[arc, 0] >= 0:
            stack[height] = prices.parts[arc, 1]
            height += 1
            arc = prices.parts[arc, 0]
        arcs.append(prices.parts[arc, 1])
    arcs.append(np.int32(2 * to_link))
    links, start, end = np.empty(len(arcs), np.int32), np.empty(len(arcs)), np.empty(len(arcs))
    for at in range(len(arcs)):
        links[at], start[at], end[at] = arcs[at] >> 1, arcs[at] & 1, 1 - (arcs[at] & 1)
    start[0], end[0], start[-1], end[-1] = share, sides[UP], sides[DOWN], to_share
    return best, links, start, end
