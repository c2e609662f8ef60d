"""`lpl plan`."""

from lpl_gui.cli.options import Csv, OutFolder, ProjectFile, Truck
from lpl_gui.cli.terminal import show_report, show_written, watching


def plan(project_file: ProjectFile, out: OutFolder, truck: Truck = None, csv: Csv = "standard") -> None:
    from lpl_gui.files.project_file import open_project
    from lpl_gui.jobs.export import check_folder, export_folder, report_of
    from lpl_gui.jobs.plan import make_plan

    project = open_project(project_file)
    check_folder(out)
    with watching() as watch:
        result = make_plan(project, truck=truck, watch=watch)
        written = export_folder(result, out, csv_style=csv, watch=watch)
    show_report(report_of(result), "flows", "shortfalls")
    show_written(written)
