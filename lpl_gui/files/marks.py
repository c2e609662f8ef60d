"""Read what a layer says about one line: its direction, speed, limits and level."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from lpl_gui.files import road_words
from lpl_gui.i18n import N_
from lpl_gui.model.base import folded
from lpl_gui.model.settings import NetworkSettings

NOT_ROADS = N_("{file}: lines left out because they are not roads for trucks: {count} ({values}).")
NOT_RAILWAYS = N_("{file}: lines left out because they are not working railways: {count} ({values}).")
BANNED = N_("{file}: roads left out because trucks are banned: {count} ({values}).")
ODD_ONEWAY = N_("{file}: roads taken as two-way because their one-way mark is unknown: {count} ({values}).")
ODD_SPEED = N_("{file}: roads that take their class's speed, for want of a usable one: {count} ({values}).")
ODD_MAXSPEED = N_("{file}: speed limits that are not understood, and not applied: {count} ({values}).")
ODD_WEIGHT = N_("{file}: weight limits that are not understood, and not applied: {count} ({values}).")
ODD_LEVEL = N_("{file}: lines taken as on the ground because their level is unknown: {count} ({values}).")

_NO = frozenset({"", "no", "n", "0", "f", "false", "none", "null", "нет", "н", "ложь", "-"})
_YES = frozenset({"yes", "y", "1", "t", "true", "да", "д", "истина", "+"})
DIRECTIONS = {
    **dict.fromkeys((*_NO, "b", "both", "twoway", "two-way", "two way", "alternating", "оба"), 0),
    **dict.fromkeys(("двустороннее", "двухстороннее", "двусторонняя", "двухсторонняя"), 0),
    **dict.fromkeys((*_YES, "ft", "forward", "oneway", "one-way", "one way", "прямое"), 1),
    **dict.fromkeys(("одностороннее", "односторонняя"), 1),
    **dict.fromkeys(("-1", "tf", "reverse", "backward", "against", "обратное", "обратно"), -1),
}
# Geofabrik's and HERE's layers write F for "from the first vertex" and T for "towards" it.
FROM_TO_DIRECTIONS = {**DIRECTIONS, "f": 1, "t": -1}

_KMH = {"": 1.0, "km/h": 1.0, "kmh": 1.0, "kph": 1.0, "км/ч": 1.0, "mph": 1.609344}
_TONNES = {
    "": 1.0,
    "t": 1.0,
    "т": 1.0,
    "тонн": 1.0,
    "kg": 1e-3,
    "кг": 1e-3,
    "st": 0.907185,
    "lbs": 4.53592e-4,
}
_NO_LIMIT = ("", "0", "none", "no", "нет", "unsigned", "default", "signals", "variable")
_ZONE_KMH = {"ru:urban": 60, "by:urban": 60, "urban": 50, "rural": 90, "motorway": 110}
_ZONE_KMH |= {"living_street": 20, "walk": 7}

_ACCESS_KEYS = ("hgv", "motor_vehicle", "vehicle", "access")  # the most specific first
_RESTRICTIONS = frozenset(
    "no private forestry agricultural destination delivery customers permit military emergency "  # noqa: SIM905
    "psv bus residents restricted".split()
)
OSM_KEYS = (
    *("highway", "surface", "tracktype", "winter_road", "ice_road", "area", "oneway", "junction"),
    *("maxspeed", "maxspeed:hgv", "maxweight", "maxweight:hgv", "maxweight:conditional"),
    *("layer", "bridge", "tunnel", "forestry", "agricultural", *_ACCESS_KEYS),
)


@dataclass
class Marks:
    """What goes into a line's traits, and what is to be said of it: a note's template and a value."""

    value: str = ""
    direction: int = 0
    speed_kmh: float = math.nan
    max_kmh: float = math.inf
    max_t: float = math.inf
    level: int = 0
    noded: bool = False
    rail: bool = False
    is_kept: bool = True
    remarks: list[tuple[str, str]] = field(default_factory=list)

    def read_direction(self, text: str, directions: Mapping[str, int] = DIRECTIONS) -> None:
        self.direction = directions.get(folded(text), 0)
        if folded(text) not in directions:
            self.remarks.append((ODD_ONEWAY, text))

    def read_speed(self, text: str) -> None:
        if (kmh := speed_of(text)) > 0:
            self.speed_kmh = kmh
        elif text:
            self.remarks.append((ODD_SPEED, text))

    def read_maxspeed(self, text: str) -> None:
        word = folded(text)
        zone = _ZONE_KMH.get(word) or _ZONE_KMH.get(word.rpartition(":")[2])
        if (kmh := zone or speed_of(re.sub(r"^\w\w:zone:?", "", word))) > 0:
            self.max_kmh = kmh
        elif word not in _NO_LIMIT:
            self.remarks.append((ODD_MAXSPEED, text))

    def read_weight(self, text: str) -> None:
        if (tonnes := _amount(text, _TONNES)) > 0:
            self.max_t = tonnes
        elif folded(text) not in _NO_LIMIT:
            self.remarks.append((ODD_WEIGHT, text))

    def read_level(self, text: str) -> None:
        word = folded(text)
        if abs(level := _amount(word, {"": 1})) <= 100:
            self.level = round(level)
        elif word in _YES or word in ("bridge", "мост", "путепровод", "эстакада"):
            self.level = 1
        elif word in ("tunnel", "тоннель", "туннель"):
            self.level = -1
        elif word not in _NO:
            self.remarks.append((ODD_LEVEL, text))


def left_out(template: str, value: str) -> Marks:
    return Marks(is_kept=False, remarks=[(template, value)])


def text_of(value: object) -> str:
    """A field's value as a planner would write it."""
    if isinstance(value, float):
        return "" if math.isnan(value) else f"{value:.15g}"
    return "" if value is None else re.sub(r"^(-?\d+)\.0+$", r"\1", str(value).strip())


