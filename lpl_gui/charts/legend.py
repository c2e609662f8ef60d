"""What stays in the map's corners while it moves: the legend, the scale bar and the credit."""

import math
import textwrap
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from lpl_gui.charts.lettering import Font, text_width
from lpl_gui.charts.pen import Box, Pen, Stroke, rounded
from lpl_gui.charts.roads import is_from_openstreetmap, road_key, tint_stroke
from lpl_gui.charts.scene import COLOURS, NO_COLOUR, Scene
from lpl_gui.charts.sites import any_adrift, draw_symbol, draw_warning
from lpl_gui.charts.theme import Theme
from lpl_gui.charts.traces import trace_strokes
from lpl_gui.i18n import _
from lpl_gui.model.records import KIND_TITLES, Kind

_FONT, _SMALL = Font(11), Font(10)
_MARGIN, _PADDING, _ROW, _SAMPLE, _BETWEEN = 10, 9, 18, 24, 7
_LETTERS_ACROSS = 32


class _Row(NamedTuple):
    text: str
    sample: Callable[[Pen, tuple[float, float]], None] | None = None


def draw_legend(pen: Pen, scene: Scene, theme: Theme, folded: bool = False) -> Box | None:
    """In the top right corner. The last rows give way where the map is low."""
    groups = _groups(scene, theme)
    if not groups:
        return None
    if folded:
        groups = [[_Row(_("Legend") + " ▾")]]
    rows, bottom = [], _MARGIN + _PADDING - 3.0
    for group in groups:
        for row in group:
            if bottom + _ROW < pen.view.height - 45:
                rows.append((row, bottom + _ROW / 2))
                bottom += _ROW
        bottom += _BETWEEN
    if not rows:
        return None
    right = round(pen.view.width) - _MARGIN
    box = Box(right - _width(groups), _MARGIN, right, rows[-1][1] + _ROW / 2 + _PADDING - 3)
    pen.shape(rounded(box, 6), theme.panel, Stroke(theme.rule, 1), opacity=0.96)
    for row, y in rows:
        x = box.left + _PADDING
        if row.sample:
            row.sample(pen, (x + _SAMPLE / 2, y))
            pen.text(row.text, x + _SAMPLE + 7, y, _FONT, theme.ink)
        else:
            pen.text(row.text, x, y, _FONT, theme.faint_ink)
    return box


def legend_width(scene: Scene, theme: Theme) -> float:
    """With its margin."""
    groups = _groups(scene, theme)
    return _width(groups) + _MARGIN if groups else 0


def scale_bar_m(most_m: float) -> float:
    """The longest round length that fits."""
    power = 10.0 ** math.floor(math.log10(most_m))
    return max(step * power for step in (1, 2, 5) if step * power <= most_m)


def draw_scale_bar(pen: Pen, theme: Theme) -> Box:
    view = pen.view
    length_m = scale_bar_m(view.metres_per_pixel * min(150, view.width / 3))
    if length_m >= 1000:
        text = _("{length} km").format(length=round(length_m / 1000))
    else:
        text = _("{length} m").format(length=round(length_m))
    left, y, length = _MARGIN + 4, round(view.height) - _MARGIN - 6, length_m / view.metres_per_pixel
    pen.line([(left, y), (left + length, y)], Stroke(theme.land, 8, opacity=0.8))
    pen.shape(rounded(Box(left, y - 2.5, left + length, y + 2.5), 0), theme.panel, Stroke(theme.ink, 1))
    parts = 5 if f"{length_m:e}".startswith("5") else 4
    for part in range(0, parts, 2):
        start, end = (left + length * step / parts for step in (part, part + 1))
        pen.shape(rounded(Box(start, y - 2.5, end, y + 2.5), 0), theme.ink)
    pen.text(text, left + length + 7, y, _FONT, theme.ink, theme.land)
    return Box(left - 5, y - 9, left + length + text_width(text, _FONT) + 11, y + 9)


def draw_credit(pen: Pen, scene: Scene, theme: Theme) -> Box | None:
    if scene.roads is None or not is_from_openstreetmap(scene.roads.network):
        return None
    text, view = _("© OpenStreetMap contributors"), pen.view
    box = Box(view.width - text_width(text, _SMALL) - 12, view.height - 17, view.width, view.height)
    pen.shape(rounded(box, 0), theme.panel, opacity=0.8)
    pen.text(text, box.left + 6, box.top + 8, _SMALL, theme.faint_ink)
    return box


def _groups(scene: Scene, theme: Theme) -> list[list[_Row]]:
    def line(text: str, strokes: list[Stroke]) -> _Row:
        def sample(pen: Pen, at: tuple[float, float]) -> None:
            pen.line([(at[0] + side * (_SAMPLE / 2 - 1), at[1]) for side in (-1, 1)], *strokes)

        return _Row(text, sample)

    keys = [(colour, text) for colour, text in scene.key if colour != NO_COLOUR]
    routes = [line(text, [Stroke(theme.colour(colour), 4)]) for colour, text in keys[:COLOURS]]
    if len(keys) > COLOURS:
        routes += _remark(_("Others, in the same colours: {count}").format(count=len(keys) - COLOURS))
    if any(trace.dashed for trace in scene.traces):
        routes.append(line(_("By rail"), trace_strokes(theme.faint_ink, 3, True, theme)[1:]))
    routes += [row for colour, text in scene.key if colour == NO_COLOUR for row in _remark(text)]
    tints = []
    if tint := scene.edge_tint:
        tints = [*_remark(tint.title), *(line(step.text, [tint_stroke(step, theme)]) for step in tint.steps)]
    kinds = {site.kind for site in scene.sites}
    sites = [
        _Row(_(title), partial(_symbol, kind=kind, theme=theme))
        for kind, title in KIND_TITLES.items()
        if kind in kinds
    ]
    if any_adrift(scene):
        sites.append(_Row(_("Joins no road"), partial(draw_warning, theme=theme)))
    roads = [line(text, strokes) for text, strokes in road_key(scene.roads, theme)] if scene.roads else []
    return [group for group in (routes, tints, sites, roads) if group]


def _remark(text: str) -> list[_Row]:
    """On several rows, since the pen would cut a long text's middle out."""
    return [_Row(line) for line in textwrap.wrap(text, _LETTERS_ACROSS)]


def _symbol(pen: Pen, at: tuple[float, float], kind: Kind, theme: Theme) -> None:
    draw_symbol(pen, kind, at, 7, theme)


def _width(groups: list[list[_Row]]) -> float:
    widths = (
        text_width(row.text, _FONT) + (_SAMPLE + 7) * bool(row.sample) for rows in groups for row in rows
    )
    return math.ceil(max(widths)) + 2 * _PADDING
