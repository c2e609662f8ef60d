"""A scene as a map, in three layers that the window keeps apart: the ground, the subject and the corners."""

from collections.abc import Sequence
from itertools import chain
from typing import Literal

import numpy as np
from matplotlib.figure import Figure

from lpl_gui.charts.backdrops import backdrop_labels, draw_backdrops
from lpl_gui.charts.labels import Room, draw_labels
from lpl_gui.charts.legend import draw_credit, draw_legend, draw_scale_bar, legend_width
from lpl_gui.charts.pen import PAPER_VERTICES, PIXELS_PER_INCH, Box, Pen, rounded
from lpl_gui.charts.roads import avoid_railways, draw_road_marks, draw_roads, heartland
from lpl_gui.charts.scene import Scene, Selection
from lpl_gui.charts.sites import draw_marks, draw_sites
from lpl_gui.charts.theme import DARK, LIGHT, Theme
from lpl_gui.charts.traces import draw_traces
from lpl_gui.charts.viewport import Viewport
from solvers.arrays import Floats

Focus = Literal["sites", "all"]
_NOTHING_SELECTED = Selection()


def map_figure(
    scene: Scene, size_in: tuple[float, float], *, focus: Focus = "sites", dark: bool = False
) -> Figure:
    """A map to save as PNG, SVG or PDF, of the sites with their routes, or of the whole network."""
    theme = DARK if dark else LIGHT
    blank = Viewport(size_in[0] * PIXELS_PER_INCH, size_in[1] * PIXELS_PER_INCH)
    strip = min(legend_width(scene, theme), blank.width / 3)
    view = blank.showing(extent_of(scene, focus), margin=45 if focus == "sites" else 20, right=strip)
    return view_figure(scene, view, theme)


def view_figure(
    scene: Scene, view: Viewport, theme: Theme, selection: Selection = _NOTHING_SELECTED
) -> Figure:
    pen = Pen(view, PAPER_VERTICES)
    draw_ground(pen, scene, theme)
    draw_subject(pen, scene, selection, theme, draw_corners(Pen(view), scene, theme))
    draw_corners(pen, scene, theme)
    return pen.as_figure(theme.land)


def extent_of(scene: Scene, focus: Focus) -> Floats:
    """Points that a view must hold, as longitude and latitude."""
    spots = [(site.lon, site.lat) for site in scene.sites] + [(mark.lon, mark.lat) for mark in scene.marks]
    points = np.concatenate([np.reshape(spots, (-1, 2)), *(trace.lonlat for trace in scene.traces)])
    if scene.roads and len(scene.roads.network.edges) and (focus == "all" or len(points) < 2):
        return np.vstack((points, heartland(scene.roads.network)))
    return points


def draw_ground(pen: Pen, scene: Scene, theme: Theme) -> None:
    draw_base(pen, scene, theme)
    mark_base(pen, scene, theme)


def draw_base(pen: Pen, scene: Scene, theme: Theme) -> None:
    """The slow part of the ground, which shutting or tinting a road leaves as it is."""
    pen.shape(rounded(Box(-2, -2, pen.view.width + 2, pen.view.height + 2), 0), theme.land)
    draw_backdrops(pen, scene.backdrops, theme)
    if scene.roads:
        draw_roads(pen, scene.roads, theme)


def mark_base(pen: Pen, scene: Scene, theme: Theme) -> None:
    if scene.roads:
        draw_road_marks(pen, scene.roads, scene.edge_tint, theme)


def same_base(one: Scene, other: Scene) -> bool:
    return one.backdrops == other.backdrops and _same_roads(one, other, "edge_class")


def same_ground(one: Scene, other: Scene) -> bool:
    alike = one.edge_tint is other.edge_tint and _same_roads(one, other, "closed", "direction")
    return alike and same_base(one, other)


def _same_roads(one: Scene, other: Scene, *arrays: str) -> bool:
    a, b = one.roads, other.roads
    if a is None or b is None or a is b:
        return a is b
    alike = a.network is b.network and a.class_names == b.class_names
    return alike and all(np.array_equal(getattr(a, name), getattr(b, name)) for name in arrays)


def draw_subject(pen: Pen, scene: Scene, selection: Selection, theme: Theme, covered: Sequence[Box]) -> None:
    """Routes, sites, marks and every name. No name goes where the corners cover the map."""
    room = Room(pen.view)
    for box in covered:
        room.take(box)
    if scene.roads:
        avoid_railways(pen, scene.roads.network, room)
    draw_traces(pen, scene.traces, selection, room, theme)
    marks = draw_marks(pen, scene.marks, room, theme)
    sites = draw_sites(pen, scene, selection.site, room, theme)
    draw_labels(pen, chain(sites, marks, backdrop_labels(pen.view, scene.backdrops, theme)), room, theme)


def draw_corners(pen: Pen, scene: Scene, theme: Theme, legend_folded: bool = False) -> list[Box]:
    """Returns what they cover, the legend first."""
    if legend := draw_legend(pen, scene, theme, legend_folded):
        return list(filter(None, (legend, draw_scale_bar(pen, theme), draw_credit(pen, scene, theme))))
    return list(filter(None, (draw_credit(pen, scene, theme),)))
