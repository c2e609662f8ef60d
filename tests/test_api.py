import re
from pathlib import Path

import pytest
from running import lpl, rows_of

from lpl_gui import api

ROOT = Path(__file__).resolve().parents[1]
MANUAL = (ROOT / "docs" / "api.md").read_text(encoding="utf-8")


@pytest.fixture(scope="module")
def project():
    tables = {name: ROOT / "data" / "district" / f"{name}.csv" for name in ("sites", "supply", "demand")}
    return api.new_project(
        roads=str(ROOT / "data" / "roads.geojson"), rail=[ROOT / "data" / "rail.geojson"], **tables
    )[0]


def test_the_manual_s_example_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert lpl("demo", "demo").code == 0
    names = {}
    exec(re.search(r"```python\n(.*?)```", MANUAL, re.DOTALL)[1], names)
    assert names["other"].total_cost > names["plan"].total_cost > 0
    assert (tmp_path / "plan.xlsx").exists()


def test_every_name_is_in_the_manual():
    assert [name for name in api.__all__ if not re.search(rf"[`=]{name}\b", MANUAL)] == []


def test_a_saved_project_opens_the_same(project, tmp_path):
    api.save_project(project, str(tmp_path / "firm.lpl"))
    assert api.open_project(str(tmp_path / "firm.lpl")) == project


def test_route_table_and_export_agree(project, tmp_path):
    pair = project.names_of("block")[0], project.names_of("mill")[0]
    paths = api.export(api.table(project), str(tmp_path / "table.csv"))
    (row,) = (row for row in rows_of(paths[0]) if (row["from"], row["to"]) == pair)
    assert float(row["cost_per_m3"]) == pytest.approx(api.route(project, *pair).cost_per_m3, abs=1e-4)


def test_a_path_with_no_ending_is_a_folder(project, tmp_path):
    pairs = zip(project.names_of("block"), project.names_of("mill"), strict=False)
    paths = api.export(api.table(project, pairs), tmp_path / "out")
    assert sorted(path.name for path in paths) == ["routes.csv", "routes.gpkg", "routes.pdf", "routes.xlsx"]


def test_bad_input(project):
    with pytest.raises(api.InputError, match="Nowhere"):
        api.route(project, "Nowhere", project.sites[0].name)
    with pytest.raises(api.InputError, match="dijkstra"):
        api.table(project, algorithm="dikstra")


def test_cancel(project):
    watch = api.Watch(lambda stage, share: watch.cancel())
    with pytest.raises(api.Cancelled):
        api.plan(project, watch=watch)
