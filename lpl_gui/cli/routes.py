"""`lpl route` and `lpl table`."""

import json
from pathlib import Path
from typing import Annotated, Literal

from typer import Argument, Option

from lpl_gui.cli.options import Csv, Day, ProjectFile, Scenario, Truck, day_of
from lpl_gui.cli.terminal import say, show_notes, show_report, show_written, watching
from lpl_gui.i18n import N_

Algorithm = Annotated[
    Literal["fast", "dijkstra", "manhattan"],
    Option("--algorithm", help=N_("fast and dijkstra are exact; manhattan is a heuristic.")),
]
BothWays = Annotated[
    bool, Option("--both-ways", help=N_("Let manhattan also search backwards, and keep the cheaper route."))
]


def route(
    project_file: ProjectFile,
    origin: Annotated[str, Argument(metavar="FROM", help=N_("The site where the route starts."))],
    destination: Annotated[str, Argument(metavar="TO", help=N_("The site where it ends."))],
    algorithm: Algorithm = "fast",
    both_ways: BothWays = False,
    date: Day = None,
    truck: Truck = None,
    as_json: Annotated[bool, Option("--json", help=N_("Print one JSON object, for programs."))] = False,
    scenario: Scenario = None,
) -> None:
    from lpl_gui.files.project_file import open_project
    from lpl_gui.jobs.alternatives import route_alternatives
    from lpl_gui.jobs.loading import joins_of
    from lpl_gui.jobs.routes import route_table
    from lpl_gui.reports.routes import route_record, route_report

    day = None if date is None else day_of(date)
    project = open_project(project_file, scenario)
    with watching() as watch:
        pairs = [(origin, destination)]
        result = route_table(
            project, pairs, algorithm=algorithm, both_ways=both_ways, day=day, truck=truck, watch=watch
        )
        joins = joins_of(project, watch)
    if as_json:
        say(json.dumps(route_record(result, 0, joins)))
        show_notes(result.notes)
    else:
        report = route_report(result, 0, joins, route_alternatives(result, 0))
        show_report(report, *(sheet.key for sheet in report.sheets))


def table(
    project_file: ProjectFile,
    out: Annotated[
        Path, Option("--out", metavar="FILE", help=N_("A .csv, .xlsx, .gpkg, .geojson or .pdf file."))
    ],
    algorithm: Algorithm = "fast",
    both_ways: BothWays = False,
    date: Day = None,
    truck: Truck = None,
    csv: Csv = "standard",
    scenario: Scenario = None,
) -> None:
    from lpl_gui.files.project_file import open_project
    from lpl_gui.jobs.export import check_file, export_result, report_of
    from lpl_gui.jobs.routes import route_table
    from lpl_gui.model.routes import RouteTable

    day = None if date is None else day_of(date)
    project = open_project(project_file, scenario)
    check_file(RouteTable, out, project)
    with watching() as watch:
        result = route_table(
            project, algorithm=algorithm, both_ways=both_ways, day=day, truck=truck, watch=watch
        )
        report = report_of(result, watch)
        written = export_result(result, out, csv_style=csv, watch=watch, report=report)
    show_report(report)
    show_written(written)
