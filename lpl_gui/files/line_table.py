"""A GIS layer's lines, with each different combination of values in the fields that matter."""

from array import array
from collections.abc import Callable, Collection, Generator, Mapping, Sequence
from contextlib import closing, suppress
from itertools import chain
from typing import Any

import numpy as np

from lpl_gui.files import geopackage
from lpl_gui.files.datasets import Layer
from lpl_gui.files.gdal import Geometry
from lpl_gui.files.line_arrays import Batch, Gathered
from lpl_gui.files.marks import Marks, text_of
from lpl_gui.model.lines import Lines


class LineTable:
    def __init__(self, layer: Layer, names: Collection[str]) -> None:
        names = list(dict.fromkeys(names))
        combinations = self._read(layer, names)
        layer.learn([value for values in combinations for value in values])
        self.rows = [
            {name: text_of(layer.decoded(value)) for name, value in zip(names, values, strict=True)}
            for values in combinations
        ]

    def first_feature(self, row: int) -> int:
        """The number, counted from 1, of the first feature with those values."""
        return self._feature_kinds.index(row) + 1

    def lines(self, read: Callable[[Mapping[str, str]], Marks]) -> Lines:
        counts = np.bincount(self._gathered.kinds, minlength=len(self.rows)).tolist()
        kinds = [read(row) if n else Marks(is_kept=False) for row, n in zip(self.rows, counts, strict=True)]
        return self._gathered.lines(kinds, counts)

    def _read(self, layer: Layer, names: list[str]) -> list[tuple[Any, ...]]:
        if layer.path.suffix.lower() == ".gpkg":
            with suppress(geopackage.NotPlain):
                return self._gather(layer, geopackage.line_batches(layer.path, layer.info.name, names))
        return self._gather(layer, _fiona_batches(layer, names))

    def _gather(self, layer: Layer, batches: Generator[Batch, None, None]) -> list[tuple[Any, ...]]:
        self._gathered = Gathered(layer.source.path)
        self._feature_kinds = array("i")
        places: dict[tuple[Any, ...], int] = {}
        with closing(batches):
            for batch in batches:
                try:
                    kinds = [places.setdefault(values, len(places)) for values in batch.values]
                except TypeError:
                    kinds = [places.setdefault(_hashable(values), len(places)) for values in batch.values]
                self._feature_kinds.extend(kinds)
                self._gathered.add(batch, np.array(kinds, np.int32))
                layer.progress(len(self._feature_kinds))
        return list(places)


def _hashable(values: tuple[Any, ...]) -> tuple[Any, ...]:
    """GeoJSON can hold a list in a field."""
    return tuple(";".join(map(str, value)) if isinstance(value, list | dict) else value for value in values)


def _fiona_batches(layer: Layer, names: list[str]) -> Generator[Batch, None, None]:
    keys = [layer.fields[name] for name in names]
    with closing(layer.batches(names)) as batches:
        for rows in batches:
            owners, parts = [], []
            for owner, (geometry, _values) in enumerate(rows):
                for part in _line_parts(geometry):
                    if len(part) > 1:
                        owners.append(owner)
                        parts.append(part)
            points = list(chain.from_iterable(parts))
            flat = list(chain.from_iterable(points))
            if len(flat) != 2 * len(points):
                flat = [value for point in points for value in point[:2]]
            values = [tuple(map(properties.get, keys)) for _geometry, properties in rows]
            sizes = np.array([len(part) for part in parts], np.int64)
            yield Batch(values, np.array(owners, np.int64), sizes, np.array(flat, np.float64))


def _line_parts(geometry: Geometry) -> Sequence[Sequence[tuple[float, ...]]]:
    kind = None if geometry is None else geometry.type
    if kind == "LineString":
        return (geometry.coordinates,)
    if kind == "GeometryCollection":
        return [part for member in geometry.geometries for part in _line_parts(member)]
    return geometry.coordinates if kind == "MultiLineString" else ()
