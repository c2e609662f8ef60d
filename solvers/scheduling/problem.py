"""Trucks' shifts to be filled with loads, as arrays. Times are whole seconds from the first day's midnight.

A pile is one assortment at one block, and a want is one assortment for one mill. A lane is a way to take wood
from a pile towards a want: to the mill itself, or to a station. A table is one truck type on one state
of the roads.
"""

from typing import Any, NamedTuple

import numpy as np

from solvers.arrays import Floats

Records = Any  # a NumPy record array of one of the types below

DAY_S = 86_400
NEVER_S = 10**8  # the driving time where there is no way
MOST_LOADS = 40  # in one shift
NOTHING_M3 = 1e-6


def record_type(whole: str, real: str = "") -> np.dtype[Any]:
    fields = [(name, np.float64) for name in real.split()] + [(name, np.int32) for name in whole.split()]
    return np.dtype(fields, align=True)


def records(shape: int | tuple[int, ...], kind: np.dtype[Any], **columns: Any) -> Records:
    made = np.zeros(shape, kind)
    for name, column in columns.items():
        made[name] = column
    return made


# A shift that is `under_way` goes on from `start_site` at `earliest_s`, and has `driven_s` behind it,
# `unrested_s` of that since the last break. Shifts with one `truck_day` pay its fixed cost once.
SHIFT = record_type(
    "table day truck_day start_site home earliest_s latest_s load_s unload_s under_way driven_s unrested_s",
    "cost_per_km cost_per_s fixed_cost",
)
LANE = record_type("assortment pile want origin destination", "extra_per_m3")
HAUL = record_type("seconds", "km size_m3")  # size 0: this truck cannot take the lane
RUN = record_type("seconds", "km")
SITE = record_type("opens_s open_for_s bays", "room_m3")  # 0 bays: no limit. The room is a station's capacity
BOOKING = record_type("site start_s end_s")


class Rules(NamedTuple):
    break_s: int
    break_after_s: int
    most_driving_s: int
    least_load_m3: float


class Problem(NamedTuple):
    shifts: Records
    lanes: Records  # in order of assortment
    hauls: Records  # [table, lane], loaded
    runs: Records  # [table, from site, to site], empty
    sites: Records
    bookings: Records  # bays that are taken already
    ready_m3: Floats  # [pile, day]: all that may have been loaded by the shifts of that day and before
    demand_m3: Floats
    daily_m3: Floats  # [want, day]: the most that the shifts of one day may bring, or infinity
    rules: Rules


class Load(NamedTuple):
    lane: int
    volume_m3: float
    load_s: int
    unload_s: int


class Tour(NamedTuple):
    shift: int
    start_s: int
    loads: tuple[Load, ...]


class Solution(NamedTuple):
    """`cost` includes the lanes' extras. No schedule that delivers as much costs less than `lower_bound`."""

    tours: tuple[Tour, ...]
    delivered_m3: float
    cost: float
    lower_bound: float = 0.0
    iterations: int = 0


def alike_shifts(problem: Problem) -> Any:
    """A number for each shift. Those with the same number can do the same things, the queues aside."""
    shifts = problem.shifts.copy()
    shifts["truck_day"] = 0
    if (problem.ready_m3 == problem.ready_m3[:, :1]).all() and np.isinf(problem.daily_m3).all():
        shifts["earliest_s"] -= DAY_S * shifts["day"]
        shifts["latest_s"] -= DAY_S * shifts["day"]
        shifts["day"] = 0
    numbers: dict[tuple[float, ...], int] = {}
    return np.array([numbers.setdefault(shift, len(numbers)) for shift in shifts.tolist()], np.int64)
