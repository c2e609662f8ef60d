"""`lpl schedule`."""

from threading import Event
from typing import Annotated

from typer import Option

from lpl_gui.cli.options import Csv, OutFolder, ProjectFile, Scenario, day_of
from lpl_gui.cli.terminal import show_report, show_written, warn, watching
from lpl_gui.i18n import N_, _

_FROM = Option("--from", metavar="YYYY-MM-DD", help=N_("The first day."))
_DAYS = Option("--days", metavar="N", help=N_("How many days, days off included."))
_SECONDS = Option("--seconds", metavar="S", help=N_("How long to search. Ctrl+C keeps the best so far."))
_SEED = Option("--seed", metavar="N", help=N_("Another seed searches another way."))
_ITERATIONS = Option(
    "--iterations", metavar="N", help=N_("Search so many steps, whatever the time: the result repeats.")
)
_FROM_PLAN = Option("--from-plan", help=N_("Plan the demand's months first, and haul what that plan hauls."))
_SPREAD = Option("--spread", help=N_("Spread every mill's deliveries evenly over the days."))


def schedule(
    project_file: ProjectFile,
    out: OutFolder,
    first_day: Annotated[str, _FROM],
    days: Annotated[int, _DAYS],
    seconds: Annotated[float, _SECONDS] = 30,
    seed: Annotated[int, _SEED] = 1,
    iterations: Annotated[int | None, _ITERATIONS] = None,
    from_plan: Annotated[bool, _FROM_PLAN] = False,
    spread: Annotated[bool, _SPREAD] = False,
    csv: Csv = "standard",
    scenario: Scenario = None,
) -> None:
    from lpl_gui.files.project_file import open_project
    from lpl_gui.jobs.export import check_folder, export_folder, report_of
    from lpl_gui.jobs.schedule import make_schedule
    from lpl_gui.jobs.schedule_inputs import plan_of_demand, with_even_deliveries

    day, project, stop = day_of(first_day, "--from"), open_project(project_file, scenario), Event()
    check_folder(out)
    with watching() as watch:
        plan = plan_of_demand(project, watch) if from_plan else None
    with watching(stop) as watch:
        result = make_schedule(
            with_even_deliveries(project) if spread else project,
            first_day=day,
            days=days,
            seconds=seconds,
            iterations=iterations,
            seed=seed,
            plan=plan,
            stop=stop,
            watch=watch,
        )
    if stop.is_set():
        warn(_("Stopped. The best schedule so far is written."))
    with watching() as watch:
        written = export_folder(result, out, csv_style=csv, watch=watch)
    show_report(report_of(result), "trucks", "shortfalls")
    show_written(dict.fromkeys(path if path.parent == out else path.parent for path in written))
