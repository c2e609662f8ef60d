"""New, Open and Save, and the rest of the File menu."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path

from PySide6.QtGui import QKeySequence

from lpl_gui.errors import InputError, SeveralLayers, UnknownCrs
from lpl_gui.files.archive import is_packed_project, pack_project, unpack_project
from lpl_gui.files.layers import LAYER_SUFFIXES
from lpl_gui.files.project_file import open_project, save_project
from lpl_gui.i18n import _
from lpl_gui.jobs.demo import demo_projects
from lpl_gui.jobs.layers import with_class_values
from lpl_gui.jobs.loading import notes_of
from lpl_gui.jobs.projects import import_settings, layer_source, new_project, write_templates
from lpl_gui.model.project import LayerSource, Project
from lpl_gui.window import dialogs, layer_actions, site_offer
from lpl_gui.window.import_dialog import Answer, ask_how_to_read
from lpl_gui.window.workbench import Workbench
from solvers.watch import Watch

Noted = tuple[Project, Sequence[object]]

_SUFFIX = ".lpl"


def install(bench: Workbench) -> None:
    keys, menu = QKeySequence.StandardKey, bench.menus["file"]
    for title, act, icon_name, shortcut, tip in (
        (_("New…"), ask_new, "file-plus-outline", keys.New, _("Start a project on your own road files")),
        (_("Open…"), ask_open, "folder-open-outline", keys.Open, _("Open a project, or a road file")),
        (_("Save"), save, "content-save-outline", keys.Save, _("Save the project")),
    ):
        action = bench.add_action(
            "file", title, partial(act, bench), icon_name=icon_name, shortcut=shortcut, on_toolbar=True
        )
        action.setToolTip(tip)
        action.setIconText(title.rstrip("…"))
    bench.toolbar.addSeparator()
    bench.add_action("file", _("Save as…"), partial(save_as, bench), shortcut="Ctrl+Shift+S")
    pack = bench.add_action("file", _("Pack…"), partial(ask_pack, bench), icon_name="package-variant-closed")
    pack.setToolTip(_("Put the project and its layers into one archive, for a colleague"))
    bench.add_action("file", _("Open the demo"), lambda: open_demo(bench) if bench.may_leave() else None)
    bench.add_action(
        "file", _("Open the demo of a year"), lambda: open_demo(bench, 1) if bench.may_leave() else None
    )
    menu.addSeparator()
    layer_actions.add_actions(bench)
    bench.add_action("file", _("Add sites from OpenStreetMap…"), partial(site_offer.ask_for_sites, bench))
    bench.add_action("file", _("Import settings…"), partial(ask_settings, bench))
    bench.add_action("file", _("Write blank tables…"), partial(ask_templates, bench))
    menu.addSeparator()
    bench.leave_checks.append(partial(_settle_changes, bench))


def install_quit(bench: Workbench) -> None:
    bench.menus["file"].addSeparator()
    bench.add_action("file", _("Quit"), bench.close, shortcut="Ctrl+Q")


def ask_new(bench: Workbench) -> None:
    paths = dialogs.ask_files(bench, _("Choose the road files"), bench.folder, layer_actions.layer_kinds())
    if paths and bench.may_leave():
        start_on(bench, paths)


def ask_open(bench: Workbench) -> None:
    kinds = {_("Projects and maps"): [_SUFFIX, *sorted(LAYER_SUFFIXES)], _("LPL projects"): [_SUFFIX]}
    path = dialogs.ask_file(bench, _("Open a project, or a road file"), bench.folder, kinds)
    if path and bench.may_leave():
        open_path(bench, path)


def open_path(bench: Workbench, path: Path) -> None:
    """Open a project or its archive, or start one on a road file. Ask `bench.may_leave()` first."""
    if path.suffix.lower() == _SUFFIX:
        load(bench, lambda _watch: (open_project(path), ()), path.resolve())
    elif is_packed_project(path):
        _ask_unpack(bench, path)
    else:
        start_on(bench, [path])


def _ask_unpack(bench: Workbench, archive: Path) -> None:
    before = bench.session.project

    def finish(path: Path) -> None:
        if bench.session.project is before or bench.may_leave():
            open_path(bench, path)

    title = _("Choose a folder to unpack {name} into").format(name=archive.name)
    if folder := dialogs.ask_folder(bench, title, archive.parent):
        bench.worker.start("open", _("Opening"), partial(unpack_project, archive, folder), finish)


def ask_pack(bench: Workbench) -> None:
    title, project = _("Pack the project"), bench.session.project
    if not (project.roads or project.rail):
        raise InputError(_("There is no map yet. Press New and choose a road file."))
    if path := dialogs.ask_save_path(bench, title, bench.proposed_path(".zip"), {_("Archives"): [".zip"]}):
        message = _("Packed into {path}. Your colleague opens it with File → Open.").format(path=path)
        work = partial(pack_project, project, path)
        bench.worker.start(f"pack {path}", title, work, lambda _nothing: bench.say(message))


def start_on(bench: Workbench, paths: Sequence[Path]) -> None:
    _start_on(bench, [layer_source(path) for path in paths], Project())


def _start_on(bench: Workbench, roads: Sequence[LayerSource], blank: Project) -> None:
    """The import dialog opens only for a file that cannot be read without an answer."""

    def read(watch: Watch) -> Noted:
        project = new_project(roads=roads, name=roads[0].path.name.partition(".")[0], watch=watch)[0]
        # Its notes are those of the network, which the stage keeps up to date by itself.
        return project.changed(settings=blank.settings), ()

    def ask(error: Exception) -> None:
        path = error.path if isinstance(error, UnknownCrs | SeveralLayers) else None
        if (source := next((road for road in roads if road.path == path), None)) is None:
            bench.complain(error)
            return

        def try_again(answer: Answer) -> None:
            settings = with_class_values(blank.settings, answer.classes)
            settled = [answer.source if road == source else road for road in roads]
            _start_on(bench, settled, blank.changed(settings=settings))

        ask_how_to_read(bench, blank, source, "roads", try_again)

    load(bench, read, on_error=ask, then=lambda: site_offer.offer_sites(bench, roads))


def open_demo(bench: Workbench, number: int = 0) -> None:
    """It has no path, so that Save asks for a place that the planner can find again."""
    load(bench, lambda _watch: (open_project(demo_projects()[number]), ()))


def load(
    bench: Workbench,
    read: Callable[[Watch], Noted],
    path: Path | None = None,
    *,
    on_error: Callable[[Exception], None] | None = None,
    then: Callable[[], None] = lambda: None,
) -> None:
    """The open project gives way only when the new one, and its roads, have been read."""
    before = bench.session.project

    def work(watch: Watch) -> Noted:
        project, notes = read(watch)
        with suppress(InputError):  # its tables are still worth having, and the map says what is wrong
            if project.roads or project.rail:
                notes_of(project, watch)  # joins the sites too, so that the map's first picture is whole
        return project, notes

    def finish(answer: Noted) -> None:
        if bench.session.project is before or bench.may_leave():
            bench.session.open(answer[0], path)
            bench.stage.add_notes(answer[1])
            layer_actions.ask_for_moved_layers(bench)
            then()

    bench.worker.start("open", _("Opening"), work, finish, on_error)


def save(bench: Workbench) -> bool:
    return _save_to(bench, bench.session.path) if bench.session.path else save_as(bench)


def save_as(bench: Workbench) -> bool:
    proposal = bench.proposed_path(_SUFFIX)
    path = dialogs.ask_save_path(bench, _("Save the project"), proposal, {_("LPL projects"): [_SUFFIX]})
    return path is not None and _save_to(bench, path)


def ask_settings(bench: Workbench) -> None:
    title = _("Import settings")
    if path := dialogs.ask_file(bench, title, bench.folder, {_("Settings"): [".toml"]}):
        bench.edit_slowly(title, lambda project, watch: import_settings(project, path, watch))


def ask_templates(bench: Workbench) -> None:
    if folder := dialogs.ask_folder(bench, _("Choose a folder for the blank tables"), bench.folder):
        names = ", ".join(path.name for path in write_templates(folder))
        message = _("Written to {folder}: {names}. Fill them in, and press Import under each table.")
        bench.say(message.format(folder=folder, names=names))


def _save_to(bench: Workbench, path: Path) -> bool:
    try:
        save_project(bench.session.project, path)
    except InputError as error:
        bench.complain(error)
        return False
    bench.session.mark_saved(bench.session.project, path)
    bench.say(_("Saved to {path}").format(path=path))
    return True


def _settle_changes(bench: Workbench) -> bool:
    if not bench.session.is_dirty:
        return True
    question = _("“{name}” has changes that are not saved. Save them?").format(name=bench.session.title)
    answer = dialogs.ask_choice(bench, question, {"save": _("Save"), "discard": _("Do not save")})
    return save(bench) if answer == "save" else answer == "discard"
