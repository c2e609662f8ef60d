"""Export: the results as one file or as a folder of files, and the map as a picture."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QLocale

from lpl_gui.files.csv_out import CsvStyle
from lpl_gui.i18n import N_, _
from lpl_gui.jobs.export import DRIVERS_ENDING, TRACKS_ENDING, export_folder, export_result, export_suffixes
from lpl_gui.jobs.map_export import export_map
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
    main = button(one.text(), "export", one.trigger)
    to_folder, to_picture = (button("", "export", action.trigger) for action in (every, picture))
    for small, action in (to_folder, every), (to_picture, picture):
        small.setIcon(action.icon())
        small.setToolTip(action.text())
        small.setAccessibleName(action.text())
    buttons = row(main, to_folder, to_picture)
    buttons.setStretch(0, 1)
    bench.side.addLayout(buttons)

    def follow() -> None:
        for part in (one, every, main, to_folder):
            part.setEnabled(bench.session.presentation is not None)

    bench.session.presented.connect(follow)
    follow()


def _to_file(bench: Workbench) -> None:
    if not (shown := _results(bench)):
        return
    endings = sorted(export_suffixes(shown.result), key=lambda ending: ending != ".xlsx")
    kinds = {_(_FORMAT_TITLES.get(ending, ending[1:].upper())): [ending] for ending in endings}
    proposal = bench.proposed_path(f" - {shown.report.title}{endings[0]}")
    path = dialogs.ask_save_path(bench, _("Export results"), proposal, kinds)
    if path and (style := _csv_style(bench) if path.suffix.lower() == ".csv" else "standard"):
        _start(bench, path, partial(export_result, shown.result, path, csv_style=style))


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
