"""The parts from which every report is put together."""

from collections.abc import Iterable, Sequence
from datetime import date

from lpl_gui.i18n import _
from lpl_gui.model.project import Project
from lpl_gui.model.records import KIND_TITLES
from lpl_gui.model.report import Figure, Report
from lpl_gui.model.routes import SiteJoin
from lpl_gui.model.settings import title_of
from lpl_gui.model.sheets import Column, Sheet
from lpl_gui.reports.numbers import shown

__all__ = [
    "Figure",
    "Report",
    "assumptions_of",
    "closures_text",
    "figure",
    "joins_sheets",
    "per_m3",
    "subject_of",
    "titled",
    "via_text",
]


def figure(title: str, number: float, unit: str = "", decimals: int = 0) -> Figure:
    return Figure(title, f"{shown(number, decimals)} {unit}".strip(), number, unit, decimals)


def titled(title: str, project: Project) -> str:
    return f"{title}: {subject}" if (subject := subject_of(project)) else title


def subject_of(project: Project) -> str:
    """The project's name, and its scenario's if that has one."""
    scenario = project.scenario and _("scenario “{name}”").format(name=project.scenario)
    return ", ".join(filter(None, (project.name and project.title, scenario)))


def per_m3(currency: str) -> str:
    return _("{currency}/m³").format(currency=currency)


def via_text(stations: Iterable[str]) -> str:
    return " > ".join(stations)


def joins_sheets(project: Project, joins: Sequence[SiteJoin]) -> list[Sheet]:
    """How far each site lies from the network. With no joins there is no such sheet."""
    if not joins:
        return []
    kinds = [site.kind for site in project.sites]
    to_road = [join.road.distance_m if join.road else None for join in joins]
    to_rail = [join.rail.distance_m if join.rail else None for join in joins]
    columns = (
        Column("name", _("Site"), [site.name for site in project.sites]),
        Column("kind", _("Kind"), [_(KIND_TITLES[kind]) for kind in kinds], codes=kinds),
        Column("to_road_m", _("To the road, m"), to_road, 0),
        Column("to_rail_m", _("To the railway, m"), to_rail, 0),
        Column("note", _("Note"), [" ".join(join.notes) for join in joins]),
    )
    return [Sheet("sites", _("Sites"), columns)]


def assumptions_of(
    project: Project, trucks: Iterable[str] | None = None, way_back: str | None = None
) -> list[str]:
    """The prices and speeds behind a result, for the named truck types or for all.

    `way_back` says how empty driving is paid, where it is not a return over the same road.
    """
    settings = project.settings
    truck_text = _(
        "Truck type “{name}”: payload {payload_m3} m³, {cost_per_km} {currency} a km and {cost_per_h} "
        "{currency} an hour, loading {load_min} min, unloading {unload_min} min."
    )
    chip_text = _(
        "Chip truck type “{name}”: {loose_m3} loose m³, {cost_per_km} {currency} a km and {cost_per_h} "
        "{currency} an hour, loading {load_min} min, unloading {unload_min} min."
    )
    road_text = _("Road class “{name}”: {loaded_kmh} km/h loaded, {empty_kmh} km/h empty.")
    rail_text = _(
        "Rail: {kmh} km/h, {cost_per_m3_km} {currency} a m³ and km, {cost_per_m3} {currency} a m³ for each "
        "leg, and {handling_per_m3} {currency} a m³ into or out of a wagon, unless the site has its own rate."
    )

    def filled(text: str, values: Iterable[tuple[str, object]], name: str = "") -> str:
        numbers = {key: shown(value) for key, value in values if isinstance(value, int | float)}
        return text.format(name=title_of(name), currency=settings.currency, **numbers)

    lines = []
    for name in trucks or settings.trucks:
        truck = settings.trucks[name]
        limits = {
            _("Its load weighs at most {limit} t."): shown(truck.payload_t),
            _("It carries only: {limit}."): ", ".join(truck.assortments),
            _("It drives only on: {limit}."): ", ".join(map(title_of, truck.classes)),
        }
        prices = filled(truck_text if truck.loose_m3 is None else chip_text, truck, name)
        lines.append(" ".join([prices, *(text.format(limit=own) for text, own in limits.items() if own)]))
    lines += [filled(road_text, road_class, name) for name, road_class in settings.classes.items()]
    if any(site.takes_wagons for site in project.sites):
        lines.append(filled(rail_text, settings.rail))
    return [
        *lines,
        _("Volumes are solid m³. The way from a site to its road costs nothing."),
        way_back or _("A loaded haul also pays for the truck's way back over the same road."),
        _("A route's distance and hours are one way, without loading."),
    ]


def closures_text(day: date | None) -> str:
    if day is None:
        return _("No date is given, so no road is closed for the season.")
    return _("Roads are open or closed as on {day}.").format(day=shown(day))
