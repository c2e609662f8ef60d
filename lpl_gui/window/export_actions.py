"""Export: the results as one file or as a folder of files, the map as a picture, and printing."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from tempfile import mkdtemp

from PySide6.QtCore import QLocale, QUrl
from PySide6.QtGui import QDesktopServices

from lpl_gui.errors import InputError
from lpl_gui.files.csv_out import CsvStyle
from lpl_gui.i18n import N_, _
from lpl_gui.jobs.export import DRIVERS_ENDING, TRACKS_ENDING, export_folder, export_result, export_suffixes
from lpl_gui.jobs.map_export import export_map
from lpl_gui.jobs.result_kinds import project_of
from lpl_gui.reports.summary import subject_of
from lpl_gui.window import dialogs
from lpl_gui.window.presentation import Presentation
from lpl_gui.window.widgets import button, row
from lpl_gui.window.workbench import Workbench

_FORMAT_TITLES = {
    ".xlsx": N_("Excel workbook"),
    ".pdf": N_("PDF report"),
    DRIVERS_ENDING: N_("A sheet for each driver's day"),
    TRACKS_ENDING: N_("GPX tracks for a navigator"),
    ".csv": N_("CSV table"),
    ".gpkg": N_("GeoPackage of routes"),
    ".geojson": N_("GeoJSON of routes"),
}


def install(bench: Workbench) -> None:
    add = partial(bench.add_action, "file")
    one = add(_("Export results…"), partial(_to_file, bench), icon_name="export", shortcut="Ctrl+E")
    every = add(
        _("Export everything to a folder…"), partial(_to_folder, bench), icon_name="folder-arrow-down"
    )
    picture = add(_("Export map…"), partial(_map, bench), icon_name="image-outline", shortcut="Ctrl+Shift+E")
    paper = add(_("Print…"), partial(_print, bench), icon_name="printer-outline", shortcut="Ctrl+P")
    main = button(one.text(), "export", one.trigger)
    to_paper, to_folder, to_picture = (button("", "export", act.trigger) for act in (paper, every, picture))
    for small, action in (to_paper, paper), (to_folder, every), (to_picture, picture):
        small.setIcon(action.icon())
        small.setToolTip(action.text())
        small.setAccessibleName(action.text())
    buttons = row(main, to_paper, to_folder, to_picture)
    buttons.setStretch(0, 1)
    bench.side.addLayout(buttons)

    def follow() -> None:
        for part in (one, every, paper, main, to_folder, to_paper):
            part.setEnabled(bench.session.presentation is not None)

    bench.session.presented.connect(follow)
    follow()


def _to_file(bench: Workbench) -> None:
    if not (shown := _results(bench)):
        return
    endings = sorted(export_suffixes(shown.result), key=lambda ending: ending != ".xlsx")
    kinds = {_(_FORMAT_TITLES.get(ending, ending[1:].upper())): [ending] for ending in endings}
    proposal = bench.proposed_path(f" - {_short_title(shown)}{endings[0]}")
    path = dialogs.ask_save_path(bench, _("Export results"), proposal, kinds)
    if path and (style := _csv_style(bench) if path.suffix.lower() == ".csv" else "standard"):
        _start(bench, path, partial(export_result, shown.result, path, csv_style=style))


def _short_title(shown: Presentation) -> str:
    """Without the project's name, which a file's name begins with."""
    project = project_of(shown.result)
    title = shown.report.title.removesuffix(f": {subject_of(project)}")
    is_named = not project.other_cases or project.scenario_title in title
    return title if is_named else f"{title} - {project.scenario_title}"


def _print(bench: Workbench) -> None:
    """The system's PDF viewer has the preview, the choice of pages and the printers."""
    if not (shown := _results(bench)):
        return
    ending: str | None = ".pdf"
    if DRIVERS_ENDING in export_suffixes(shown.result):
        answers = {DRIVERS_ENDING: _("Drivers' sheets"), ".pdf": _("PDF report")}
        ending = dialogs.ask_choice(bench, _("What do you want to print?"), answers)
    if not ending:
        return
    # A new folder each time, since the viewer may still hold the file before.
    path = Path(mkdtemp(prefix="lpl-print-")) / bench.proposed_path(ending).name

    def show(_paths: object) -> None:
        if QDesktopServices.openUrl(QUrl.fromLocalFile(path)):
            bench.say(_("Print from the PDF viewer that opens. The file is {path}").format(path=path))
        else:
            message = _("No program here opens PDF files. The pages are in {path}.")
            bench.complain(InputError(message.format(path=path)))

    bench.worker.start(
        "print", _("Exporting"), lambda watch: export_result(shown.result, path, watch=watch), show
    )


def _to_folder(bench: Workbench) -> None:
    if not (shown := _results(bench)):
        return
    if not (folder := dialogs.ask_folder(bench, _("Export everything to a folder"), bench.folder)):
        return
    if any(folder.glob("*")):
        question = _("“{name}” is not empty. Files named like LPL's own will be replaced. Export there?")
        if not dialogs.ask_choice(bench, question.format(name=folder.name), {"export": _("Export")}):
            return
    if style := _csv_style(bench):
        _start(bench, folder, partial(export_folder, shown.result, folder, csv_style=style))


def _map(bench: Workbench) -> None:
    kinds = {_("PNG picture"): [".png"], _("SVG drawing"): [".svg"], _("PDF page"): [".pdf"]}
    proposal = bench.proposed_path(f" - {_('Map')}.png")
    if path := dialogs.ask_save_path(bench, _("Export map"), proposal, kinds):
        seen = bench.map
        scene = replace(seen.scene, marks=(*seen.scene.marks, *seen.badges))
        _start(bench, path, partial(export_map, path, scene, seen.view, seen.theme, seen.selection))


def _results(bench: Workbench) -> Presentation | None:
    """Those on show, unless they are out of date and the planner thinks better of it."""
    shown = bench.session.presentation
    if bench.session.is_outdated:
        question = _("These results are out of date: the project has changed. Export them all the same?")
        if not dialogs.ask_choice(bench, question, {"export": _("Export")}):
            return None
    return shown


def _csv_style(bench: Workbench) -> CsvStyle | None:
    """The first answer is the one that this computer's Excel reads."""
    answers: list[tuple[CsvStyle, str]] = [
        ("standard", _("English Excel or a program: 1.5")),
        ("excel-ru", _("Russian or European Excel: 1,5")),
    ]
    if QLocale.system().decimalPoint() == ",":
        answers.reverse()
    answer = dialogs.ask_choice(bench, _("What will open the CSV tables?"), dict[str, str](answers))
    return next((style for style, _text in answers if style == answer), None)


def _start(bench: Workbench, target: Path, write: Callable[..., object]) -> None:
    said = _("Exported to {paths}").format(paths=target)
    bench.worker.start(
        f"export {target}", _("Exporting"), lambda watch: write(watch=watch), lambda _paths: bench.say(said)
    )
