"""What a plan saves: against the nearest-mill rule, by its backhauls, and if a limit were eased."""

import math

from lpl_gui.i18n import _
from lpl_gui.model.plans import Backhaul, Plan, Yardstick
from lpl_gui.model.settings import title_of
from lpl_gui.model.sheets import Column, Sheet
from lpl_gui.reports.numbers import shown
from lpl_gui.reports.summary import Figure, figure, per_m3


def rule_saving(plan: Plan) -> float | None:
    """In money. Totals for different volumes cannot be compared, so then it is None."""
    return plan.nearest_mill.cost - plan.total_cost if _same_volume(plan, plan.nearest_mill) else None


def backhaul_saving(plan: Plan) -> tuple[float, float] | None:
    """Empty km and money against the plan without backhauls, if that delivers as much."""
    if (alone := plan.without_backhauls) is None or not _same_volume(plan, alone):
        return None
    return alone.empty_km - plan.effort.empty_km, alone.cost - plan.total_cost


def saving_figures(plan: Plan) -> list[Figure]:
    currency, rule, title = plan.project.settings.currency, plan.nearest_mill, _("Saved vs nearest-mill rule")
    if (saving := rule_saving(plan)) is not None:
        figures = [figure(title, saving, currency)]
    else:
        figures = [figure(_("Nearest-mill rule delivers"), rule.delivered_m3, _("m³"))]
        if rule.delivered_m3 and (gain := _mean_gain(plan, rule)) > 0:
            figures.append(figure(title, gain, per_m3(currency), 2))
        elif rule.delivered_m3:
            figures.append(figure(_("It hauls that for"), rule.cost / rule.delivered_m3, per_m3(currency), 2))
    if saved := backhaul_saving(plan):
        figures.append(figure(_("Empty driving saved"), saved[0], _("km")))
        figures.append(figure(_("Saved by backhauls"), saved[1], currency))
    elif alone := plan.without_backhauls:
        figures.append(figure(_("Delivered without backhauls"), alone.delivered_m3, _("m³")))
    return figures


def saving_notes(plan: Plan) -> list[str]:
    if not plan.flows:
        return []
    rule = _("The nearest-mill rule sends each block's wood to the nearest mill that still wants it.")
    notes = [f"{rule} {_compared(plan, plan.nearest_mill)}"]
    if alone := plan.without_backhauls:
        notes.append(f"{_('The plan was also made without backhauls.')} {_compared(plan, alone)}")
        if not plan.backhauls:
            notes.append(_("No two hauls make a round that saves money and fits into a shift."))
    return notes


def comparison_sheet(plan: Plan) -> Sheet:
    ways = {
        _("This plan"): Yardstick(plan.delivered_m3, plan.total_cost, plan.effort.empty_km),
        **({_("Without backhauls"): plan.without_backhauls} if plan.without_backhauls else {}),
        _("Nearest-mill rule"): plan.nearest_mill,
    }
    rows, currency = list(ways.values()), plan.project.settings.currency
    means = [row.cost / row.delivered_m3 if row.delivered_m3 else None for row in rows]
    columns = (
        Column("way", _("Way of planning"), list(ways)),
        Column("delivered_m3", _("Delivered, m³"), [row.delivered_m3 for row in rows], 0),
        Column("cost_per_m3", _("Cost, {unit}").format(unit=per_m3(currency)), means, 2),
        Column("cost", _("Cost, {unit}").format(unit=currency), [row.cost for row in rows], 0),
        Column("empty_km", _("Empty, km"), [row.empty_km for row in rows], 0),
    )
    return Sheet("comparison", _("Comparison"), columns)


def round_title(backhaul: Backhaul) -> str:
    return " → ".join([leg.origin for leg in backhaul.legs] + [backhaul.legs[0].origin])


def rounds_sheet(plan: Plan) -> Sheet:
    rows, currency = plan.backhauls, plan.project.settings.currency

    def haul(key: str, title: str, place: int) -> Column:
        legs = [(row.legs[2 * place], row.assortments[place]) for row in rows]
        return Column(key, title, [f"{leg.origin} → {leg.destination} ({wood})" for leg, wood in legs])

    saved_title = _("Saved, {unit}").format(unit=currency)
    columns = (
        Column("month", _("Month"), [row.month for row in rows]),
        haul("first_haul", _("First haul"), 0),
        haul("second_haul", _("Second haul"), 1),
        Column(
            "truck", _("Truck type"), [title_of(row.truck) for row in rows], codes=[row.truck for row in rows]
        ),
        Column("rounds", _("Rounds"), [row.rounds for row in rows], 1, summed=True),
        Column("volume_m3", _("Volume, m³"), [sum(row.volumes_m3) for row in rows], 0, summed=True),
        Column("round_km", _("One round, km"), [sum(leg.km for leg in row.legs) for row in rows], 1),
        Column("saved_km", _("Saved, km"), [row.saved_km for row in rows], 0, summed=True),
        Column("saved_cost", saved_title, [row.saved_cost for row in rows], 0, summed=True),
    )
    return Sheet("rounds", _("Rounds"), columns)


