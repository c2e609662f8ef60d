"""The comparison of the algorithms counts what they really do."""

import time

import numba
import numpy as np
import pytest
from builders import LOADING, about, line, loaded_cost, project_of, site

from lpl_gui.files.project_file import open_project
from lpl_gui.jobs.algorithms import compare_algorithms
from lpl_gui.jobs.demo import demo_projects
from lpl_gui.jobs.export import export_folder, report_of
from lpl_gui.jobs.loading import network_of
from lpl_gui.jobs.routes import route_table
from lpl_gui.jobs.stopwatch import Stopwatch
from lpl_gui.model.report import records_of
from solvers.routing.tables import TableSearch


@pytest.fixture
def hook(tmp_path):
    """A slow road leads straight from B to M. A quick one starts by going away from M."""
    return project_of(
        tmp_path,
        [
            line((0, 0), (20, 0), speed=70),
            line((0, 0), (-1, 0), speed=900),
            line((-1, 0), (20, 0.001), (20, 0), speed=900),
            line((0, 30), (1, 30)),
        ],
        [site("B", "block", 0, 0), site("M", "mill", 20, 0), site("Island", "block", 0, 30)],
    )


def test_misses_and_gaps_are_those_of_the_route_tables():
    project = open_project(demo_projects()[0])
    rows = records_of(report_of(compare_algorithms(project, most_pairs=10**6)).sheets[0])
    assert [(row["missed"], row["largest_gap_percent"]) for row in rows[:2]] == [(0, 0), (0, 0)]
    for row, both_ways in zip(rows[2:], (False, True), strict=True):
        table = route_table(project, algorithm="manhattan", both_ways=both_ways)
        assert row["missed"] == (table.gap * table.cost_per_m3 > 1e-6).sum()
        assert row["largest_gap_percent"] == pytest.approx(100 * np.nanmax(table.gap))
    assert rows[2]["missed"] > 0


def test_the_fast_count_is_what_its_kernel_visits(monkeypatch):
    project, climbs, labels_of = open_project(demo_projects()[0]), [], TableSearch._labels

    def noting(*arguments):
        labels = labels_of(*arguments)
        climbs.extend(nodes[:size] for nodes, size in zip(labels.node, labels.size, strict=True))
        return labels

    monkeypatch.setattr(TableSearch, "_labels", noting)
    study = compare_algorithms(project, most_pairs=1)
    assert study.trials[0].nodes_visited == sum(map(len, climbs)) > 0
    assert len(study.origin) == len(project.sites) - 1
    assert f"Pairs compared: {len(study.origin)} of" in study.notes[0]
    climbs.clear()
    fast = study.search(3)[0]
    assert fast.nodes_visited == sum(map(len, climbs))
    touched = np.isin(network_of(project).hierarchy.ends, np.concatenate(climbs)).any(axis=1)
    assert np.array_equal(fast.edges, touched)


def test_a_gap_by_arithmetic(hook):
    study = compare_algorithms(hook)
    best, guess = LOADING + loaded_cost(22.001, 900, 900), LOADING + loaded_cost(20, 70, 70)
    searches = study.search(0)
    assert [each.route.cost_per_m3 for each in searches] == about([best, best, guess, best])
    assert [study.gaps(trial)[0] for trial in study.trials] == about([0, 0, guess / best - 1, 0])
    assert searches[1].edges.sum() == 3
    assert searches[1].nodes_visited > searches[2].nodes_visited


def test_no_route_is_no_miss_and_no_number(hook, tmp_path):
    study = compare_algorithms(hook)
    pairs = records_of(report_of(study).sheets[1])
    lost = [row for row in pairs if "Island" in (row["from"], row["to"])]
    assert {(row["cost_per_m3"], row["manhattan_gap_percent"]) for row in lost} == {(None, None)}
    assert not any(each.route.found for each in study.search(pairs.index(lost[0])))
    names = {path.name for path in export_folder(study, tmp_path / "out")}
    assert names == {"algorithms.xlsx", "algorithms.pdf", "algorithms.csv", "pairs.csv"}


def test_compiling_is_kept_out_of_a_step():
    clock, twice, started = Stopwatch(), numba.njit(lambda x: 2 * x), time.perf_counter()
    with clock.timing("first"):
        twice(1)
    compiling_s = clock.compiling_s
    assert 0 < compiling_s <= time.perf_counter() - started - clock.seconds["first"]
    with clock.timing("second"):
        twice(1)
    assert clock.compiling_s == compiling_s
