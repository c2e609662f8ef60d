"""A result as files. The writers are imported when needed, since a CSV file should not wait for them."""

import json
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TypeVar
from zipfile import ZIP_DEFLATED, ZipFile

from lpl_gui.charts.scene import Scene
from lpl_gui.errors import InputError
from lpl_gui.files.csv_out import CsvStyle, write_csv
from lpl_gui.files.geo_out import sites_layer, write_geo
from lpl_gui.files.publishing import publish
from lpl_gui.files.writing import replacing
from lpl_gui.i18n import _
from lpl_gui.jobs.loading import joins_of, roads_of
from lpl_gui.jobs.result_kinds import Result, kind_of, project_of
from lpl_gui.model.project import Project
from lpl_gui.model.report import Chart, Report
from lpl_gui.model.schedules import Schedule
from lpl_gui.reports.tracks import earlier_tracks, tracks_of
from solvers.watch import Watch

Item = TypeVar("Item")

# Of a schedule: the endings that ask for its drivers' sheets and its GPX tracks, and their names in a folder.
DRIVERS_ENDING, TRACKS_ENDING = ".drivers.pdf", ".zip"
_DRIVERS_FILE, _TRACKS_FOLDER = "drivers.pdf", "gpx"


def report_of(result: Result, watch: Watch | None = None) -> Report:
    return kind_of(result).report(result, joins_of(project_of(result), watch))


def export_suffixes(result: Result | type) -> tuple[str, ...]:
    """The file endings that suit a result, or a type of result."""
    for_drivers = (DRIVERS_ENDING, TRACKS_ENDING) if kind_of(result) is kind_of(Schedule) else ()
    return (".xlsx", ".pdf", *for_drivers, ".csv", *((".gpkg", ".geojson") if kind_of(result).layers else ()))


def check_file(result: Result | type, path: Path, project: Project) -> None:
    """Refuse a file that cannot take the result. Given the result's type, this can come before the work."""
    if path.suffix.lower() not in export_suffixes(result):
        message = _("{path}: LPL cannot write this kind of file. End the name with one of: {endings}.")
        raise InputError(message.format(path=path, endings=", ".join(export_suffixes(result))))
    _spare_layers([path], project)


def check_folder(folder: Path) -> None:
    if any(map(Path.is_file, (folder, *folder.parents))):
        raise InputError(
            _("{path} cannot be a folder, for a file has that name. Choose another.").format(path=folder)
        )


def export_result(
    result: Result,
    path: Path,
    *,
    csv_style: CsvStyle = "standard",
    watch: Watch | None = None,
    report: Report | None = None,
) -> list[Path]:
    """Write one file, in the format of its ending. CSV gets the result's main table.

    A caller that has `report_of(result)` already may pass it.
    """
    check_file(result, path, project_of(result))
    watch = watch or Watch()
    _write(result, report or report_of(result, watch), path, csv_style, watch)
    return [path]


def export_folder(
    result: Result, folder: Path, *, csv_style: CsvStyle = "standard", watch: Watch | None = None
) -> list[Path]:
    """Write every file of a result. An earlier run's files are all replaced or removed, or else all kept."""
    check_folder(folder)
    watch, kind = watch or Watch(), kind_of(result)
    report = report_of(result, watch)
    for_drivers = [_DRIVERS_FILE] * isinstance(result, Schedule)
    documents = [f"{kind.stem}.xlsx", kind.pdf_name or f"{kind.stem}.pdf", *for_drivers, f"{kind.stem}.gpkg"]
    names = [*documents, *(f"{key}.csv" for key in kind.csv_keys), *["summary.json"] * bool(kind.totals)]
    _spare_layers([folder / name for name in names], project_of(result))
    has_routes = kind.layers and any(len(layer.sheet) for layer in kind.layers(result, report))
    # The slow part happens aside, so that Cancel or a failure leaves no mix of two runs.
    with TemporaryDirectory(prefix="lpl-") as aside:
        drafts = Path(aside)
        for name in documents if has_routes else documents[:-1]:
            _write(result, report, drafts / name, csv_style, watch)
        for sheet in report.sheets:
            if sheet.key in kind.csv_keys:
                write_csv(drafts / f"{sheet.key}.csv", sheet, csv_style)
        if kind.totals:
            totals = json.dumps(kind.totals(result), indent=2, ensure_ascii=False)
            with replacing(drafts / "summary.json") as draft:
                draft.write_text(totals + "\n", encoding="utf-8")
        if isinstance(result, Schedule):
            names += _draft_tracks(result, drafts, folder, watch)
        watch.check()
        return publish(names, drafts, folder)