def round_legs_sheet(backhauls: tuple[Backhaul, ...]) -> Sheet:
    """Four rows for each round, whose number is its row in the sheet of rounds."""
    rows = [(at, one, place) for at, one in enumerate(backhauls, 1) for place in range(len(one.legs))]
    legs = [one.legs[place] for _at, one, place in rows]
    loads = [_("empty") if place % 2 else one.assortments[place // 2] for _at, one, place in rows]
    states = ["empty" if place % 2 else "loaded" for _at, _one, place in rows]
    columns = (
        Column("round", _("Round"), [at for at, _one, _place in rows], 0),
        Column("month", _("Month"), [one.month for _at, one, _place in rows]),
        Column("from", _("From"), [leg.origin for leg in legs]),
        Column("to", _("To"), [leg.destination for leg in legs]),
        Column("leg", _("Load"), loads, codes=states),
        Column("km", _("Distance, km"), [leg.km for leg in legs], 1, summed=True),
        Column("hours", _("Time, h"), [leg.hours for leg in legs], 2, summed=True),
    )
    return Sheet("round_legs", _("Legs"), columns)


def margin_sheets(plan: Plan) -> list[Sheet]:
    mills, stations, unit = plan.mill_margins, plan.station_margins, plan.project.settings.currency
    costs = [row.cost_per_m3 for row in mills]
    at_mills = (
        Column("month", _("Month"), [row.month for row in mills]),
        Column("mill", _("Mill"), [row.mill for row in mills]),
        Column("assortment", _("Assortment"), [row.assortment for row in mills]),
        Column("cost_per_m3", _("One more m³ costs, {unit}").format(unit=unit), costs, 2),
        Column("note", _("Note"), [_("No more can be delivered") if cost is None else "" for cost in costs]),
    )
    # Room that lets more wood through raises the cost, which is no loss: it gets a column of its own.
    savings = [None if row.more_delivered_m3 > 0 else row.saving_per_m3 for row in stations]
    extra = [-row.saving_per_m3 if row.more_delivered_m3 > 0 else None for row in stations]
    more_m3 = [row.more_delivered_m3 or None for row in stations]
    at_stations = (
        Column("month", _("Month"), [row.month for row in stations]),
        Column("station", _("Station"), [row.station for row in stations]),
        Column("loaded_m3", _("Loaded, m³"), [row.loaded_m3 for row in stations], 0),
        Column("saving_per_m3", _("One more m³ of capacity saves, {unit}").format(unit=unit), savings, 2),
        Column("more_delivered_m3", _("Or delivers more, m³"), more_m3, 2),
        Column("extra_cost", _("At an extra cost, {unit}").format(unit=unit), extra, 2),
    )
    sheets = (
        Sheet("mill_margins", _("One more m³"), at_mills),
        Sheet("station_margins", _("Full stations"), at_stations if any(more_m3) else at_stations[:4]),
    )
    return [sheet for sheet in sheets if len(sheet)]


def _same_volume(plan: Plan, other: Yardstick) -> bool:
    return math.isclose(plan.delivered_m3, other.delivered_m3, rel_tol=1e-6, abs_tol=0.01)


def _mean_gain(plan: Plan, other: Yardstick) -> float:
    return other.cost / other.delivered_m3 - plan.total_cost / plan.delivered_m3


def _compared(plan: Plan, other: Yardstick) -> str:
    if not other.delivered_m3:
        return _("That way delivers nothing.")
    if _same_volume(plan, other):
        text = _("That way delivers the same {m3} m³ at {other_mean} {unit}, against {mean} in this plan.")
    else:
        text = _(
            "That way delivers {other_m3} m³ at {other_mean} {unit}, and this plan {m3} m³ at {mean}. "
            "The volumes differ, so the total costs are not compared."
        )
    return text.format(
        m3=shown(plan.delivered_m3, 0),
        other_m3=shown(other.delivered_m3, 0),
        mean=shown(plan.total_cost / plan.delivered_m3, 2),
        other_mean=shown(other.cost / other.delivered_m3, 2),
        unit=per_m3(plan.project.settings.currency),
    )
