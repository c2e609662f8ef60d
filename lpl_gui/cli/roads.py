"""`lpl catchments` and `lpl road-use`."""

from typing import Annotated, Literal

from typer import Option

from lpl_gui.cli.options import (
    BACKHAULS,
    FROM,
    TO,
    Csv,
    Day,
    OnlyTruck,
    OutFolder,
    ProjectFile,
    Scenario,
    day_of,
)
from lpl_gui.cli.terminal import show_report, show_written, watching
from lpl_gui.i18n import N_

_COLOUR = Option("--colour", help=N_("Colour the roads by the cheapest mill, the cost, or what rail saves."))
_MILL = Option("--mill", metavar="NAME", help=N_("Haul to this mill, not to the cheapest."))
_ASSORTMENT = Option(
    "--assortment",
    metavar="NAME",
    help=N_("Only the mills that want it count, and the truck carries its load."),
)
_REPLANS = Option(
    "--try-shut",
    metavar="N",
    min=0,
    help=N_("The plan is made again without each of so many stretches, those that look the worst to lose."),
)


def catchments(
    project_file: ProjectFile,
    out: OutFolder,
    colouring: Annotated[Literal["mill", "cost", "rail"], _COLOUR] = "mill",
    mill: Annotated[str | None, _MILL] = None,
    assortment: Annotated[str | None, _ASSORTMENT] = None,
    truck: OnlyTruck = None,
    day: Day = None,
    csv: Csv = "standard",
    scenario: Scenario = None,
) -> None:
    from lpl_gui.files.project_file import open_project
    from lpl_gui.jobs.catchments import find_catchments
    from lpl_gui.jobs.export import check_folder, export_folder, report_of

    project = open_project(project_file, scenario)
    check_folder(out)
    with watching() as watch:
        found = find_catchments(
            project,
            colouring=colouring,
            mill=mill,
            assortment=assortment,
            truck=truck,
            day=None if day is None else day_of(day),
            watch=watch,
        )
        written = export_folder(found, out, csv_style=csv, watch=watch)
    show_report(report_of(found), "mills")
    show_written(written)


def road_use(
    project_file: ProjectFile,
    out: OutFolder,
    first_month: Annotated[str | None, FROM] = None,
    last_month: Annotated[str | None, TO] = None,
    backhauls: Annotated[bool, BACKHAULS] = False,
    truck: OnlyTruck = None,
    replans: Annotated[int | None, _REPLANS] = None,
    csv: Csv = "standard",
    scenario: Scenario = None,
) -> None:
    from lpl_gui.files.project_file import open_project
    from lpl_gui.jobs.export import check_folder, export_folder, report_of
    from lpl_gui.jobs.road_use import USUAL_REPLANS, find_road_use

    project = open_project(project_file, scenario)
    check_folder(out)
    with watching() as watch:
        use = find_road_use(
            project,
            first_month=first_month,
            last_month=last_month,
            backhauls=backhauls,
            truck=truck,
            replans=USUAL_REPLANS if replans is None else replans,
            watch=watch,
        )
        written = export_folder(use, out, csv_style=csv, watch=watch)
    show_report(report_of(use), "road_use")
    show_written(written)
