"""Random small firms, planned again by a linear program that shares nothing with LPL's."""

from collections import defaultdict
from datetime import date
from itertools import combinations, product

import numpy as np
import pytest
from scipy.optimize import linprog

from tests.builders import empty_cost, line, plane_km, project_of, site
from tests.planning.firms import classes, cut, haul_cost, plan_of, trip_h, truck, want

# The month, first day, last day and whether the soft spurs are open.
PERIODS = [(1, 1, 31, True), (2, 1, 9, True), (2, 10, 28, False), (3, 1, 20, False), (3, 21, 31, True)]
RAIL_COST, SPUR_KM, WOODS = 0.2 + 60 * 0.002, 3, ("pine", "birch")
SITES = "B0", "B1", "B2", "B3", "M0", "M1", "S"


def random_firm(folder, seed):
    """A trunk road with blocks on spurs, and a railway from S at its one end to the mill M0 at the other."""
    rng = np.random.default_rng(seed)

    def maybe(least, most):
        return float(rng.uniform(least, most)) if rng.random() < 0.7 else None

    xs = rng.permutation(np.arange(-28, 29, 4.0))[:5]
    roads = [line(*((x, 0) for x in sorted([-30, 30, *xs])))]
    roads += [
        line((x, 0), (x, SPUR_KM), road_class=str(rng.choice(["soft", "soft", "paved"]))) for x in xs[:4]
    ]
    sites = [site(f"B{number}", "block", x, SPUR_KM) for number, x in enumerate(xs[:4])]
    sites += [
        site("M0", "mill", 30, 0, siding=True, yard_m3=maybe(0, 300)),
        site("M1", "mill", xs[4], 0, yard_m3=maybe(0, 300)),
        site("S", "station", -30, 0, yard_m3=maybe(0, 300), capacity_m3=maybe(20, 300)),
        site("G", "garage", 30, 0),
    ]
    supply = []
    for block, wood in product(SITES[:4], WOODS):
        days = sorted(str(np.datetime64("2026-12-01") + offset) for offset in rng.integers(0, 110, 2))
        supply.append(cut(block, maybe(50, 900) or 0, *days * (rng.random() < 0.8), assortment=wood))
    demand = [want(m, maybe(50, 400) or 0, month, w) for m, w, month in product(SITES[4:6], WOODS, (1, 2, 3))]
    settings = classes("02-10..03-20") | {
        "rail": {"cost_per_m3": 0.2, "cost_per_m3_km": 0.002, "handling_per_m3": 0},
        "plan": {"holding_per_m3_month": maybe(0, 0.5) or 0, "shift_h": rng.uniform(3.5, 6)},
    }
    project = project_of(
        folder, roads, sites, [line((-30, 0), (30, 0))], settings, supply=supply, demand=demand,
        fleet=[truck(rng.uniform(1, 5))] * (seed % 3 > 0),
    )  # fmt: skip
    return project, {f"B{number}" for number in range(4) if roads[number + 1][1]["class"] == "soft"}


