"""The report on a plan."""

from collections import defaultdict
from collections.abc import Sequence
from functools import partial

from lpl_gui.i18n import _
from lpl_gui.model.base import folded
from lpl_gui.model.plans import CAUSE_TITLES, Flow, Plan
from lpl_gui.model.report import Chart
from lpl_gui.model.routes import Costs, SiteJoin
from lpl_gui.model.settings import title_of
from lpl_gui.model.sheets import Column, Sheet
from lpl_gui.reports import savings
from lpl_gui.reports.balance import balance_charts, balance_sheet
from lpl_gui.reports.bars import stacked_bars
from lpl_gui.reports.flow_sums import (
    by_rail,
    cost_columns,
    cost_of,
    grouped,
    mean_parts,
    part_titles,
    split_sheet,
    volume_m3,
)
from lpl_gui.reports.plan_assumptions import plan_assumptions
from lpl_gui.reports.summary import Figure, Report, figure, joins_sheets, per_m3, titled, via_text


def plan_report(plan: Plan, joins: Sequence[SiteJoin] = ()) -> Report:
    """The rows of its first sheet are the plan's flows, in order."""
    where_any = [
        savings.rounds_sheet(plan),
        balance_sheet(plan),
        _energy(plan),
        split_sheet(plan.flows, plan.project.settings.currency),
    ]
    return Report(
        titled(_("Transport plan"), plan.project),
        _figures(plan),
        [
            _flows(plan),
            _routes(plan),
            _deliveries(plan),
            _shortfalls(plan),
            *filter(len, where_any),
            savings.comparison_sheet(plan),
            *savings.margin_sheets(plan),
            *joins_sheets(plan.project, joins),
        ],
        [*_unwanted_notes(plan), *plan.notes, *savings.saving_notes(plan)],
        plan_assumptions(plan),
        [*balance_charts(plan), *_charts(plan)],
    )


def _unwanted_notes(plan: Plan) -> list[str]:
    """A slip in spelling would otherwise leave wood out with no word."""
    wanted = {folded(row.assortment) for row in plan.project.demand}
    offered = {folded(row.assortment): row.assortment for row in plan.project.supply}
    names = [name for key, name in offered.items() if key not in wanted]
    note = _("No mill wants these assortments, so they stay in the forest: {names}. Check their spelling.")
    return [note.format(names=", ".join(names))] if names else []


def plan_totals(plan: Plan) -> dict[str, object]:
    """What programs read in summary.json."""
    effort = plan.effort
    totals: dict[str, object] = {
        "delivered_m3": float(plan.delivered_m3),
        "shortfall_m3": float(plan.shortfall_m3),
        "total_cost": float(plan.total_cost),
        "currency": plan.project.settings.currency,
        "km": effort.km,
        "empty_km": effort.empty_km,
        "loaded_share": effort.loaded_km / effort.km if effort.km else None,
        "truck_hours": effort.truck_h,
        "diesel_l": effort.diesel_l,
        "co2_kg": effort.co2_kg,
        "nearest_mill": {**vars(plan.nearest_mill), "saving": savings.rule_saving(plan)},
    }
    if plan.without_backhauls:
        saved_km, saving = savings.backhaul_saving(plan) or (None, None)
        totals["without_backhauls"] = {**vars(plan.without_backhauls), "saving": saving, "saved_km": saved_km}
    if burnt := _energy_flows(plan):
        totals |= {"energy_mwh": _mwh(burnt), "cost_per_mwh": cost_of(burnt) / _mwh(burnt)}
    return totals


def volume_figures(plan: Plan) -> list[Figure]:
    return [
        figure(_("Delivered"), plan.delivered_m3, _("m³")),
        figure(_("Shortfall"), plan.shortfall_m3, _("m³"), 2 if 0 < plan.shortfall_m3 < 1 else 0),
    ]


def effort_figures(plan: Plan) -> list[Figure]:
    effort, currency = plan.effort, plan.project.settings.currency
    share = [figure(_("Driven loaded"), 100 * effort.loaded_km / effort.km, "%")] if effort.km else []
    figures = [
        figure(_("Trucks drive"), effort.km, _("km")),
        *share,
        figure(_("Truck hours"), effort.truck_h, _("h")),
        figure(_("Diesel"), effort.diesel_l, _("l")),
        figure(_("CO₂"), effort.co2_kg / 1000, _("t"), 1 if effort.co2_kg >= 1000 else 3),
    ]
    if burnt := _energy_flows(plan):
        figures.append(figure(_("Energy delivered"), _mwh(burnt), _("MWh")))
        figures.append(figure(_("Cost of energy wood"), cost_of(burnt) / _mwh(burnt), _per_mwh(currency), 2))
    return figures


