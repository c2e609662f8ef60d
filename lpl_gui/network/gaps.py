"""Where lines nearly meet or cross without joining, and how they are joined there."""

from typing import NamedTuple

import numpy as np

from lpl_gui.network.edges import Draft
from lpl_gui.network.geodesy import SAME_POINT_M
from solvers.arrays import Bools, Floats, Ints
from solvers.routing.gaps import true_gaps
from solvers.routing.graph import Spots
from solvers.spatial import Hits, steps_m

_JUNCTION_PULL_M = 5.0
_SAME_DEG = 1e-7


class Gaps(NamedTuple):
    """From the start of each arc, which is a loose end, to a point on a line."""

    arc: Ints
    hits: Hits
    lonlat: Floats  # [gap, end, lon or lat]


def loose_ends(draft: Draft) -> Ints:
    """One arc out of each dead end. The end of a line that is in the file twice is still loose."""
    nodes = draft.graph.ends.ravel()
    first = draft.edges.first
    onward = draft.edges.lonlat[np.column_stack((first[:-1] + 1, first[1:] - 2)).ravel()]
    any_arc = np.zeros(draft.graph.node_count, np.int64)
    any_arc[nodes] = np.arange(len(nodes))
    loose = np.bincount(nodes, minlength=draft.graph.node_count) > 0
    loose[nodes[(np.abs(onward - onward[any_arc[nodes]]) > _SAME_DEG).any(axis=1)]] = False
    return np.sort(any_arc[loose])


def find_gaps(draft: Draft, arcs: Ints, within_m: float, *, any_level: bool = False) -> Gaps:
    """The lines that the arcs' starts come near, and are not joined to by a short way.

    With `any_level`, an end that finds nothing on its own level takes a bridge or a tunnel.
    """
    edges, nodes = draft.edges, draft.graph.ends.ravel()
    # An order by place, so that the file's own order decides nothing.
    arcs = arcs[np.lexsort(edges.lonlat[_start_of(draft, arcs)].T)]
    tips = edges.lonlat[_start_of(draft, arcs)]
    hits = draft.index.near(tips, within_m, np.ones(len(edges), bool))
    arc, at_m, length_m = arcs[hits.point], draft.metres_along(hits), draft.length_m[hits.line]
    share = np.clip(at_m / np.maximum(length_m, 1e-12), 0, 1)
    end_arc, to_end_m = 2 * hits.line + (share > 0.5), np.minimum(at_m, length_m - at_m)

    rail, level = edges.traits["rail"], edges.traits["level"]
    at_a_change = _changes(draft)[nodes[end_arc]]
    # A bridge has to come down somewhere, but a road that ends under one does not climb onto it.
    fitting = (level[arc >> 1] == level[hits.line]) | (level[hits.line] == 0)
    fitting |= at_a_change & (to_end_m <= within_m)
    same_kind = rail[arc >> 1] == rail[hits.line]
    if any_level:
        fitting |= ~np.isin(arc, arc[fitting & same_kind & (hits.line != arc >> 1)])
    rows = np.flatnonzero(fitting & same_kind)
    rows = rows[np.lexsort((hits.distance_m[rows], hits.point[rows]))]
    spots = Spots(hits.line[rows], share[rows])
    rows = rows[true_gaps(draft.graph, draft.length_m, nodes[arc[rows]], spots, hits.distance_m[rows])]
    hits, arc, end_arc, to_end_m = _picked(hits, rows), arc[rows], end_arc[rows], to_end_m[rows]

    # An end beside a junction joins the junction: the nearest of its roads may be closed or one-way.
    corner = _start_of(draft, end_arc)
    corner_m = _widths_m(np.stack((tips[hits.point], edges.lonlat[corner]), axis=1))
    pulled = at_a_change[rows] & (to_end_m <= _JUNCTION_PULL_M) & (corner_m <= within_m)
    pulled = (pulled & (nodes[end_arc] != nodes[arc])) | (to_end_m <= SAME_POINT_M)
    hits.vertex[pulled], hits.share[pulled] = (corner - (end_arc & 1))[pulled], end_arc[pulled] & 1
    hits.lonlat[pulled], hits.distance_m[pulled] = edges.lonlat[corner[pulled]], corner_m[pulled]

    # Two ends that face each other find the same gap.
    other = np.where(pulled, nodes[end_arc], -1 - rows)
    once = np.sort(np.unique(np.sort(np.column_stack((nodes[arc], other))), axis=0, return_index=True)[1])
    hits = _picked(hits, once)
    return Gaps(arc[once], hits, np.stack((tips[hits.point], hits.lonlat), axis=1))


def close_gaps(draft: Draft, gaps: Gaps) -> Draft:
    split, nodes = draft.split_at(gaps.hits)
    ends = np.column_stack((draft.graph.ends.ravel()[gaps.arc], nodes))
    wide = _widths_m(gaps.lonlat) > SAME_POINT_M
    linked = split.with_links(ends[wide], gaps.lonlat[wide], draft.edges.traits[gaps.arc[wide] >> 1])
    return linked.fused(ends[~wide])


def find_crossings(draft: Draft) -> Hits:
    """Where two roads, or two railways, cross on one level with no junction: two hits for each."""
    everything = np.ones(len(draft.edges), bool)
    hits = draft.index.crossings(everything, everything)
    at_m, length_m = draft.metres_along(hits), draft.length_m[hits.line]
    end = draft.graph.ends[hits.line, (2 * at_m > length_m).astype(np.int64)]
    node = np.where(np.minimum(at_m, length_m - at_m) <= SAME_POINT_M, end, -1 - np.arange(len(end)))
    traits = draft.edges.traits[hits.line]
    rail, level = traits["rail"], traits["level"]
    found = np.flatnonzero(
        (rail[::2] == rail[1::2]) & (level[::2] == level[1::2]) & (node[::2] != node[1::2])
    )
    # A crossing at a vertex is found from the segments on both sides of it.
    spot = np.where(node >= 0, -1 - node, hits.line).reshape(-1, 2)[found]
    key = np.column_stack((np.sort(spot), np.rint(hits.lonlat[2 * found] / _SAME_DEG)))
    found = found[np.sort(np.unique(key, axis=0, return_index=True)[1])]
    return _picked(hits, (2 * found[:, None] + np.arange(2)).ravel())


def join_crossings(draft: Draft, crossings: Hits) -> Draft:
    split, nodes = draft.split_at(crossings)
    return split.fused(nodes.reshape(-1, 2))


def _start_of(draft: Draft, arcs: Ints) -> Ints:
    """The vertex where each arc starts."""
    return draft.edges.first[(arcs >> 1) + (arcs & 1)] - (arcs & 1)


def _widths_m(lonlat: Floats) -> Floats:
    return steps_m(lonlat.reshape(-1, 2))[::2]


def _changes(draft: Draft) -> Bools:
    """For each node, whether it is more than a place where one road happens to be cut in two."""
    nodes, traits = draft.graph.ends.ravel(), draft.edges.traits
    changes = np.bincount(nodes, minlength=draft.graph.node_count) != 2
    for trait in (traits["value"], traits["level"], traits["max_t"], traits["direction"] != 0):
        by_arc, any_arm = np.repeat(trait, 2), np.zeros(len(changes), trait.dtype)
        any_arm[nodes] = by_arc
        changes[nodes[by_arc != any_arm[nodes]]] = True
    return changes


def _picked(hits: Hits, rows: Ints) -> Hits:
    return Hits._make(column[rows] for column in hits)
