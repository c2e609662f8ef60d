"""Where lines nearly meet or cross without joining, and how they are joined there."""

from typing import NamedTuple

import numpy as np

from lpl_gui.network.edges import Draft
from lpl_gui.network.geodesy import segments_m
from solvers.arrays import Floats, Ints
from solvers.routing.gaps import true_gaps
from solvers.routing.graph import Spots
from solvers.spatial import Hits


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
    loose = np.ones(draft.graph.node_count, bool)
    loose[nodes[(onward != onward[any_arc[nodes]]).any(axis=1)]] = False
    return np.sort(any_arc[loose])


def find_gaps(draft: Draft, arcs: Ints, within_m: float) -> Gaps:
    """The lines that the arcs' starts come near, and are not joined to by a short way."""
    edges, nodes = draft.edges, draft.graph.ends.ravel()
    vertex = np.where(arcs & 1, edges.first[(arcs >> 1) + 1] - 1, edges.first[arcs >> 1])
    hits = draft.index.near(edges.lonlat[vertex], within_m, np.ones(len(edges), bool))
    arc = arcs[hits.point]
    step_m, length_m = segments_m(edges), draft.length_m[hits.line]
    reach_m = np.cumsum(step_m) - step_m
    at_m = reach_m[hits.vertex] - reach_m[edges.first[hits.line]] + hits.share * step_m[hits.vertex]
    share = np.clip(at_m / np.maximum(length_m, 1e-12), 0, 1)

    rail, level = edges.traits["rail"], edges.traits["level"]
    at_an_end = np.minimum(at_m, length_m - at_m) <= within_m
    fitting = (rail[arc >> 1] == rail[hits.line]) & ((level[arc >> 1] == level[hits.line]) | at_an_end)
    rows = np.flatnonzero(fitting)
    rows = rows[np.lexsort((hits.distance_m[rows], hits.point[rows]))]
    spots = Spots(hits.line[rows], share[rows])
    rows = rows[true_gaps(draft.graph, draft.length_m, nodes[arc[rows]], spots, hits.distance_m[rows])]

    # Two ends that face each other find the same gap.
    lonlat = np.stack((edges.lonlat[vertex[hits.point[rows]]], hits.lonlat[rows]), axis=1)
    own, side = nodes[arc[rows]], np.rint(share[rows]).astype(np.int64)
    at_node = np.abs(share[rows] - side) * length_m[rows] < 1e-3
    other = np.where(at_node, draft.graph.ends[hits.line[rows], side], -1 - rows)
    once = np.sort(np.unique(np.sort(np.column_stack((own, other))), axis=0, return_index=True)[1])
    return Gaps(arc[rows[once]], _picked(hits, rows[once]), lonlat[once])


def close_gaps(draft: Draft, gaps: Gaps) -> Draft:
    split, nodes = draft.split_at(gaps.hits)
    ends = np.column_stack((draft.graph.ends.ravel()[gaps.arc], nodes))
    return split.with_links(ends, gaps.lonlat, draft.edges.traits[gaps.arc >> 1])


def find_crossings(draft: Draft) -> Hits:
    """Where two roads, or two railways, cross on one level with no junction: two hits for each."""
    import shapely  # slow to import, and only needed here

    edges = draft.edges
    shapes = shapely.from_ragged_array(shapely.GeometryType.LINESTRING, edges.lonlat, (edges.first,))
    one, other = shapely.STRtree(shapes).query(shapes, predicate="crosses")
    rail, level = edges.traits["rail"], edges.traits["level"]
    fitting = (one < other) & (rail[one] == rail[other]) & (level[one] == level[other])
    one, other = one[fitting], other[fitting]
    meetings = shapely.intersection(shapes[one], shapes[other])
    meetings = shapely.difference(meetings, shapely.boundary(shapes[one]))
    points, pair = shapely.get_coordinates(meetings, return_index=True)
    hits = draft.index.near(points, 0.01, np.ones(len(edges), bool))
    row_of = np.full((len(points), 2), -1)
    for side, lines in enumerate((one, other)):
        rows = np.flatnonzero(hits.line == lines[pair[hits.point]])
        row_of[hits.point[rows], side] = rows
    return _picked(hits, row_of[(row_of >= 0).all(axis=1)].ravel())


def join_crossings(draft: Draft, crossings: Hits) -> Draft:
    split, nodes = draft.split_at(crossings)
    traits = draft.edges.traits[crossings.line[::2]]
    return split.with_links(nodes.reshape(-1, 2), crossings.lonlat.reshape(-1, 2, 2), traits)


def _picked(hits: Hits, rows: Ints) -> Hits:
    return Hits._make(column[rows] for column in hits)
