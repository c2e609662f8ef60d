"""Every way to share a few loads between two trucks is priced by arithmetic, on one straight road."""

import math
import random
from itertools import permutations

import pytest
from builders import line, project_of, site

from tests.scheduling.hauliers import demand, schedule_of, settings, shift, supply


def duty_cost(km_of, row, trips):
    if not trips:
        return 0
    stops = [km_of[name] for name in (row.garage, *(name for trip in trips for name in trip), row.garage)]
    km = sum(map(abs, map(float.__sub__, stops, stops[1:])))
    minutes = km + 50 * len(trips) + 45 * (math.ceil(km / 120) - 1)
    return km + minutes + 100 if minutes <= 60 * row.hours and km <= 240 else math.inf


def best_of(km_of, fleet, piles, wants):
    """The most loads, and their least cost. Each pile and each want is one load."""
    for count in range(len(wants), 0, -1):
        costs = [math.inf]
        for taken in set(permutations(piles, count)):
            for given in set(permutations(wants, count)):
                if all(pile[1] == want[1] for pile, want in zip(taken, given, strict=True)):
                    trips = [(pile[0], want[0]) for pile, want in zip(taken, given, strict=True)]
                    costs += [
                        duty_cost(km_of, fleet[0], trips[:cut]) + duty_cost(km_of, fleet[1], trips[cut:])
                        for cut in range(count + 1)
                    ]
        if min(costs) < math.inf:
            return count, min(costs)
    raise AssertionError("the case allows no trip")


@pytest.mark.parametrize("seed", range(20))
def test_the_best_is_found_and_the_bound_is_not_above_it(tmp_path, seed):
    dice = random.Random(seed)
    kinds = {"G": "garage", "B": "block", "M": "mill"}
    km_of = {name: dice.uniform(-30, 30) for name in ("G1", "G2", "B1", "B2", "B3", "M1", "M2")}
    woods = [dice.choice(["pine", "birch"]) for _ in range(4)]
    piles = [(dice.choice(["B1", "B2", "B3"]), wood) for wood in [*woods, "pine"]]
    wants = [(dice.choice(["M1", "M2"]), wood) for wood in woods]
    fleet = [shift("T1", hours=dice.choice([4, 6, 12]), garage="G1"), shift("T2", hours=3, garage="G2")]
    project = project_of(
        tmp_path,
        roads=[line((-30, 0), (0, 0), (30, 0))],
        sites=[site(name, kinds[name[0]], km, 0) for name, km in km_of.items()],
        supply=[supply(40, *pile) for pile in piles],
        demand=[demand(40, *want) for want in wants],
        fleet=fleet,
        settings=settings(work={"break_after_h": 2, "max_driving_h": 4}),
    )
    loads, cost = best_of(km_of, fleet, piles, wants)
    schedule = schedule_of(project, iterations=600)
    rounding = 10 / 60  # up to a second on each of ten drives
    assert schedule.delivered_m3 == pytest.approx(40 * loads)
    assert schedule.total_cost == pytest.approx(cost, abs=rounding)
    assert 0 < schedule.lower_bound <= cost + rounding
