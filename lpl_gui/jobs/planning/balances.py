"""A plan month by month: wood cut, hauled and in stock, and truck hours needed and on hand."""

import numpy as np

from lpl_gui.jobs.planning.layout import USE, YARD
from lpl_gui.jobs.planning.outcome import Outcome
from lpl_gui.jobs.planning.roadside import Roadside
from lpl_gui.model.plans import MonthBalance
from solvers.arrays import Bools, Floats


def month_balances(outcome: Outcome) -> tuple[MonthBalance, ...]:
    layout, arcs, piles = outcome.layout, outcome.layout.arcs, outcome.layout.wood.piles

    def by_period(amount: Floats, chosen: Bools) -> Floats:
        return np.bincount(arcs["period"][chosen], amount[chosen], len(layout.periods)).astype(np.float64)

    roadside = Roadside(piles, outcome.taken_m3)
    cut_m3 = np.diff(roadside.ready_m3.sum(axis=0), prepend=sum(pile.opening_m3 for pile in piles))
    used_m3, yards_m3 = (by_period(outcome.solution.flow_m3, arcs["kind"] == kind) for kind in (USE, YARD))
    needed_h = {name: by_period(outcome.truck_h, layout.driven_by(name)) for name in layout.trucks.types}
    hours = needed_h, *_hours_on_hand(outcome)
    balances = []
    for month in dict.fromkeys(period.month for period in layout.periods if period.month):
        own = np.flatnonzero([period.month == month for period in layout.periods])
        balances.append(
            MonthBalance(
                month,
                float(cut_m3[own].sum()),
                float(outcome.taken_m3[:, own].sum()),
                sum(want.volume_m3 for want in layout.wood.wants if want.month == month),
                float(used_m3[own].sum()),
                float(roadside.stock_m3[:, own[-1]].sum()),
                float(yards_m3[own[-1]]),
                float(roadside.expired_m3[:, own].sum()),
                *({name: float(h[own].sum()) for name, h in kind.items()} for kind in hours),
            )
        )
    return tuple(balances)


def _hours_on_hand(outcome: Outcome) -> tuple[dict[str, Floats], dict[str, Floats]]:
    """Of the firm's own trucks and of hired ones, by type and period."""
    layout, periods = outcome.layout, range(len(outcome.layout.periods))
    owned, hired = (np.append(outcome.bought(whole=whole), 0) for whole in (True, False))
    available_h, hired_h = {}, {}
    for name, daily_h in (layout.trucks.daily_h or {}).items():
        limits = [layout.limits.get(("hours", name, period), -1) for period in periods]
        available_h[name] = owned[limits] + [layout.hours_in(period, daily_h) for period in periods]
        hired_h[name] = hired[limits]
    return available_h, hired_h
