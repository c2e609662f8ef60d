"""Routes and flows: drawing them, and finding the one under a point."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from lpl_gui.charts.labels import Room
from lpl_gui.charts.pen import Pen, Stroke, arrowheads
from lpl_gui.charts.scene import Selection, Trace, segment_ids
from lpl_gui.charts.theme import Theme, mixed
from lpl_gui.charts.viewport import Viewport, projected
from solvers.arrays import Floats, Ints, offsets_of, ranges
from solvers.raster import Polylines

_NARROWEST_PX, _WIDEST_PX = 2.6, 11.0
_ARROW_EVERY_PX, _ARROWS_APART_PX, _MOST_ARROW_RUNS = 170, 60, 300
_REACH_PX = 4


class _Look(NamedTuple):
    width: float
    colour: int
    dashed: bool


class _Runs(NamedTuple):
    """The traces, projected, without the stretches that an earlier one of the same look has drawn."""

    lines: Polylines
    boxes: Floats
    traces: list[Trace]  # of each run
    looks: list[_Look]  # from the widest down
    look: Ints  # of each run


def draw_traces(pen: Pen, traces: tuple[Trace, ...], selection: Selection, room: Room, theme: Theme) -> None:
    chosen = tuple(trace for trace in traces if trace.key in selection.trace_keys) + selection.extra
    if chosen:
        _draw(pen, traces, theme, None)
    _draw(pen, chosen or traces, theme, room)


def trace_strokes(colour: str, width: float, dashed: bool, theme: Theme) -> list[Stroke]:
    """Its outline, then the line."""
    dashes = (5 + 0.9 * width, 3 + 0.3 * width) if dashed else None
    return [Stroke(theme.panel, width + 2.2), Stroke(colour, width, dashes)]


def trace_at(view: Viewport, traces: tuple[Trace, ...], x: float, y: float) -> Trace | None:
    """The one that is seen at a pixel, or else the nearest within reach."""
    runs = _runs_of(traces)
    near = _touching(runs, view, (x, y), (x, y), _REACH_PX + _WIDEST_PX)
    counts = runs.lines.first[near + 1] - runs.lines.first[near] - 1
    vertex, run = ranges(runs.lines.first[near], counts), np.repeat(near, counts)
    start = _pixels(runs, view, vertex) - (x, y)
    step = _pixels(runs, view, vertex + 1) - (x, y) - start
    share = np.clip(-(start * step).sum(axis=1) / ((step**2).sum(axis=1) + 1e-12), 0, 1)
    half_width = np.array([look.width / 2 for look in runs.looks])[runs.look[run]]
    beyond = np.maximum(np.hypot(*(start + share[:, None] * step).T) - half_width, 0)
    if not len(run) or beyond.min() > _REACH_PX:
        return None
    tied = run[beyond == beyond.min()]
    return runs.traces[tied[runs.look[tied].argmax()]]


def _draw(pen: Pen, traces: tuple[Trace, ...], theme: Theme, room: Room | None) -> None:
    """With no room to claim they are dimmed."""
    view, runs = pen.view, _runs_of(traces)
    seen = _touching(runs, view, (0, 0), (view.width, view.height), _WIDEST_PX)
    outlines, lines = [], []
    for place in np.unique(runs.look[seen]):
        look, own = runs.looks[place], seen[runs.look[seen] == place]
        colour = theme.colour(look.colour) if room else mixed(theme.colour(look.colour), theme.land, 0.7)
        outline, line = trace_strokes(colour, look.width, look.dashed, theme)
        outlines.append((own, outline if room else outline._replace(colour=theme.land, width=look.width)))
        lines.append((own, line))
    pen.lines(runs.lines, outlines + lines)
    if room:
        room.avoid(np.asarray(pen.path_of(runs.lines, seen).vertices))
        _draw_arrows(pen, runs, seen, theme)


def _draw_arrows(pen: Pen, runs: _Runs, seen: Ints, theme: Theme) -> None:
    span = (runs.boxes[seen, 2:] - runs.boxes[seen, :2]).max(axis=1) * pen.view.scale
    placed = np.empty((0, 2))
    for run in seen[np.argsort(-span)[: min(int((span > 40).sum()), _MOST_ARROW_RUNS)]]:
        if not runs.traces[run].arrow:
            continue
        look = runs.looks[runs.look[run]]
        pixels = _pixels(runs, pen.view, np.arange(*runs.lines.first[run : run + 2]))
        reach = np.concatenate(([0], np.cumsum(np.hypot(*np.diff(pixels, axis=0).T))))
        count = int(reach[-1] // _ARROW_EVERY_PX) + 1
        stops = (np.arange(count) + 0.5) * reach[-1] / count
        behind, at, ahead = (
            np.column_stack([np.interp(stops + shift, reach, axis) for axis in pixels.T])
            for shift in (-6, 0, 6)
        )
        for stop in np.flatnonzero(pen.view.holds(at)):
            if not (np.hypot(*(placed - at[stop]).T) < _ARROWS_APART_PX).any():
                placed = np.vstack((placed, at[stop]))
                dart = arrowheads(at[[stop]], (ahead - behind)[[stop]], 4.2 + 0.62 * look.width)
                pen.shape(dart, theme.colour(look.colour), Stroke(theme.panel, 1.1))


def _pixels(runs: _Runs, view: Viewport, vertex: Ints) -> Floats:
    return view.place(np.column_stack((runs.lines.x[vertex], runs.lines.y[vertex])))


def _touching(
    runs: _Runs, view: Viewport, low: tuple[float, float], high: tuple[float, float], margin: float
) -> Ints:
    top_left, bottom_right = view.place(runs.boxes[:, [0, 3]]), view.place(runs.boxes[:, [2, 1]])
    return np.flatnonzero(((top_left - margin <= high) & (bottom_right + margin >= low)).all(axis=1))


@lru_cache(maxsize=6)
def _runs_of(traces: tuple[Trace, ...]) -> _Runs:
    """Drawing a shared stretch once saves time, and keeps the gaps between its dashes open."""
    drawn = [trace for trace in traces if len(trace.lonlat) > 1]
    if not drawn:
        nothing = np.empty(0, np.int64)
        return _Runs(
            Polylines(np.empty(0), np.empty(0), offsets_of(nothing)), np.empty((0, 4)), [], [], nothing
        )
    own_looks = [_Look(_width_px(trace.width), trace.colour, trace.dashed) for trace in drawn]
    looks = sorted(set(own_looks), reverse=True)
    place = {look: index for index, look in enumerate(looks)}
    look = np.array([place[own] for own in own_looks])
    owner = np.repeat(np.arange(len(drawn)), [len(trace.lonlat) - 1 for trace in drawn])
    stretch = segment_ids([trace.lonlat for trace in drawn]) * len(looks) + look[owner]
    kept = np.sort(np.unique(stretch, return_index=True)[1])
    vertex = kept + owner[kept]  # at the start of each segment
    starts = np.flatnonzero(np.diff(vertex, prepend=-2) > 1)
    counts = np.diff(starts, append=len(kept)) + 1
    xy = projected(np.concatenate([trace.lonlat for trace in drawn])[ranges(vertex[starts], counts)])
    first, run_owner = offsets_of(counts), owner[kept[starts]]
    boxes = np.hstack((np.minimum.reduceat(xy, first[:-1]), np.maximum.reduceat(xy, first[:-1])))
    lines = Polylines(xy[:, 0].copy(), xy[:, 1].copy(), first)
    return _Runs(lines, boxes, [drawn[index] for index in run_owner], looks, look[run_owner])


def _width_px(share: float) -> float:
    """In steps of half a pixel, so that there are few looks."""
    return _NARROWEST_PX + round(2 * (_WIDEST_PX - _NARROWEST_PX) * min(max(share, 0), 1)) / 2
