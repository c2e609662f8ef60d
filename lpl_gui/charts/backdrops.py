"""Water, place names and other layers that are only drawn."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
import shapely
from matplotlib.path import Path
from numpy.typing import NDArray

from lpl_gui.charts.labels import Label
from lpl_gui.charts.lettering import Font
from lpl_gui.charts.pen import Pen, Stroke
from lpl_gui.charts.theme import Theme
from lpl_gui.charts.viewport import Viewport, northing, projected
from lpl_gui.model.lines import Backdrop
from solvers.arrays import Floats, Ints, offsets_of
from solvers.raster import Polylines

_MOST_AREAS, _MOST_DOTS, _MOST_NAMES = 4000, 2000, 150
_AREAS_AT_ONCE = 100  # Agg holds the GIL while it fills them
_NAMED_FROM_PX = 45


class _Parts(NamedTuple):
    """A layer's single shapes, projected."""

    dimension: Ints
    boxes: Floats
    anchor: Floats  # where its name goes; NaN with no name
    names: NDArray[Any]
    lines: Polylines  # the rings of areas, then the lines
    owner: Ints  # the shape that each of those belongs to


_prepared: WeakKeyDictionary[Backdrop, _Parts] = WeakKeyDictionary()


def draw_backdrops(pen: Pen, backdrops: Sequence[Backdrop], theme: Theme) -> None:
    for backdrop in sorted(backdrops, key=lambda backdrop: backdrop.is_water):
        parts = _parts_of(backdrop)
        seen, size = _in_view(parts, pen.view)
        fill, edge = (theme.water, theme.shore) if backdrop.is_water else (theme.area, theme.area_edge)
        lines = np.flatnonzero(np.isin(parts.owner, seen[parts.dimension[seen] == 1]))
        river = float(np.clip((120 / pen.view.metres_per_pixel) ** 0.25, 0.7, 2.2))
        pen.lines(parts.lines, [(lines, Stroke(edge, river))])
        areas = seen[(parts.dimension[seen] == 2) & (size[seen] > 1.5)][:_MOST_AREAS]
        for start in range(0, len(areas), _AREAS_AT_ONCE):
            rings = np.flatnonzero(np.isin(parts.owner, areas[start : start + _AREAS_AT_ONCE]))
            pen.shape(pen.path_of(parts.lines, rings), fill, Stroke(edge, 0.8))
        dots = seen[(parts.dimension[seen] == 0) & (parts.names[seen] == "")][:_MOST_DOTS]
        for at in pen.view.place(parts.boxes[dots, :2]):
            pen.shape(Path.unit_circle(), edge, at=at, size=2)


def backdrop_labels(view: Viewport, backdrops: Sequence[Backdrop], theme: Theme) -> Iterator[Label]:
    """Places in the order of their file, then the larger of the other shapes."""
    for backdrop in sorted(backdrops, key=lambda backdrop: backdrop.is_water):
        parts = _parts_of(backdrop)
        seen, size = _in_view(parts, view)
        seen = seen[(parts.dimension[seen] == 0) | (size[seen] > _NAMED_FROM_PX)]
        seen = seen[view.holds(view.place(parts.anchor[seen]))]
        written = set()
        for part in seen[:_MOST_NAMES]:
            name, (x, y) = parts.names[part], view.place(parts.anchor[part])
            if parts.dimension[part] == 0:
                yield Label(name, x, y, Font(11), theme.faint_ink, clearance=4, spacing=9, dot=True)
            elif name not in written:
                written.add(name)
                colour = theme.water_ink if backdrop.is_water else theme.faint_ink
                clearance = 0 if parts.dimension[part] == 2 else 4
                yield Label(name, x, y, Font(10.5, italic=True), colour, clearance, spacing=9)


def _in_view(parts: _Parts, view: Viewport) -> tuple[Ints, Floats]:
    """The shapes in view, points first and then from the largest down, and the size of each in pixels."""
    low, high = view.place(parts.boxes[:, [0, 3]]), view.place(parts.boxes[:, [2, 1]])
    seen = np.flatnonzero((high >= 0).all(axis=1) & (low <= (view.width, view.height)).all(axis=1))
    size = (high - low).max(axis=1)
    return seen[np.lexsort((-size[seen], parts.dimension[seen] > 0))], size


def _parts_of(backdrop: Backdrop) -> _Parts:
    if (known := _prepared.get(backdrop)) is not None:
        return known
    members, source = shapely.get_parts(backdrop.shapes, return_index=True)
    shapes, member = shapely.get_parts(members, return_index=True)  # a collection may hold multi-shapes
    real = ~shapely.is_empty(shapes)
    shapes, names = (
        shapely.orient_polygons(shapes[real]),
        np.array(backdrop.names, object)[source[member]][real],
    )
    dimension = shapely.get_dimensions(shapes)
    rings, ring_owner = shapely.get_rings(shapes, return_index=True)
    owner = np.concatenate((ring_owner, np.flatnonzero(dimension == 1)))
    strands = np.concatenate((rings, shapes[dimension == 1]))
    x, y = projected(shapely.get_coordinates(strands)).T.copy()
    boxes = shapely.bounds(shapes)
    boxes[:, 1::2] = northing(boxes[:, 1::2])
    anchor = np.full((len(shapes), 2), np.nan)
    anchor[names != ""] = projected(shapely.get_coordinates(shapely.point_on_surface(shapes[names != ""])))
    lines = Polylines(x, y, offsets_of(shapely.get_num_coordinates(strands)))
    parts = _prepared[backdrop] = _Parts(dimension, boxes, anchor, names, lines, owner)
    return parts
