"""The symbols of sites and of spots to look at. Each kind differs in outline, picture and colour."""

from collections.abc import Sequence

import numpy as np
from matplotlib.path import Path
from numpy.typing import ArrayLike

from lpl_gui.charts.labels import Label, Room
from lpl_gui.charts.lettering import Font
from lpl_gui.charts.pen import Box, Pen, Point, Stamp, Stroke, polygon, rounded
from lpl_gui.charts.scene import Mark, Scene
from lpl_gui.charts.theme import Theme
from lpl_gui.charts.viewport import Viewport
from lpl_gui.model.records import Kind, Site
from lpl_gui.model.routes import SiteJoin
from solvers.arrays import Floats

SYMBOL_RADIUS = 11.0
_MOST_MARK_LABELS = 60


def _drawing(*rings: str) -> Path:
    """Rings of "x,y" corners, in tenths of the symbol's radius, with y downwards."""
    return polygon(*(np.array([pair.split(",") for pair in ring.split()], float) / 10 for ring in rings))


_FIR = _drawing("0,-7.4 3.6,-2 1.9,-2 5.2,3.8 1,3.8 1,6.6 -1,6.6 -1,3.8 -5.2,3.8 -1.9,-2 -3.6,-2")
_FACTORY = _drawing("-6,5.6 -6,-6.2 -3.2,-6.2 -3.2,0.4 1.4,-2.8 1.4,0.4 6,-2.8 6,5.6")
_ENGINE = _drawing(
    "-2.8,-5.8 2.8,-5.8 4,-4.6 4,3.2 2.6,3.2 4,6 2.2,6 1,3.2 -1,3.2 -2.2,6 -4,6 -2.6,3.2 -4,3.2 -4,-4.6",
    "-2.6,-3.9 -2.6,-0.7 2.6,-0.7 2.6,-3.9",
)
_TRUCK = _drawing(
    "-6.4,-2.2 1.4,-2.2 1.4,-0.6 4.4,-0.6 6.4,2 6.4,4.4 5,4.4 4.6,6.2 2.6,6.2 2.2,4.4 "
    "-2.2,4.4 -2.6,6.2 -4.6,6.2 -5,4.4 -6.4,4.4"
)
_SYMBOLS: dict[Kind, tuple[Path, Path]] = {  # from the first to be labelled, which lies on top
    "mill": (rounded(Box(-0.95, -0.95, 0.95, 0.95), 0.22), _FACTORY),
    "station": (_drawing("0,-12.4 12.4,0 0,12.4 -12.4,0"), _ENGINE),
    "garage": (_drawing("0,-11 9.8,-3.6 9.8,9 -9.8,9 -9.8,-3.6"), _TRUCK),
    "block": (Path.unit_circle(), _FIR),
}
_TRIANGLE = _drawing("0,-10 10.5,8 -10.5,8")
_EXCLAMATION = _drawing("-1.3,-4 1.3,-4 0.9,2.4 -0.9,2.4", "-1.1,3.8 1.1,3.8 1.1,6.2 -1.1,6.2")


def draw_sites(pen: Pen, scene: Scene, selected: str | None, room: Room, theme: Theme) -> list[Label]:
    """Returns their labels, the most important first."""
    view, sites = pen.view, scene.sites
    pixels = _pixels(view, sites)
    radius = _radius(view, pixels)
    joins = _joins(scene)
    for site in sites:
        if site.outline:
            _draw_outline(pen, site, theme)
    _draw_joints(pen, pixels, joins, radius, theme)
    labels = []
    for place in reversed(
        _by_importance(sites, np.flatnonzero(view.holds(pixels, radius)).tolist(), selected)
    ):
        site, (x, y) = sites[place], pixels[place].tolist()
        if site.name == selected:
            ring = Stroke(theme.highlight, 2)
            pen.shape(Path.unit_circle(), theme.highlight, ring, at=(x, y), size=radius + 7, opacity=0.45)
        draw_symbol(pen, site.kind, (x, y), radius, theme)
        lesser = site.kind == "block" and site.name != selected
        room.take_around(x, y, radius - 1, lesser)
        if _is_adrift(joins[place]):
            draw_warning(pen, (x + radius * 0.8, y - radius * 0.9), theme)
            room.take_around(x + radius * 0.8, y - radius * 0.9, 5)
        font = Font(11.5 if radius == SYMBOL_RADIUS else 10.5, bold=not lesser or radius > 9)
        clearance = radius + (8 if site.name == selected else 4)
        labels.append(Label(site.name, x, y, font, theme.ink, clearance, insists=not lesser))
    return labels[::-1]


