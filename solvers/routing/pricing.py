"""Weights laid on a hierarchy's shortcuts, and shortcuts opened up again into links.

Pricing keeps little but costs, so that its inner loop runs on vector instructions. What a shortcut is
made of is worked out when a route first uses it, and few are ever used.
"""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Bools, Floats, Ints
from solvers.compiled import int64, lean_kernel
from solvers.routing.hierarchy import DOWN, UP, Hierarchy

WIDE = 8  # from this many shortcuts on, it pays to work on a row of them at once
LOW_HALF = 0xFFFFFFFF


class Prices(NamedTuple):
    weights: Floats  # by arc of the graph
    cost: Floats  # by way and shortcut
    last_fan: Ints  # by way and shortcut: no later fan made it cheaper. Unset if none did
    parts: Ints  # by shortcut arc: what `split` gave, or 0. One integer, so no thread sees it half written


class Sums(NamedTuple):
    """The measures of links, and their totals along the shortcut arcs that are known so far."""

    measures: Floats
    # By shortcut arc: its row of totals, or 0, or minus a row that is out of date.
    row: Ints
    totals: Floats
    last_row: Ints  # holds one number. Rows are handed out in turn, to touch little memory


def no_sums(hierarchy: Hierarchy, measures: Floats) -> Sums:
    arcs, measures = 2 * len(hierarchy.upper), np.ascontiguousarray(measures, np.float64)
    totals = np.empty((arcs + 1, measures.shape[1]))
    return Sums(measures, np.zeros(arcs, np.int32), totals, np.zeros(1, np.int64))


def price(hierarchy: Hierarchy, weights: Floats, width: int) -> Prices:
    count = len(hierarchy.upper)
    cost, last_fan = np.full((2, count), np.inf), np.empty((2, count), np.uint32)
    prices = Prices(weights, cost, last_fan, np.zeros(2 * count, np.int64))
    _price_links(hierarchy, prices)
    _price_fans(hierarchy, prices, np.arange(len(hierarchy.depth)), *_scratch(width))
    return prices


def price_again(
    hierarchy: Hierarchy, old: Prices, sums: Sums, weights: Floats, links: Ints, width: int
) -> Prices:
    """What `price` would give, where only `links` differ from the old weights. It uses up the old prices.

    A shortcut is made of what lies below its lower node, so only the ancestors of those links are touched.
    Their sums are marked as out of date, and the rest still hold.
    """
    prices, touched = old._replace(weights=weights), np.zeros(len(hierarchy.depth), bool)
    _clear_above(hierarchy, prices, sums, links, touched)
    _price_fans(hierarchy, prices, np.flatnonzero(touched), *_scratch(width))
    return prices


def _scratch(width: int) -> tuple[Ints, Floats]:
    return np.empty(width, np.uint32), np.full((2, width), np.inf)


@lean_kernel
def _clear_above(hierarchy: Hierarchy, prices: Prices, sums: Sums, links: Ints, touched: Bools) -> None:
    """Mark the links' ancestors, and leave their shortcuts with the costs of links alone."""
    first_up = hierarchy.first_up
    for changed in links:
        node = int64(min(hierarchy.ends[changed, 0], hierarchy.ends[changed, 1]))
        while not touched[node] and first_up[node] < first_up[node + 1]:
            touched[node] = True
            for shortcut in range(int64(first_up[node]), int64(first_up[node + 1])):
                for way in range(2):
                    cost, link = np.inf, hierarchy.first_link[shortcut]
                    while link >= 0:
                        cost = min(cost, prices.weights[2 * link + (way ^ hierarchy.link_arc[link] & 1)])
                        link = hierarchy.next_link[link]
                    prices.cost[way, shortcut] = cost
                    prices.parts[2 * shortcut + way] = 0
                    sums.row[2 * shortcut + way] = -abs(sums.row[2 * shortcut + way])
            node = int64(hierarchy.upper[first_up[node]])


@lean_kernel
def _offer(cost: Floats, last_fan: Ints, shortcut: int, offered: float, fan: int) -> None:
    before, fan_before = cost[shortcut], last_fan[shortcut]
    cost[shortcut] = min(before, offered)
    last_fan[shortcut] = fan_before + (offered < before) * (fan - fan_before)  # a branch here is a coin toss


@lean_kernel
def _price_links(hierarchy: Hierarchy, prices: Prices) -> None:
    weights, up, down = prices.weights, prices.cost[UP], prices.cost[DOWN]
    for link, arc in enumerate(hierarchy.link_arc):
        if arc >= 0:
            up[arc >> 1] = min(up[arc >> 1], weights[2 * link + (arc & 1)])
            down[arc >> 1] = min(down[arc >> 1], weights[2 * link + 1 - (arc & 1)])


