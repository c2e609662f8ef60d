import pytest
from builders import LOADING, line, loaded_cost, project_of, site
from running import lpl, rows_of

from lpl_gui.files.project_file import save_project
from lpl_gui.model.records import Demand, Supply


@pytest.fixture
def project(tmp_path):
    """One road: the mill Near at km 0, the block at km 10, and at km 40 the mill Far, which wants pine."""
    firm = project_of(
        tmp_path,
        roads=[line((0, 0), (10, 0), (40, 0))],
        sites=[site("Near", "mill", 0, 0), site("B", "block", 10, 0), site("Far", "mill", 40, 0)],
        supply=[Supply(block="B", assortment="pine", volume_m3=500)],
        demand=[Demand(mill="Far", assortment="pine", volume_m3=400)],
    )
    save_project(firm, tmp_path / "firm.lpl")
    return tmp_path / "firm.lpl"


@pytest.mark.parametrize(
    ("options", "mill", "km"),
    [
        ([], "Near", 10),
        (["--assortment", "pine"], "Far", 30),
        (["--mill", "Far", "--colour", "cost"], "Far", 30),
    ],
)
def test_catchments_give_each_block_its_mill_and_cost(project, tmp_path, options, mill, km):
    out = tmp_path / "out"
    assert lpl("catchments", project, "--out", out, *options).code == 0
    (row,) = rows_of(out / "blocks.csv")
    assert row["mill"] == mill
    assert float(row["cost_per_m3"]) == pytest.approx(loaded_cost(km) + LOADING, abs=0.01)
    assert {path.suffix for path in out.glob("catchments.*")} == {".xlsx", ".pdf", ".gpkg"}


@pytest.mark.parametrize(("options", "cut_off_m3"), [([], 400), (["--try-shut", 0], 0)])
def test_road_use_adds_up_the_wood_and_tries_the_road_shut(project, tmp_path, options, cut_off_m3):
    out = tmp_path / "out"
    assert lpl("road-use", project, "--out", out, *options).code == 0
    (row,) = rows_of(out / "road_use.csv")
    assert float(row["volume_m3"]) == 400
    assert float(row["shut_cut_off_m3"] or 0) == cut_off_m3
    assert {path.suffix for path in out.glob("road_use.*")} == {".xlsx", ".pdf", ".gpkg", ".csv"}


@pytest.mark.parametrize(
    ("command", "option", "value", "named"),
    [
        ("catchments", "--mill", "B", "“B” is not a mill"),
        ("catchments", "--date", "May", "“May” is not a date"),
        ("road-use", "--try-shut", "-1", "--try-shut"),
    ],
)
def test_a_bad_option_is_named_and_nothing_is_written(project, tmp_path, command, option, value, named):
    run = lpl(command, project, "--out", tmp_path / "out", option, value)
    assert run.code == 2
    assert named in run.err
    assert not list(tmp_path.glob("out/*"))
