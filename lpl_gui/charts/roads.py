"""Roads by class and railways, each as wide as the crowding at this scale allows."""

from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from lpl_gui.charts.flat_edges import FlatEdges
from lpl_gui.charts.labels import Room
from lpl_gui.charts.pen import Pen, Stroke, arrowheads
from lpl_gui.charts.scene import EdgeTint, TintStep
from lpl_gui.charts.theme import Theme, mixed
from lpl_gui.i18n import _
from lpl_gui.model.settings import DEFAULT_CLASSES, title_of
from lpl_gui.network.network import Network
from lpl_gui.network.roads import Roads
from solvers.arrays import Bools, Floats, Ints

# From the lowest to the uppermost: the width in pixels, and the dashes.
_LOOKS: dict[str, tuple[float, tuple[float, float] | None]] = {
    "spur": (0.9, (3.5, 2)),
    "winter": (1.4, (5, 2.5)),
    "forest": (1.15, None),
    "": (1.6, None),
    "gravel": (3.1, None),
    "paved": (3.8, None),
    "main": (4.6, None),
}
_MAIN_ROADS = ("motorway", "trunk", "primary", "secondary")  # as OpenStreetMap names them
_EASY_INK = 0.04  # the share of the land that roads one pixel wide cover when they get the widths above
_MOST_AVOIDED, _DENSITY_SAMPLE = 5000, 50_000  # edges
_FILLED_FROM_PX = 2.3
_STRAIGHT_BELOW_PX = 3
_ARROWS_BELOW_M_PER_PX, _ARROW_EDGE_PX, _MOST_ARROWS = 4, 36, 400


class _Prepared(NamedTuple):
    flat: FlatEdges
    is_main: Bools
    density: float  # metres of line to a square metre of the land that has any
    rails: Ints
    from_openstreetmap: bool


_prepared: WeakKeyDictionary[Network, _Prepared] = WeakKeyDictionary()


def draw_roads(pen: Pen, roads: Roads, theme: Theme) -> None:
    network, prepared = roads.network, _prepare(roads.network)
    seen, size = network.index.within(*pen.view.bounds(margin=8)), _size(pen, network)
    edge_class, lines = roads.edge_class[seen], _lines_of(pen, network, seen)
    groups = []
    for place, name in enumerate(roads.class_names):
        own = np.flatnonzero(edge_class == place)
        if name == "paved":
            is_main = prepared.is_main[seen[own]]
            groups.append(("main", lines[own[is_main]]))
            own = own[~is_main]
        groups.append((name, lines[own]))
    groups.sort(key=lambda group: list(_LOOKS).index(group[0] if group[0] in _LOOKS else ""))
    styled = [(edges, _road_strokes(name, roads, size, theme)) for name, edges in groups]
    # Every outline lies under every filling, so that roads flow together at junctions.
    passes = [(edges, strokes[0]) for edges, strokes in styled]
    passes += [(edges, stroke) for edges, strokes in styled for stroke in strokes[1:]]
    passes += [(lines[edge_class < 0], stroke) for stroke in _rail_strokes(size, theme)]
    pen.lines(prepared.flat.lines, [(edges, stroke) for edges, stroke in passes if len(edges)])


def draw_road_marks(pen: Pen, roads: Roads, tint: EdgeTint | None, theme: Theme) -> None:
    """Tints, closures and one-way arrows. They change more often than the roads under them."""
    network, size = roads.network, _size(pen, roads.network)
    has_arrows = pen.view.metres_per_pixel < _ARROWS_BELOW_M_PER_PX
    if not (tint or has_arrows or roads.closed.any()):
        return
    passes = []
    if tint or has_arrows:
        seen = network.index.within(*pen.view.bounds(margin=8))
    else:
        seen = _in_sight(network, np.flatnonzero(roads.closed), pen.view.bounds(margin=8))
    if tint:
        step = tint.step[seen]
        passes += [(seen[step == n], tint_stroke(one, theme, size)) for n, one in enumerate(tint.steps)]
    closed = seen[roads.closed[seen]]
    passes += [(closed, stroke) for stroke in _closed_strokes(size, theme)]
    drawn = [(_lines_of(pen, network, edges), stroke) for edges, stroke in passes if len(edges)]
    pen.lines(_prepare(network).flat.lines, drawn)
    if has_arrows:
        _draw_oneway_arrows(pen, roads, seen, theme)


def avoid_railways(pen: Pen, network: Network, room: Room) -> None:
    """Stations lie on them, so their names would too."""
    prepared = _prepare(network)
    seen = _in_sight(network, prepared.rails, pen.view.bounds())
    room.avoid(pen.path_of(prepared.flat.lines, prepared.flat.lines_of(seen[:_MOST_AVOIDED])))


