"""Numbers in CSV files, and small things that must not pass in silence."""

import json

import numpy as np
from builders import line, project_of, site, write_layer
from running import lpl

from lpl_gui.files.csv_out import write_csv
from lpl_gui.jobs.loading import notes_of
from lpl_gui.jobs.plan import make_plan
from lpl_gui.model.records import Demand, Supply
from lpl_gui.model.sheets import Column, Sheet


def test_numbers_are_written_as_python_formats_them(tmp_path):
    rng = np.random.default_rng(1)
    cells = (rng.normal(size=20_000) * 10.0 ** rng.integers(-7, 16, 20_000)).tolist()
    cells += [None, 0, -0.0, -1e-9, 1e300, np.inf, *(np.arange(2000) / 1e5 + 5e-6).tolist()]
    counts = [None, *range(-50, len(cells) - 51)]
    write_csv(tmp_path / "t.csv", Sheet("t", "T", (Column("x", "X", cells, 2), Column("n", "N", counts, 0))))
    numbers = ["" if cell is None else f"{cell:z.5f}" for cell in cells]
    expected = [f"{x},{'' if n is None else n}" for x, n in zip(numbers, counts, strict=True)]
    assert (tmp_path / "t.csv").read_text("utf-8-sig").splitlines() == ["x,n", *expected]


def test_a_feature_with_a_misspelt_type_is_counted(tmp_path):
    project = project_of(tmp_path, [line((0, 0), (1, 0)), line((1, 0), (2, 0))])
    layer = json.loads(project.roads[0].path.read_text())
    layer["features"][1]["type"] = "Featur"
    project.roads[0].path.write_text(json.dumps(layer))
    assert any("type is not “Feature”: 1." in note for note in notes_of(project))


def test_a_project_may_have_only_railways(tmp_path):
    rail = write_layer(tmp_path / "rail.geojson", [line((0, 0), (1, 0))]).path
    assert lpl("new", tmp_path / "p.lpl", "--rail", rail).code == 0
    assert lpl("new", tmp_path / "none.lpl").code == 2


def test_a_plan_names_the_hauls_with_no_way_back(tmp_path):
    project = project_of(
        tmp_path,
        [line((0, 0), (9, 0), oneway="yes")],
        [site("B", "block", 0, 0), site("M", "mill", 9, 0)],
        supply=[Supply(block="B", assortment="logs", volume_m3=80)],
        demand=[Demand(mill="M", assortment="logs", volume_m3=80)],
    )
    assert any("no open road allows: 1 (B → M)" in note for note in make_plan(project).notes)
