"""Lines cut into edges at their shared vertices, and the ways to cut and link them further."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from lpl_gui.i18n import N_
from lpl_gui.model.lines import Lines, Note, Traits, merged
from lpl_gui.network.geodesy import SAME_POINT_M, densified, lengths_m, segments_m
from solvers.arrays import Bools, Floats, Ints, offsets_of, ranges
from solvers.components import components
from solvers.routing.graph import Graph
from solvers.spatial import Hits, LineIndex, curve_order, index_lines

_STEPS_PER_DEGREE = 1e7  # vertices within about a centimetre are the same


@dataclass(frozen=True, eq=False)
class Draft:
    """A network in the making: line `e` of `edges` is link `e` of `graph`."""

    edges: Lines
    graph: Graph
    road: Ints | None = None  # as in Network; None while each edge is a road of its own

    @cached_property
    def length_m(self) -> Floats:
        return lengths_m(self.edges)

    @cached_property
    def index(self) -> LineIndex:
        return index_lines(self.edges.lonlat, self.edges.first)

    def noting(self, template: str, **slots: str | int | float) -> "Draft":
        return replace(self, edges=replace(self.edges, notes=(*self.edges.notes, Note(template, slots))))

    def roads(self) -> Ints:
        return np.arange(len(self.edges)) if self.road is None else self.road

    def metres_along(self, hits: Hits) -> Floats:
        """How far each hit is from the start of its edge."""
        step_m = segments_m(self.edges)
        reach_m = np.cumsum(step_m) - step_m
        return reach_m[hits.vertex] - reach_m[self.edges.first[hits.line]] + hits.share * step_m[hits.vertex]

    def split_at(self, hits: Hits) -> tuple["Draft", Ints]:
        """The draft with a node at each hit, and those nodes. Hits at one point share a node."""
        at_m, length_m = self.metres_along(hits), self.length_m[hits.line]
        nodes = self.graph.ends[hits.line, (2 * at_m > length_m).astype(np.int64)].astype(np.int64)
        inner = np.flatnonzero(np.minimum(at_m, length_m - at_m) > SAME_POINT_M)
        inner = inner[np.lexsort((hits.share[inner], hits.vertex[inner]))]
        is_new = np.diff(hits.line[inner], prepend=-1) > 0
        is_new |= np.diff(at_m[inner], prepend=0) > SAME_POINT_M
        nodes[inner] = self.graph.node_count + np.cumsum(is_new) - 1
        new = inner[is_new]
        before = hits.vertex[new] + 1
        lines = replace(
            self.edges,
            lonlat=np.insert(self.edges.lonlat, before, hits.lonlat[new], axis=0),
            first=self.edges.first + np.searchsorted(before, self.edges.first),
        )
        node_at = np.full(len(self.edges.lonlat), -1, np.int64)
        node_at[self.edges.first[:-1]], node_at[self.edges.first[1:] - 1] = self.graph.ends.T
        edges, ends = _cut(lines, np.insert(node_at, before, nodes[new]))
        road = None if self.road is None else np.insert(self.road, hits.line[new], self.road[hits.line[new]])
        return Draft(edges, Graph(self.graph.node_count + len(new), ends), road), nodes

    def fused(self, pairs: Ints) -> "Draft":
        """The two nodes of each pair made one."""
        count, node = components(Graph(self.graph.node_count, pairs))
        return replace(self, graph=Graph(count, node[self.graph.ends]))

    def with_edges(self, lines: Lines, ends: Ints, road: Ints | None = None) -> "Draft":
        node_count = max(self.graph.node_count, int(ends.max(initial=-1)) + 1)
        road = len(self.edges) + np.arange(len(ends)) if road is None else road
        graph = Graph(node_count, np.concatenate((self.graph.ends, ends)))
        return Draft(merged([self.edges, lines]), graph, np.concatenate((self.roads(), road)))

    def with_links(self, ends: Ints, lonlat: Floats, traits: Traits) -> "Draft":
        """Straight two-way edges from loose ends to other nodes, which lie at `lonlat[link, end]`."""
        traits = traits.copy()
        traits["direction"] = 0
        links = Lines(lonlat.reshape(-1, 2), 2 * np.arange(len(ends) + 1), traits, self.edges.values)
        road_at = np.zeros(self.graph.node_count, np.int64)
        road_at[self.graph.ends] = self.roads()[:, None]
        return self.with_edges(links, ends, ~road_at[ends[:, 0]])


def draft_of(lines: Lines) -> Draft:
    """Join lines at every shared vertex. Edges that lie near each other end up near each other in order."""
    lines, place = _without_repeats(lines)
    point, overpasses = _levels_apart(lines, _numbered(place))
    is_node = _repeated(point)
    is_node[point[lines.first[:-1]]] = is_node[point[lines.first[1:] - 1]] = True
    node, junctions = np.full(len(is_node), -1), np.flatnonzero(is_node)
    node[junctions] = np.arange(len(junctions))
    edges, ends = _cut(lines, node[point])
    order = curve_order(edges.lonlat[edges.first[:-1]])
    draft = Draft(densified(taken(edges, order)), Graph(len(junctions), ends[order]))
    if overpasses:
        return draft.noting(N_("Shared vertices left unjoined as bridges: {count}."), count=overpasses)
    return draft


def taken(lines: Lines, which: Ints) -> Lines:
    counts = np.diff(lines.first)[which]
    lonlat = np.take(lines.lonlat, ranges(lines.first[which], counts), axis=0)
    return replace(lines, lonlat=lonlat, first=offsets_of(counts), traits=_traits_of(lines, which))


def _traits_of(lines: Lines, which: Ints) -> Traits:
    """Taken as plain bytes, since NumPy holds the GIL while it copies records."""
    traits = np.ascontiguousarray(lines.traits)
    rows = traits.view(np.uint8).reshape(-1, traits.itemsize)
    return np.take(rows, which, axis=0).reshape(-1).view(traits.dtype)


def _numbered(places: Ints) -> Ints:
    """`unique(places, return_inverse=True)[1]`, whose running sum over flags would hold the GIL."""
    order = np.argsort(places)
    rising, steps = places[order], np.zeros(len(places), np.int64)
    steps[1:] = rising[1:] != rising[:-1]
    np.cumsum(steps, out=steps)
    numbers = np.empty_like(steps)
    numbers[order] = steps
    return numbers


def _repeated(numbers: Ints) -> Bools:
    """`bincount(numbers) > 1`, which would hold the GIL."""
    places, last_place = np.arange(len(numbers)), np.zeros(numbers.max(initial=-1) + 1, np.int64)
    last_place[numbers] = places
    repeated = np.zeros(len(last_place), bool)
    repeated[numbers[last_place[numbers] != places]] = True
    return repeated


def _without_repeats(lines: Lines) -> tuple[Lines, Ints]:
    """No vertex twice in a row and no line of one point; and a number for each vertex's place."""
    counts = np.diff(lines.first)
    cell = np.rint((lines.lonlat + np.array([180, 90])) * _STEPS_PER_DEGREE).astype(np.uint64)
    cell[:, 0] %= int(360 * _STEPS_PER_DEGREE)  # 180° east is 180° west
    place = cell[:, 0] << 32 | cell[:, 1] << 1 | np.repeat(lines.traits["rail"], counts)
    keep: Bools = np.ones(len(place), bool)
    keep[1:] = place[1:] != place[:-1]
    keep[lines.first[:-1]] = True
    if keep.all():
        return lines, place
    left = np.add.reduceat(keep, lines.first[:-1], dtype=np.int64)
    keep &= np.repeat(left > 1, counts)
    points = int((left < 2).sum())
    notes = (Note(N_("Lines of no length left out: {count}."), {"count": points}),) * bool(points)
    first, traits = offsets_of(left[left > 1]), lines.traits[left > 1]
    return Lines(lines.lonlat[keep], first, traits, lines.values, lines.notes + notes), place[keep]


