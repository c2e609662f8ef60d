"""Traces as lines to draw: moved into their lanes, and with each shared stretch only once."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from lpl_gui.charts.scene import COLOURS, Trace, segment_codes, width_px
from lpl_gui.charts.viewport import projected
from solvers.arrays import Floats, Ints, offsets_of, ranges
from solvers.raster import Polylines

_EASING_PX = 7  # either side of a change of lane


class Look(NamedTuple):
    width: float
    colour: int
    dashed: bool


class Runs(NamedTuple):
    lines: Polylines
    boxes: Floats
    traces: list[Trace]  # of each run
    looks: list[Look]  # from the widest down
    look: Ints  # of each run


class _Layout(NamedTuple):
    """What does not depend on the scale. A chain is a row of traces that continue each other."""

    runs: Runs  # not yet moved
    vertex: Ints  # for each of their vertices, a place in the arrays below
    along: Floats  # the length of all chains up to each vertex
    sums: Floats  # along that length: of the shift, and of the two parts of the direction to the right
    chain_ends: Floats  # [start or end, vertex of a run]


@lru_cache(maxsize=8)
def runs_of(traces: tuple[Trace, ...], scale: float) -> Runs:
    drawn = tuple(trace for trace in traces if len(trace.lonlat) > 1)
    if not drawn:
        nothing = np.empty(0, np.int64)
        return Runs(
            Polylines(np.empty(0), np.empty(0), offsets_of(nothing)), np.empty((0, 4)), [], [], nothing
        )
    runs, vertex, along, sums, chain_ends = _layout_of(drawn)
    # Averaging over a few pixels rounds off changes of lane, and keeps tight bends from making loops.
    low, high = (np.clip(along[vertex] + side * _EASING_PX / scale, *chain_ends) for side in (-1, 1))
    shift, right_x, right_y = (
        (np.interp(high, along, total) - np.interp(low, along, total)) / (high - low + 1e-15)
        for total in sums
    )
    mitred = shift / scale / np.maximum(right_x**2 + right_y**2, 0.6)
    x, y, first = runs.lines
    x, y = x + right_x * mitred, y + right_y * mitred
    boxes = [extreme.reduceat(axis, first[:-1]) for extreme in (np.minimum, np.maximum) for axis in (x, y)]
    return runs._replace(lines=Polylines(x, y, first), boxes=np.column_stack(boxes))


@lru_cache(maxsize=4)
def _layout_of(traces: tuple[Trace, ...]) -> _Layout:
    """Drawing a shared stretch once saves time, and keeps the gaps between its dashes open."""
    widths = width_px([trace.width for trace in traces]).tolist()
    own_looks = [Look(px, t.colour % COLOURS, t.dashed) for px, t in zip(widths, traces, strict=True)]
    looks = sorted(set(own_looks), reverse=True)
    place = {look: index for index, look in enumerate(looks)}
    look = np.array([place[own] for own in own_looks])
    lines = [trace.lonlat for trace in traces]
    counts = np.array([len(line) for line in lines])
    xy, first = projected(np.concatenate(lines)), offsets_of(counts)

    owner = np.repeat(np.arange(len(traces)), counts - 1)
    kept = np.sort(np.unique(segment_codes(lines) ^ look[owner].astype(np.uint64), return_index=True)[1])
    tails = kept + owner[kept]
    starts = np.flatnonzero(np.diff(tails, prepend=-2) > 1)
    run_counts, run_owner = np.diff(starts, append=len(kept)) + 1, owner[kept[starts]]
    vertex = ranges(tails[starts], run_counts)
    unmoved = Polylines(xy[vertex, 0], xy[vertex, 1], offsets_of(run_counts))
    runs = Runs(unmoved, np.empty((0, 4)), [traces[index] for index in run_owner], looks, look[run_owner])

    step = np.diff(xy, axis=0, prepend=xy[:1])
    keys = np.array([trace.key for trace in traces])
    opens = step[first[:-1]].any(axis=1) | (np.diff(keys, prepend=keys[0] - 1) != 0)
    step[first[:-1]] = 0
    length = np.hypot(*step.T)
    along = np.cumsum(length)
    shift = np.repeat([trace.shift_px for trace in traces], counts)
    sums = np.cumsum([shift * length, step[:, 1], -step[:, 0]], axis=1)
    limits = np.append(along[first[:-1][opens]], along[-1])
    chain = np.repeat((np.cumsum(opens) - 1)[run_owner], run_counts)
    return _Layout(runs, vertex, along, sums, np.array([limits[chain], limits[chain + 1]]))
