"""The report on two scenarios."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from lpl_gui.i18n import N_, _
from lpl_gui.model.base import folded
from lpl_gui.model.comparisons import SAME_COST, SAME_M3, Change, Comparison, FlowChange
from lpl_gui.model.plans import Plan
from lpl_gui.model.routes import SiteJoin
from lpl_gui.model.sheets import Column, Sheet
from lpl_gui.reports.differences import other_differences, road_differences
from lpl_gui.reports.numbers import shown
from lpl_gui.reports.plan import plan_totals
from lpl_gui.reports.plan_assumptions import plan_assumptions
from lpl_gui.reports.summary import Figure, Report, figure, per_m3, via_text

CHANGE_TITLES: dict[Change, str] = {
    "new": N_("new"),
    "gone": N_("gone"),
    "more": N_("more"),
    "less": N_("less"),
    "other route": N_("other route"),
    "other cost": N_("other cost"),
}


class _Measure(NamedTuple):
    key: str
    title: str
    unit: str
    of: Callable[[Plan], float | None]
    decimals: int = 0


def comparison_report(comparison: Comparison, _joins: Sequence[SiteJoin] = ()) -> Report:
    """The rows of its first sheet are the comparison's changes, in order."""
    names, project = _names(comparison), comparison.project
    title = _("“{second}” against “{first}”").format(**names)
    cases = comparison.first.project, project
    roads, others = road_differences(*cases), other_differences(*cases)
    lines = [*roads, *others] or [_("The two scenarios have the same roads, tables and settings.")]
    differences = Sheet("differences", _("What differs"), (Column("difference", title, lines),))
    return Report(
        f"{title}: {project.title}" if project.name else title,
        list(_figures(comparison)),
        [_changes(comparison), totals_sheet(comparison), differences, _mills(comparison)],
        [
            verdict(comparison),
            *_payback_notes(comparison, bool(roads and others)),
            *_cautions(comparison),
            *_merged(comparison, lambda plan: plan.notes),
        ],
        [
            _("Every difference is “{second}” less “{first}”. Flows are added up over the months.").format(
                **names
            ),
            *_merged(comparison, plan_assumptions),
        ],
    )


def comparison_totals(comparison: Comparison) -> dict[str, object]:
    """What programs read in summary.json."""
    first, second = ({"scenario": p.project.scenario_title, **plan_totals(p)} for p in comparison.plans)
    keys = ("investment", "saving", "yearly_saving", "payback_years")
    return {
        "first": first,
        "second": second,
        "months": len(comparison.first.months) or None,
        **{key: getattr(comparison, key) for key in keys},
    }


def verdict(comparison: Comparison) -> str:
    """The outcome in a sentence."""
    cheaper, more_wood = comparison.more_cost < -SAME_COST, comparison.more_m3 > SAME_M3
    if comparison.lost_m3 and cheaper:
        text = _("“{second}” costs {cost} less, but that is no saving: it delivers {lost} m³ less.")
    elif comparison.lost_m3:
        text = _("“{second}” costs {cost} more, and delivers {lost} m³ less.")
    elif more_wood and cheaper:
        text = _("“{second}” saves {cost}, and delivers {more} m³ more.")
    elif more_wood:
        text = _("“{second}” delivers {more} m³ more, for {cost} more. LPL does not know the wood's worth.")
    elif cheaper:
        text = _("“{second}” delivers the same volume, and saves {cost}.")
    elif comparison.more_cost > SAME_COST:
        text = _("“{second}” delivers the same volume, and costs {cost} more.")
    else:
        text = _("Both scenarios deliver the same volume at the same cost.")
    text = text.format(
        cost=f"{_amount(abs(comparison.more_cost))} {comparison.project.settings.currency}",
        lost=_amount(comparison.lost_m3),
        more=_amount(comparison.more_m3),
        **_names(comparison),
    )
    if (gained_m3 := comparison.lost_m3 + comparison.more_m3) > SAME_M3 and comparison.lost_m3:
        text += " " + _("Of other assortments it delivers {more} m³ more.").format(more=_amount(gained_m3))
    return text


