"""Cases whose answers come from a separate implementation, through the command line."""

import json

import pytest
from running import lpl, rows_of

ALGORITHMS = ("fast", "dijkstra")
AS_SAVED = [
    "case-and-spaces",
    "cp1251-undeclared",
    "cpg-65001",
    "mapinfo",
    "multipart-with-z",
    "no-shx",
    "undershoot",
    "web-mercator",
]


def new_project(case, folder, roads=None):
    files = {path.stem: path for path in case.iterdir() if path.is_file()} | (
        {"roads": roads} if roads else {}
    )
    options = [part for name, path in files.items() for part in (f"--{name}", path)]
    assert lpl("new", folder / "case.lpl", *options).code == 0
    return folder / "case.lpl"


def table_of(project, *options):
    assert lpl("table", project, "--out", project.with_suffix(".csv"), *options).code == 0
    rows = rows_of(project.with_suffix(".csv"))
    table = {(row["from"], row["to"]): row for row in rows}
    assert len(table) == len(rows)
    return table


def expected_table(case):
    return {(row["from"], row["to"]): row for row in rows_of(case / "expected" / "table.csv")}


def assert_same(table, expected):
    assert table.keys() == expected.keys()
    for pair, right in expected.items():
        row = table[pair]
        assert [row[key] for key in ("leg", "status", "via")] == [
            right[key] for key in ("leg", "status", "via")
        ], pair
        for key in ("cost_per_m3", "km", "road_km", "rail_km", "hours"):
            if right["status"] == "ok":
                assert float(row[key]) == pytest.approx(float(right[key]), rel=1e-3, abs=0.005), (pair, key)
            else:
                assert row[key] == ""


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize("name", ["trap", "odenwald"])
def test_table(shared, tmp_path, name, algorithm):
    case = shared / "cases" / name
    assert_same(table_of(new_project(case, tmp_path), "--algorithm", algorithm), expected_table(case))


@pytest.mark.parametrize("options", [[], ["--both-ways"]])
def test_heuristic_states_its_true_gap(shared, tmp_path, options):
    case = shared / "cases" / "trap"
    table = table_of(new_project(case, tmp_path), "--algorithm", "manhattan", *options)
    for pair, right in expected_table(case).items():
        row = table[pair]
        assert row["status"] == right["status"]
        if row["status"] == "ok":
            gap = float(row["heuristic_gap_percent"]) / 100
            assert gap >= 0
            assert float(row["cost_per_m3"]) / (1 + gap) == pytest.approx(
                float(right["cost_per_m3"]), rel=1e-3, abs=0.005
            )


@pytest.mark.parametrize("name", AS_SAVED)
def test_roads_as_saved_by_gis_programs(shared, tmp_path, name):
    case, folder = shared / "cases" / "trap", shared / "cases" / "as-saved" / name
    (roads,) = (path for path in folder.iterdir() if path.suffix in (".shp", ".tab", ".gpkg"))
    assert_same(table_of(new_project(case, tmp_path, roads)), expected_table(case))


@pytest.mark.parametrize("name", ["trap", "odenwald", "millco"])
def test_plan(shared, tmp_path, name):
    case, out = shared / "cases" / name, tmp_path / "out"
    assert lpl("plan", new_project(case, tmp_path), "--out", out).code == 0
    summary = json.loads((out / "summary.json").read_bytes())
    right = json.loads((case / "expected" / "plan.json").read_bytes())
    assert {key: summary[key] for key in right} == pytest.approx(right, rel=1e-3)
    flows, shortfalls = rows_of(out / "flows.csv"), rows_of(out / "shortfalls.csv")
    assert sum(float(flow["volume_m3"]) * float(flow["cost_per_m3"]) for flow in flows) == pytest.approx(
        right["total_cost"], rel=1e-3
    )
    assert sum(float(row["volume_m3"]) for row in shortfalls) == pytest.approx(right["shortfall_m3"])


@pytest.mark.parametrize(
    ("name", "answer", "options"),
    [
        ("year", "plan-2027", ["--from", "2027-01", "--to", "2027-12"]),
        ("backhaul", "plan", []),
        ("backhaul", "plan-backhauls", ["--backhauls"]),
    ],
)
def test_plan_by_months_and_with_backhauls(shared, tmp_path, name, answer, options):
    case, out = shared / "cases" / name, tmp_path / "out"
    assert lpl("plan", new_project(case, tmp_path), "--out", out, *options).code == 0
    summary = json.loads((out / "summary.json").read_bytes())
    right = json.loads((case / "expected" / f"{answer}.json").read_bytes())
    assert {key: summary[key] for key in right} == pytest.approx(right, rel=1e-3)
    cost = sum(float(flow["cost"]) for flow in rows_of(out / "flows.csv"))
    assert cost == pytest.approx(right["total_cost"], rel=1e-3)