def _figures(plan: Plan) -> list[Figure]:
    currency, delivered_m3 = plan.project.settings.currency, plan.delivered_m3
    figures = [*volume_figures(plan), figure(_("Total cost"), plan.total_cost, currency)]
    if delivered_m3:
        m3_km = sum(flow.volume_m3 * (flow.route.km or 0) for flow in plan.flows)
        figures += [
            figure(_("Mean cost"), plan.total_cost / delivered_m3, per_m3(currency), 2),
            *savings.saving_figures(plan),
            figure(_("Mean distance"), m3_km / delivered_m3, _("km"), 1),
            figure(_("Goes by rail"), 100 * volume_m3(by_rail(plan.flows)) / delivered_m3, "%"),
            *effort_figures(plan),
        ]
    return figures


def _flows(plan: Plan) -> Sheet:
    flows, currency = plan.flows, plan.project.settings.currency
    columns = (
        Column("month", _("Month"), [flow.month for flow in flows]),
        Column("block", _("Block"), [flow.block for flow in flows]),
        Column("mill", _("Mill"), [flow.mill for flow in flows]),
        Column("assortment", _("Assortment"), [flow.assortment for flow in flows]),
        Column("volume_m3", _("Volume, m³"), [flow.volume_m3 for flow in flows], 0, summed=True),
        *cost_columns([[flow] for flow in flows], currency),
        Column("via", _("Via"), [via_text(flow.route.via) for flow in flows]),
    )
    more = []
    if any(flow.left_block not in (None, flow.month) for flow in flows):
        more.append(Column("left_block", _("Left the block"), [flow.left_block for flow in flows]))
    if any(flow.used not in (None, flow.month) for flow in flows):
        more.append(Column("used", _("Used in"), [flow.used for flow in flows]))
    if len({truck for flow in flows for truck in flow.trucks}) > 1:
        titles = [via_text(map(title_of, flow.trucks)) for flow in flows]
        more.append(Column("truck", _("Truck type"), titles, codes=[via_text(flow.trucks) for flow in flows]))
    return Sheet("flows", _("Flows"), (*columns, *more))


def _energy(plan: Plan) -> Sheet:
    groups = grouped(_energy_flows(plan), lambda f: (f.block, f.mill, f.assortment, f.chipped_at))
    firsts, currency = [group[0] for group in groups], plan.project.settings.currency
    titles = {"roadside": _("at the roadside"), "plant": _("at the plant"), None: ""}
    places = [flow.chipped_at for flow in firsts]
    means = [cost_of(group) / _mwh(group) for group in groups]
    columns = (
        Column("block", _("Block"), [flow.block for flow in firsts]),
        Column("mill", _("Mill"), [flow.mill for flow in firsts]),
        Column("assortment", _("Assortment"), [flow.assortment for flow in firsts]),
        Column("chipped_at", _("Chipped"), [titles[place] for place in places], codes=places),
        Column("volume_m3", _("Volume, m³"), list(map(volume_m3, groups)), 0, summed=True),
        Column("energy_mwh", _("Energy, MWh"), list(map(_mwh, groups)), 0, summed=True),
        Column("cost_per_mwh", _("Cost, {unit}").format(unit=_per_mwh(currency)), means, 2),
        *cost_columns(groups, currency),
    )
    return Sheet("energy", _("Energy wood"), columns)


def _routes(plan: Plan) -> Sheet:
    groups = grouped(plan.flows, lambda flow: (flow.block, flow.mill, flow.route.via, flow.route.costs))
    routes, currency = [group[0].route for group in groups], plan.project.settings.currency
    means = [mean_parts(group) for group in groups]
    parts = [
        Column(f"{key}_per_m3", f"{title}, {per_m3(currency)}", [mean[key] for mean in means], 2)
        for key, title in part_titles().items()
        if key in Costs._fields or any(mean[key] for mean in means)
    ]
    columns = (
        Column("block", _("Block"), [group[0].block for group in groups]),
        Column("mill", _("Mill"), [group[0].mill for group in groups]),
        Column("via", _("Via"), [via_text(route.via) for route in routes]),
        Column("volume_m3", _("Volume, m³"), [volume_m3(group) for group in groups], 0, summed=True),
        Column("road_km", _("Road, km"), [route.road_km for route in routes], 1),
        Column("rail_km", _("Rail, km"), [route.rail_km for route in routes], 1),
        Column("hours", _("Time, h"), [route.hours for route in routes], 2),
        *parts,
        *cost_columns(groups, currency),
    )
    return Sheet("routes", _("Routes"), columns)


