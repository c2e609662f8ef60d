"""Where one scenario's plan carries more wood than another's, and where less."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from lpl_gui.charts.scene import NO_COLOUR, Key, Trace, in_lanes, segment_codes
from lpl_gui.i18n import _
from lpl_gui.model.comparisons import SAME_M3, Comparison, FlowChange, Haulage
from lpl_gui.model.routes import Leg
from solvers.arrays import Floats

MORE_COLOUR, LESS_COLOUR = 0, 4  # blue and orange, which colour-blind readers tell apart
_ON_LINE_DEG = 2e-6  # about 20 cm

Point = tuple[float, ...]


def change_scene(comparison: Comparison) -> tuple[tuple[Trace, ...], Key]:
    """The net change on each stretch, so a detour shows only where it leaves the old way.

    The key of a trace is the row of a changed flow that runs there.
    """
    runs: list[tuple[tuple[int, bool, float], list[Point]]] = []
    for start, end, look in _net_steps(comparison):
        if runs and runs[-1][0] == look and runs[-1][1][-1] == start:
            runs[-1][1].append(end)
        else:
            runs.append((look, [start, end]))
    if not runs:
        return (), ((NO_COLOUR, _("No road's load changes")),)
    traces = [
        Trace(row, np.array(points), MORE_COLOUR if more_m3 > 0 else LESS_COLOUR, by_rail)
        for (row, by_rail, more_m3), points in runs
    ]
    name = comparison.project.scenario_title
    key = (
        (MORE_COLOUR, _("More wood in “{name}”").format(name=name)),
        (LESS_COLOUR, _("Less wood in “{name}”").format(name=name)),
        (NO_COLOUR, _("Wider lines change more")),
    )
    return in_lanes(traces, [abs(look[2]) for look, _points in runs]), key


def change_traces(change: FlowChange, row: int) -> tuple[Trace, ...]:
    """The whole of its old routes and its new ones, side by side."""
    traces = [
        Trace(row, leg.lonlat, colour, leg.mode == "rail")
        for side, colour in ((change.first, LESS_COLOUR), (change.second, MORE_COLOUR))
        for leg in _carried_m3(side)
    ]
    return in_lanes(traces, None)


def _carried_m3(haulage: Haulage) -> dict[Leg, float]:
    carried_m3: defaultdict[Leg, float] = defaultdict(float)
    for flow in haulage.flows:
        for leg in flow.route.legs:
            carried_m3[leg] += flow.volume_m3
    return carried_m3


def _net_steps(comparison: Comparison) -> Iterator[tuple[Point, Point, tuple[int, bool, float]]]:
    """Each straight step whose load changes, in driving order: its ends, a row, whether rail, and the m³."""
    legs = [
        (leg, row, sign * volume_m3)
        for row, change in enumerate(comparison.changes)
        for sign, side in ((-1, change.first), (1, change.second))
        for leg, volume_m3 in _carried_m3(side).items()
        if len(leg.lonlat) > 1
    ]
    if not legs:
        return
    lines = [leg.lonlat for leg, _row, _m3 in legs]
    owner = np.repeat(np.arange(len(legs)), [len(line) - 1 for line in lines])
    _codes, firsts, alike = np.unique(segment_codes(lines), return_index=True, return_inverse=True)
    net_m3 = np.bincount(alike, np.array([volume_m3 for _leg, _row, volume_m3 in legs])[owner])
    kept = np.sort(firsts[np.abs(net_m3) > SAME_M3])
    segments = np.concatenate([np.stack((line[:-1], line[1:]), axis=1) for line in lines])[kept]
    steps: dict[tuple[Point, Point, bool], tuple[int, float]] = {}
    for place, points in zip(kept.tolist(), _cut_at_each_other(segments), strict=True):
        leg, row, _m3 = legs[owner[place]]
        for start, end in pairwise(points):
            first_row, more_m3 = steps.get((start, end, leg.mode == "rail"), (row, 0.0))
            steps[start, end, leg.mode == "rail"] = first_row, more_m3 + net_m3[alike[place]]
    for (start, end, by_rail), (row, more_m3) in steps.items():
        if abs(more_m3) > SAME_M3 and start != end:
            yield start, end, (row, by_rail, round(more_m3, 2))


def _cut_at_each_other(segments: Floats) -> list[list[Point]]:
    """A site or a new junction cuts a segment in one route and not in another, and these must cancel out."""
    ends = np.unique(segments.reshape(-1, 2), axis=0)
    import shapely  # slow to import, and every export imports this module

    tree = shapely.STRtree(shapely.points(ends))
    segment, end = tree.query(shapely.linestrings(segments), "dwithin", _ON_LINE_DEG)
    from_start = np.linalg.norm(ends[end] - segments[segment, 0], axis=1)
    inside = from_start <= np.linalg.norm(segments[segment, 1] - segments[segment, 0], axis=1)
    points: list[list[Point]] = [[] for _segment in segments]
    order = np.flatnonzero(inside)[np.argsort(from_start[inside])]
    for place, point in zip(segment[order].tolist(), ends[end[order]].tolist(), strict=True):
        points[place].append(tuple(point))
    return points
