"""The report on a fleet study: the fleet, others near it, and the plan that it carries."""

from collections.abc import Sequence
from functools import partial

from lpl_gui.i18n import _
from lpl_gui.model.plans import FleetOption, FleetStudy
from lpl_gui.model.report import Chart
from lpl_gui.model.routes import SiteJoin
from lpl_gui.model.settings import title_of
from lpl_gui.model.sheets import Column, Sheet
from lpl_gui.reports.bars import upright_bars
from lpl_gui.reports.numbers import shown
from lpl_gui.reports.plan import effort_figures, plan_report, plan_totals, volume_figures
from lpl_gui.reports.plan_assumptions import plan_assumptions
from lpl_gui.reports.savings import saving_figures
from lpl_gui.reports.summary import Figure, Report, figure, per_m3, titled


def fleet_report(study: FleetStudy, joins: Sequence[SiteJoin] = ()) -> Report:
    of_plan = plan_report(study.plan, joins)
    note = _("Costs in the plan's own tables, and its saving, are for haulage alone, without fixed costs.")
    return Report(
        titled(_("Fleet size"), study.plan.project),
        _figures(study),
        [_fleet(study), _fleets(study), *of_plan.sheets],
        [note, *of_plan.notes],
        [*_assumptions(study), *plan_assumptions(study.plan, with_fixed_costs=True)],
        [*fleet_charts(study), *of_plan.charts],
    )


def fleet_totals(study: FleetStudy) -> dict[str, object]:
    """What programs read in summary.json."""
    costs = ("total_cost", "haulage_cost", "fixed_cost", "hire_cost")
    own = {key: float(getattr(study.best, key)) for key in costs}
    return {**plan_totals(study.plan), **own, "trucks": study.best.trucks}


def fleet_charts(study: FleetStudy) -> list[Chart]:
    options, currency = study.options, study.plan.project.settings.currency
    labels = [_label(study, option) for option in options]
    costs = {
        _("Haulage"): [option.haulage_cost for option in options],
        _("Own trucks"): [option.fixed_cost for option in options],
        _("Hired trucks"): [option.hire_cost for option in options],
    }
    short = {_("Shortfall"): [option.shortfall_m3 for option in options]}
    types = "+".join(map(title_of, study.best.trucks))
    cost_title = _("Cost by number of trucks ({types}), {unit}").format(types=types, unit=currency)
    return [
        partial(upright_bars, cost_title, labels, costs, stacked=True),
        partial(upright_bars, _("Shortfall by number of trucks, m³"), labels, short),
    ]


def _label(study: FleetStudy, option: FleetOption) -> str:
    counts = "+".join(map(str, option.trucks.values()))
    return _("{counts} (best)").format(counts=counts) if option.trucks == study.best.trucks else counts


def _figures(study: FleetStudy) -> list[Figure]:
    best, plan, currency = study.best, study.plan, study.plan.project.settings.currency
    figures = [
        *(
            figure(_("Trucks: {type}").format(type=title_of(name)), count)
            for name, count in best.trucks.items()
        ),
        *volume_figures(plan),
        figure(_("Total cost"), best.total_cost, currency),
        figure(_("Haulage"), best.haulage_cost, currency),
        figure(_("Own trucks, fixed cost"), best.fixed_cost, currency),
    ]
    if best.hire_cost:
        figures.append(figure(_("Hired trucks, fixed cost"), best.hire_cost, currency))
    if plan.flows:
        figures.append(figure(_("Mean cost"), best.total_cost / plan.delivered_m3, per_m3(currency), 2))
        figures += [*effort_figures(plan), *saving_figures(plan)]
    return figures


def _fleet(study: FleetStudy) -> Sheet:
    trucks, months = study.best.trucks, study.plan.months
    needed_h = [sum(month.needed_h.get(name, 0) for month in months) for name in trucks]
    own_h = [sum(month.available_h.get(name, 0) for month in months) for name in trucks]
    hired_h = [sum(month.hired_h.get(name, 0) for month in months) for name in trucks]
    columns = (
        Column("type", _("Truck type"), list(map(title_of, trucks)), codes=list(trucks)),
        Column("trucks", _("Trucks"), list(trucks.values()), 0, summed=True),
        Column("hours_per_day", _("A truck's day, h"), [study.hours_per_day[name] for name in trucks], 1),
        Column("needed_h", _("Needed, h"), needed_h, 0, summed=True),
        Column("available_h", _("Available, h"), own_h, 0, summed=True),
        Column("hired_h", _("Hired, h"), hired_h, 0, summed=True),
    )
    return Sheet("fleet", _("Fleet"), columns)


def _fleets(study: FleetStudy) -> Sheet:
    options, unit = study.options, study.plan.project.settings.currency

    def money(key: str, title: str) -> Column:
        return Column(key, title.format(unit=unit), [getattr(option, key) for option in options], 0)

    def verdict(option: FleetOption) -> str:
        if option.trucks == study.best.trucks:
            return _("Best")
        return _("Delivers less") if option.shortfall_m3 > study.best.shortfall_m3 + 0.01 else ""

    title = _("Trucks: {type}")
    columns = (
        *(
            Column(
                f"trucks_{name}",
                title.format(type=title_of(name)),
                [option.trucks[name] for option in options],
                0,
            )
            for name in study.best.trucks
        ),
        Column("shortfall_m3", _("Shortfall, m³"), [option.shortfall_m3 for option in options], 0),
        money("haulage_cost", _("Haulage, {unit}")),
        money("fixed_cost", _("Own trucks, {unit}")),
        money("hire_cost", _("Hired trucks, {unit}")),
        money("total_cost", _("Total, {unit}")),
        Column("note", _("Note"), [verdict(option) for option in options]),
    )
    return Sheet("fleets", _("Other fleets"), columns)


def _assumptions(study: FleetStudy) -> list[str]:
    settings = study.plan.project.settings
    own = _("A truck of type “{name}” works {hours} h and costs {cost} {currency} on every working day.")
    hired = _("A hired one costs {cost} {currency} for each day of work.")
    lines = [_("The best fleet is the cheapest of those that deliver all that any fleet could.")]
    for name, hours in study.hours_per_day.items():
        truck, currency = settings.trucks[name], settings.currency
        cost = shown(truck.fixed_cost_per_day)
        lines.append(own.format(name=title_of(name), hours=shown(hours, 1), cost=cost, currency=currency))
        if any(option.hire_cost for option in study.options):
            lines[-1] += " " + hired.format(cost=shown(truck.hire_per_day), currency=currency)
    return lines
