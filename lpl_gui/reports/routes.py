"""Reports on a table of routes, and on one route."""

from collections.abc import Sequence

import numpy as np

from lpl_gui.i18n import _
from lpl_gui.model.alternatives import Alternatives
from lpl_gui.model.report import records_of
from lpl_gui.model.routes import ALGORITHM_TITLES, COST_TITLES, Costs, Route, RouteTable, SiteJoin
from lpl_gui.model.settings import title_of
from lpl_gui.model.sheets import Cell, Column, Numbers, Sheet
from lpl_gui.reports.alternatives import alternatives_sheet
from lpl_gui.reports.summary import (
    Figure,
    Report,
    assumptions_of,
    closures_text,
    figure,
    joins_sheets,
    per_m3,
    titled,
    via_text,
)
from solvers.arrays import Bools, Floats

# A smaller gap is rounding, and not a worse route.
_SAME_COST = 1e-9


def table_report(table: RouteTable, joins: Sequence[SiteJoin] = ()) -> Report:
    """The rows of its first sheet are the table's rows, in order."""
    found = int(table.found.sum())
    figures = [
        figure(_("Routes found"), found),
        figure(_("Pairs with no route"), len(table) - found),
        Figure(_("Algorithm"), _(ALGORITHM_TITLES[table.algorithm])),
        figure(_("Search time"), table.seconds, _("s"), 3),
    ]
    notes = list(table.notes)
    if table.gap is not None and found:
        gaps = table.gap[table.found]
        figures.append(figure(_("Routes dearer than the best"), int((gaps > _SAME_COST).sum())))
        figures.append(figure(_("Largest gap to the best"), 100 * float(gaps.max()), "%", 2))
        notes.append(_("This result is heuristic. A route's gap is how much more it costs than the best."))
    return Report(
        titled(_("Routes"), table.project),
        figures,
        [_routes_sheet(table), *joins_sheets(table.project, joins)],
        notes,
        [*assumptions_of(table.project, [table.truck]), closures_text(table.day)],
    )


def route_report(
    table: RouteTable, row: int, joins: Sequence[SiteJoin], ways: Alternatives | None = None
) -> Report:
    """One route of a table, with its details, and beside the other `ways` if they are given."""
    route, currency = table[row], table.project.settings.currency
    figures = [Figure(_("Leg"), _("loaded") if route.loaded else _("empty"))]
    if route.found:
        figures += [
            figure(_("Cost"), route.cost_per_m3 or 0, per_m3(currency), 2),
            figure(_("Distance"), route.km or 0, _("km"), 1),
            figure(_("Time"), route.hours or 0, _("h"), 2),
        ]
    else:
        figures.append(Figure(_("No route"), route.why))
    figures.append(Figure(_("Algorithm"), _(ALGORITHM_TITLES[table.algorithm])))
    if table.project.scenario:
        figures.append(Figure(_("Scenario"), table.project.scenario))
    if route.gap is not None:
        figures.append(figure(_("Gap to the best"), 100 * route.gap, "%", 2))
    for name, end in ((route.origin, table.origin[row]), (route.destination, table.destination[row])):
        if joint := joins[end].road:
            figures.append(figure(_("From {site} to its road").format(site=name), joint.distance_m, _("m")))
    title = f"{route.origin} > {route.destination}"
    beside = [alternatives_sheet(ways, currency)] if ways and route.found else []
    return Report(title, figures, [*route_details(route, currency), *beside], list(table.notes))


def route_record(table: RouteTable, row: int, joins: Sequence[SiteJoin]) -> dict[str, object]:
    """One route for programs: the table's row, and the details that a row has no room for."""
    route = table[row]
    record: dict[str, object] = {**records_of(_routes_sheet(table))[row], "algorithm": table.algorithm}
    for key, end in (("from_off_road_m", table.origin[row]), ("to_off_road_m", table.destination[row])):
        record[key] = joint.distance_m if (joint := joins[end].road) else None
    if not route.found:
        return {**record, "why": route.why}
    details = route_details(route, table.project.settings.currency)
    return record | {sheet.key: records_of(sheet) for sheet in details if sheet.key != "cost_split"}


