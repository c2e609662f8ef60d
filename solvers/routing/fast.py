"""The fast exact search: weights laid on a hierarchy, then tables and paths read from it."""

from collections.abc import Iterator
from contextlib import contextmanager
from threading import Lock

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.compiled import kernel
from solvers.routing.climbing import along, climb, meet
from solvers.routing.graph import Path, Spots, checked_spots, checked_weights
from solvers.routing.hierarchy import DOWN, UP, Hierarchy
from solvers.routing.pricing import LOW_HALF, Prices, Sums, no_sums, price, price_again, split
from solvers.routing.tables import Table, TableSearch
from solvers.watch import Watch

_FEW_LINKS = 1000  # with more changed, pricing from nothing is as quick


class Router:
    """A hierarchy with one set of weights. Several threads may ask it at once.

    `measures[link]` holds quantities, such as length, that tables add up along the cheapest paths.
    Neither they nor the weights are copied, so they must not change afterwards.

    A router that it is `like`, but for a few weights, hands over its prices, which spares most of the work.
    That one prices itself anew if it is asked again, so no answer changes.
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
        self._measures = np.empty((self._link_count, 0)) if measures is None else measures
        if self._measures.ndim != 2 or len(self._measures) != self._link_count:
            raise ValueError("there must be one row of measures for each link")
        self._width = int(hierarchy.depth.max(initial=0)) + 1
        self._weights = checked_weights(weights, self._link_count)
        self._adding, self._lending, self._borrowers = Lock(), Lock(), 0
        self._priced: tuple[Prices, Sums] | None = (like and self._taken_from(like)) or self._priced_anew()

    def path(self, link: int, share: float, to_link: int, to_share: float) -> tuple[float, Path]:
        """The cheapest way between two spots. With none, the cost is infinite and the path empty."""
        if not (0 <= link < self._link_count and 0 <= to_link < self._link_count):
            raise ValueError("the graph has no such link")
        if not (0 <= share <= 1 and 0 <= to_share <= 1):
            raise ValueError("a share of a link must be between 0 and 1")
        # One set of types, since numba compiles anew for each.
        spots = int(link), float(share), int(to_link), float(to_share)
        with self._borrowed() as (prices, _sums):
            cost, links, start, end = _path(self._hierarchy, prices, self._width, *spots)
        return cost, Path(links, start, end)

    def table(self, sources: Spots, targets: Spots, watch: Watch | None = None) -> Table:
        sources, targets = checked_spots(sources, self._link_count), checked_spots(targets, self._link_count)
        with self._borrowed() as (prices, sums):
            search = TableSearch(self._hierarchy, prices, sums, self._width, self._adding, watch or Watch())
            return search.table(sources, targets)

    @contextmanager
    def _borrowed(self) -> Iterator[tuple[Prices, Sums]]:
        """Prices that are in use are not handed over."""
        with self._lending:
            priced = self._priced = self._priced or self._priced_anew()
            self._borrowers += 1
        try:
            yield priced
        finally:
            with self._lending:
                self._borrowers -= 1

    def _priced_anew(self) -> tuple[Prices, Sums]:
        return price(self._hierarchy, self._weights, self._width), no_sums(self._hierarchy, self._measures)

    def _taken_from(self, other: "Router") -> tuple[Prices, Sums] | None:
        """None if too much differs, or the other is busy."""
        if other._hierarchy is not self._hierarchy or other._measures is not self._measures:
            return None
        links = np.flatnonzero(self._weights != other._weights) >> 1
        with other._lending:
            if len(links) > _FEW_LINKS or other._borrowers or not other._priced:
                return None
            (prices, sums), other._priced = other._priced, None
        return price_again(self._hierarchy, prices, sums, self._weights, links, self._width), sums


@kernel
def _path(
    hierarchy: Hierarchy, prices: Prices, width: int, link: int, share: float, to_link: int, to_share: float
) -> tuple[float, Ints, Floats, Floats]:
    node, came, cost = np.empty((2, width), np.int32), np.empty((2, width), np.int32), np.empty((2, width))
    size = width
    for way, spot in enumerate(((link, share), (to_link, to_share))):  # UP, then DOWN
        size = min(size, climb(hierarchy, prices, spot[0], spot[1], way, node[way], cost[way], came[way]))
    best, top = meet(size, node[UP], cost[UP], node[DOWN], cost[DOWN])
    if link == to_link and along(prices.weights, link, share, to_share) < best:
        direct = along(prices.weights, link, share, to_share)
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