def totals_sheet(comparison: Comparison) -> Sheet:
    measures, names = _measures(comparison), _names(comparison)
    old, new = ([measure.of(plan) for measure in measures] for plan in comparison.plans)
    more = list(map(_difference, old, new))
    shares = [100 * by / of if by is not None and of else None for by, of in zip(more, old, strict=True)]
    titles = [f"{measure.title}, {measure.unit}" for measure in measures]
    columns = (
        Column("figure", _("Figure"), titles, codes=[measure.key for measure in measures]),
        Column("first", names["first"], old, 2),
        Column("second", names["second"], new, 2),
        Column("difference", _("Difference"), more, 2),
        Column("difference_pct", _("Difference, %"), shares, 1),
    )
    return Sheet("totals", _("Side by side"), columns)


def change_sheet(comparison: Comparison, change: FlowChange) -> Sheet:
    """One changed flow, with a row for each scenario."""
    sides, unit = (change.first, change.second), per_m3(comparison.project.settings.currency)
    via = [", ".join(sorted({via_text(flow.route.via) for flow in side.flows} - {""})) for side in sides]
    columns = (
        Column("scenario", _("Scenario"), list(_names(comparison).values())),
        Column("volume_m3", _("Volume, m³"), [side.volume_m3 for side in sides], 0),
        Column("km", _("Distance, km"), [side.km for side in sides], 1),
        Column("cost_per_m3", _("Cost, {unit}").format(unit=unit), [side.cost_per_m3 for side in sides], 2),
        Column("via", _("Via"), via),
    )
    return Sheet("change", _("Side by side"), columns)


def _measures(comparison: Comparison) -> list[_Measure]:
    currency = comparison.project.settings.currency

    def mean_cost(plan: Plan) -> float | None:
        return plan.total_cost / plan.delivered_m3 if plan.flows else None

    return [
        _Measure("total_cost", _("Total cost"), currency, lambda plan: plan.total_cost),
        _Measure("cost_per_m3", _("Mean cost"), per_m3(currency), mean_cost, 2),
        _Measure("delivered_m3", _("Delivered"), _("m³"), lambda plan: plan.delivered_m3),
        _Measure("shortfall_m3", _("Shortfall"), _("m³"), lambda plan: plan.shortfall_m3),
        _Measure("km", _("Trucks drive"), _("km"), lambda plan: plan.effort.km),
        _Measure("truck_hours", _("Truck hours"), _("h"), lambda plan: plan.effort.truck_h),
        _Measure("diesel_l", _("Diesel"), _("l"), lambda plan: plan.effort.diesel_l),
        _Measure("co2_t", _("CO₂"), _("t"), lambda plan: plan.effort.co2_kg / 1000, 2),
    ]


def _figures(comparison: Comparison) -> Iterator[Figure]:
    currency = comparison.project.settings.currency
    if months := comparison.first.months:
        yield Figure(_("Months"), f"{months[0].month}–{months[-1].month}")
    if comparison.lost_m3 and comparison.more_cost < -SAME_COST:
        yield Figure(_("No saving"), _("delivers less"))
    if comparison.investment > 0:
        yield figure(_("Investment"), comparison.investment, currency)
        for title, number, unit, decimals in (
            (_("Saving a year"), comparison.yearly_saving, currency, 0),
            (_("Years to pay back"), comparison.payback_years, "", 1),
        ):
            is_unknown = comparison.saving is not None
            lacking = Figure(title, _("not known") if is_unknown else _("no saving"))
            yield lacking if number is None else figure(title, number, unit, 2 if number < 1 else decimals)
    for measure in _measures(comparison):
        if (more := _difference(*map(measure.of, comparison.plans))) is not None:
            title = _("{figure}, change").format(figure=measure.title)
            sign = "+" if round(more, measure.decimals) > 0 else ""
            text = f"{sign}{shown(more, measure.decimals)} {measure.unit}"
            yield Figure(title, text, more, measure.unit, measure.decimals)