def optimum(project, soft, backhauls=False):
    """The most that can be delivered, and its least cost. Each column is a cost and its entries by row."""
    sites = {each.name: each for each in project.sites}
    at = {name: np.round(plane_km(each.lon, each.lat), 6) for name, each in sites.items()}
    columns, limits = [], defaultdict(float)

    def km(a, b):
        return (abs(at[a][0] - at[b][0]) + at[a][1] + at[b][1]) * (a != b)

    def column(cost, *entries):
        columns.append((cost, entries))

    for p, (month, first, last, is_open) in enumerate(PERIODS):
        limits["hours", p] = sum(shift.hours for shift in project.fleet) * (last - first + 1) or 1e6
        limits["rail", month] = sites["S"].capacity_m3 or 1e6
        for row in project.supply:
            before = row.ready_m3(date(2027, *PERIODS[p - 1][:3:2])) if p else 0
            limits[row.block, row.assortment, p] = row.ready_m3(date(2027, month, last)) - before
        origins = [name for name in (*SITES[:4], "S") if is_open or name not in soft]
        hauls = [(a, b, w) for a, b, w in product(origins, SITES[4:], WOODS) if a != b]
        for a, b, w in hauls:
            column(
                haul_cost(km(a, b)), ((a, w, p), 1), ((b, w, p), -1), (("hours", p), trip_h(km(a, b)) / 40)
            )
        for (a, m, v), (b, n, w) in combinations(hauls * backhauls, 2):
            loaded_km, empty_km = km(a, m) + km(b, n), km(m, b) + km(n, a)
            hours = loaded_km / 60 + empty_km / 70 + 140 / 60
            if hours <= min([project.settings.plan.shift_h, *(shift.hours for shift in project.fleet)]):
                cost = haul_cost(km(a, m)) + haul_cost(km(b, n)) + empty_cost(empty_km - loaded_km)
                moves = ((a, v, p), 1), ((m, v, p), -1), ((b, w, p), 1), ((n, w, p), -1)
                column(cost, *moves, (("hours", p), hours / 40))
        for w in WOODS:
            column(RAIL_COST, (("S", w, p), 1), (("M0", w, p), -1), (("rail", month), 1))
        for name, w in product(SITES, WOODS) if p + 1 < len(PERIODS) else ():
            ends = PERIODS[p + 1][0] != month
            limits["yard", name, p] = (sites[name].yard_m3 or 0) if ends and name[0] != "B" else 1e6
            cost = project.settings.plan.holding_per_m3_month * ends
            column(cost, ((name, w, p), 1), ((name, w, p + 1), -1), (("yard", name, p), 1))
        for row in (row for row in project.demand if row.month == f"2027-{month:02}"):
            limits["want", row] = row.volume_m3
            column(0, ((row.mill, row.assortment, p), 1), (("want", row), 1), ("delivered", -1))

    rows = {key: n for n, key in enumerate(dict.fromkeys(key for _, cells in columns for key, _ in cells))}
    matrix = np.zeros((len(rows), len(columns)))
    for number, (_, cells) in enumerate(columns):
        for key, value in cells:
            matrix[rows[key], number] += value
    upper = np.array([limits[key] for key in rows])
    most_m3 = -linprog(matrix[rows["delivered"]], matrix, upper).fun
    upper[rows["delivered"]] = 1e-8 - most_m3
    return most_m3, linprog([cost for cost, _ in columns], matrix, upper).fun


@pytest.mark.parametrize("backhauls", [False, True])
@pytest.mark.parametrize("seed", range(12))
def test_volume_cost_and_balances(tmp_path, seed, backhauls):
    project, soft = random_firm(tmp_path, seed)
    plan = plan_of(project, 1, 3, backhauls=backhauls)
    assert (plan.delivered_m3, plan.total_cost) == pytest.approx(optimum(project, soft, backhauls), rel=1e-4)
    assert plan.nearest_mill.delivered_m3 <= plan.delivered_m3 + 1e-3
    stock_m3 = sum(row.ready_m3(date(2026, 12, 31)) for row in project.supply)
    for month in plan.months:
        stock_m3 += month.cut_m3 - month.delivered_m3
        assert month.roadside_m3 + month.yards_m3 == pytest.approx(stock_m3, abs=1e-3)
    if backhauls:
        saved_km = sum(each.saved_km for each in plan.backhauls)
        assert plan.effort.empty_km == pytest.approx(plan.effort.loaded_km - saved_km)
    for lack in plan.shortfalls:
        if lack.cause == "no trucks":
            more = plan_of(project.changed(fleet=[truck(24)]), 1, 3, backhauls=backhauls)
            assert more.delivered_m3 > plan.delivered_m3
            break


@pytest.mark.parametrize("seed", range(6))
def test_margins_are_finite_differences(tmp_path, seed):
    project, soft = random_firm(tmp_path, seed)
    plan, (volume_m3, cost), step = plan_of(project, 1, 3), optimum(project, soft), 0.01
    for number in range(seed % 2, len(project.demand), 2):
        demand, margin = list(project.demand), plan.mill_margins[number]
        demand[number] = demand[number].model_copy(update={"volume_m3": demand[number].volume_m3 + step})
        more_m3, dearer = optimum(project.changed(demand=demand), soft)
        met = more_m3 - volume_m3 > 0.999 * step
        assert margin.cost_per_m3 == (pytest.approx((dearer - cost) / step, abs=5e-3) if met else None)