@lean_kernel
def _price_fans(hierarchy: Hierarchy, prices: Prices, nodes: Ints, to_depth: Ints, best: Floats) -> None:
    """`nodes` must rise."""
    first_up, first_fan, fans = hierarchy.first_up, hierarchy.first_fan, hierarchy.fans
    lower, upper, upper_depth = hierarchy.lower, hierarchy.upper, hierarchy.upper_depth
    up, down = prices.cost[UP], prices.cost[DOWN]
    fan_up, fan_down, best_up, best_down = prices.last_fan[UP], prices.last_fan[DOWN], best[UP], best[DOWN]
    for node in nodes:
        last = first_fan[node + 1]
        if first_fan[node] == last:
            continue
        for shortcut in range(first_up[node], first_up[node + 1]):
            to_depth[upper_depth[shortcut]] = shortcut
        # Each way from `node` down to a removed node and up again may beat a shortcut of `node`.
        for fan in range(int64(first_fan[node]), int64(last)):
            near, size = int64(fans[fan, 0]), int64(fans[fan, 1])
            near_up, near_down = up[near], down[near]
            if size < WIDE:
                for at in range(size):
                    far = np.uint64(near + 1 + at)
                    own = to_depth[upper_depth[far]]
                    _offer(up, fan_up, own, near_down + up[far], fan)
                    _offer(down, fan_down, own, down[far] + near_up, fan)
                continue
            for at in range(size):
                far = np.uint64(near + 1 + at)
                best_up[at] = min(best_up[at], near_down + up[far])
                best_down[at] = min(best_down[at], down[far] + near_up)
            # A parent's fan holds its child's, so if they are of one size they reach the same nodes.
            if (
                fan + 1 < last
                and fans[fan + 1, 1] == size
                and upper[first_up[lower[near]]] == lower[fans[fan + 1, 0]]
            ):
                continue
            for at in range(size):
                own = to_depth[upper_depth[np.uint64(near + 1 + at)]]
                _offer(up, fan_up, own, best_up[at], fan)
                _offer(down, fan_down, own, best_down[at], fan)
                best_up[at] = best_down[at] = np.inf


@lean_kernel
def split(hierarchy: Hierarchy, prices: Prices, arc: int) -> int:
    """What a usable shortcut arc is made of: `~arc` of the graph, or `first << 32 | second` shortcut arc."""
    shortcut, way = arc >> 1, arc & 1
    cost, upper = prices.cost, hierarchy.upper
    whole, link = cost[way, shortcut], hierarchy.first_link[shortcut]
    while link >= 0:
        beside = 2 * link + (way ^ hierarchy.link_arc[link] & 1)
        if prices.weights[beside] == whole:
            prices.parts[arc] = ~beside
            return ~beside
        link = hierarchy.next_link[link]
    node, top = hierarchy.lower[shortcut], upper[shortcut]
    # A fan reaches some of the nodes that `node` reaches, in the same order, which narrows the search.
    before, after = shortcut - hierarchy.first_up[node], hierarchy.first_up[node + 1] - 1 - shortcut
    latest = min(int64(prices.last_fan[way, shortcut]), hierarchy.first_fan[node + 1] - 1)
    for fan in range(latest, hierarchy.first_fan[node] - 1, -1):
        near, size = int64(hierarchy.fans[fan, 0]), int64(hierarchy.fans[fan, 1])
        if cost[1 - way, near] > whole:
            continue
        far = near + max(1, size - after)
        size = near + min(size, before + 1) + 1 - far
        while size > 1:
            half = size >> 1
            far += half * (upper[far + half] <= top)
            size -= half
        if upper[far] == top and cost[1 - way, near] + cost[way, far] == whole:  # the very sum that priced it
            first, second = (near, far) if way == UP else (far, near)
            parts = (2 * first + DOWN) << 32 | 2 * second + UP
            prices.parts[arc] = parts
            return parts
    raise ValueError("the weights changed after the hierarchy was priced")


@lean_kernel
def add_up(hierarchy: Hierarchy, prices: Prices, sums: Sums, arc: int, stack: Ints) -> None:
    """Make the totals of a usable shortcut arc known. They must not be known yet."""
    measures, row, totals, last_row = sums
    stack[0], height = arc, 1
    while height:
        arc = stack[height - 1]
        parts = prices.parts[arc] or split(hierarchy, prices, arc)
        first, second, own = parts >> 32, parts & LOW_HALF, -row[arc] or last_row[0] + 1
        if parts < 0:
            for k in range(measures.shape[1]):
                totals[own, k] = measures[~parts >> 1, k]
        elif row[first] > 0 and row[second] > 0:
            for k in range(measures.shape[1]):
                totals[own, k] = totals[row[first], k] + totals[row[second], k]
        else:
            stack[height] = second if row[first] > 0 else first
            height += 1
            continue
        row[arc], last_row[0] = own, max(own, last_row[0])
        height -= 1
