"""The way from a spot up the hierarchy, and where two such ways meet."""

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.compiled import int64, kernel, lean_kernel
from solvers.routing.hierarchy import UP, Hierarchy
from solvers.routing.pricing import WIDE, Prices

_INFINITY_BITS = int(np.float64(np.inf).view(np.int64))


@lean_kernel
def along(weights: Floats, link: int, start: float, end: float) -> float:
    """The cost of part of one link. Standing still is free even on a closed one."""
    return 0.0 if start == end else abs(end - start) * weights[2 * link + (end < start)]


@kernel
def climb(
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
        entry, depth = along(prices.weights, link, start, end), hierarchy.depth[hierarchy.ends[link, side]]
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
def meet(size: int, node: Ints, cost: Floats, other_node: Ints, other_cost: Floats) -> tuple[float, int]:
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
