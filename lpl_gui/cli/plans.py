"""`lpl plan` and `lpl fleet`."""

from typing import Annotated

from typer import Option

from lpl_gui.cli.options import BACKHAULS, FROM, TO, Csv, OnlyTruck, OutFolder, ProjectFile, Scenario
from lpl_gui.cli.terminal import show_report, show_written, watching
from lpl_gui.i18n import N_

_HIRE = Option("--hire", help=N_("Trucks may also be hired by the day, for the peaks."))


def plan(
    project_file: ProjectFile,
    out: OutFolder,
    first_month: Annotated[str | None, FROM] = None,
    last_month: Annotated[str | None, TO] = None,
    backhauls: Annotated[bool, BACKHAULS] = False,
    truck: OnlyTruck = None,
    csv: Csv = "standard",
    scenario: Scenario = None,
) -> None:
    from lpl_gui.files.project_file import open_project
    from lpl_gui.jobs.export import check_folder, export_folder, report_of
    from lpl_gui.jobs.plan import make_plan

    project = open_project(project_file, scenario)
    check_folder(out)
    with watching() as watch:
        result = make_plan(
            project,
            first_month=first_month,
            last_month=last_month,
            backhauls=backhauls,
            truck=truck,
            watch=watch,
        )
        written = export_folder(result, out, csv_style=csv, watch=watch)
    show_report(report_of(result), "balance" if result.months else "flows", "shortfalls")
    show_written(written)


def fleet(
    project_file: ProjectFile,
    out: OutFolder,
    first_month: Annotated[str, FROM],
    last_month: Annotated[str, TO],
    hire: Annotated[bool, _HIRE] = False,
    csv: Csv = "standard",
    scenario: Scenario = None,
) -> None:
    from lpl_gui.files.project_file import open_project
    from lpl_gui.jobs.export import check_folder, export_folder, report_of
    from lpl_gui.jobs.fleet import size_fleet

    project = open_project(project_file, scenario)
    check_folder(out)
    with watching() as watch:
        study = size_fleet(project, first_month=first_month, last_month=last_month, hire=hire, watch=watch)
        written = export_folder(study, out, csv_style=csv, watch=watch)
    show_report(report_of(study), "fleet", "fleets")
    show_written(written)
