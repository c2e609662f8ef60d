"""Help in naming a layer's coordinate system: guesses, a search, and where a choice puts the layer."""

import re
from functools import cache
from typing import NamedTuple

import numpy as np
from pyproj import Geod
from pyproj.database import query_crs_info
from pyproj.enums import PJType

from lpl_gui.errors import InputError
from lpl_gui.files.crs import parsed, to_lonlat
from lpl_gui.i18n import _
from lpl_gui.model.base import folded
from solvers.arrays import Floats

_MOST_FOUND = 100
_BESIDE_KM = 50
_AREA_MARGIN_DEG = 3  # a zone is often used a little past its edge
_PULKOVO_1942, _PULKOVO_1995, _GSK_2011, _UTM_NORTH, _UTM_SOUTH = 28400, 20000, 20900, 32600, 32700
_USUAL_DATUMS = ("WGS 84", "Pulkovo 1942 /", "ETRS89")
_SPELLINGS = {
    r"ск[- ]?42|sk[- ]?42": "pulkovo 1942",
    r"ск[- ]?95|sk[- ]?95": "pulkovo 1995",
    r"гаусс\w*": "gauss",
    r"крюгер\w*|krüger|krueger": "kruger",
    r"пулков\w*": "pulkovo",
    r"меркатор\w*": "mercator",
    r"зон\w*": "zone",
    r"гск": "gsk",
}


class System(NamedTuple):
    code: str
    name: str


class Landing(NamedTuple):
    text: str
    is_doubtful: bool


def find_systems(text: str) -> list[System]:
    """Those whose code or name has every word. A number must match whole, so that zone 6 is not zone 16."""
    text = folded(text)
    for pattern, spelling in _SPELLINGS.items():
        text = re.sub(pattern, spelling, text)
    words = [re.compile(rf"(?<!\d){word}(?!\d)" if word.isdigit() else word) for word in _words(text)]
    found = [system for system, key in _catalogue().items() if all(word.search(key) for word in words)]

    def rank(system: System) -> tuple[bool, bool, int]:
        return text not in _catalogue()[system], not system.name.startswith(_USUAL_DATUMS), len(system.name)

    return sorted(found, key=rank)[:_MOST_FOUND]


def likely_systems(xy: Floats, roads: Floats | None) -> list[System]:
    """Guesses for coordinates with no system. Those that put them by the `roads` (a rectangle) come first."""
    middle = np.median(xy, axis=0)
    zone, easting_m = divmod(int(middle[0]), 1_000_000)  # a Gauss-Krüger easting starts with its zone
    in_zone = 4 <= zone <= 32 and 100_000 < easting_m < 900_000
    codes = [base + zone for base in (_PULKOVO_1942, _PULKOVO_1995, _GSK_2011)] if in_zone else []
    if roads is not None:
        lon, lat = roads.reshape(2, 2).mean(axis=0)
        utm = (_UTM_NORTH if lat >= 0 else _UTM_SOUTH) + int((lon + 180) // 6) + 1

        def is_by_roads(code: int) -> bool:
            try:
                point = to_lonlat(middle, f"EPSG:{code}")[0]
            except InputError:
                return False
            return _gap_km(np.tile(point, 2), roads) <= _BESIDE_KM

        codes = list(dict.fromkeys([*filter(is_by_roads, [*codes, utm, 3857]), *codes]))
    return [System(f"EPSG:{code}", parsed(f"EPSG:{code}").name) for code in codes]


def landing(lonlat: Floats, crs: str, roads: Floats | None) -> Landing:
    """Where a layer lies, in words by which a planner can tell a wrong system."""
    box = np.concatenate([lonlat.min(axis=0), lonlat.max(axis=0)])
    lon, lat = box.reshape(2, 2).mean(axis=0)
    sentences = [
        _("The layer lies at {lat}, {lon}, and is {km:.0f} km across.").format(
            lat=(_("{deg:.2f}° N") if lat >= 0 else _("{deg:.2f}° S")).format(deg=abs(lat)),
            lon=(_("{deg:.2f}° E") if lon >= 0 else _("{deg:.2f}° W")).format(deg=abs(lon)),
            km=_km(box[:2], box[2:]),
        )
    ]
    area = parsed(crs).area_of_use
    is_outside = area is not None and not (
        area.south - _AREA_MARGIN_DEG <= lat <= area.north + _AREA_MARGIN_DEG
        and (lon - area.west + _AREA_MARGIN_DEG) % 360
        <= ((area.east - area.west) % 360 or 360) + 2 * _AREA_MARGIN_DEG
    )
    if is_outside:
        sentences.append(_("That is outside the area for which this system is made."))
    gap_km = 0.0 if roads is None else _gap_km(box, roads)
    if gap_km >= 1:
        sentences.append(_("It is {km:.0f} km from the project's roads.").format(km=gap_km))
    elif roads is not None:
        sentences.append(_("It is in the same area as the project's roads."))
    return Landing(" ".join(sentences), is_outside or gap_km > _BESIDE_KM)


@cache
def _catalogue() -> dict[System, str]:
    kinds = [PJType.PROJECTED_CRS, PJType.GEOGRAPHIC_2D_CRS]
    systems = (System(f"EPSG:{info.code}", info.name) for info in query_crs_info("EPSG", kinds))
    return {system: folded(" ".join(system)) for system in systems}


def _words(text: str) -> list[str]:
    return re.findall(r"\d+|[^\W\d]+", text)


def _gap_km(one: Floats, other: Floats) -> float:
    near = np.clip(other[:2], one[:2], one[2:])
    return _km(near, np.clip(near, other[:2], other[2:]))


def _km(one: Floats, other: Floats) -> float:
    return float(Geod(ellps="WGS84").inv(one[0], one[1], other[0], other[1])[2]) / 1000
