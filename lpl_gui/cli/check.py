"""`lpl check`."""

import json
from pathlib import Path
from typing import Annotated

from typer import Option

from lpl_gui.cli.options import Csv, ProjectFile, Scenario
from lpl_gui.cli.terminal import say, show_notes, show_report, show_written, warn, watching
from lpl_gui.i18n import N_, _

_MOST_PRINTED, _MOST_PRINTED_FOR_SITES = 5, 20


def check(
    project_file: ProjectFile,
    as_json: Annotated[bool, Option("--json", help=N_("Print one JSON object, for programs."))] = False,
    out: Annotated[
        Path | None, Option("--out", metavar="FILE", help=N_("A .csv, .xlsx, .gpkg, .geojson or .pdf file."))
    ] = None,
    csv: Csv = "standard",
    scenario: Scenario = None,
) -> None:
    from dataclasses import replace
    from itertools import groupby

    from lpl_gui.files.project_file import open_project
    from lpl_gui.jobs.check import check_project
    from lpl_gui.jobs.export import check_file, export_result
    from lpl_gui.model.problems import PROBLEM_TITLES, Diagnosis
    from lpl_gui.reports.check import check_record, check_report

    project = open_project(project_file, scenario)
    if out:
        check_file(Diagnosis, out, project)
    with watching() as watch:
        diagnosis = check_project(project, watch)
        written = export_result(diagnosis, out, csv_style=csv, watch=watch) if out else []
    if as_json:
        say(json.dumps(check_record(diagnosis)))
        return
    show_report(replace(check_report(diagnosis), notes=[]))
    printed = 0
    for (urgent, kind), group in groupby(diagnosis.problems, lambda one: (one.affects_sites, one.kind)):
        problems = list(group)[: _MOST_PRINTED_FOR_SITES if urgent else _MOST_PRINTED]
        printed += len(problems)
        say((_("{kind} (affects sites)") if urgent else "{kind}").format(kind=_(PROBLEM_TITLES[kind])))
        for remedy, alike in groupby(problems, lambda problem: problem.remedy):
            for problem in alike:
                say(f"  {problem.lat:.5f}, {problem.lon:.5f}  {problem.text}")
            say(f"  > {remedy}")
        say()
    if printed < len(diagnosis.problems) and not out:
        warn(_("These are the worst of each kind. For a longer list, add --out problems.xlsx."))
    show_notes(diagnosis.notes)
    show_written(written)
