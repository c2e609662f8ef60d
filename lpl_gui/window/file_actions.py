"""New, Open and Save, and the map layers of a project."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Literal

from PySide6.QtGui import QKeySequence

from lpl_gui.errors import InputError, MissingLayer
from lpl_gui.files.layers import LAYER_SUFFIXES, read_backdrops
from lpl_gui.files.project_file import open_project, save_project
from lpl_gui.i18n import _
from lpl_gui.jobs.demo import demo_projects
from lpl_gui.jobs.loading import roads_of
from lpl_gui.jobs.projects import layer_source, new_project
from lpl_gui.model.project import Project
from lpl_gui.window import dialogs
from lpl_gui.window.workbench import Workbench
from solvers.watch import Watch

Noted = tuple[Project, Sequence[object]]
Role = Literal["roads", "rail", "backdrops"]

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
    bench.add_action("file", _("Open the demo"), lambda: open_demo(bench) if bench.may_leave() else None)
    menu.addSeparator()
    roles: dict[Role, str] = {
        "roads": _("Add roads…"),
        "rail": _("Add a railway…"),
        "backdrops": _("Add a backdrop…"),
    }
    for role, title in roles.items():
        bench.add_action("file", title, partial(ask_layers, bench, role, title.rstrip("…")))
    menu.addSeparator()
    bench.leave_checks.append(partial(_settle_changes, bench))


def install_quit(bench: Workbench) -> None:
    bench.menus["file"].addSeparator()
    bench.add_action("file", _("Quit"), bench.close, shortcut="Ctrl+Q")


def ask_new(bench: Workbench) -> None:
    paths = dialogs.ask_files(bench, _("Choose the road files"), bench.folder, _layer_kinds())
    if paths and bench.may_leave():
        start_on(bench, paths)


def ask_open(bench: Workbench) -> None:
    kinds = {_("Projects and maps"): [_SUFFIX, *sorted(LAYER_SUFFIXES)], _("LPL projects"): [_SUFFIX]}
    path = dialogs.ask_file(bench, _("Open a project, or a road file"), bench.folder, kinds)
    if path and bench.may_leave():
        open_path(bench, path)


def open_path(bench: Workbench, path: Path) -> None:
    """Open a project, or start one on a road file. Ask `bench.may_leave()` first."""
    if path.suffix.lower() == _SUFFIX:
        load(bench, lambda _watch: (open_project(path), ()), path.resolve())
    else:
        start_on(bench, [path])


def start_on(bench: Workbench, paths: Sequence[Path]) -> None:
    def read(watch: Watch) -> Noted:
        roads = [layer_source(path) for path in paths]
        # Its notes are those of the network, which the stage keeps up to date by itself.
        return new_project(roads=roads, name=paths[0].name.partition(".")[0], watch=watch)[0], ()

    load(bench, read)


def open_demo(bench: Workbench) -> None:
    """It has no path, so that Save asks for a place that the planner can find again."""
    load(bench, lambda _watch: (open_project(demo_projects()[0]), ()))


def load(bench: Workbench, read: Callable[[Watch], Noted], path: Path | None = None) -> None:
    """The open project gives way only when the new one, and its roads, have been read."""
    before = bench.session.project

    def work(watch: Watch) -> Noted:
        project, notes = read(watch)
        with suppress(MissingLayer):  # its tables are still worth having, and the map says what is missing
            if project.roads:
                roads_of(project, watch=watch)
        return project, notes

    def finish(answer: Noted) -> None:
        if bench.session.project is before or bench.may_leave():
            bench.session.open(answer[0], path)
            bench.stage.add_notes(answer[1])

    bench.worker.start("open", _("Opening"), work, finish)


def save(bench: Workbench) -> bool:
    return _save_to(bench, bench.session.path) if bench.session.path else save_as(bench)


def save_as(bench: Workbench) -> bool:
    proposal = bench.proposed_path(_SUFFIX)
    path = dialogs.ask_save_path(bench, _("Save the project"), proposal, {_("LPL projects"): [_SUFFIX]})
    return path is not None and _save_to(bench, path)


def ask_layers(bench: Workbench, role: Role, title: str) -> None:
    paths = dialogs.ask_files(bench, title, bench.folder, _layer_kinds())

    def add(project: Project, watch: Watch) -> Noted:
        sources = dict.fromkeys([*getattr(project, role), *map(layer_source, paths)])
        project = project.changed(**{role: tuple(sources)})
        if role == "backdrops":  # a file that cannot be read is refused here
            read_backdrops(project, watch)
        else:
            roads_of(project, watch=watch)
        return project, ()

    if paths:
        bench.edit_slowly(title, add)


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


def _layer_kinds() -> dialogs.FileKinds:
    return {_("Maps"): sorted(LAYER_SUFFIXES)}
