"""What is reported of plans by months, backhauls, energy wood and fleets."""

import json
from dataclasses import replace

import fiona
import pytest
from builders import LOADING, loaded_cost, site
from long_plans import MONTHS, spring
from running import lpl, rows_of

from lpl_gui import api
from lpl_gui.jobs.export import report_of
from lpl_gui.jobs.fleet_rows import with_fleet
from lpl_gui.model.plans import Yardstick
from lpl_gui.model.report import records_of

SPAN = {"first_month": MONTHS[0], "last_month": MONTHS[-1]}
FLAGS = "--from", MONTHS[0], "--to", MONTHS[-1]
ROUNDS = 3 * 4000 / 40


def near(expected):
    return pytest.approx(expected, rel=1e-4)


def saved(project, folder):
    api.save_project(project, folder / "spring.lpl")
    return folder / "spring.lpl"


def test_backhauls_in_the_files_match_arithmetic(tmp_path):
    out = tmp_path / "out"
    assert lpl("plan", saved(spring(tmp_path), tmp_path), "--out", out, *FLAGS, "--backhauls").code == 0
    summary = json.loads((out / "summary.json").read_bytes())
    assert (summary["km"], summary["loaded_share"]) == near((ROUNDS * 60, 56 / 60))
    assert summary["diesel_l"] == near(ROUNDS * 60 * 0.575)
    assert summary["without_backhauls"]["saved_km"] == near(ROUNDS * 52)
    assert summary["without_backhauls"]["saving"] == near(ROUNDS * 52 * (0.9 + 55 / 70))
    assert summary["nearest_mill"]["cost"] == near(24_000 * (loaded_cost(28) + LOADING))
    assert sum(float(row["rounds"]) for row in rows_of(out / "rounds.csv")) == near(ROUNDS)
    assert [float(row["roadside_m3"]) for row in rows_of(out / "balance.csv")] == near([16_000, 8000, 0])
    with fiona.open(out / "plan.gpkg", layer="round_legs") as layer:
        assert [leg.properties["leg"] for leg in layer][:4] == ["loaded", "empty"] * 2


def test_costs_add_up_with_chipping_holding_and_backhauls(tmp_path):
    settings = {"assortments": {"birch": {"chip_plant_per_m3": 3}}, "plan": {"holding_per_m3_month": 0.5}}
    plan = api.plan(spring(tmp_path, settings=settings), backhauls=True, **SPAN)
    sheets = {sheet.key: records_of(sheet) for sheet in report_of(plan).sheets}
    parts = {row["part"]: row["cost"] for row in sheets["split"]}
    assert (parts["chipping"], parts["holding"]) == near((36_000, 0.5 * 24_000))
    assert sum(parts.values()) == near(plan.total_cost)
    for row in sheets["routes"]:
        assert sum(row.get(f"{part}_per_m3", 0) for part in parts) == near(row["cost_per_m3"])
    (energy,) = sheets["energy"]
    mwh = 12_000 * 0.86 * (19.2 - 0.2164 * 50) / 3.6
    assert energy["chipped_at"] == "plant"
    assert (energy["energy_mwh"], energy["cost_per_mwh"]) == near((mwh, energy["cost"] / mwh))


@pytest.mark.parametrize(("dearer_per_m3", "claimed"), [(1, ["1.00 EUR/m³"]), (-1, [])])
def test_a_rule_that_delivers_less_is_compared_per_m3(tmp_path, dearer_per_m3, claimed):
    plan = api.plan(spring(tmp_path))
    rule = Yardstick(12_000, 12_000 * (plan.total_cost / 24_000 + dearer_per_m3), 0)
    report = report_of(replace(plan, nearest_mill=rule))
    assert [figure.text for figure in report.figures if figure.title.startswith("Saved")] == claimed
    assert any("12,000 m³" in note and "24,000 m³" in note for note in report.notes)


def test_the_fleet_command(tmp_path):
    """8,000 m³ a month take 407 h, and one truck has at most 372."""
    out, project = tmp_path / "out", saved(spring(tmp_path), tmp_path)
    assert lpl("fleet", project, "--out", out, *FLAGS).code == 0
    assert [(row["type"], row["trucks"]) for row in rows_of(out / "fleet.csv")] == [("log", "2")]
    summary = json.loads((out / "summary.json").read_bytes())
    assert summary["total_cost"] == near(24_000 * (loaded_cost(28) + LOADING) + 2 * 92 * 150)
    assert {"fleet.xlsx", "fleet.pdf", "fleet.gpkg"} <= {path.name for path in out.iterdir()}
    assert lpl("fleet", project, "--out", out, *FLAGS, "--hire").code == 0
    assert [row["trucks"] for row in rows_of(out / "fleet.csv")] == ["1"]


@pytest.mark.parametrize("command", ["plan", "fleet"])
def test_a_bad_month_is_named(tmp_path, command):
    project = saved(spring(tmp_path), tmp_path)
    run = lpl(command, project, "--out", tmp_path / "out", "--from", "2027-13", "--to", "2027-12")
    assert run.code == 2
    assert "2027-13" in run.err


def test_a_date_closes_the_spur(tmp_path):
    project = spring(tmp_path)
    path = saved(project.changed(sites=(*project.sites, site("Hill", "block", 28, 5))), tmp_path)
    answers = (lpl("route", path, "Hill", "Saw", "--json", "--date", f"2027-04-{day}") for day in (14, 15))
    assert [json.loads(run.out)["status"] for run in answers] == ["ok", "no route"]


def test_new_trucks_copy_the_shifts_of_the_old(tmp_path):
    shifts = [
        api.Shift(truck="Old", type="log", garage="Yard", start=at, hours=5) for at in ("06:00", "14:00")
    ]
    project = spring(tmp_path).changed(fleet=shifts)
    fleet = with_fleet(project, api.fleet(project, **SPAN)).fleet
    assert list(fleet[:2]) == shifts
    assert [shift.changed(truck="Old") for shift in fleet[2:]] == shifts
    assert fleet[2].truck == fleet[3].truck != "Old"
