"""How many trucks of each type carry a plan at the least cost."""

import numpy as np

from lpl_gui.errors import InputError
from lpl_gui.i18n import _
from lpl_gui.jobs.plan import finished_plan, routed_layout
from lpl_gui.jobs.planning.layout import Layout
from lpl_gui.jobs.planning.outcome import Outcome
from lpl_gui.jobs.planning.periods import periods_of
from lpl_gui.jobs.planning.trucks import trucks_to_buy
from lpl_gui.jobs.planning.wood import wood_of
from lpl_gui.model.plans import FleetOption, FleetStudy
from lpl_gui.model.project import Project
from solvers.planning.fleet import cheapest_fleet, solve_with
from solvers.planning.flows import FlowSolver
from solvers.planning.problem import FlowProblem, FlowSolution
from solvers.watch import Watch

_STEPS = (-1, -2, -3, 1, 2)


def size_fleet(
    project: Project, *, first_month: str, last_month: str, hire: bool = False, watch: Watch | None = None
) -> FleetStudy:
    """The fleet delivers all that any fleet could. With `hire`, trucks may also be hired by the day."""
    watch = watch or Watch()
    if not (first_month and last_month):
        raise InputError(_("A plan by months needs both its first and its last month, like 2027-01."))
    periods = periods_of(project.settings, first_month, last_month)
    wood, trucks = wood_of(project, periods), trucks_to_buy(project, hire)
    layout = routed_layout(project, periods, wood, trucks, watch)
    solver = FlowSolver(layout.problem(backhauls=False), watch)
    watch.stage(_("Sizing the fleet"))
    fleet = cheapest_fleet(solver)
    solution = solve_with(solver, fleet)
    best = _option(layout, solver.problem, solution)
    plan = finished_plan(layout, solver, solution, watch)

    watch.stage(_("Trying smaller and larger fleets"))
    options = [best]
    for place in range(len(trucks.types)):
        for step in _STEPS if fleet[place] else (1,):
            other = fleet + step * (np.arange(len(fleet)) == place)
            if other[place] >= 0:
                options.append(_option(layout, solver.problem, solve_with(solver, other)))
        watch.progress((place + 1) / len(trucks.types))
    options.sort(key=lambda option: (sum(option.trucks.values()), option.total_cost))
    return FleetStudy(best, tuple(options), trucks.one_truck_h or {}, plan)


def _option(layout: Layout, problem: FlowProblem, solution: FlowSolution) -> FleetOption:
    settings, types = layout.project.settings, layout.trucks.types
    trucks = {name: round(count) for name, count in zip(types, solution.bought.tolist(), strict=False)}
    days = sum(period.working_days(settings) for period in layout.periods)
    hired = zip(problem.capacities[len(types) :], solution.bought[len(types) :].tolist(), strict=True)
    return FleetOption(
        trucks,
        fixed_cost=sum(
            count * days * settings.trucks[name].fixed_cost_per_day for name, count in trucks.items()
        ),
        hire_cost=sum(day.cost * count for day, count in hired),
        haulage_cost=Outcome(layout, problem, solution).yardstick().cost,
        shortfall_m3=float(solution.short_m3.sum()),
    )
