"""Checks a finished plan against the project's own rows. It shares no logic with the optimisation."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import timedelta

from lpl_gui.model.base import folded
from lpl_gui.model.plans import Plan
from lpl_gui.model.times import first_day, last_day

_Tally = defaultdict[tuple[str | None, ...], float]


def plan_faults(plan: Plan) -> list[str]:
    """Empty for a sound plan. The texts are for developers: a user should never meet one."""
    checks = _supply_faults, _stay_faults, _demand_faults, _site_faults, _truck_faults, _time_faults
    return [fault for check in checks for fault in check(plan)]


def _over(amount: float, limit: float) -> bool:
    return amount > limit + 1e-3 + 1e-6 * abs(limit)


def _supply_faults(plan: Plan) -> Iterator[str]:
    months: list[str | None] = [balance.month for balance in plan.months]
    for month in months or [None]:
        left: _Tally = defaultdict(float)
        end = last_day(month) if month else None
        for row in plan.project.supply:
            left[row.block, folded(row.assortment)] += row.ready_m3(end) if end else row.volume_m3
        ready = left.copy()
        for flow in plan.flows:
            if (flow.left_block or "") <= (month or ""):
                left[flow.block, folded(flow.assortment)] -= flow.volume_m3
        for key, left_m3 in left.items():
            if _over(ready[key] - left_m3, ready[key]):
                yield f"more is hauled from {key} than is cut by {month}"


def _stay_faults(plan: Plan) -> Iterator[str]:
    for balance in plan.months:
        start = first_day(balance.month)
        young: _Tally = defaultdict(float)
        for row in plan.project.supply:
            if (days := plan.project.settings.wood(row.assortment).max_roadside_days) is not None:
                cut_off = start - timedelta(days + 1)
                is_new = not (row.first_day or row.last_day) and cut_off < first_day(plan.months[0].month)
                young[row.block, folded(row.assortment)] += row.volume_m3 - row.ready_m3(cut_off) * (
                    not is_new
                )
        hauled: _Tally = defaultdict(float)
        for flow in plan.flows if young else ():
            hauled[flow.block, folded(flow.assortment)] += flow.volume_m3 * (
                str(flow.left_block) >= balance.month
            )
        for key, young_m3 in young.items():
            if _over(hauled[key], young_m3):
                yield f"wood from {key} has lain too long at the roadside by {balance.month}"


def _demand_faults(plan: Plan) -> Iterator[str]:
    months, settings = {balance.month for balance in plan.months}, plan.project.settings
    wanted: _Tally = defaultdict(float)
    for row in plan.project.demand:
        if not months or row.month is None or row.month in months:
            volume_m3 = row.volume_m3 or (row.energy_mwh or 0) / settings.wood(row.assortment).mwh_per_m3
            wanted[row.mill, folded(row.assortment), row.month if months else None] += volume_m3
    met: _Tally = defaultdict(float)
    for flow in plan.flows:
        met[flow.mill, folded(flow.assortment), flow.used] += flow.volume_m3
    for lack in plan.shortfalls:
        met[lack.mill, folded(lack.assortment), lack.month] += lack.volume_m3
    for mill, assortment in {key[:2] for key in (*wanted, *met)}:
        keys = [(mill, assortment, month) for month in (None, *months)]
        got_m3, want_m3 = sum(met[key] for key in keys), sum(wanted[key] for key in keys)
        if (
            _over(got_m3, want_m3)
            or _over(want_m3, got_m3)
            or any(_over(wanted[k], met[k]) for k in keys[1:])
        ):
            yield f"deliveries and shortfalls do not add up to the demand of {mill} for {assortment}"


def _site_faults(plan: Plan) -> Iterator[str]:
    sites = {site.name: site for site in plan.project.sites}
    months = [balance.month for balance in plan.months]
    railed: _Tally = defaultdict(float)
    stored: _Tally = defaultdict(float)
    for flow in plan.flows:
        # Wood that waited at a station may have been railed in any month on its way: each span is checked.
        for leg in flow.route.legs:
            if leg.mode == "rail":
                railed[leg.origin, flow.left_block, flow.month] += flow.volume_m3
        for month in months:
            if str(flow.month) <= month < str(flow.used):
                stored[month, flow.mill] += flow.volume_m3
            if str(flow.left_block) <= month < str(flow.month):
                stored[month, *sorted(flow.route.via)] += flow.volume_m3
    demand_months = len({row.month for row in plan.project.demand if row.month}) or 1
    for station, first, last in railed:
        span = [month for month in months if str(first) <= month <= str(last)]
        inside = [
            m3 for key, m3 in railed.items() if key[0] == station and (not span or set(key[1:]) <= set(span))
        ]
        capacity_m3 = sites[str(station)].capacity_m3
        if capacity_m3 is not None and _over(sum(inside), capacity_m3 * (len(span) or demand_months)):
            yield f"{station} loads more than it can in {first}..{last}"
    for (stored_month, *places), volume_m3 in stored.items():
        if _over(volume_m3, sum(sites[str(place)].yard_m3 or 0 for place in places)):
            yield f"the yards of {places} overflow in {stored_month}"


def _truck_faults(plan: Plan) -> Iterator[str]:
    for balance in plan.months:
        for truck, available_h in balance.available_h.items():
            if _over(balance.needed_h[truck], available_h + balance.hired_h[truck]):
                yield f"trucks of type {truck} work more hours than they have in {balance.month}"
    for flow in plan.flows:
        roads = [leg for leg in flow.route.legs if leg.mode == "road"]
        for name, leg in zip(flow.trucks, roads, strict=True):
            kind = plan.project.settings.trucks[name]
            if kind.assortments and folded(flow.assortment) not in map(folded, kind.assortments):
                yield f"trucks of type {name} may not carry {flow.assortment}"
            if kind.classes and any(part.road_class not in kind.classes for part in leg.stretches):
                yield f"trucks of type {name} may not drive from {leg.origin} to {leg.destination}"


def _time_faults(plan: Plan) -> Iterator[str]:
    for flow in plan.flows:
        if flow.volume_m3 <= 0 or not (flow.left_block or "") <= (flow.month or "") <= (flow.used or ""):
            yield f"the flow from {flow.block} to {flow.mill} has no volume, or goes back in time"
    classes = plan.project.settings.classes
    for flow in plan.flows if plan.months else ():
        for leg, month in ((flow.route.legs[0], flow.left_block), (flow.route.legs[-1], flow.month)):
            end = last_day(str(month))
            closing = [classes[part.road_class] for part in leg.stretches if classes[part.road_class].closed]
            days = (end.replace(day=day) for day in range(1, end.day + 1))
            if all(any(road_class.is_closed(day) for road_class in closing) for day in days):
                yield f"the way from {leg.origin} to {leg.destination} is closed in {month}"
