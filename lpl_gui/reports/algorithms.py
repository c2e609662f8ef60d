"""The report that compares the route algorithms."""

from collections.abc import Sequence

import numpy as np

from lpl_gui.i18n import _
from lpl_gui.model.algorithms import AlgorithmStudy, Searched
from lpl_gui.model.report import Report
from lpl_gui.model.routes import SiteJoin
from lpl_gui.model.sheets import Cell, Column, Sheet
from lpl_gui.reports.summary import assumptions_of, closures_text, figure, per_m3, titled
from solvers.arrays import Floats


def algorithms_report(study: AlgorithmStudy, _joins: Sequence[SiteJoin] = ()) -> Report:
    figures = [
        figure(_("Pairs compared"), len(study.origin)),
        figure(_("Pairs with no route"), int(np.isnan(study.best_per_m3).sum())),
        figure(_("Nodes in the network"), study.node_count),
        figure(_("Loading the network"), 1000 * study.loading_s, _("ms"), 1),
        figure(_("Compiling"), 1000 * study.compiling_s, _("ms"), 1),
        figure(_("Ordering nodes for Fast, once"), 1000 * study.ordering_s, _("ms"), 1),
    ]
    method = [
        _("Times are of one run on this computer. What is loaded or compiled already takes no time."),
        _("A missed route is dearer than the best. The mean gap is over all routes, missed or not."),
    ]
    return Report(
        titled(_("Algorithms"), study.project),
        figures,
        [_trials_sheet(study), _pairs_sheet(study)],
        [*method, *study.notes],
        [*assumptions_of(study.project, [study.truck]), closures_text(study.day)],
    )


def searched_sheet(searches: Sequence[Searched], currency: str) -> Sheet:
    costs = [each.route.cost_per_m3 for each in searches]
    columns = (
        Column("algorithm", _("Algorithm"), [each.method.title for each in searches]),
        Column("nodes_visited", _("Nodes visited"), [each.nodes_visited for each in searches], 0),
        Column("cost_per_m3", _("Cost, {unit}").format(unit=per_m3(currency)), costs, 2),
    )
    return Sheet("searched", _("Searched area"), columns)


def _trials_sheet(study: AlgorithmStudy) -> Sheet:
    trials, found = study.trials, np.isfinite(study.best_per_m3)
    gaps = [100 * study.gaps(trial)[found] for trial in trials]
    methods = [trial.method for trial in trials]
    columns = (
        Column("algorithm", _("Algorithm"), [m.title for m in methods], codes=[m.key for m in methods]),
        Column("preparing_ms", _("Preparation, ms"), [1000 * trial.preparing_s for trial in trials], 1),
        Column("searching_ms", _("Search, ms"), [1000 * trial.searching_s for trial in trials], 1),
        Column("nodes_visited", _("Nodes visited"), [trial.nodes_visited for trial in trials], 0),
        Column("missed", _("Routes missed"), [int((gap != 0).sum()) for gap in gaps], 0),
        Column("mean_gap_percent", _("Mean gap, %"), [g.mean() if len(g) else None for g in gaps], 2),
        Column("largest_gap_percent", _("Largest gap, %"), [g.max() if len(g) else None for g in gaps], 2),
    )
    return Sheet("algorithms", _("Algorithms"), columns)


def _pairs_sheet(study: AlgorithmStudy) -> Sheet:
    sites, unit = study.project.sites, per_m3(study.project.settings.currency)
    one_way, both_ways = (_cells(100 * study.gaps(trial)) for trial in study.trials[-2:])
    columns = (
        Column("from", _("From"), [sites[site].name for site in study.origin]),
        Column("to", _("To"), [sites[site].name for site in study.destination]),
        Column("cost_per_m3", _("Least cost, {unit}").format(unit=unit), _cells(study.best_per_m3), 2),
        Column("manhattan_gap_percent", _("Manhattan's gap, %"), one_way, 2),
        Column("both_ways_gap_percent", _("Gap both ways, %"), both_ways, 2),
    )
    return Sheet("pairs", _("Pairs"), columns)


def _cells(numbers: Floats) -> list[Cell]:
    return [None if np.isnan(number) else number for number in numbers.tolist()]