def _draft_tracks(schedule: Schedule, drafts: Path, folder: Path, watch: Watch) -> list[str]:
    """Returns the names of the new tracks and of an earlier run's."""
    check_folder(folder / _TRACKS_FOLDER)
    watch.stage(_("Writing {name}").format(name="GPX"))
    (drafts / _TRACKS_FOLDER).mkdir()
    names = []
    for name, text in tracks_of(schedule, watch):
        (drafts / _TRACKS_FOLDER / name).write_text(text, encoding="utf-8")
        names.append(name)
    names += [path.name for path in earlier_tracks(folder / _TRACKS_FOLDER)]
    return [f"{_TRACKS_FOLDER}/{name}" for name in dict.fromkeys(names)]


def _write(result: Result, report: Report, path: Path, csv_style: CsvStyle, watch: Watch) -> None:
    watch.stage(_("Writing {name}").format(name=path.name))
    suffix, kind = path.suffix.lower(), kind_of(result)
    if isinstance(result, Schedule) and f".{path.name.lower()}".endswith(DRIVERS_ENDING):
        from lpl_gui.reports.driver_sheets import write_driver_sheets

        write_driver_sheets(path, result, _scene_of(result, watch), watch)
    elif isinstance(result, Schedule) and suffix == TRACKS_ENDING:
        with replacing(path) as draft, ZipFile(draft, "w", ZIP_DEFLATED, compresslevel=1) as archive:
            for name, text in tracks_of(result, watch):
                archive.writestr(name, text)
    elif suffix == ".csv":
        write_csv(path, next(sheet for sheet in report.sheets if sheet.key == kind.csv_keys[0]), csv_style)
    elif suffix == ".xlsx":
        from lpl_gui.files.workbook import write_workbook

        write_workbook(path, report, watch)
    elif suffix == ".pdf":
        from lpl_gui.reports.pdf import write_pdf

        printed = replace(report, sheets=[one for one in report.sheets if one.key not in kind.unprinted])
        write_pdf(path, printed, _map_of(result, watch), watch)
    elif layers_of := kind.layers:
        layers = [
            layer._replace(geometries=_watched(layer.geometries, len(layer.sheet), watch))
            for layer in layers_of(result, report)
        ]
        write_geo(path, [*layers, sites_layer(project_of(result).sites)])


def _map_of(result: Result, watch: Watch) -> Chart | None:
    from lpl_gui.charts.map import map_figure

    if not (kind_of(result).traces or kind_of(result).overlay):
        return None
    scene = _scene_of(result, watch)
    return lambda size_in: map_figure(scene, size_in)


def _scene_of(result: Result, watch: Watch) -> Scene:
    from lpl_gui.files.layers import read_backdrops

    traces_of, project = kind_of(result).traces, project_of(result)
    traces, key = traces_of(result) if traces_of else ((), ())
    roads = roads_of(project, getattr(result, "day", None), watch)
    backdrops = tuple(read_backdrops(project, watch))
    over = overlay(result) if (overlay := kind_of(result).overlay) else Scene(traces=traces, key=key)
    return replace(
        over, roads=roads, backdrops=backdrops, sites=project.sites, joins=joins_of(project, watch)
    )


def _watched(items: Iterable[Item], count: int, watch: Watch) -> Iterator[Item]:
    for done, item in enumerate(items):
        if done % 64 == 0:
            watch.progress(done / count)
        yield item


def _spare_layers(paths: Iterable[Path], project: Project) -> None:
    sources = {
        layer.path.resolve() for case in project.cases for layer in (*case.roads, *case.rail, *case.backdrops)
    }
    for path in paths:
        if path.resolve() in sources:
            raise InputError(
                _("{path} is one of the project's own layers. Write somewhere else.").format(path=path)
            )
