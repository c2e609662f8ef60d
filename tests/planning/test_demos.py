from lpl_gui.files.project_file import open_project
from lpl_gui.jobs.demo import write_demos
from tests.planning.firms import causes, plan_of


def test_the_year_demo_shows_each_feature(tmp_path):
    small, year = write_demos(tmp_path)
    assert (small.stem, year.stem) == ("district", "year")
    plan = plan_of(open_project(year), 1, 12)
    assert 240_000 < plan.delivered_m3 < 260_000
    assert 0 < plan.shortfall_m3 < 0.02 * plan.delivered_m3
    assert len(causes(plan)) > 1
    assert any(margin.saving_per_m3 > 0 for margin in plan.station_margins)
    assert any(month.yards_m3 > 1000 for month in plan.months)
    assert {flow.chipped_at for flow in plan.flows} == {None, "roadside", "plant"}
