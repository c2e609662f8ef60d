"""Coordinate systems: which one a layer is in, and the way from it to WGS 84."""

from pathlib import Path

import numpy as np
from pyproj import CRS, Transformer
from pyproj.exceptions import ProjError

from lpl_gui.errors import InputError, UnknownCrs
from lpl_gui.i18n import N_, _
from lpl_gui.model.lines import Note
from lpl_gui.model.project import LayerSource
from solvers.arrays import Floats
from solvers.watch import Watch, batches, on_all_cores

WGS84 = "EPSG:4326"

TAKEN_AS_DEGREES = N_("{file}: no coordinate system is named. The coordinates are taken as WGS 84 degrees.")
KEPT_AS_DEGREES = N_("{file}: the coordinates are degrees, so {crs} is not applied to them.")
OVERRULED = N_("{file}: the file names {declared}, but is read in {crs}, as you asked.")


def parsed(crs: str) -> CRS:
    try:
        result = CRS.from_user_input(crs.strip())
    except ProjError:
        result = None
    if result is None or not (result.is_geographic or result.is_projected):
        message = _("“{crs}” is not a coordinate system. Give --crs as a code such as EPSG:32636.")
        raise InputError(message.format(crs=crs[:60]))
    return result


def declared_crs(wkt: str) -> str | None:
    """What a file declares, as a short code if it has one. None if that is no place on the earth."""
    try:
        crs = parsed(wkt)
    except InputError:
        return None
    if crs.name.lower().startswith("undefined"):
        return None
    code = crs.to_json_dict().get("id")  # a search for a matching code would take longer than most layers
    return f"{code['authority']}:{code['code']}" if code and code["authority"] == "EPSG" else wkt


def chosen_crs(source: LayerSource, declared: str | None, xy: Floats) -> tuple[str | None, list[Note]]:
    """The system to read `xy` in, or None if only the user can say."""
    file = source.path.name
    in_degrees = bool((np.abs(xy).max(axis=0, initial=0) <= (360, 90)).all())
    if source.crs:
        asked = parsed(source.crs)
        if in_degrees and asked.is_projected and (not declared or parsed(declared).is_geographic):
            return declared or WGS84, [Note(KEPT_AS_DEGREES, {"file": file, "crs": asked.name})]
        if declared and not asked.equals(declared, ignore_axis_order=True):
            slots: dict[str, str | int | float] = {"declared": parsed(declared).name, "crs": asked.name}
            return source.crs, [Note(OVERRULED, {"file": file, **slots})]
        return source.crs, []
    if not declared:
        return (WGS84, [Note(TAKEN_AS_DEGREES, {"file": file})]) if in_degrees else (None, [])
    # GeoJSON counts as degrees whatever it holds, and a .prj file may belong to another layer.
    return (declared if parsed(declared).is_geographic == in_degrees else None), []


def placed(source: LayerSource, declared: str | None, xy: Floats, watch: Watch) -> tuple[Floats, list[Note]]:
    """A layer's coordinates in WGS 84."""
    crs, notes = chosen_crs(source, declared, xy)
    if crs is None:
        raise _unknown(source.path, declared, xy)
    try:
        return to_lonlat(xy, crs, watch), notes
    except InputError as error:
        raise UnknownCrs(f"{source.path.name}: {error}", source.path) from None


def to_lonlat(xy: Floats, crs: str, watch: Watch | None = None) -> Floats:
    """Rows of easting and northing as rows of longitude and latitude."""
    system, lonlat = parsed(crs), np.array(xy, np.float64).reshape(-1, 2)
    if not system.equals(WGS84, ignore_axis_order=True):
        try:
            transformer = Transformer.from_crs(system, WGS84, always_xy=True)
        except ProjError:
            raise InputError(_misfit(system, lonlat[0])) from None

        def convert(rows: slice) -> None:
            lonlat[rows, 0], lonlat[rows, 1] = transformer.transform(lonlat[rows, 0], lonlat[rows, 1])

        on_all_cores(convert, batches(len(lonlat), 250_000), watch or Watch())
    fits = (np.abs(lonlat) <= (360, 90)).all(axis=1)
    if not fits.all():
        raise InputError(_misfit(system, np.reshape(xy, (-1, 2))[fits.argmin()]))
    beyond = np.abs(lonlat[:, 0]) > 180
    lonlat[beyond, 0] -= np.copysign(360, lonlat[beyond, 0])
    return lonlat


def _misfit(crs: CRS, point: Floats) -> str:
    message = _("The point {x}, {y} is nowhere in {crs}. Name the right coordinate system with --crs.")
    return message.format(x=f"{point[0]:.10g}", y=f"{point[1]:.10g}", crs=crs.name)


def _unknown(path: Path, declared: str | None, xy: Floats) -> UnknownCrs:
    x, y = xy[np.abs(xy).sum(axis=1).argmax()]
    if declared:
        return UnknownCrs(f"{path.name}: {_misfit(parsed(declared), np.array([x, y]))}", path)
    zone = int(x // 1e6)  # a Gauss-Krüger easting starts with the number of its zone
    example = f"EPSG:{28400 + zone}" if 4 <= zone <= 32 else "EPSG:32636"
    message = _(
        "{file}: no coordinate system is named, and coordinates such as {x}, {y} are not degrees. "
        "Put its .prj file beside it, or name the system, as in --crs {example}."
    )
    return UnknownCrs(message.format(file=path.name, x=f"{x:.0f}", y=f"{y:.0f}", example=example), path)
