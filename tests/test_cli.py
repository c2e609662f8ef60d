import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import fiona
import openpyxl
import pytest
from pypdf import PdfReader
from running import lpl, rows_of

from lpl_gui import __version__

ROOT = Path(__file__).resolve().parents[1]
BLOCK, MILL, ISLAND = "Делянка [bold]1", "=1+1 <b>$x^$", "Island"
TENTH_DEGREE_KM = 11.131949  # along the equator
COST_PER_M3 = (2 * TENTH_DEGREE_KM * 1 + (TENTH_DEGREE_KM / 40 + TENTH_DEGREE_KM / 50) * 60 + 60) / 40
FILES = {
    "sites.csv": f"name,kind,lon,lat\n{BLOCK},block,0,0.001\n{MILL},mill,0.1,0\n{ISLAND},mill,0.5,0\n",
    "supply.csv": f"block,assortment,volume_m3\n{BLOCK},pine,500\n",
    "demand.csv": f"mill,assortment,volume_m3\n{MILL},pine,300\n{ISLAND},pine,50\n",
    "settings.toml": "[classes.gravel]\nloaded_kmh = 40\nempty_kmh = 50\nclosed = ['04-15..05-15']\n"
    "[trucks.log]\npayload_m3 = 40\ncost_per_km = 1\ncost_per_h = 60\nload_min = 30\nunload_min = 30\n"
    "[trucks.small]\npayload_m3 = 20\ncost_per_km = 1\ncost_per_h = 60\nload_min = 30\nunload_min = 30\n",
}


def new_project(folder, files):
    lines = [{"type": "LineString", "coordinates": [[start, 0], [start + 0.1, 0]]} for start in (0, 0.5)]
    features = [{"type": "Feature", "properties": {"class": "gravel"}, "geometry": line} for line in lines]
    options = []
    for name, text in {
        "roads.geojson": json.dumps({"type": "FeatureCollection", "features": features}),
        **files,
    }.items():
        (folder / name).write_text(text, encoding="utf-8")
        options += [f"--{Path(name).stem}", folder / name]
    return lpl("new", folder / "firm.lpl", *options)


@pytest.fixture
def project(tmp_path):
    assert new_project(tmp_path, FILES).code == 0
    return tmp_path / "firm.lpl"


def process(*arguments, **variables):
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(command, cwd=ROOT, env=os.environ | variables, capture_output=True, check=False)


def assert_refused(run, *words):
    assert (run.code, run.out, run.err.count("\n")) == (2, "", 1)
    assert all(word in run.err for word in words), run.err


@pytest.mark.parametrize(("flag", "word"), [("--help", "plan"), ("--version", __version__)])
def test_help_imports_nothing_heavy(flag, word):
    run = process("-X", "importtime", "-m", "lpl_gui", flag)
    imported = {line.split("|")[-1].strip() for line in run.stderr.decode().splitlines()}
    assert run.returncode == 0 and word in run.stdout.decode()
    assert "typer" in imported
    assert not imported & {"numpy", "pydantic", "PySide6", "matplotlib", "fiona", "numba", "reportlab"}


def test_route_as_json(project):
    route = json.loads(lpl("route", project, BLOCK, MILL, "--json").out)
    assert [route[key] for key in ("from", "to", "leg", "status", "via")] == [BLOCK, MILL, "loaded", "ok", ""]
    assert route["cost_per_m3"] == pytest.approx(COST_PER_M3)
    assert route["from_off_road_m"] == pytest.approx(110.6, abs=0.5)


def test_truck_and_date(project):
    small = json.loads(lpl("route", project, BLOCK, MILL, "--json", "--truck", "small").out)
    assert small["cost_per_m3"] == pytest.approx(2 * COST_PER_M3)
    thaw = lpl("route", project, BLOCK, MILL, "--json", "--date", "2027-04-20")
    route = json.loads(thaw.out)
    assert (thaw.code, route["status"], route["cost_per_m3"], route["km"]) == (0, "no route", None, None)
    assert route["why"]


def test_printed_route_keeps_names_and_marks_a_heuristic(project):
    run = lpl("route", project, BLOCK, MILL, "--algorithm", "manhattan")
    legs = run.out.partition("Legs")[2]
    assert BLOCK in legs and MILL in legs and f"{COST_PER_M3:.2f}" in legs
    assert "heuristic" in run.out and "Gap to the best" in run.out


def test_cyrillic_survives_a_narrow_pipe(project):
    run = process("-m", "lpl_gui", "route", project, BLOCK, MILL, PYTHONIOENCODING="ascii")
    assert run.returncode == 0, run.stderr
    assert BLOCK.encode("ascii", "backslashreplace") in run.stdout


@pytest.mark.parametrize("suffix", [".gpkg", ".GeoJSON"])
def test_table_as_a_map_layer(project, suffix):
    out = project.with_name("table" + suffix)
    assert lpl("table", project, "--out", out).code == 0
    with fiona.open(out, layer="routes") as layer:
        features = {(row.properties["from"], row.properties["to"]): row for row in layer}
    assert len(features) == 6
    (line,) = features[BLOCK, MILL].geometry.coordinates
    assert [*line[0], *line[-1]] == pytest.approx([0, 0, 0.1, 0], abs=1e-6)
    assert features[BLOCK, ISLAND].geometry is None
    assert features[BLOCK, ISLAND].properties["cost_per_m3"] is None


