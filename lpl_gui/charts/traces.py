"""Routes and flows: drawing them, and finding the one under a point."""

from dataclasses import replace

import numpy as np

from lpl_gui.charts.labels import Room
from lpl_gui.charts.lanes import Runs, runs_of
from lpl_gui.charts.pen import Pen, Stroke, arrowheads
from lpl_gui.charts.scene import Selection, Trace
from lpl_gui.charts.theme import Theme, mixed
from lpl_gui.charts.viewport import Viewport
from solvers.arrays import Floats, Ints, ranges

_MARGIN_PX = 12  # more than half of the widest line, with the reach
_LEAST_CHOSEN_WIDTH = 0.25
_ARROW_EVERY_PX, _ARROWS_APART_PX, _MOST_ARROW_RUNS = 170, 60, 300
_REACH_PX = 4


def draw_traces(pen: Pen, traces: tuple[Trace, ...], selection: Selection, room: Room, theme: Theme) -> None:
    picked = (trace for trace in traces if trace.key in selection.trace_keys)
    chosen = (*(replace(t, width=max(t.width, _LEAST_CHOSEN_WIDTH)) for t in picked), *selection.extra)
    if chosen:
        _draw(pen, traces, theme, None)
    _draw(pen, chosen or traces, theme, room)


def trace_strokes(colour: str, width: float, dashed: bool, theme: Theme) -> list[Stroke]:
    """Its outline, then the line."""
    dashes = (5 + 0.9 * width, 3 + 0.3 * width) if dashed else None
    return [Stroke(theme.panel, width + 2.2), Stroke(colour, width, dashes)]


def trace_at(view: Viewport, traces: tuple[Trace, ...], x: float, y: float) -> Trace | None:
    """The one that is seen at a pixel, or else the nearest within reach."""
    runs = runs_of(traces, view.scale)
    near = _touching(runs, view, (x, y), (x, y), _MARGIN_PX)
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
    view, runs = pen.view, runs_of(traces, pen.view.scale)
    seen = _touching(runs, view, (0, 0), (view.width, view.height), _MARGIN_PX)
    outlines, lines = [], []
    for place in np.unique(runs.look[seen]):
        look, own = runs.looks[place], seen[runs.look[seen] == place]
        colour = theme.colour(look.colour) if room else mixed(theme.colour(look.colour), theme.land, 0.7)
        outline, line = trace_strokes(colour, look.width, look.dashed, theme)
        outlines.append((own, outline if room else outline._replace(colour=theme.land, width=look.width)))
        lines.append((own, line))
    pen.lines(runs.lines, outlines + lines)
    if room:
        room.avoid(pen.path_of(runs.lines, seen))
        _draw_arrows(pen, runs, seen, theme)


def _draw_arrows(pen: Pen, runs: Runs, seen: Ints, theme: Theme) -> None:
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
                dart = arrowheads(at[[stop]], (ahead - behind)[[stop]], 4.8 + 0.75 * look.width)
                pen.shape(dart, theme.colour(look.colour), Stroke(theme.panel, 0.7))


def _pixels(runs: Runs, view: Viewport, vertex: Ints) -> Floats:
    return view.place(np.column_stack((runs.lines.x[vertex], runs.lines.y[vertex])))


def _touching(
    runs: Runs, view: Viewport, low: tuple[float, float], high: tuple[float, float], margin: float
) -> Ints:
    top_left, bottom_right = view.place(runs.boxes[:, [0, 3]]), view.place(runs.boxes[:, [2, 1]])
    return np.flatnonzero(((top_left - margin <= high) & (bottom_right + margin >= low)).all(axis=1))