def _deliveries(plan: Plan) -> Sheet:
    """A row for each mill and assortment, over the whole plan."""
    spelling: dict[str, str] = {}
    flows: defaultdict[tuple[str, str], list[Flow]] = defaultdict(list)
    short_m3: defaultdict[tuple[str, str], float] = defaultdict(float)
    for flow in plan.flows:
        flows[flow.mill, spelling.setdefault(folded(flow.assortment), flow.assortment)].append(flow)
    for lack in plan.shortfalls:
        short_m3[lack.mill, spelling.setdefault(folded(lack.assortment), lack.assortment)] += lack.volume_m3
    keys = sorted({*flows, *short_m3})
    groups = [flows[key] for key in keys]
    wanted_m3 = [volume_m3(flows[key]) + short_m3[key] for key in keys]
    columns = (
        Column("mill", _("Mill"), [key[0] for key in keys]),
        Column("assortment", _("Assortment"), [key[1] for key in keys]),
        Column("demand_m3", _("Demand, m³"), wanted_m3, 0, summed=True),
        Column("delivered_m3", _("Delivered, m³"), [volume_m3(group) for group in groups], 0, summed=True),
        Column("shortfall_m3", _("Shortfall, m³"), [short_m3[key] for key in keys], 0, summed=True),
        *cost_columns(groups, plan.project.settings.currency),
    )
    return Sheet("deliveries", _("Deliveries by mill"), columns)


def _shortfalls(plan: Plan) -> Sheet:
    rows = plan.shortfalls
    causes = [row.cause for row in rows]
    columns = (
        Column("month", _("Month"), [row.month for row in rows]),
        Column("mill", _("Mill"), [row.mill for row in rows]),
        Column("assortment", _("Assortment"), [row.assortment for row in rows]),
        Column("volume_m3", _("Volume, m³"), [row.volume_m3 for row in rows], 0, summed=True),
        Column("cause", _("Cause"), [_(CAUSE_TITLES[cause]) for cause in causes], codes=causes),
    )
    return Sheet("shortfalls", _("Shortfalls"), columns)


def _charts(plan: Plan) -> list[Chart]:
    mills = sorted({flow.mill for flow in plan.flows} | {lack.mill for lack in plan.shortfalls})
    groups = [[flow for flow in plan.flows if flow.mill == mill] for mill in mills]
    volumes = {
        _("By truck alone"): [
            volume_m3([flow for flow in group if not flow.route.rail_km]) for group in groups
        ],
        _("With rail"): [volume_m3(by_rail(group)) for group in groups],
        _("Shortfall"): [
            sum(lack.volume_m3 for lack in plan.shortfalls if lack.mill == mill) for mill in mills
        ],
    }
    means, titles = [mean_parts(group) for group in groups], part_titles()
    del titles["backhauls"]  # a bar has no negative part
    if plan.backhauls:
        titles["trucking"] = _("Trucking, less backhauls")
        for mean in means:
            mean["trucking"] += mean["backhauls"]
    costs = {title: [mean[key] for mean in means] for key, title in titles.items()}
    cost_title = _("Haulage cost by mill, {unit}").format(unit=per_m3(plan.project.settings.currency))
    if not plan.flows:
        return []
    return [
        partial(stacked_bars, _("Wood by mill, m³"), mills, volumes),
        partial(stacked_bars, cost_title, mills, costs),
    ]


def _energy_flows(plan: Plan) -> list[Flow]:
    return [flow for flow in plan.flows if flow.energy_mwh]


def _mwh(flows: Sequence[Flow]) -> float:
    return sum(flow.energy_mwh or 0 for flow in flows)


def _per_mwh(currency: str) -> str:
    return _("{currency}/MWh").format(currency=currency)
