"""What a plan takes for granted, beyond the prices of its routes."""

from lpl_gui.i18n import _
from lpl_gui.model.base import folded
from lpl_gui.model.plans import Plan
from lpl_gui.model.settings import title_of
from lpl_gui.reports.numbers import shown
from lpl_gui.reports.summary import assumptions_of, per_m3


def plan_assumptions(plan: Plan, *, with_fixed_costs: bool = False) -> list[str]:
    settings, unit = plan.project.settings, per_m3(plan.project.settings.currency)
    trucks = sorted({truck for flow in plan.flows for truck in flow.trucks})
    way_back = None
    if plan.backhauls:
        way_back = _(
            "A haul pays for the way back over the same road, unless it is in a round of at most {hours} h, "
            "which pays for the empty legs driven. A round's saving is against the same two hauls coming "
            "back empty. The plan's saving can be less, as a plan without backhauls chooses other hauls."
        ).format(hours=shown(settings.plan.shift_h))
    lines = [*assumptions_of(plan.project, trucks, way_back), *_wood(plan)]
    if plan.months:
        text = _("Road class “{name}” is closed every year (month-day): {days}.")
        closed = {name: ", ".join(road.closed) for name, road in settings.classes.items() if road.closed}
        lines += [text.format(name=title_of(name), days=days) for name, days in closed.items()]
        lines.append(_("A month's unmet demand does not carry over. Stock is counted at the month's end."))
        if holding := settings.plan.holding_per_m3_month:
            lines.append(
                _("Holding wood costs {cost} {unit} a month.").format(cost=shown(holding), unit=unit)
            )
        if not any(month.available_h for month in plan.months):
            lines.append(_("The project has no fleet, so truck hours set no limit."))
    if not with_fixed_costs:
        lines.append(_("The trucks' fixed costs per day are not in the cost."))
    rates = ", ".join(f"{title_of(name)} {shown(settings.trucks[name].diesel_l_per_km)}" for name in trucks)
    fuel = _("Diesel in l/km: {rates}. CO₂ is {diesel} kg a litre, and {rail} kg a m³ and km on rail.")
    diesel, rail = shown(settings.plan.co2_kg_per_l), shown(settings.rail.co2_kg_per_m3_km)
    return [
        *lines,
        _(
            "Truck km and hours count both ways, and the hours include loading. Drives to and from the "
            "garage are left out, and loads are not rounded to whole ones."
        ),
        *([fuel.format(rates=rates, diesel=diesel, rail=rail)] if trucks else []),
        _(
            "The nearest-mill rule takes the shortest hauls first, each by its cheapest route. It keeps the "
            "same limits as the plan, but uses no yard and no backhaul."
        ),
    ]


def _wood(plan: Plan) -> list[str]:
    settings, lines = plan.project.settings, []
    hauled = {folded(flow.assortment) for flow in plan.flows}
    for name, wood in settings.assortments.items():
        if folded(name) not in hauled:
            continue
        text = _("Assortment “{name}”: basic density {density} kg/m³, moisture {moisture}%, {mwh} MWh/m³.")
        numbers = {"density": shown(wood.density_kg_m3), "moisture": shown(wood.moisture_pct)}
        parts = [text.format(name=name, mwh=shown(wood.mwh_per_m3, 2), **numbers)]
        as_chips = wood.chip_roadside_per_m3 is not None
        facts = {
            _("Chipping at the roadside costs {value} {unit}."): wood.chip_roadside_per_m3,
            _("A solid m³ gives {value} loose m³."): wood.loose_per_m3 if as_chips else None,
            _("Chipping at the plant costs {value} {unit}."): wood.chip_plant_per_m3,
            _("Unchipped, it fills {value} of a payload."): wood.load_share if wood.load_share < 1 else None,
            _("Longest stay at the roadside, days: {value}."): wood.max_roadside_days
            if plan.months
            else None,
        }
        unit = per_m3(settings.currency)
        parts += [fact.format(value=shown(v), unit=unit) for fact, v in facts.items() if v is not None]
        lines.append(" ".join(parts))
    return lines
