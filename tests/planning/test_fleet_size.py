"""Fleet sizes against arithmetic, and against trying every fleet."""

from itertools import product

import numpy as np
import pytest
from scipy.optimize import linprog

from lpl_gui.jobs.fleet import size_fleet
from tests.builders import about, site
from tests.planning.firms import cut, firm, haul_cost, trip_h, want

DAYS = np.array([31, 28, 31])
QUARTER = {"first_month": "2027-01", "last_month": "2027-03"}


def cost_with(counts, types, demand_m3, yard_m3, hire):
    """The columns are the trips of two types, their hired days, and the yard, each for three months."""
    one, none = np.eye(3), np.zeros((3, 3))
    hours = np.block(
        [[trip_h(20) * one, none, -12 * one, none, none], [none, trip_h(20) * one, none, -12 * one, none]]
    )
    wood = np.hstack([*(kind["payload_m3"] * one for kind in types), none, none, np.eye(3, k=-1) - one])
    costs = np.repeat([40 * haul_cost(20)] * 2 + [kind["hire_per_day"] for kind in types] + [0], 3)
    bounds = [(0, None)] * 6 + [(0, None if hire else 0)] * 6 + [(0, yard_m3)] * 3
    result = linprog(costs, hours, 12 * np.outer(counts, DAYS).ravel(), wood, demand_m3, bounds)
    fixed = DAYS.sum() * np.dot(counts, [kind["fixed_cost_per_day"] for kind in types])
    return result.fun + fixed if result.success else np.inf


@pytest.mark.parametrize("hire", [False, True])
@pytest.mark.parametrize("seed", range(5))
def test_the_cheapest_of_all_fleets(tmp_path, seed, hire):
    rng = np.random.default_rng(seed)
    types = [
        {
            "payload_m3": m3,
            "fixed_cost_per_day": rng.uniform(*fixed),
            "hire_per_day": rng.uniform(1, 2) * fixed[1],
        }
        for m3, fixed in ((40, (100, 200)), (55, (300, 600)))
    ]
    demand_m3, yard_m3 = rng.uniform(2000, 30_000, 3), rng.uniform(0, 6000)
    sites = [site("B", "block", 0, 0), site("M", "mill", 20, 0, yard_m3=yard_m3)]
    demand = [want("M", m3, month) for month, m3 in enumerate(demand_m3, start=1)]
    settings = {"trucks": dict(zip(("log", "big"), types, strict=True))}
    study = size_fleet(firm(tmp_path, [cut("B", 1e5)], demand, sites, (), settings), hire=hire, **QUARTER)
    costs = {
        counts: cost_with(counts, types, demand_m3, yard_m3, hire) for counts in product(range(6), range(5))
    }
    assert study.best.total_cost == pytest.approx(min(costs.values()), rel=1e-4)
    assert study.plan.total_cost == about(study.best.haulage_cost)
    for option in study.options:
        cost = cost_with(tuple(option.trucks.values()), types, demand_m3, yard_m3, hire)
        assert (
            option.shortfall_m3 > 0 if np.isinf(cost) else option.total_cost == pytest.approx(cost, rel=1e-4)
        )


@pytest.mark.parametrize(("yard_m3", "trucks"), [(None, 3), (20_000, 1)])
def test_stock_flattens_the_peak(tmp_path, yard_m3, trucks):
    sites = [site("B", "block", 0, 0), site("M", "mill", 20, 0, yard_m3=yard_m3)]
    study = size_fleet(firm(tmp_path, [cut("B", 20_000)], [want("M", 21_000, 3)], sites), **QUARTER)
    assert (study.best.trucks, study.best.fixed_cost) == ({"log": trucks}, trucks * 90 * 150)
    assert study.best.shortfall_m3 == about(1000)
    smaller = next(option for option in study.options if option.trucks["log"] == trucks - 1)
    assert smaller.shortfall_m3 == pytest.approx(21_000 - (trucks - 1) * 31 * 12 / trip_h(20) * 40, rel=1e-4)


def test_no_wood_needs_no_trucks(tmp_path):
    assert size_fleet(firm(tmp_path, [], [want("M", 50, 1)]), hire=True, **QUARTER).best.trucks == {"log": 0}
