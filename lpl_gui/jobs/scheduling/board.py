"""Lays a project's slots and volumes out as the solver's arrays, and remembers what they stand for."""

from collections.abc import Iterator, Sequence
from datetime import date, datetime, time, timedelta
from typing import NamedTuple

import numpy as np

from lpl_gui.jobs.planning.lanes import rig_for
from lpl_gui.jobs.scheduling.slots import Slot
from lpl_gui.jobs.scheduling.volumes import Key, Volumes, month_shares
from lpl_gui.jobs.scheduling.ways import Table, Ways
from lpl_gui.model.base import folded
from lpl_gui.model.project import Project
from lpl_gui.model.records import Site
from lpl_gui.model.routes import Route
from lpl_gui.model.schedules import Duty, Event
from lpl_gui.model.times import minute_of
from lpl_gui.network.prices import EMPTY_H, KM, LOADED_H, Rig
from solvers.arrays import Floats
from solvers.scheduling import problem as p
from solvers.watch import Watch

_STATIONS_TRIED = 3


class Choice(NamedTuple):
    """What a lane stands for."""

    assortment: str
    pile: int
    want: int
    origin: int
    destination: int
    chips: bool
    extra_per_m3: float
    onward: Route | None


class Board:
    """`kept` duties, and the done events of slots, have used some of the wood and bays already."""

    def __init__(
        self,
        project: Project,
        days: list[date],
        slots: list[Slot],
        volumes: Volumes,
        kept: Sequence[Duty],
        watch: Watch,
    ) -> None:
        self.project, self.days, self.volumes = project, days, volumes
        self.ways, self.midnight = Ways(project, watch), datetime.combine(days[0], time())
        self.place = {site.name: index for index, site in enumerate(project.sites)}
        self.piles, self.wants = list(volumes.ready_m3), list(volumes.wanted_m3)
        self.slots = [slot for slot in slots if self._gets_home(slot)]
        stranded = [slot for slot in slots if slot.done and slot not in self.slots]
        self.kept = [*kept, *(Duty(slot.shift, slot.day, slot.done, 0, cut_short=True) for slot in stranded)]
        self._done = [(duty.day, event) for duty in self.kept for event in duty.events]
        self._done += [(slot.day, event) for slot in self.slots for event in slot.done]
        self.tables = list(dict.fromkeys(map(self.ways.table_of, self.slots)))
        self.choices: list[Choice] = []
        for want in sorted(range(len(self.wants)), key=lambda want: self.wants[want][1]):
            watch.check()
            self.choices += self.choices_for(want, self.tables)

    def choices_for(self, want: int, tables: list[Table]) -> Iterator[Choice]:
        """Straight to the mill, and to the stations through which it is cheaper."""
        (mill, assortment), settings = self.wants[want], self.project.settings
        wood, goal = settings.wood(assortment), self.place[mill]
        stations = [self.place[name] for name in self.project.names_of("station")]
        for chips in (False, True):
            rigs = [(table, rig) for table in tables if (rig := self.rig(table, assortment, chips))]
            if not rigs:
                continue
            chipping = (wood.chip_roadside_per_m3 if chips else wood.chip_plant_per_m3) or 0
            by_rail = {station: self.ways.onward(*rigs[0], station, goal) for station in stations}
            onward = {station: route.cost_per_m3 or 0 for station, route in by_rail.items() if route}
            for pile, (block, own) in enumerate(self.piles):
                if own != assortment:
                    continue
                origin = self.place[block]
                tariff = np.min([self.ways.tariff(table, rig, origin) for table, rig in rigs], axis=0)
                if np.isfinite(tariff[goal]):
                    yield Choice(assortment, pile, want, origin, goal, chips, chipping, None)
                cost = {station: tariff[station] + onward[station] for station in onward}
                cheaper = [station for station in cost if cost[station] < tariff[goal]]
                for station in sorted(cheaper, key=cost.__getitem__)[:_STATIONS_TRIED]:
                    extra = chipping + onward[station]
                    yield Choice(assortment, pile, want, origin, station, chips, extra, by_rail[station])

    def rig(self, table: Table, assortment: str, chips: bool) -> Rig | None:
        rig = rig_for(self.project.settings, table.truck, assortment)
        return rig if rig and (rig.truck.loose_m3 is not None) == chips else None

    def moment(self, seconds: int) -> datetime:
        return self.midnight + timedelta(seconds=seconds)

    def problem(self) -> p.Problem:
        work, count = self.project.settings.work, len(self.project.sites)
        empty = np.array([self.ways.measures(table) for table in self.tables]).reshape(-1, count, count, 3)
        served = [event for _day, event in self._done if event.activity in ("load", "unload")]
        bookings = [
            (self.place[event.origin], self._second(event.start), self._second(event.end)) for event in served
        ]
        ready_m3 = np.array([self.volumes.ready_m3[key] for key in self.piles]).reshape(-1, len(self.days))
        ready_m3 -= self._done_m3(self.piles, "load").sum(axis=1, keepdims=True)
        delivered_m3 = self._done_m3(self.wants, "unload")
        wanted_m3 = np.array([self.volumes.wanted_m3[key] for key in self.wants])
        daily_m3 = np.array([[self._daily_m3(key)] for key in self.wants])
        limits_h = np.array([work.break_min / 60, work.break_after_h, work.max_driving_h])
        break_s, break_after_s, most_driving_s = map(int, _seconds(limits_h))
        empty_km, empty_s = np.nan_to_num(empty[..., KM]), _seconds(empty[..., EMPTY_H])
        return p.Problem(
            shifts=self._shifts(),
            lanes=self._lanes(),
            hauls=self._hauls(),
            runs=p.records(empty.shape[:3], p.RUN, km=empty_km, seconds=empty_s),
            sites=np.array([self._site(site) for site in self.project.sites], p.SITE),
            bookings=np.array(bookings, p.BOOKING),
            ready_m3=np.maximum(ready_m3, 0),
            demand_m3=np.maximum(wanted_m3 - delivered_m3.sum(axis=1), 0),
            daily_m3=np.maximum(daily_m3 - delivered_m3, 0),
            rules=p.Rules(break_s, break_after_s, most_driving_s, float(work.least_load_m3)),
        )

    def _second(self, moment: datetime) -> int:
        return round((moment - self.midnight).total_seconds())

    def _gets_home(self, slot: Slot) -> bool:
        """A road that was shut may have made the way home too long."""
        if not slot.done:
            return True
        work = self.project.settings.work
        driven_s, unrested_s = slot.driven_s()
        ends = self.place[slot.start_site], self.place[slot.shift.garage]
        drive_s = int(_seconds(self.ways.measures(self.ways.table_of(slot))[ends][EMPTY_H]))
        breaks = max(unrested_s + drive_s - 1, 0) // _seconds(work.break_after_h)
        rest_s = breaks * _seconds(work.break_min / 60)
        left_s = (slot.latest - slot.earliest).total_seconds()
        return bool(drive_s + rest_s <= left_s and driven_s + drive_s <= _seconds(work.max_driving_h))

    def _shifts(self) -> p.Records:
        shifts = p.records(len(self.slots), p.SHIFT)
        paid = {(duty.shift.truck, duty.day) for duty in self.kept}
        paid |= {(slot.shift.truck, slot.day) for slot in self.slots if slot.done}
        truck_days: dict[tuple[str, date], int] = {}
        for shift, slot in zip(shifts, self.slots, strict=True):
            truck, truck_day = self.project.settings.trucks[slot.shift.type], (slot.shift.truck, slot.day)
            shift["table"] = self.tables.index(self.ways.table_of(slot))
            shift["day"] = self.days.index(slot.day)
            shift["truck_day"] = truck_days.setdefault(truck_day, len(truck_days))
            shift["start_site"], shift["home"] = self.place[slot.start_site], self.place[slot.shift.garage]
            shift["earliest_s"], shift["latest_s"] = self._second(slot.earliest), self._second(slot.latest)
            shift["load_s"] = _seconds(truck.load_min / 60)
            shift["unload_s"] = _seconds(truck.unload_min / 60)
            shift["under_way"] = bool(slot.done)
            shift["driven_s"], shift["unrested_s"] = slot.driven_s()
            shift["cost_per_km"], shift["cost_per_s"] = truck.cost_per_km, truck.cost_per_h / 3600
            shift["fixed_cost"] = truck.fixed_cost_per_day * (truck_day not in paid)
        return shifts

    def _lanes(self) -> p.Records:
        names = ("pile", "want", "origin", "destination", "extra_per_m3")
        columns = {name: [getattr(choice, name) for choice in self.choices] for name in names}
        assortment = np.unique([choice.assortment for choice in self.choices], return_inverse=True)[1]
        return p.records(len(self.choices), p.LANE, assortment=assortment, **columns)

    def _hauls(self) -> p.Records:
        hauls = p.records((len(self.tables), len(self.choices)), p.HAUL, seconds=p.NEVER_S)
        cargoes: dict[tuple[str, bool], list[int]] = {}
        for lane, choice in enumerate(self.choices):
            cargoes.setdefault((choice.assortment, choice.chips), []).append(lane)
        ends = np.array([(choice.origin, choice.destination) for choice in self.choices]).reshape(-1, 2)
        for row, table in zip(hauls, self.tables, strict=True):
            for cargo, lanes in cargoes.items():
                if rig := self.rig(table, *cargo):
                    measures = self.ways.measures(table, rig)[ends[lanes, 0], ends[lanes, 1]]
                    km, hours = measures[:, KM], measures[:, LOADED_H]
                    row["km"][lanes], row["seconds"][lanes] = np.nan_to_num(km), _seconds(hours)
                    row["size_m3"][lanes] = rig.payload_m3 * np.isfinite(km)
        return hauls

    def _site(self, site: Site) -> tuple[float, int, int, int]:
        opens_min, closes_min = minute_of(site.opens or "00:00"), minute_of(site.closes or "24:00")
        room_m3 = np.inf
        if site.kind == "station" and site.capacity_m3 is not None:
            room_m3 = site.capacity_m3 * sum(month_shares(self.days).values())
            room_m3 -= sum(
                e.volume_m3 or 0 for _, e in self._done if (e.activity, e.origin) == ("unload", site.name)
            )
        open_for_min = (closes_min - opens_min) % 1440 or 1440  # over midnight, or round the clock
        return max(room_m3, 0), 60 * opens_min, 60 * open_for_min, site.bays or 0

    def _daily_m3(self, want: Key) -> float:
        """An even share of the demand, rounded up to whole loads of the largest truck."""
        settings, (mill, assortment) = self.project.settings, want
        rigs = [rig for shift in self.project.fleet if (rig := rig_for(settings, shift.type, assortment))]
        if not (rigs and self.project.sites[self.place[mill]].spread):
            return np.inf
        payload_m3 = max(rig.payload_m3 for rig in rigs)
        days = sum(map(settings.work.is_working_day, self.days))
        return payload_m3 * np.ceil(self.volumes.wanted_m3[want] / days / payload_m3 - 1e-9)

    def _done_m3(self, keys: list[Key], activity: str) -> Floats:
        """By key and day, what has been loaded at blocks, or unloaded for mills."""
        row = {(site, folded(assortment)): index for index, (site, assortment) in enumerate(keys)}
        done_m3 = np.zeros((len(keys), len(self.days)))
        for day, event in self._done:
            if event.activity == activity and (index := row.get(_key(event))) is not None:
                done_m3[index, self.days.index(day)] += event.volume_m3 or 0
        return done_m3


def _key(event: Event) -> Key:
    return event.origin if event.activity == "load" else event.mill, folded(event.assortment)


def _seconds(hours: Floats | float) -> Floats:
    """Rounded up, so that no drive is given less time than it takes."""
    return np.minimum(np.ceil(np.nan_to_num(3600 * hours, nan=p.NEVER_S) - 1e-6), p.NEVER_S)
