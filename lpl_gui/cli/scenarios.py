"""`lpl compare`."""

from typing import Annotated

from typer import Argument, Option

from lpl_gui.cli.options import BACKHAULS, FROM, TO, Csv, OutFolder, ProjectFile
from lpl_gui.cli.terminal import show_report, show_written, watching
from lpl_gui.i18n import N_

_INVESTMENT = Option(
    "--investment", metavar="SUM", help=N_("What B takes to build beyond A, if not as the project says.")
)


def compare(
    project_file: ProjectFile,
    first: Annotated[str, Argument(metavar="A", help=N_("The scenario to measure from."))],
    second: Annotated[str, Argument(metavar="B", help=N_("The scenario with the changes."))],
    out: OutFolder,
    first_month: Annotated[str | None, FROM] = None,
    last_month: Annotated[str | None, TO] = None,
    backhauls: Annotated[bool, BACKHAULS] = False,
    investment: Annotated[float | None, _INVESTMENT] = None,
    csv: Csv = "standard",
) -> None:
    from lpl_gui.files.project_file import open_project
    from lpl_gui.jobs.compare import compare_scenarios
    from lpl_gui.jobs.export import check_folder, export_folder, report_of

    project = open_project(project_file)
    check_folder(out)
    with watching() as watch:
        comparison = compare_scenarios(
            project,
            first,
            second,
            first_month=first_month,
            last_month=last_month,
            backhauls=backhauls,
            investment=investment,
            watch=watch,
        )
        written = export_folder(comparison, out, csv_style=csv, watch=watch)
    show_report(report_of(comparison), "totals", "differences", "changes")
    show_written(written)