def test_plan_folder(project, tmp_path):
    out = tmp_path / "out"
    run = lpl("plan", project, "--out", out, "--csv", "excel-ru")
    assert run.code == 0 and all(str(path) in run.out for path in out.iterdir())
    (flow,) = rows_of(out / "flows.csv", ";")
    assert list(flow) == ["month", "block", "mill", "assortment", "volume_m3", "cost_per_m3", "cost", "via"]
    assert (flow["mill"], flow["volume_m3"]) == ("'" + MILL, "300,000")
    assert [(row["mill"], row["cause"]) for row in rows_of(out / "shortfalls.csv", ";")] == [
        (ISLAND, "no route")
    ]
    assert json.loads((out / "summary.json").read_bytes())["total_cost"] == pytest.approx(300 * COST_PER_M3)
    book = openpyxl.load_workbook(out / "plan.xlsx", data_only=True)
    assert book.sheetnames[:5] == ["Summary", "Flows", "Routes", "Deliveries by mill", "Shortfalls"]
    assert book.sheetnames[5:] == ["Cost split", "Comparison", "One more m³", "Sites"]
    assert [cell.value for cell in book["Deliveries by mill"][4]][:5] == ["Total", None, 350, 300, 50]
    text = "".join(page.extract_text() for page in PdfReader(out / "plan.pdf").pages)
    assert BLOCK in text and MILL in text

    # With no wood there are no routes, and the last run's must not stay.
    (out / "mine.txt").touch()
    new_project(tmp_path, FILES | {"supply.csv": f"block,assortment,volume_m3\n{BLOCK},birch,500\n"})
    assert (out / "plan.gpkg").exists()
    assert lpl("plan", project, "--out", out).code == 0
    assert rows_of(out / "flows.csv") == []
    assert not (out / "plan.gpkg").exists() and (out / "mine.txt").exists()


def test_a_file_that_cannot_be_written_leaves_the_last_run_whole(project, tmp_path):
    out = tmp_path / "out"
    (out / "summary.json").mkdir(parents=True)
    (out / "flows.csv").write_text("earlier")
    assert_refused(lpl("plan", project, "--out", out), str(out / "summary.json"))
    assert (out / "flows.csv").read_text() == "earlier"
    assert sorted(path.name for path in out.iterdir()) == ["flows.csv", "summary.json"]


def test_bad_input_gets_one_message(project, tmp_path):
    assert_refused(lpl("tabel", project), "“table”")
    assert_refused(lpl(tmp_path / "lost.lpl"), "lost.lpl")
    assert_refused(lpl("route", tmp_path / "lost.lpl", "a", "b"), "lost.lpl")
    assert_refused(lpl("route", project, BLOCK, "Iland"), "“Island”")
    assert_refused(lpl("route", project, BLOCK, MILL, "--date", "2027-02-30"), "--date", "2027-02-30")
    assert_refused(lpl("plan", project, "--out", tmp_path / "out", "--truck", "smal"), "“small”")
    assert_refused(lpl("plan", project, "--out", project), "firm.lpl", "folder")
    assert_refused(lpl("table", project, "--out", tmp_path / "roads.geojson"), "own layers")
    assert_refused(lpl("new", tmp_path / "sites.csv", "--roads", tmp_path / "roads.geojson"), ".lpl")
    assert lpl("route", project, BLOCK, MILL, "--algorithm", "best").code == 2


def test_the_ending_is_checked_before_the_roads_are_read(project, tmp_path):
    (tmp_path / "roads.geojson").unlink()
    assert_refused(lpl("table", project, "--out", tmp_path / "table.doc"), "table.doc", ".xlsx")


def test_a_refused_project_keeps_the_old_one(project, tmp_path):
    before = project.read_bytes()
    assert_refused(
        new_project(tmp_path, FILES | {"supply.csv": "block,assortment,volume_m3\nX,pine,5\n"}), "supply.csv"
    )
    assert project.read_bytes() == before


def test_ctrl_c_cancels(project, monkeypatch):
    from lpl_gui.jobs import routes

    def interrupted(*arguments, work=routes.route_table, **options):
        signal.raise_signal(signal.SIGINT)
        return work(*arguments, **options)

    monkeypatch.setattr(routes, "route_table", interrupted)
    assert lpl("table", project, "--out", project.with_suffix(".csv")) == (130, "", "Cancelled.\n")
    assert not project.with_suffix(".csv").exists()


def test_with_no_display_the_demo_is_planned(monkeypatch, project):
    monkeypatch.setattr("lpl_gui.cli.start.has_display", lambda: False)
    run = lpl()
    written = [Path(line.removeprefix("Written: ")) for line in run.out.splitlines() if "Written: " in line]
    assert run.code == 0 and "Total cost" in run.out
    assert len(written) == 6 and all(path.exists() for path in written)
    assert_refused(lpl(project), "no display")


def test_a_file_opens_in_the_window(monkeypatch, project):
    opened = []
    monkeypatch.setattr("lpl_gui.window.app.run", opened.append)
    assert (lpl(project).code, lpl().code) == (0, 0)
    assert opened == [project, None]


def test_templates(tmp_path):
    run = lpl("templates", tmp_path)
    written = list(tmp_path.iterdir())
    assert written and all(str(path) in run.out for path in written)
