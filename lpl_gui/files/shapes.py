"""A GIS layer as shapely geometries, for sites and backdrops."""

import re
from contextlib import closing
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry import shape

from lpl_gui.files.crs import placed
from lpl_gui.files.datasets import Layer
from lpl_gui.files.fields import find_field
from lpl_gui.files.gdal import Geometry
from lpl_gui.files.marks import text_of
from lpl_gui.i18n import N_
from lpl_gui.model.base import folded
from lpl_gui.model.lines import Backdrop, Note
from solvers.watch import Watch

NO_SHAPE = N_("{file}: features left out because they have no place on the map: {count}.")

_NAME_FIELDS = ("name", "название", "наименование", "имя", "label", "nimi", "teksti")
_WATER = re.compile(r"water|lake|river|hydro|stream|(?<![а-я])(вод|рек|гидро)|озер|vesi|järvi")


def shape_of(geometry: Geometry | None) -> Any:
    """A flat shapely geometry, or None for one that is empty or malformed."""
    try:
        flat = None if geometry is None else shapely.force_2d(shape(geometry))
    except (ValueError, TypeError, IndexError, shapely.errors.ShapelyError):
        return None
    return flat if flat and np.isfinite(flat.bounds).all() else None


def read_shapes(
    layer: Layer, names: list[str], watch: Watch
) -> tuple[NDArray[Any], list[dict[str, Any]], list[int], list[Note]]:
    """The shapes in WGS 84, their values in the named fields, their numbers in the file, and notes."""
    with closing(layer.batches(names)) as batches:
        rows = [(shape_of(geometry), values) for batch in batches for geometry, values in batch]
    layer.learn([value for _shape, values in rows for value in values.values()])
    kept = [index for index, row in enumerate(rows) if row[0] is not None]
    shapes = np.array([rows[index][0] for index in kept], object)
    lonlat, notes = placed(layer.source, layer.crs, shapely.get_coordinates(shapes), watch)
    attributes = [{n: layer.decoded(rows[index][1].get(layer.fields[n])) for n in names} for index in kept]
    if len(kept) < len(rows):
        notes.append(Note(NO_SHAPE, {"file": layer.source.path.name, "count": len(rows) - len(kept)}))
    numbers = [index + 1 for index in kept]
    return shapely.set_coordinates(shapes, lonlat), attributes, numbers, [*layer.notes, *notes]


def backdrop(layer: Layer, watch: Watch) -> Backdrop:
    fields = [found for name in _NAME_FIELDS if (found := find_field(name, layer.fields))][:1]
    shapes, attributes, _numbers, _notes = read_shapes(layer, fields, watch)
    names = tuple(text_of(next(iter(row.values()), None)) for row in attributes)
    is_water = bool(_WATER.search(folded(f"{layer.source.path.stem} {layer.info.name}")))
    return Backdrop(layer.info.name, shapes, names, is_water)
