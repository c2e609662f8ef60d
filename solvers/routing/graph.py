"""The graph that every search shares.

A graph is `node_count` nodes and an array `ends[link] = (tail, head)`. Each link is two arcs: arc `2 * link`
runs from tail to head and arc `2 * link + 1` runs back. Weights are kept apart from the graph, as an array
`weights[link, direction]`, with infinity for an arc that cannot be used.

Loops, parallel links, zero weights and islands are all allowed. Negative and NaN weights are not.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Ints, offsets_of


class Adjacency(NamedTuple):
    """The arcs out of node `n` are `arc[first_out[n]:first_out[n + 1]]`, and `head` is where they lead."""

    first_out: Ints
    head: Ints
    arc: Ints


class Spots(NamedTuple):
    """Places on links: share 0 is the link's tail and 1 its head."""

    link: Ints
    share: Floats

    def take(self, which: Ints | slice) -> "Spots":
        return Spots(self.link[which], self.share[which])


class Path(NamedTuple):
    """Links in the order of travel, each from one share of its length to another."""

    link: Ints
    start: Floats
    end: Floats

    def total(self, per_link: Floats) -> float:
        """Add up a quantity that is the same in both directions."""
        return float(per_link[self.link] @ np.abs(self.end - self.start))


@dataclass(frozen=True, eq=False)
class Graph:
    node_count: int
    ends: Ints

    def __post_init__(self) -> None:
        object.__setattr__(self, "ends", np.ascontiguousarray(self.ends, np.int32).reshape(-1, 2))
        if self.ends.size and not 0 <= self.ends.min() <= self.ends.max() < self.node_count:
            raise ValueError("a link ends at a node that the graph does not have")

    @cached_property
    def adjacency(self) -> Adjacency:
        tails = self.ends.ravel()
        arcs = np.argsort(tails, kind="stable").astype(np.int32)
        return Adjacency(offsets_of(np.bincount(tails, minlength=self.node_count)), tails[arcs ^ 1], arcs)

    def checked_node(self, node: int) -> int:
        if not 0 <= node < self.node_count:
            raise ValueError("the graph has no such node")
        return int(node)

    def spots_at(self, nodes: Ints) -> Spots:
        """The same places as `nodes`, each of which must have a link."""
        wanted = np.zeros(self.node_count, bool)
        wanted[nodes] = True
        tails = self.ends.ravel()
        arcs = np.flatnonzero(wanted[tails])
        arc_from = dict(zip(tails[arcs].tolist(), arcs.tolist(), strict=True))
        chosen = np.array([arc_from[node] for node in nodes.tolist()], np.int64)
        return Spots(chosen >> 1, (chosen & 1).astype(np.float64))


def checked_spots(spots: Spots, link_count: int) -> Spots:
    """The spots in one layout, since numba compiles anew for each."""
    link, share = np.array(spots.link, np.int64), np.array(spots.share, np.float64)
    if not np.all((link >= 0) & (link < link_count)):
        raise ValueError("the graph has no such link")
    if share.shape != link.shape or not np.all((share >= 0) & (share <= 1)):
        raise ValueError("a share of a link must be between 0 and 1")
    return Spots(link, share)


def checked_weights(weights: Floats, link_count: int) -> Floats:
    """The weights as one flat array, by arc."""
    if weights.shape != (link_count, 2):
        raise ValueError("there must be two weights for each link")
    if weights.size and not weights.min() >= 0:
        raise ValueError("weights must not be negative or NaN")
    return np.ascontiguousarray(weights, np.float64).ravel()
