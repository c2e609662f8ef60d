"""A plan as the window shows it, alone or as part of a fleet study."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

from lpl_gui.charts.scene import Scene, leg_colours, mill_colours, plan_scene, round_traces, route_traces
from lpl_gui.i18n import _
from lpl_gui.jobs.alternatives import flow_alternatives
from lpl_gui.jobs.export import report_of
from lpl_gui.model.plans import FleetStudy, Plan
from lpl_gui.reports.alternatives import flow_terms_text
from lpl_gui.reports.balance import balance_charts
from lpl_gui.reports.flow_sums import split_sheet
from lpl_gui.reports.savings import round_legs_sheet, round_title
from lpl_gui.window.chart_page import ChartPage
from lpl_gui.window.presentation import Details, Page, Presentation, details_of_route, with_alternatives
from solvers.watch import Watch


@dataclass(frozen=True, eq=False)
class PlanView(Presentation):
    months: Mapping[str, Scene] = field(default_factory=dict)
    driven_in: Sequence[tuple[str | None, ...]] = ()  # the months of each key


def view_of(result: Plan | FleetStudy, watch: Watch, pages: Sequence[Page] = ()) -> PlanView:
    plan = result.plan if isinstance(result, FleetStudy) else result

    def scene(month: str | None) -> Scene:
        watch.check()
        traces, key = plan_scene(plan, month)
        return Scene(traces=traces, key=key)

    if plan.months:
        pages = [*pages, Page(_("Charts by month"), partial(ChartPage, balance_charts(plan)))]
    return PlanView(
        result,
        report_of(result, watch),
        scene(None),
        partial(_details, plan),
        pages,
        first_keys={"flows": 0, "rounds": len(plan.flows)},
        months={balance.month: scene(balance.month) for balance in plan.months},
        driven_in=[(flow.month, flow.left_block) for flow in plan.flows]
        + [(one.month,) for one in plan.backhauls],
    )


def _details(plan: Plan, key: int) -> Details:
    if key >= len(plan.flows):
        backhaul = plan.backhauls[key - len(plan.flows)]
        legs = round_legs_sheet((backhaul,))
        sheet = replace(legs, columns=legs.columns[2:])
        traces = round_traces(backhaul, key, leg_colours(plan))
        return Details(round_title(backhaul), sheets=[sheet], traces=traces)
    flow, currency = plan.flows[key], plan.project.settings.currency
    details = details_of_route(flow.route, key, currency)
    by_leg, _route_alone, *rest = details.sheets
    traces = route_traces(flow.route, key, mill_colours(plan)[flow.mill])
    details = replace(details, sheets=[by_leg, split_sheet([flow], currency), *rest], traces=traces)
    ways = flow_alternatives(plan, flow)
    return with_alternatives(details, ways, flow_terms_text(ways), currency)