def _levels_apart(lines: Lines, point: Ints) -> tuple[Ints, int]:
    """Where roads on two levels each run on through a vertex, give each level a point of its own."""
    traits, counts = lines.traits, np.diff(lines.first)
    raised = (traits["level"] != 0) & ~traits["noded"]
    if not raised.any():
        return point, 0
    point, arms = point.copy(), np.full(len(point), 2)
    arms[lines.first[:-1]] = arms[lines.first[1:] - 1] = 1
    level = np.repeat(traits["level"], counts)
    at = np.flatnonzero(np.isin(point, point[np.repeat(raised, counts)]))
    decks, deck = np.unique(np.column_stack((point[at], level[at])), axis=0, return_inverse=True)
    through = np.flatnonzero(np.bincount(deck, arms[at]) > 1)
    upper = through[1:][decks[through[1:], 0] == decks[through[:-1], 0]]
    decks[upper, 0] = point.max() + 1 + np.arange(len(upper))
    point[at] = decks[deck, 0]
    return point, len(upper)


def _cut(lines: Lines, node_at: Ints) -> tuple[Lines, Ints]:
    """An edge from each vertex that is a node to the next such vertex of its line."""
    stops = np.flatnonzero(node_at >= 0)
    line = np.searchsorted(lines.first, stops, side="right") - 1
    same_line = line[:-1] == line[1:]
    start, end = stops[:-1][same_line], stops[1:][same_line]
    counts = end - start + 1
    edges = replace(
        lines,
        lonlat=np.take(lines.lonlat, ranges(start, counts), axis=0),
        first=offsets_of(counts),
        traits=_traits_of(lines, line[:-1][same_line]),
    )
    return edges, np.column_stack((node_at[start], node_at[end]))
