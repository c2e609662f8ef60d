"""The task that compares the route algorithms, and shows where each one searched."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from functools import partial

import numpy as np

from lpl_gui.charts.scene import EMPTY_COLOUR, EdgeTint, Scene, TintStep, route_traces
from lpl_gui.i18n import _
from lpl_gui.jobs.algorithms import USUAL_MOST_PAIRS, compare_algorithms
from lpl_gui.jobs.export import report_of
from lpl_gui.model.algorithms import METHODS, AlgorithmStudy, Searched
from lpl_gui.model.project import Project
from lpl_gui.reports.algorithms import searched_sheet
from lpl_gui.window.options import Count, Day, truck_option
from lpl_gui.window.presentation import Details, Presentation
from lpl_gui.window.run_panel import Task
from lpl_gui.window.workbench import Workbench
from solvers.watch import Watch

_AREA_COLOURS = dict(zip(METHODS, (6, 5, 1, 4), strict=True))
_FAST_WIDTH = 0.4  # its few, scattered nodes would be lost among the others
_GUESS_COLOUR = 2


def install(bench: Workbench) -> None:
    hint = _("Runs every route algorithm on your sites. Click a row in Pairs to see where each one searched.")
    options = {
        "most_pairs": Count(_("Pairs, at most"), USUAL_MOST_PAIRS, 1_000_000),
        "truck": truck_option(),
        "day": Day(_("On a date"), optional=True, tip=_("With no date, every road is open.")),
    }
    bench.add_task(Task(_("Compare algorithms"), hint, solve, options))

    def clear_first_pair() -> None:
        shown = bench.session.presentation
        if shown and isinstance(shown.result, AlgorithmStudy):
            bench.stage.show_part(None if bench.session.row is None else Scene(key=shown.scene.key))

    bench.session.row_chosen.connect(clear_first_pair)


def solve(project: Project, watch: Watch, *, most_pairs: int, truck: str, day: date | None) -> Presentation:
    study = compare_algorithms(project, most_pairs=most_pairs, truck=truck, day=day, watch=watch)
    # The map starts with the pair on which Manhattan does worst, or else with the dearest.
    ranks = np.nan_to_num([study.best_per_m3, study.gaps(study.trials[2])], nan=-1)
    first = _details(study, int(np.lexsort(ranks)[-1]))
    key = (EMPTY_COLOUR, _("Best route")), (_GUESS_COLOUR, _("Manhattan's, if dearer"))
    scene = replace(first.overlay, traces=tuple(first.traces), key=key)
    details = partial(_details, study)
    return Presentation(study, report_of(study, watch), scene, details, day=day, first_keys={"pairs": 0})


def _details(study: AlgorithmStudy, row: int) -> Details:
    searches = study.search(row)
    best, guess = searches[0].route, searches[2].route
    title = f"{best.origin} → {best.destination}"
    traces = route_traces(best, row, EMPTY_COLOUR, 0)
    if study.gaps(study.trials[2])[row] > 0:
        traces = (*route_traces(guess, row, _GUESS_COLOUR), *traces)
    return Details(
        title,
        _("Click an algorithm to see its area alone.") if best.found else _("There is no route."),
        [searched_sheet(searches, study.project.settings.currency)],
        traces,
        overlay=_areas(title, searches),
        row_overlays=[_areas(title, [each]) for each in searches],
    )


def _areas(title: str, searches: Sequence[Searched]) -> Scene:
    """A smaller area lies over a larger one."""
    searches = sorted(searches, key=lambda each: -int(each.edges.sum()))
    step = np.full(len(searches[0].edges), -1, np.int8)
    for place, each in enumerate(searches):
        step[each.edges] = place
    steps = tuple(
        TintStep(_AREA_COLOURS[method], method.title, _FAST_WIDTH * (method.algorithm == "fast"))
        for method, *_rest in searches
    )
    return Scene(edge_tint=EdgeTint(_("Searched: {pair}").format(pair=title), steps, step))
