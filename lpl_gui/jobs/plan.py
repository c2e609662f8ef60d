"""Which wood goes where: in one period, or month by month."""

from dataclasses import replace

import numpy as np

from lpl_gui.i18n import _
from lpl_gui.jobs.loading import network_of, notes_of
from lpl_gui.jobs.planning.audit import plan_faults
from lpl_gui.jobs.planning.balances import month_balances
from lpl_gui.jobs.planning.causes import Causes
from lpl_gui.jobs.planning.lanes import rig_for
from lpl_gui.jobs.planning.layout import ROADSIDE, TRUCK, YARD, Layout, months_of_demand
from lpl_gui.jobs.planning.outcome import Outcome
from lpl_gui.jobs.planning.periods import Period, periods_of
from lpl_gui.jobs.planning.trucks import Trucks, given_trucks
from lpl_gui.jobs.planning.wood import Wood, wood_of
from lpl_gui.jobs.routes import limit_notes, return_notes
from lpl_gui.model.plans import MillMargin, Plan, StationMargin, Yardstick
from lpl_gui.model.project import Project
from lpl_gui.network.hauls import Hauls
from solvers.planning.flows import NOTHING_M3, FlowSolver
from solvers.planning.nearest import NearestMill
from solvers.planning.problem import FlowSolution
from solvers.watch import Watch


def make_plan(
    project: Project,
    *,
    first_month: str | None = None,
    last_month: str | None = None,
    backhauls: bool = False,
    truck: str | None = None,
    watch: Watch | None = None,
) -> Plan:
    """Months are texts like 2027-01. With none, the plan is one period with every road open."""
    watch = watch or Watch()
    periods = periods_of(project.settings, first_month, last_month)
    wood, trucks = wood_of(project, periods), given_trucks(project, truck, first_month is not None)
    layout = routed_layout(project, periods, wood, trucks, watch)
    solver = FlowSolver(layout.problem(backhauls=backhauls), watch)
    watch.stage(_("Choosing where the wood goes"))
    solution = solver.solve()
    if not backhauls:
        return finished_plan(layout, solver, solution, watch)
    alone = Outcome(layout, solver.problem, solution).yardstick()
    watch.stage(_("Pairing hauls into rounds"))
    plan = finished_plan(layout, solver, solver.solve(backhauls=True), watch)
    return replace(plan, without_backhauls=alone)


def routed_layout(
    project: Project, periods: list[Period], wood: Wood, trucks: Trucks, watch: Watch
) -> Layout:
    network_of(project, watch)  # first, since it has stages of its own
    watch.stage(_("Finding routes"))
    return Layout(project, periods, wood, trucks, watch)


def finished_plan(layout: Layout, solver: FlowSolver, solution: FlowSolution, watch: Watch) -> Plan:
    watch.stage(_("Checking the plan"))
    outcome = Outcome(layout, solver.problem, solution)
    plan = Plan(
        project=layout.project,
        flows=outcome.flows(watch),
        shortfalls=Causes(outcome).shortfalls(),
        notes=(
            *notes_of(layout.project, watch),
            *layout.wood.notes,
            *_notes(layout),
            *_return_notes(outcome, watch),
        ),
        effort=outcome.effort,
        nearest_mill=_nearest_mill(outcome, watch),
        months=month_balances(outcome),
        backhauls=outcome.backhauls(),
        mill_margins=_mill_margins(layout, solver),
        station_margins=_station_margins(layout, solver, solution),
    )
    faults = plan_faults(plan)
    if not np.isclose(plan.total_cost, outcome.yardstick().cost, rtol=1e-6, atol=0.01):
        faults.append("the routes do not add up to the cost that was minimised")
    if faults:
        raise ArithmeticError("The plan failed its own check: " + "; ".join(faults[:3]))
    return plan


def _nearest_mill(outcome: Outcome, watch: Watch) -> Yardstick:
    layout, problem = outcome.layout, outcome.problem
    rule = NearestMill(
        problem, layout.arcs["km"], np.isin(layout.arcs["kind"], (ROADSIDE, YARD)), outcome.room
    )
    flow_m3 = rule.run(layout.source_period, watch)
    return Outcome(layout, problem, replace(outcome.solution, flow_m3=flow_m3, rounds=())).yardstick()


def _mill_margins(layout: Layout, solver: FlowSolver) -> tuple[MillMargin, ...]:
    margins, sites = solver.margins(solver.problem.wants), layout.project.sites
    return tuple(
        MillMargin(want.month, sites[want.site].name, want.assortment, None if short_m3 > 1e-3 else cost)
        for want, cost, short_m3 in zip(
            layout.wood.wants, margins.cost.tolist(), margins.short_m3, strict=True
        )
    )


def _station_margins(layout: Layout, solver: FlowSolver, solution: FlowSolution) -> tuple[StationMargin, ...]:
    problem = solver.problem
    full = {
        (month, layout.project.sites[site].name): limit
        for (kind, site, month), limit in layout.limits.items()
        if kind == "station" and solution.used[limit] > problem.limits[limit] - 1e-4
    }
    if not full:
        return ()
    costs, shorts = solver.margins(problem.node_count + np.array(list(full.values())))
    return tuple(
        StationMargin(*key, float(solution.used[limit]), 0.0 - float(cost), round(0.0 - float(short_m3), 2))
        for (key, limit), cost, short_m3 in zip(full.items(), costs, shorts, strict=True)
    )


def _return_notes(outcome: Outcome, watch: Watch) -> list[str]:
    layout = outcome.layout
    used = layout.arcs[(layout.arcs["kind"] == TRUCK) & (outcome.solution.flow_m3 > NOTHING_M3)]
    driven: dict[Hauls, set[tuple[int, int]]] = {}
    for lane, origin, destination in used[["lane", "origin", "destination"]].tolist():
        driven.setdefault(layout.lanes[lane].hauls, set()).add((origin, destination))
    return return_notes(driven, watch.quiet())


def _notes(layout: Layout) -> list[str]:
    project, trucks = layout.project, layout.trucks
    by_weight = {lane.hauls.prices.loaded_t: lane.hauls for lane in layout.lanes if lane.mode == "loaded"}
    notes = [note for hauls in by_weight.values() for note in limit_notes(hauls)]
    for name in layout.assortments:
        if not any(rig_for(project.settings, truck, name) for truck in trucks.types):
            notes.append(_("No truck type may carry “{name}”. Add one in the settings.").format(name=name))
    if trucks.daily_h is not None:
        note = _("Trucks spend {share:.0%} of their hours on hauls, {days} days a week (see the settings).")
        days = 7 - len(set(project.settings.work.days_off))
        notes.append(note.format(share=project.settings.plan.productive_share, days=days))
    elif len(trucks.types) > 1:
        notes.append(_("Each haul is priced with the first truck type that can do it."))
    if layout.periods[0].month is None:
        if project.fleet:
            notes.append(
                _("The fleet's hours do not limit a plan of one period. Plan by months to use them.")
            )
        if any(site.capacity_m3 is not None for site in project.sites):
            note = _("Months of station capacity counted in this plan: {count}.")
            notes.append(note.format(count=months_of_demand(project)))
    return notes
