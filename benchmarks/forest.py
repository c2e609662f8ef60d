"""Invented forest road networks of any size, the same for the same seed."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csgraph, csr_array

from solvers.arrays import Bools, Floats, Ints

CLASSES = ("paved", "gravel", "forest", "spur", "winter")
PAVED, GRAVEL, FOREST, SPUR, WINTER = range(len(CLASSES))

_CENTRE = (33.0, 62.5)
_METRES_PER_DEGREE = 111_400.0
_SPACING_M = 400.0
_GRAVEL_EVERY, _PAVED_EVERY = 20, 100  # in rows of junctions
_LINKS_PER_JUNCTION = 1.15


class Forest(NamedTuple):
    """Straight links that meet only at their ends. A one-way link runs from its first end to its second."""

    lonlat: Floats
    ends: Ints
    length_m: Floats
    road_class: Ints  # into CLASSES
    oneway: Bools


def forest(junctions: int, seed: int) -> Forest:
    """Branching roads and dead-end spurs on a sparse mesh of trunk roads, with loops.

    Only links that close a loop are one-way or winter roads, so every junction reaches every other all year.
    """
    rng = np.random.default_rng(seed)
    side = int(np.ceil(np.sqrt(junctions)))
    row, column = np.divmod(np.arange(junctions), side)
    ends, road_class = _possible_links(row, column, side)
    is_trunk = road_class != FOREST
    in_tree = _spanning_tree(junctions, ends, rng.random(len(ends)) + np.where(is_trunk, 1, 2))
    spare = np.flatnonzero(~in_tree & ~is_trunk)
    wanted = round(_LINKS_PER_JUNCTION * junctions) - (len(ends) - len(spare))
    loops = rng.permutation(spare)[: max(wanted, 0)]

    oneway = np.zeros(len(ends), bool)
    oneway[loops] = rng.random(len(loops)) < 0.25
    road_class[loops[rng.random(len(loops)) < 0.3]] = WINTER
    kept = rng.permutation(np.concatenate((np.flatnonzero(in_tree | is_trunk), loops)))
    ends, road_class, oneway = rng.permuted(ends[kept], axis=1), road_class[kept], oneway[kept]
    is_dead_end = (np.bincount(ends.ravel())[ends] == 1).any(axis=1)
    road_class[is_dead_end & (road_class == FOREST)] = SPUR

    cells = np.column_stack((column, row)) - side / 2 + rng.uniform(-0.24, 0.24, (junctions, 2))
    lonlat = _CENTRE + cells * _SPACING_M / _metres_per_degree(np.full(1, _CENTRE[1]))
    tail, head = lonlat[ends[:, 0]], lonlat[ends[:, 1]]
    length_m = np.linalg.norm((head - tail) * _metres_per_degree(tail[:, 1]), axis=1)
    number = rng.permutation(junctions).astype(np.int32)
    return Forest(lonlat[np.argsort(number)], number[ends], length_m, road_class, oneway)


def _possible_links(row: Ints, column: Ints, side: int) -> tuple[Ints, Ints]:
    """Each junction of a grid to the next one east and north, and the class that such a road would have."""
    node = np.arange(len(row))
    east, north = node[:-1][column[:-1] < side - 1], node[:-side]
    ends = np.column_stack((np.concatenate((east, north)), np.concatenate((east + 1, north + side))))
    line = np.concatenate((row[east], column[north])) - side // 2
    return ends, np.select([line % _PAVED_EVERY == 0, line % _GRAVEL_EVERY == 0], [PAVED, GRAVEL], FOREST)


def _spanning_tree(count: int, ends: Ints, weight: Floats) -> Bools:
    order = np.argsort(weight)
    place = np.empty(len(ends))
    place[order] = np.arange(1, len(ends) + 1)  # as weights, these name the links that the tree keeps
    tree = csgraph.minimum_spanning_tree(csr_array((place, tuple(ends.T.astype(np.int32))), (count, count)))
    return np.isin(place, tree.data)


def _metres_per_degree(lat: Floats) -> Floats:
    return _METRES_PER_DEGREE * np.column_stack((np.cos(np.radians(lat)), np.ones(len(lat))))
