"""The one door to GDAL, through fiona, which is loaded on first use."""

import json
import logging
import os
import threading
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import cache
from itertools import islice
from pathlib import Path
from types import SimpleNamespace
from typing import Any

Geometry = Any  # has `type` and `coordinates`, or `geometries` if it is a collection
Row = tuple[Geometry | None, dict[str, Any]]
Properties = Mapping[str, Any]
OutputLayer = tuple[str, str, Mapping[str, str], Iterable[tuple[Mapping[str, Any] | None, Properties]]]

_DRIVERS = [
    "ESRI Shapefile",
    "GPKG",
    "GeoJSON",
    "ESRIJSON",
    "MapInfo File",
    "OpenFileGDB",
    "FlatGeobuf",
    "GPX",
]
# Python's garbage collector walks every feature that is still alive, so small batches are faster.
_BATCH_ROWS = 100


class Unreadable(Exception):
    """GDAL failed on a file."""


@dataclass(frozen=True)
class Header:
    geometry: str
    count: int
    wkt: str
    fields: tuple[str, ...]


class _Errors(logging.Handler):
    """On a damaged file GDAL logs an error and carries on, with features missing."""

    def __init__(self) -> None:
        super().__init__(logging.ERROR)
        self._thread = threading.get_ident()
        self.messages: list[str] = []

    def emit(self, record: logging.LogRecord) -> None:
        # An unknown coordinate system is no damage: the user is asked for it.
        if threading.get_ident() == self._thread and "PROJ" not in record.getMessage():
            self.messages.append(record.getMessage())


@cache
def _fiona() -> Any:
    # QGIS and PostGIS leave these pointing at data of another version than fiona's own.
    for name in ("PROJ_LIB", "PROJ_DATA", "GDAL_DATA", "GDAL_DRIVER_PATH"):
        os.environ.pop(name, None)
    import fiona

    # GDAL marks a GeoJSON field as JSON if it mixes numbers and words, and fiona then fails on the words.
    fiona.ogrext.json = SimpleNamespace(loads=_json_or_text, dumps=json.dumps)
    return fiona


def _json_or_text(text: str | bytes) -> Any:
    try:
        return json.loads(text)
    except ValueError:
        return text.decode(errors="replace") if isinstance(text, bytes) else text


@contextmanager
def _guarded(**options: str) -> Iterator[list[str]]:
    """Turn GDAL's many failures into Unreadable, and list the errors that it only logs."""
    fiona, errors, log = _fiona(), _Errors(), logging.getLogger("fiona")
    from fiona._err import CPLE_BaseError

    log.addHandler(errors)
    try:
        with fiona.Env(**options):
            yield errors.messages
    # A SystemError is what fiona raises when it cannot decode GDAL's complaint.
    except (
        fiona.errors.FionaError,
        CPLE_BaseError,
        ValueError,
        TypeError,
        RuntimeError,
        SystemError,
    ) as error:
        raise Unreadable(str(error)) from error
    finally:
        log.removeHandler(errors)


def _name(path: Path) -> Any:
    """fiona would take a name with `!`, `#` or `?` in it for an address."""
    from fiona._path import _UnparsedPath

    return _UnparsedPath(str(path.absolute()))


def _open(path: Path, layer: int, encoding: str | None, **options: Any) -> Any:
    # fiona opens the first layer for None, but takes 0 for the layer that is named as the file is.
    return _fiona().Collection(
        _name(path), layer=layer or None, encoding=encoding, enabled_drivers=_DRIVERS, **options
    )


def _wkt(opened: Any) -> str:
    with suppress(Exception):  # a garbled .prj file is as good as none
        return opened.crs_wkt
    return ""


def layer_names(path: Path) -> list[str]:
    if path.suffix.lower() not in (".gpkg", ".gdb", ".gpx"):
        return [path.stem]
    with _guarded():
        from fiona.ogrext import _listlayers

        return _listlayers(_name(path).path)


def header(path: Path, layer: int, encoding: str | None) -> Header:
    """A Shapefile with no index gets one here, so it has to be a copy."""
    lacks_index = path.suffix == ".shp" and not path.with_suffix(".shx").exists()
    with _guarded(SHAPE_RESTORE_SHX="YES" if lacks_index else "NO"), _open(path, layer, encoding) as opened:
        wkt = _wkt(opened)
        try:
            count = len(opened)
        except TypeError:  # GPX does not count ahead
            count = sum(1 for _feature in opened)
        return Header(str(opened.schema["geometry"]), count, wkt, tuple(opened.schema["properties"]))


def row_batches(
    path: Path, layer: int, encoding: str | None, skip: Sequence[str] = ()
) -> Iterator[list[Row]]:
    """The features in order. Leaving out the fields in `skip` saves time where the format allows it."""
    can_skip = path.suffix.lower() in (".shp", ".gpkg", ".gdb")
    options = {"ignore_fields": list(skip)} if skip and can_skip else {}
    with _guarded() as errors, _open(path, layer, encoding, **options) as opened:
        _wkt(opened)
        features = iter(opened)
        errors.clear()  # from opening, such as a garbled .prj file
        # `_data` is the plain dictionary, which fiona's own lookup copies for every field.
        rows = ((feature.geometry, feature.properties._data) for feature in features)
        while (batch := list(islice(rows, _BATCH_ROWS))) and not errors:
            yield batch
        if errors:
            raise Unreadable(errors[0])


def write_layers(path: Path, layers: Iterable[OutputLayer]) -> None:
    """Write a new GeoPackage, or GeoJSON, which holds a single layer. Coordinates are WGS 84."""
    layers, is_json = list(layers), path.suffix.lower() in (".geojson", ".json")
    if is_json and len(layers) != 1:
        raise ValueError("GeoJSON holds exactly one layer")
    path.unlink(missing_ok=True)
    path.touch()  # Python names the cause of a failure better than GDAL does
    path.unlink()
    try:
        with _guarded() as errors:
            for name, geometry_type, fields, rows in layers:
                schema = {"geometry": geometry_type, "properties": dict(fields)}
                driver = "GeoJSON" if is_json else "GPKG"
                with _fiona().Collection(_name(path), "w", driver, schema, "EPSG:4326", layer=name) as file:
                    errors.clear()  # from looking for a file to add to
                    file.writerecords(_feature(geometry, values, fields) for geometry, values in rows)
                if errors:
                    raise Unreadable(errors[0])
    except Unreadable as error:
        raise OSError(str(error)) from error


def _feature(geometry: Mapping[str, Any] | None, values: Properties, fields: Mapping[str, str]) -> Any:
    casts = {"str": str, "float": float}
    typed = {
        key: None if values.get(key) is None else casts[kind](values[key]) for key, kind in fields.items()
    }
    return _fiona().Feature.from_dict({"geometry": geometry, "properties": typed})
