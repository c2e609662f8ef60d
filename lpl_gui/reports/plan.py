"""The report on a plan."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from functools import partial

from lpl_gui.i18n import _
from lpl_gui.model.base import folded
from lpl_gui.model.plans import CAUSE_TITLES, Flow, Plan
from lpl_gui.model.report import Chart
from lpl_gui.model.routes import COST_TITLES, Costs, SiteJoin
from lpl_gui.model.sheets import Column, Sheet
from lpl_gui.reports.bars import stacked_bars
from lpl_gui.reports.routes import split_columns
from lpl_gui.reports.summary import (
    Figure,
    Report,
    assumptions_of,
    figure,
    joins_sheets,
    per_m3,
    titled,
    via_text,
)


def plan_report(plan: Plan, joins: Sequence[SiteJoin] = ()) -> Report:
    """The rows of its first sheet are the plan's flows, in order."""
    return Report(
        titled(_("Transport plan"), plan.project),
        _figures(plan),
        [
            _flows(plan),
            _routes(plan),
            _deliveries(plan),
            _shortfalls(plan),
            *joins_sheets(plan.project, joins),
        ],
        list(plan.notes),
        assumptions_of(plan.project, sorted({truck for flow in plan.flows for truck in flow.trucks})),
        _charts(plan),
    )


def plan_totals(plan: Plan) -> dict[str, float | str]:
    """What programs read in summary.json."""
    return {
        "delivered_m3": float(plan.delivered_m3),
        "shortfall_m3": float(plan.shortfall_m3),
        "total_cost": float(plan.total_cost),
        "currency": plan.project.settings.currency,
    }


def _figures(plan: Plan) -> list[Figure]:
    currency, delivered_m3 = plan.project.settings.currency, plan.delivered_m3
    figures = [
        figure(_("Delivered"), delivered_m3, _("m³")),
        figure(_("Shortfall"), plan.shortfall_m3, _("m³"), 2 if 0 < plan.shortfall_m3 < 1 else 0),
        figure(_("Total cost"), plan.total_cost, currency),
    ]
    if delivered_m3:
        m3_km = sum(flow.volume_m3 * (flow.route.km or 0) for flow in plan.flows)
        figures += [
            figure(_("Mean cost"), plan.total_cost / delivered_m3, per_m3(currency), 2),
            figure(_("Mean distance"), m3_km / delivered_m3, _("km"), 1),
            figure(_("Goes by rail"), 100 * _volume_m3(_by_rail(plan.flows)) / delivered_m3, "%"),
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
        *_cost_columns([[flow] for flow in flows], currency),
        Column("via", _("Via"), [via_text(flow.route.via) for flow in flows]),
    )
    return Sheet("flows", _("Flows"), columns)


def _routes(plan: Plan) -> Sheet:
    groups = _grouped(plan.flows, lambda flow: (flow.block, flow.mill, flow.route.via, flow.route.costs))
    routes, currency = [group[0].route for group in groups], plan.project.settings.currency
    parts = [[(route.costs or Costs())[part] for route in routes] for part in range(len(Costs._fields))]
    columns = (
        Column("block", _("Block"), [group[0].block for group in groups]),
        Column("mill", _("Mill"), [group[0].mill for group in groups]),
        Column("via", _("Via"), [via_text(route.via) for route in routes]),
        Column("volume_m3", _("Volume, m³"), [_volume_m3(group) for group in groups], 0, summed=True),
        Column("road_km", _("Road, km"), [route.road_km for route in routes], 1),
        Column("rail_km", _("Rail, km"), [route.rail_km for route in routes], 1),
        Column("hours", _("Time, h"), [route.hours for route in routes], 2),
        *split_columns(parts, currency),
        *_other_costs(groups, currency),
        *_cost_columns(groups, currency),
    )
    return Sheet("routes", _("Routes"), columns)


def _other_costs(groups: Sequence[Sequence[Flow]], currency: str) -> list[Column]:
    """What the flows pay beyond their routes, where any do, so that a row adds up."""
    parts: list[tuple[str, str, Callable[[Flow], float]]] = [
        ("chipping_per_m3", _("Chipping"), lambda flow: flow.chipping_per_m3),
        ("holding_per_m3", _("Holding"), lambda flow: flow.holding_per_m3),
        ("backhauls_per_m3", _("Backhauls"), lambda flow: -flow.saving_per_m3),
    ]
    columns = [
        Column(key, f"{title}, {per_m3(currency)}", [_mean(group, amount) for group in groups], 2)
        for key, title, amount in parts
    ]
    return [column for column in columns if any(column.cells)]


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
    wanted_m3 = [_volume_m3(flows[key]) + short_m3[key] for key in keys]
    columns = (
        Column("mill", _("Mill"), [key[0] for key in keys]),
        Column("assortment", _("Assortment"), [key[1] for key in keys]),
        Column("demand_m3", _("Demand, m³"), wanted_m3, 0, summed=True),
        Column("delivered_m3", _("Delivered, m³"), [_volume_m3(group) for group in groups], 0, summed=True),
        Column("shortfall_m3", _("Shortfall, m³"), [short_m3[key] for key in keys], 0, summed=True),
        *_cost_columns(groups, plan.project.settings.currency),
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


def _cost_columns(groups: Sequence[Sequence[Flow]], currency: str) -> tuple[Column, Column]:
    costs = [float(sum(flow.cost for flow in group)) for group in groups]
    means = [
        cost / m3 if (m3 := _volume_m3(group)) else None for cost, group in zip(costs, groups, strict=True)
    ]
    return (
        Column("cost_per_m3", _("Cost, {unit}").format(unit=per_m3(currency)), means, 2),
        Column("cost", _("Cost, {unit}").format(unit=currency), costs, 0, summed=True),
    )


def _charts(plan: Plan) -> list[Chart]:
    mills = sorted({flow.mill for flow in plan.flows} | {lack.mill for lack in plan.shortfalls})
    groups = [[flow for flow in plan.flows if flow.mill == mill] for mill in mills]
    volumes = {
        _("By truck alone"): [
            _volume_m3([flow for flow in group if not flow.route.rail_km]) for group in groups
        ],
        _("With rail"): [_volume_m3(_by_rail(group)) for group in groups],
        _("Shortfall"): [
            sum(lack.volume_m3 for lack in plan.shortfalls if lack.mill == mill) for mill in mills
        ],
    }
    costs = {
        _(title): [_mean_part(group, part) for group in groups] for part, title in enumerate(COST_TITLES)
    }
    cost_title = _("Haulage cost by mill, {unit}").format(unit=per_m3(plan.project.settings.currency))
    if not plan.flows:
        return []
    return [
        partial(stacked_bars, _("Wood by mill, m³"), mills, volumes),
        partial(stacked_bars, cost_title, mills, costs),
    ]


def _mean_part(flows: Sequence[Flow], part: int) -> float:
    return _mean(flows, lambda flow: (flow.route.costs or Costs())[part])


def _mean(flows: Sequence[Flow], amount: Callable[[Flow], float]) -> float:
    return sum(flow.volume_m3 * amount(flow) for flow in flows) / (_volume_m3(flows) or 1)


def _grouped(flows: Sequence[Flow], key: Callable[[Flow], Hashable]) -> list[list[Flow]]:
    groups = defaultdict(list)
    for flow in flows:
        groups[key(flow)].append(flow)
    return list(groups.values())


def _by_rail(flows: Sequence[Flow]) -> list[Flow]:
    return [flow for flow in flows if flow.route.rail_km]


def _volume_m3(flows: Sequence[Flow]) -> float:
    return float(sum(flow.volume_m3 for flow in flows))
