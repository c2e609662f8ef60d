"""Random firms with every feature at once. Each plan audits itself, and these test the rest."""

from itertools import product

import numpy as np
import pytest

from lpl_gui.jobs.fleet import size_fleet
from lpl_gui.jobs.plan import make_plan
from tests.builders import line, project_of, site
from tests.planning.firms import causes, classes, cut, plan_of, truck, want

WOODS = "pine", "birch", "tops"


def tangled_firm(folder, seed):
    rng = np.random.default_rng(seed)

    def maybe(*values):
        return [None, *values][rng.integers(len(values) + 1)]

    steps = [
        ((x, y), end) for x, y in product((0, 10, 20, 30), (0, 10, 20)) for end in ((x + 10, y), (x, y + 10))
    ]
    roads = [
        line(
            *step,
            road_class=maybe("soft") or "paved",
            oneway="yes" * (rng.random() < 0.1),
            max_t=maybe(99, 99, 50),
        )
        for step in steps
        if rng.random() < 0.9
    ]
    spots = iter(rng.permutation([(x, y) for x in range(0, 31, 5) for y in (0, 10, 20)]))
    sites = [site(f"B{n}", "block", *next(spots)) for n in range(4)] + [site("G", "garage", 0, 0)]
    sites += [
        site(f"M{n}", "mill", *next(spots), yard_m3=maybe(0, 200), priority=maybe(1, 2)) for n in range(2)
    ]
    sites += [
        site(f"S{n}", "station", 10 * n, 10, yard_m3=maybe(100), capacity_m3=maybe(0, 100, 200))
        for n in range(3)
    ]
    sites.append(site("M2", "mill", 39, maybe(15) or 10, siding=True, yard_m3=maybe(200), priority=maybe(1)))
    dates = (), ("2026-11-01", "2027-01-20"), ("2027-02-15",), ("2027-01-10", "2027-04-30")
    supply = [
        cut(f"B{n}", maybe(300, 900) or 0, *dates[rng.integers(4)], assortment=w)
        for n in range(4)
        for w in WOODS
    ]
    demand = [
        want(f"M{n}", maybe(100) or 0, month, w) for n, w, month in product(range(3), WOODS, (None, 1, 2, 3))
    ]
    tops = {"chip_roadside_per_m3": maybe(4, 4), "chip_plant_per_m3": maybe(2), "load_share": 0.5}
    settings = classes(maybe("01-20..02-28") or "02-10..03-05") | {
        "trucks": {
            "small": {"payload_m3": 25, "assortments": maybe(["pine", "tops"]) or []},
            "log": {"classes": maybe(["paved"]) or []},
            "chip": {"loose_m3": 100, "classes": maybe(["paved"]) or []},
        },
        "assortments": {"tops": tops, "birch": {"max_roadside_days": maybe(0, 30), "density_kg_m3": 300}},
        "rail": {"cost_per_m3": 0, "handling_per_m3": maybe(0.1) or 0},
        "plan": {"holding_per_m3_month": maybe(0.3) or 0},
        "work": {"days_off": maybe(["sat", "sun"]) or []},
    }
    fleet = [truck(maybe(1, 6) or 0.5, kind, kind) for kind in ("small", "log", "chip") if seed % 2]
    rail = [line((0, 10), (39, 10), (39, 15))]
    return project_of(folder, roads, sites, rail, settings, supply=supply, demand=demand, fleet=fleet)


def with_sites(project, names, **changes):
    return project.changed(
        sites=[s.model_copy(update=changes) if s.name in names else s for s in project.sites]
    )


@pytest.mark.parametrize("seed", range(6))
def test_priorities_and_backhauls_lose_no_wood(tmp_path, seed):
    project = tangled_firm(tmp_path, seed)
    plan = plan_of(project, 1, 3)
    equal = plan_of(with_sites(project, ("M0", "M1", "M2"), priority=None), 1, 3)
    assert equal.delivered_m3 == pytest.approx(plan.delivered_m3, abs=0.01)
    assert equal.total_cost <= plan.total_cost + 0.01
    assert plan_of(project, 1, 3, backhauls=True).delivered_m3 >= plan.delivered_m3 - 0.01
    assert make_plan(project, backhauls=True).delivered_m3 >= plan.delivered_m3 - 0.01


@pytest.mark.parametrize("seed", range(6))
def test_a_cause_that_is_lifted_lets_more_through(tmp_path, seed):
    project = tangled_firm(tmp_path, seed)
    plan = plan_of(project, 1, 3)
    if not project.fleet:
        roomy = plan_of(with_sites(project, ("S0", "S1", "S2"), capacity_m3=None), 1, 3)
        assert roomy.delivered_m3 >= plan.delivered_m3 + min(causes(plan).get("station full", 0), 1) - 0.01
    study = size_fleet(project, first_month="2027-01", last_month="2027-03", hire=seed % 3 == 0)
    assert study.plan.delivered_m3 >= plan.delivered_m3 + min(causes(plan).get("no trucks", 0), 1) - 0.01
    assert "no trucks" not in causes(study.plan)
    rivals = [option for option in study.options if option.shortfall_m3 < study.best.shortfall_m3 + 1e-3]
    assert study.best in rivals


@pytest.mark.parametrize("seed", range(6))
def test_station_margins_are_finite_differences(tmp_path, seed):
    project, step = tangled_firm(tmp_path, seed), 0.01
    plan = plan_of(project, 2, 2)
    for margin in plan.station_margins:
        more = plan_of(with_sites(project, [margin.station], capacity_m3=margin.loaded_m3 + step), 2, 2)
        assert margin.more_delivered_m3 == pytest.approx(
            (more.delivered_m3 - plan.delivered_m3) / step, abs=0.02
        )
        assert margin.saving_per_m3 == pytest.approx((plan.total_cost - more.total_cost) / step, abs=0.02)