def heartland(network: Network) -> Floats:
    """Two corners of the network, without the few long roads that trail far out of an extract."""
    every = slice(None, None, len(network.length_m) // 20_000 + 1)
    boxes, length_m = network.index.boxes[: len(network.length_m)][every], network.length_m[every]
    low, high = np.quantile(boxes[:, :2], [0.05, 0.95], axis=0)
    slack = 0.4 * (high - low).max()
    inside = ((boxes[:, :2] >= low - slack) & (boxes[:, 2:] <= high + slack)).all(axis=1)
    if inside.all() or length_m[inside].sum() <= 0.9 * length_m.sum():
        return network.index.boxes[-1].reshape(2, 2)
    return np.array([boxes[inside, :2].min(axis=0), boxes[inside, 2:].max(axis=0)])


def road_key(roads: Roads, theme: Theme) -> list[tuple[str, list[Stroke]]]:
    """The title and the look of each kind of line that the network has."""
    key, prepared = [], _prepare(roads.network)
    for place, name in enumerate(roads.class_names):
        own = roads.edge_class == place
        if name == "paved" and (own & prepared.is_main).any():
            key.append((_("paved, main road"), _road_strokes("main", roads, 1, theme)))
        if own.any():
            key.append((title_of(name), _road_strokes(name, roads, 1.1, theme)))
    if roads.closed.any():
        key.append((_("closed road"), _closed_strokes(1, theme)))
    if len(prepared.rails):
        key.append((_("railway"), _rail_strokes(1, theme)))
    return key


def tint_stroke(step: TintStep, theme: Theme, size: float = 1) -> Stroke:
    colour = theme.colour(step.colour) if isinstance(step.colour, int) else step.colour
    return Stroke(colour, max(2.6 * size, 1) + 8 * step.width)


def is_from_openstreetmap(network: Network) -> bool:
    return _prepare(network).from_openstreetmap


def _in_sight(network: Network, edges: Ints, bounds: tuple[float, float, float, float]) -> Ints:
    west, south, east, north = np.take(network.index.boxes, edges, axis=0).T
    return edges[(west <= bounds[2]) & (south <= bounds[3]) & (east >= bounds[0]) & (north >= bounds[1])]


def _size(pen: Pen, network: Network) -> float:
    """By how much the usual widths are scaled."""
    ink = _prepare(network).density * pen.view.metres_per_pixel
    return float(np.clip((_EASY_INK / ink) ** 0.45, 0.08, 1.9))


def _lines_of(pen: Pen, network: Network, edges: Ints) -> Ints:
    """An edge too short to show its bends is drawn straight, which spares reading its vertices."""
    is_short = network.length_m[edges] < _STRAIGHT_BELOW_PX * pen.view.metres_per_pixel
    return _prepare(network).flat.lines_of(edges, is_short)


def _road_strokes(name: str, roads: Roads, size: float, theme: Theme) -> list[Stroke]:
    own = [known for known in roads.class_names if known not in DEFAULT_CLASSES]
    if name in own:
        width, dashes = _LOOKS[""]
        line, filling = theme.other_roads[own.index(name) % len(theme.other_roads)], ""
    else:
        if name == "paved" and not _prepare(roads.network).is_main.any():
            name = "main"
        (width, dashes), (line, filling) = _LOOKS[name], theme.roads[name]
    width *= size**0.7 if name == "main" and size < 1 else size
    if not filling:
        return [Stroke(line, width, dashes if size > 0.5 else None)]
    if width < _FILLED_FROM_PX:
        return [Stroke(mixed(line, filling, 0.2), width * 0.7)]
    return [Stroke(line, width), Stroke(filling, width - 1.4)]


def _rail_strokes(size: float, theme: Theme) -> list[Stroke]:
    if size < 0.6:
        return [Stroke(theme.rail, 0.6 + size)]
    width = 3 * min(size, 1.15)
    return [Stroke(theme.rail, width), Stroke(theme.panel, width * 0.5, (7, 7))]


def _closed_strokes(size: float, theme: Theme) -> list[Stroke]:
    width = max(2.2 * size, 1.2)
    return [Stroke(theme.land, width + 0.8), Stroke(theme.warning, width, (2.5, 2.5))]


def _draw_oneway_arrows(pen: Pen, roads: Roads, seen: Ints, theme: Theme) -> None:
    network, flat = roads.network, _prepare(roads.network).flat
    long = network.length_m[seen] > _ARROW_EDGE_PX * pen.view.metres_per_pixel
    edges = seen[long & (roads.direction[seen] != 0)]
    edges = edges[np.argsort(-network.length_m[edges])[:_MOST_ARROWS]]
    lines, own = flat.lines, flat.lines_of(edges)
    vertex = (lines.first[own] + lines.first[own + 1]) // 2
    start, end = (pen.view.place(np.column_stack((lines.x[at], lines.y[at]))) for at in (vertex - 1, vertex))
    heading = (end - start) * roads.direction[edges, None]
    pen.shape(arrowheads((start + end) / 2, heading, 3.6), theme.faint_ink)


def _prepare(network: Network) -> _Prepared:
    if (known := _prepared.get(network)) is not None:
        return known
    edges = network.edges
    is_main = np.array([value.startswith(_MAIN_ROADS) for value, _guess in edges.values], bool)
    prepared = _prepared[network] = _Prepared(
        FlatEdges(edges),
        is_main[edges.traits["value"]],
        _density(network),
        np.flatnonzero(network.is_rail),
        bool(edges.traits["noded"].any()),
    )
    return prepared


def _density(network: Network) -> float:
    """As most roads have it around them, so that an empty corner or a stray line does not count."""
    if not network.length_m.sum():
        return 1e-9
    every = len(network.length_m) // _DENSITY_SAMPLE + 1
    starts, length_m = network.edges.lonlat[network.edges.first[:-1:every]], network.length_m[::every] + 1e-9
    metres = starts * (111_320 * np.cos(np.radians(starts[:, 1].mean())), 111_320)
    cell_m = max(12 * float(length_m.mean()), 1500)
    column, row = (metres // cell_m).astype(np.int64).T
    cell = (column * 1009 + row) % 1_000_003  # far cells that share a number hardly move the mean
    around_m = length_m + every * (np.bincount(cell, length_m)[cell] - length_m)
    return float(np.average(around_m, weights=length_m)) / cell_m**2
