"""Why this route, as a table and in words."""

from lpl_gui.i18n import _
from lpl_gui.model.alternatives import Alternatives
from lpl_gui.model.settings import title_of
from lpl_gui.model.sheets import Cell, Column, Sheet
from lpl_gui.reports.numbers import shown
from lpl_gui.reports.summary import per_m3, via_text


def way_titles() -> list[str]:
    """In the order of `Alternatives.routes`."""
    return [_("This route"), _("Best by road only"), _("Best with rail")]


def alternatives_sheet(ways: Alternatives, currency: str) -> Sheet:
    routes, unit = ways.routes, per_m3(currency)
    costs = [route.cost_per_m3 for route in routes]
    in_words: list[Cell] = [_("none") if cost is None else cost for cost in costs]
    extra = [None, *map(ways.extra_per_m3, routes[1:])]
    columns = (
        Column("way", _("Way"), way_titles(), codes=("chosen", "road only", "with rail")),
        Column("cost_per_m3", _("Cost, {unit}").format(unit=unit), in_words, 2, codes=costs),
        Column("extra_per_m3", _("Dearer by, {unit}").format(unit=unit), extra, 2),
        Column("road_km", _("Road, km"), [route.road_km for route in routes], 1),
        Column("rail_km", _("Rail, km"), [route.rail_km for route in routes], 1),
        Column("via", _("Via"), [via_text(route.via) for route in routes]),
    )
    return Sheet("alternatives", _("Why this route"), columns)


def terms_text(ways: Alternatives) -> str:
    """What the alternatives are priced for."""
    text = _("Truck “{truck}”, {payload} m³ a load, no date.")
    if ways.day:
        text = _("Truck “{truck}”, {payload} m³ a load, roads as on {day}.")
    return text.format(
        truck=title_of(ways.truck), payload=shown(round(ways.payload_m3, 1)), day=shown(ways.day)
    )


def flow_terms_text(ways: Alternatives) -> str:
    if all((ways.extra_per_m3(route) or 0) >= 0 for route in ways.routes):
        return terms_text(ways)
    why = _("A plan may pass over a cheaper way for stations' capacity, trucks' hours, stocks or backhauls.")
    return f"{terms_text(ways)} {why}"