def draw_marks(pen: Pen, marks: Sequence[Mark], room: Room, theme: Theme) -> list[Label]:
    pixels = pen.view.pixels([(mark.lon, mark.lat) for mark in marks])
    seen = np.flatnonzero(pen.view.holds(pixels))
    # One ring stands for all the marks that fall within it.
    seen = seen[np.sort(np.unique(pixels[seen] // 12, axis=0, return_index=True)[1])]
    labels = []
    for place in seen.tolist():
        x, y = pixels[place]
        for ring in Stroke(theme.panel, 4.4), Stroke(theme.warning, 2.2):
            pen.shape(Path.unit_circle(), edge=ring, at=(x, y), size=7)
        room.take_around(x, y, 7)
        if marks[place].label:
            labels.append(Label(marks[place].label, x, y, Font(11), theme.warning, 10))
    return labels[:_MOST_MARK_LABELS]


def draw_symbol(pen: Pen, kind: Kind, at: Point, radius: float, theme: Theme) -> None:
    reach, details = 1.25 * radius + 4, (kind, radius, theme.sites[kind], theme.panel)
    pen.stamp(Stamp(_draw_symbol, details, Box(-reach, -reach, reach, reach)), at)


def _draw_symbol(pen: Pen, at: Point, kind: Kind, radius: float, colour: str, paper: str) -> None:
    badge, picture = _SYMBOLS[kind]
    pen.shape(badge, edge=Stroke("#000000", 4.6, opacity=0.16), at=np.add(at, (0, 0.7)), size=radius)
    pen.shape(badge, colour, Stroke(paper, radius / 7), at=at, size=radius)
    pen.shape(picture, paper, at=at, size=radius * 0.95)


def draw_warning(pen: Pen, at: ArrayLike, theme: Theme) -> None:
    pen.shape(_TRIANGLE, theme.warning, Stroke(theme.panel, 1.2), at=at, size=8)
    pen.shape(_EXCLAMATION, theme.panel, at=at, size=8)


def any_adrift(scene: Scene) -> bool:
    return any(map(_is_adrift, _joins(scene)))


def site_at(view: Viewport, sites: Sequence[Site], x: float, y: float) -> Site | None:
    pixels = _pixels(view, sites)
    distance = np.hypot(*(pixels - (x, y)).T)
    near = _by_importance(sites, np.flatnonzero(distance <= _radius(view, pixels) + 3).tolist(), None)
    return sites[min(near, key=lambda place: round(distance[place]))] if near else None


def _joins(scene: Scene) -> Sequence[SiteJoin | None]:
    return scene.joins if len(scene.joins) == len(scene.sites) else [None] * len(scene.sites)


def _is_adrift(join: SiteJoin | None) -> bool:
    return join is not None and join.road is None and join.rail is None


def _by_importance(sites: Sequence[Site], places: list[int], selected: str | None) -> list[int]:
    kinds = list(_SYMBOLS)
    return sorted(places, key=lambda place: (sites[place].name != selected, kinds.index(sites[place].kind)))


def _pixels(view: Viewport, sites: Sequence[Site]) -> Floats:
    return view.pixels([(site.lon, site.lat) for site in sites])


def _radius(view: Viewport, pixels: Floats) -> float:
    """Symbols shrink in a crowd."""
    room_each = np.sqrt(view.width * view.height / max(view.holds(pixels).sum(), 1))
    return float(np.clip(room_each / 11, 6, SYMBOL_RADIUS))


def _draw_joints(
    pen: Pen, pixels: Floats, joins: Sequence[SiteJoin | None], radius: float, theme: Theme
) -> None:
    """A dashed line from a site to its road and its railway, where the symbol does not hide it."""
    joints = [(at, end) for at, join in enumerate(joins) if join for end in (join.road, join.rail) if end]
    starts = pixels[[at for at, _end in joints]]
    ends = pen.view.pixels([(end.lon, end.lat) for _at, end in joints])
    length = np.hypot(*(ends - starts).T)
    for place in np.flatnonzero((length > radius * 0.8) & pen.view.holds(starts, length + radius)):
        at, end = starts[place], ends[place]
        pen.line([at, end], Stroke(theme.panel, 3, opacity=0.7), Stroke(theme.ink, 1.1, (3, 2)))
        pen.shape(Path.unit_circle(), theme.ink, Stroke(theme.panel, 1), at=end, size=3)


def _draw_outline(pen: Pen, site: Site, theme: Theme) -> None:
    colour = theme.sites[site.kind]
    rings = [pen.view.pixels(ring) for ring in site.outline if len(ring) > 2]
    for place, ring in enumerate(rings):
        # A ring inside an odd number of others is a hole, and must turn the other way.
        depth = sum(Path(other).contains_point(tuple(ring[0])) for other in rings if other is not ring)
        turn = np.sum(ring[:, 0] * np.roll(ring[:, 1], -1) - ring[:, 1] * np.roll(ring[:, 0], -1))
        rings[place] = ring if (turn > 0) == (depth % 2 == 0) else ring[::-1]
    pen.shape(polygon(*rings), colour, Stroke(colour, 1.2), opacity=0.2)