def _payback_notes(comparison: Comparison, has_other_changes: bool) -> Iterator[str]:
    months = len(comparison.first.months)
    if comparison.investment < 0:
        text = _("“{first}” has the larger investment. Swap the two scenarios to see its payback.")
        yield text.format(**_names(comparison))
    if comparison.investment <= 0:
        return
    if comparison.saving is None:
        yield _("There is no saving in haulage to pay the investment back.")
        return
    if not months:
        yield _(
            "A plan of one period has no length, so the yearly saving is not known. "
            "Compare by months: those in which this wood is hauled."
        )
        return
    yield _(
        "The yearly saving is the plan's saving × 12 / {months}, the number of its months. The payback "
        "takes every year to be alike, and counts no interest and no upkeep."
    ).format(months=months)
    if months % 12:
        yield _("The plan is not of whole years, and other seasons may save more or less.")
    if has_other_changes:
        yield _("The scenarios differ in more than roads, and the saving comes from all the differences.")


def _cautions(comparison: Comparison) -> Iterator[str]:
    first, second = (plan.project for plan in comparison.plans)
    moved_m3 = comparison.lost_m3_by(lambda flow: (folded(flow.mill), folded(flow.assortment)))
    if moved_m3 > comparison.lost_m3 + SAME_M3:
        yield _("Some mills get less wood and others more. See “By mill”.")
    fixed = [{name: t.fixed_cost_per_day for name, t in c.settings.trucks.items()} for c in (first, second)]
    if first.fleet != second.fleet or fixed[0] != fixed[1]:
        yield _("The trucks differ, and their fixed costs per day are not in the comparison.")


def _changes(comparison: Comparison) -> Sheet:
    rows, currency = comparison.changes, comparison.project.settings.currency
    kinds = [row.change for row in rows]
    sides = {"first": [row.first for row in rows], "second": [row.second for row in rows]}

    def pair(key: str, unit: str, decimals: int, summed: bool = False) -> Iterator[Column]:
        for side, name in _names(comparison).items():
            cells = [getattr(haulage, key) for haulage in sides[side]]
            yield Column(f"{side}_{key}", f"{name}, {unit}", cells, decimals, summed)

    columns = (
        Column("block", _("Block"), [row.block for row in rows]),
        Column("mill", _("Mill"), [row.mill for row in rows]),
        Column("assortment", _("Assortment"), [row.assortment for row in rows]),
        Column("change", _("Change"), [_(CHANGE_TITLES[kind]) for kind in kinds], codes=kinds),
        *pair("volume_m3", _("m³"), 0, summed=True),
        Column("more_m3", _difference_in(_("m³")), [row.more_m3 for row in rows], 0, summed=True),
        Column("more_cost", _difference_in(currency), [row.more_cost for row in rows], 0, summed=True),
        *pair("km", _("km"), 1),
        *pair("cost_per_m3", per_m3(currency), 2),
    )
    return Sheet("changes", _("Flows that changed"), columns)


def _mills(comparison: Comparison) -> Sheet:
    mills = list(dict.fromkeys(row.mill for plan in comparison.plans for row in plan.project.demand))
    columns = [Column("mill", _("Mill"), mills)]
    for key, unit in (("volume_m3", _("m³")), ("cost", comparison.project.settings.currency)):
        old, new = (
            [sum(getattr(flow, key) for flow in plan.flows if flow.mill == mill) for mill in mills]
            for plan in comparison.plans
        )
        for (side, name), cells in zip(_names(comparison).items(), (old, new), strict=True):
            columns.append(Column(f"{side}_{key}", f"{name}, {unit}", cells, 0, summed=True))
        more = list(map(_difference, old, new))
        columns.append(Column(f"more_{key}", _difference_in(unit), more, 0, summed=True))
    return Sheet("mills", _("By mill"), tuple(columns))


def _merged(comparison: Comparison, lines_of: Callable[[Plan], Sequence[str]]) -> Iterator[str]:
    """The lines of both plans. One that holds for a single scenario is given its name."""
    old, new = map(lines_of, comparison.plans)
    for line in dict.fromkeys([*old, *new]):
        name = _names(comparison)["first" if line in old else "second"]
        yield line if line in old and line in new else _("In “{name}”: {line}").format(name=name, line=line)


def _names(comparison: Comparison) -> dict[str, str]:
    return {"first": comparison.first.project.scenario_title, "second": comparison.project.scenario_title}


def _difference(old: float | None, new: float | None) -> float | None:
    return None if old is None or new is None else round(new - old, 6)


def _difference_in(unit: str) -> str:
    return _("Difference, {unit}").format(unit=unit)


def _amount(number: float) -> str:
    return shown(number, 2 if SAME_M3 < number < 10 else 0)
