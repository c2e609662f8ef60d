"""Why demand is left short: what keeps the wood that the plan leaves unused from going there."""

from datetime import date

import numpy as np

from lpl_gui.jobs.planning.lanes import rig_for
from lpl_gui.jobs.planning.outcome import Outcome
from lpl_gui.jobs.planning.roadside import Roadside
from lpl_gui.jobs.planning.spare import LEAST_M3, claim_spare
from lpl_gui.jobs.planning.wood import Want
from lpl_gui.model.plans import Cause, Shortfall
from solvers.arrays import Bools, Ints
from solvers.planning.flows import NOTHING_M3


class Causes:
    """Each spare m³ explains one m³ of shortfall, the easiest to mend first. The rest is lack of wood."""

    def __init__(self, outcome: Outcome) -> None:
        self._outcome, self._layout = outcome, outcome.layout
        piles = self._layout.wood.piles
        self._rows = self._layout.tables.senders.searchsorted([pile.site for pile in piles])
        # Wood that has explained a shortfall is struck off all three.
        self._taken_m3 = outcome.taken_m3.copy()
        total_m3 = np.array([pile.total_m3 for pile in piles])
        self._unused_m3 = total_m3 - self._taken_m3.sum(axis=1)
        self._uncut_m3 = total_m3[:, None] - Roadside(piles, self._taken_m3).ready_m3
        self._room = outcome.room - outcome.solution.used
        self._reaches: dict[tuple[str, date | None, tuple[int, ...]], Bools] = {}

    def shortfalls(self) -> tuple[Shortfall, ...]:
        sites, rows = self._layout.project.sites, []
        lacks = zip(self._layout.wood.wants, self._outcome.solution.short_m3, strict=True)
        for want, short_m3 in sorted(lacks, key=lambda lack: (lack[0].month is None, lack[0].month)):
            if short_m3 > NOTHING_M3:
                for cause, volume_m3 in self._split(want, float(short_m3)).items():
                    rows.append(
                        Shortfall(want.month, sites[want.site].name, want.assortment, volume_m3, cause)
                    )
        return tuple(sorted(rows, key=lambda row: (row.month or "", row.mill, row.assortment)))

    def _split(self, want: Want, short_m3: float) -> dict[Cause, float]:
        layout = self._layout
        own = np.array([p.assortment == want.assortment and p.total_m3 > 0 for p in layout.wood.piles], bool)
        if not own.any():
            return {"no wood": short_m3}
        if not any(rig_for(layout.project.settings, truck, want.assortment) for truck in layout.trucks.types):
            return {"no trucks": short_m3}
        periods = [
            number for number, period in enumerate(layout.periods) if want.month in (None, period.month)
        ]
        ever = own & self._reach(want, None)
        now = {period: own & self._reach(want, layout.periods[period].day) for period in periods}
        if not ever.any():
            return {"no route": short_m3}
        if not any(reach.any() for reach in now.values()):
            return {"road closed": short_m3}

        suspects: list[tuple[Cause, Bools, int]] = []
        for period, reach in now.items():
            freely = self._reach(want, layout.periods[period].day, self._full_stations(period))
            if layout.trucks.daily_h is not None:
                suspects.append(("no trucks", reach & freely, period))
            suspects.append(("station full", reach & ~freely, period))
        suspects += [("road closed", ever & ~reach, period) for period, reach in now.items()]
        suspects += [("not cut yet", ever, periods[-1]), ("no route", own & ~ever, periods[-1])]
        causes: dict[Cause, float] = {}
        for cause, piles, period in suspects:
            if short_m3 and (volume_m3 := self._claim(cause, np.flatnonzero(piles), period, short_m3)):
                causes[cause] = causes.get(cause, 0) + volume_m3
                short_m3 -= volume_m3
        return causes | ({"no wood": short_m3} if short_m3 else {})

    def _claim(self, cause: Cause, rows: Ints, period: int, short_m3: float) -> float:
        """As much of a shortfall as those piles could have met, but for that cause."""
        spare_m3 = np.maximum(self._unused_m3[rows], 0)
        if cause == "not cut yet":
            spare_m3 = np.minimum(spare_m3, self._uncut_m3[rows, period])
        elif cause != "no route":
            roadside = Roadside([self._layout.wood.piles[row] for row in rows], self._taken_m3[rows])
            spare_m3 = np.minimum(spare_m3, roadside.spare_m3(period))
        explained_m3, claimed_m3 = claim_spare(spare_m3, short_m3)
        self._unused_m3[rows] -= claimed_m3
        if cause == "not cut yet":
            self._uncut_m3[rows, period] -= claimed_m3
        else:
            self._taken_m3[rows, period] += claimed_m3
        return explained_m3

    def _full_stations(self, period: int) -> tuple[int, ...]:
        limits, month = self._layout.limits, self._layout.periods[period].month
        keys = (("station", site, month) for site in self._layout.stations.tolist())
        return tuple(key[1] for key in keys if key in limits and self._room[limits[key]] < LEAST_M3)

    def _reach(self, want: Want, day: date | None, full: tuple[int, ...] = ()) -> Bools:
        """For each pile, whether some chain of trucks and wagons leads from it to the mill."""
        key = want.assortment, day, full
        if key not in self._reaches:
            self._reaches[key] = self._chains(*key, as_chips=False) | self._chains(*key, as_chips=True)
        return self._reaches[key][self._rows, self._layout.tables.receivers.searchsorted(want.site)]

    def _chains(self, assortment: str, day: date | None, full: tuple[int, ...], *, as_chips: bool) -> Bools:
        """By sender and receiver. Nothing is chipped on the way, so wood stays in one form."""
        layout, tables = self._layout, self._layout.tables
        reach = np.isfinite(tables.rail().measures[..., 0]) & ~np.isin(tables.senders, full)[:, None]
        for truck in layout.trucks.types:
            rig = rig_for(layout.project.settings, truck, assortment)
            if rig and (rig.truck.loose_m3 is not None) == as_chips:
                reach |= np.isfinite(tables.get("loaded", truck, rig, day).measures[..., 0])
        for station in layout.stations:
            into, onward = tables.receivers.searchsorted(station), tables.senders.searchsorted(station)
            reach |= reach[:, into, None] & reach[onward]
        return reach