def speed_of(text: str) -> float:
    return _amount(text, _KMH)


def _amount(text: str, units: Mapping[str, float]) -> float:
    """A number with its unit, or the least of several, or NaN."""
    amounts = []
    for part in folded(text).replace("−", "-").split(";"):
        match = re.fullmatch(r"([-+]?\d{1,9}(?:[.,]\d+)?) ?(\D*?)\.?", part.strip())
        if not match or match[2] not in units:
            return math.nan
        amounts.append(float(match[1].replace(",", ".")) * units[match[2]])
    return min(amounts)


def osm_road(tags: Mapping[str, str], settings: NetworkSettings) -> Marks:
    """A road by its OpenStreetMap tags. Empty tags are absent from `tags`."""
    highway = tags.get("highway", "")
    if not road_words.is_road(highway) or tags.get("area") == "yes":
        return left_out(NOT_ROADS, highway)
    allowed = {folded(mark) for mark in settings.allowed_access}
    if settings.use_access and (ban := _ban(tags, allowed)):
        return left_out(BANNED, ban)
    marks = Marks("/".join(filter(None, (highway, _detail(tags)))), noded=True, level=_osm_level(tags))
    implied = highway == "motorway" or tags.get("junction") in ("roundabout", "circular")
    marks.read_direction(tags.get("oneway", "yes" if implied else ""))
    for key in ("maxspeed", "maxspeed:hgv"):
        marks.read_maxspeed(tags.get(key, ""))
    exception = re.match(r"none ?@(.*)", tags.get("maxweight:conditional", ""))
    if not (exception and allowed.intersection(re.findall(r"\w+", exception[1]))):
        marks.read_weight(tags.get("maxweight:hgv") or tags.get("maxweight", ""))
    return marks


def osm_railway(tags: Mapping[str, str]) -> Marks:
    return Marks(rail=True, noded=True, level=_osm_level(tags))


def _detail(tags: Mapping[str, str]) -> str:
    """The one tag that says most about the state of a road."""
    if "yes" in (tags.get("winter_road"), tags.get("ice_road")):
        return "winter_road"
    surface, grade = folded(tags.get("surface", "")), folded(tags.get("tracktype", ""))
    surface, grade = surface * (surface in road_words.SURFACES), grade * (grade in road_words.GRADES)
    return (grade or surface) if tags.get("highway") == "track" else (surface or grade)


def _ban(tags: Mapping[str, str], allowed: set[str]) -> str:
    if any(tags.get(use) in ("yes", "designated", "permissive") for use in allowed & _RESTRICTIONS):
        return ""
    key = next((key for key in _ACCESS_KEYS if key in tags), None)
    if key is None:
        return ""
    marks = {mark.strip() for mark in re.split("[;,]", folded(tags[key]))}
    return f"{key}={tags[key]}" if marks <= _RESTRICTIONS - allowed else ""


def _osm_level(tags: Mapping[str, str]) -> int:
    if 0 < abs(layer := _amount(tags.get("layer", ""), {"": 1})) <= 100:
        return round(layer)
    return (folded(tags.get("bridge", "")) not in _NO) - (folded(tags.get("tunnel", "")) not in _NO)
