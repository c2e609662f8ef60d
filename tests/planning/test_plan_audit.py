"""A sound plan is held against a stricter project, or is spoilt, and the audit must notice."""

from dataclasses import replace

import pytest

from lpl_gui.jobs.planning.audit import plan_faults
from tests.planning.firms import cut, plan_of, rail_firm, truck, want

SOUND = {
    "supply": [cut("B", 300, "2027-01-01")],
    "demand": [want("R", 100, 2), want("R", 100, 3)],
    "station": {"capacity_m3": 100, "yard_m3": 50},
    "mill": {"yard_m3": 50},
    "closed": ["01-01..01-31", "03-01..03-31"],
    "fleet": [truck(12)],
}


@pytest.fixture(scope="module")
def plan(tmp_path_factory):
    roomy = SOUND | {"station": {"capacity_m3": 150, "yard_m3": 50}}
    plan = plan_of(rail_firm(tmp_path_factory.mktemp("firm"), **roomy), 1, 3)
    assert (plan_faults(plan), plan.shortfalls) == ([], ())
    return plan


@pytest.mark.parametrize(
    ("stricter", "words"),
    [
        ({"supply": [cut("B", 199)]}, "than is cut"),
        ({"supply": [cut("B", 300, "2027-03-01")]}, "than is cut"),
        ({"demand": [want("R", 100, 2), want("R", 99, 3)]}, "do not add up"),
        ({"demand": [want("R", 101, 2), want("R", 99, 3)]}, "do not add up"),
        ({}, "loads more than it can"),
        ({"station": {"yard_m3": 49}}, "['S'] overflow"),
        ({"mill": {"yard_m3": 49}}, "['R'] overflow"),
        ({"closed": ["02-01..02-28"]}, "is closed"),
        ({"settings": {"assortments": {"pine": {"max_roadside_days": 20}}}}, "too long"),
        ({"settings": {"trucks": {"log": {"assortments": ["oak"]}}}}, "may not carry"),
        ({"settings": {"trucks": {"log": {"classes": ["paved"]}}}}, "may not drive"),
    ],
)
def test_a_broken_limit(tmp_path, plan, stricter, words):
    project = rail_firm(
        tmp_path, **SOUND | {"station": {"yard_m3": 50} if stricter else SOUND["station"]} | stricter
    )
    faults = plan_faults(replace(plan, project=project))
    assert faults
    assert all(words in fault for fault in faults)


def test_overworked_trucks(plan):
    months = tuple(replace(month, available_h={"log": 1}) for month in plan.months)
    assert "more hours" in plan_faults(replace(plan, months=months))[0]


def test_time_running_backwards(plan):
    flows = tuple(replace(flow, left_block="2027-03") for flow in plan.flows)
    assert any("back in time" in fault for fault in plan_faults(replace(plan, flows=flows)))