def route_details(route: Route, currency: str) -> list[Sheet]:
    """Its legs, its cost split, and its km and cost by road class. With no route there are no sheets."""
    if route.costs is None:
        return []
    cost_title, legs = _cost_title(currency), route.legs
    modes = {"road": _("Truck"), "rail": _("Rail")}
    by_leg = (
        Column("from", _("From"), [leg.origin for leg in legs]),
        Column("to", _("To"), [leg.destination for leg in legs]),
        Column("mode", _("By"), [modes[leg.mode] for leg in legs], codes=[leg.mode for leg in legs]),
        Column("km", _("Distance, km"), [leg.km for leg in legs], 1, summed=True),
        Column("hours", _("Time, h"), [leg.hours for leg in legs], 2, summed=True),
        Column("cost_per_m3", cost_title, [leg.cost_per_m3 for leg in legs], 2, summed=True),
    )
    by_part = (
        Column("part", _("Part"), [_(title) for title in COST_TITLES], codes=Costs._fields),
        Column("cost_per_m3", cost_title, route.costs, 2, summed=True),
    )
    sheets = [Sheet("legs", _("Legs"), by_leg), Sheet("cost_split", _("Cost split"), by_part)]
    stretches = [stretch for leg in legs if leg.mode == "road" for stretch in leg.stretches]
    if names := list(dict.fromkeys(stretch.road_class for stretch in stretches)):
        groups = [[stretch for stretch in stretches if stretch.road_class == name] for name in names]
        costs = [sum(stretch.cost_per_m3 for stretch in group) for group in groups]
        by_class = (
            Column("class", _("Road class"), list(map(title_of, names)), codes=names),
            Column("km", _("Distance, km"), [sum(s.km for s in group) for group in groups], 1, summed=True),
            Column("cost_per_m3", cost_title, costs, 2, summed=True),
        )
        sheets.append(Sheet("road_classes", _("Road classes"), by_class))
    return sheets


def split_columns(parts: Sequence[Sequence[Cell]], currency: str) -> list[Column]:
    """A column for each part of the cost, in the order of `Costs`."""
    return [
        Column(f"{key}_per_m3", f"{_(title)}, {per_m3(currency)}", cells, 2)
        for key, title, cells in zip(Costs._fields, COST_TITLES, parts, strict=True)
    ]


def _cost_title(currency: str) -> str:
    return _("Cost, {unit}").format(unit=per_m3(currency))


def _routes_sheet(table: RouteTable) -> Sheet:
    found, currency = table.found, table.project.settings.currency
    names = np.array([site.name for site in table.project.sites], object)

    def numbers(values: Floats) -> Numbers:
        return Numbers(np.where(found, values, np.nan))

    def either(flags: Bools, yes: str, no: str) -> list[Cell]:
        return np.array([no, yes], object)[flags.astype(np.intp)].tolist()

    legs, leg_codes = either(table.loaded, _("loaded"), _("empty")), either(table.loaded, "loaded", "empty")
    status, status_codes = either(found, _("ok"), _("no route")), either(found, "ok", "no route")
    columns = [
        Column("from", _("From"), names[table.origin].tolist()),
        Column("to", _("To"), names[table.destination].tolist()),
        Column("leg", _("Leg"), legs, codes=leg_codes),
        Column("status", _("Status"), status, codes=status_codes),
        Column("cost_per_m3", _cost_title(currency), numbers(table.cost_per_m3), 2),
        Column("km", _("Distance, km"), numbers(table.road_km + table.rail_km), 1),
        Column("road_km", _("Road, km"), numbers(table.road_km), 1),
        Column("rail_km", _("Rail, km"), numbers(table.rail_km), 1),
        Column("hours", _("Time, h"), numbers(table.hours), 2),
        Column("via", _("Via"), [via_text(via) if via else "" for via in table.via]),
    ]
    if table.gap is not None:
        columns.append(Column("heuristic_gap_percent", _("Heuristic gap, %"), numbers(100 * table.gap), 2))
    columns += split_columns([numbers(part) for part in table.costs.T], currency)
    return Sheet("routes", _("Routes"), tuple(columns))
