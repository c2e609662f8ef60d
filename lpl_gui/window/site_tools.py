"""Sites on the map: choose, place, move, rename and delete them."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMenu

from lpl_gui.errors import InputError
from lpl_gui.i18n import N_, _
from lpl_gui.model import editing
from lpl_gui.model.records import KIND_TITLES, Kind
from lpl_gui.model.routes import SiteJoin
from lpl_gui.reports.numbers import shown
from lpl_gui.window import dialogs
from lpl_gui.window.map_view import Pointer
from lpl_gui.window.tools import Tool
from lpl_gui.window.widgets import icon
from lpl_gui.window.workbench import Workbench

# An icon, a key and a hint for each kind of site.
_PLACING: dict[Kind, tuple[str, str, str]] = {
    "block": ("pine-tree", "Ctrl+1", N_("Click the map where a cut block lies. Esc ends placing.")),
    "mill": ("factory", "Ctrl+2", N_("Click the map where a mill stands. Esc ends placing.")),
    "station": ("train", "Ctrl+3", N_("Click the map where wagons are loaded. Esc ends placing.")),
    "garage": ("garage-variant", "Ctrl+4", N_("Click the map where trucks are kept. Esc ends placing.")),
}


def install(bench: Workbench) -> None:
    bench.add_tool(_("Select"), "cursor-default-outline", SelectTool(bench), shortcut="Esc")
    for kind, (icon_name, shortcut, _hint) in _PLACING.items():
        bench.add_tool(_(KIND_TITLES[kind]), icon_name, PlaceTool(bench, kind), shortcut=shortcut)
    bench.toolbar.addSeparator()
    bench.menus["map"].addSeparator()
    actions = [
        bench.add_action("edit", title, act, icon_name=icon_name, shortcut=key, on_toolbar=True)
        for title, act, icon_name, key in (
            (_("Rename"), lambda: rename(bench), "form-textbox", "F2"),
            (_("Delete"), lambda: delete(bench), "trash-can-outline", "Del"),
        )
    ]
    for action in actions:  # in a table, these keys work on its cells
        action.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
        bench.map.addAction(action)

    told = ""

    def tell_join() -> None:
        """Only news, since the roads are loaded again for many other reasons."""
        nonlocal told
        name = bench.session.site
        if name and (join := bench.stage.join_of(name)) and join_text(name, join) != told:
            told = join_text(name, join)
            bench.say(told)

    def follow_choice() -> None:
        nonlocal told
        for action in actions:
            action.setEnabled(bench.session.site is not None)
        told = ""
        tell_join()

    def open_menu(pointer: Pointer) -> None:
        menu = QMenu(bench.map)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        if pointer.site:
            bench.session.choose_site(pointer.site)
            menu.addActions(actions)
        else:
            for kind, (icon_name, _shortcut, _hint) in _PLACING.items():
                title = _("Place here: {kind}").format(kind=_(KIND_TITLES[kind]))
                tool = PlaceTool(bench, kind)
                menu.addAction(icon(icon_name), title, lambda tool=tool: tool.clicked(pointer))
        bench.context_menu_opening.emit(menu, pointer)
        menu.popup(bench.map.mapToGlobal(pointer.position))

    def move(name: str, lon: float, lat: float) -> None:
        bench.edit(_("Move a site"), lambda project: editing.move_site(project, name, lon, lat))
        bench.session.choose_site(name)

    bench.map.menu_wanted.connect(open_menu)
    bench.map.site_dropped.connect(move)
    bench.session.site_chosen.connect(follow_choice)
    bench.stage.loaded.connect(tell_join)
    follow_choice()


class SelectTool(Tool):
    cursor = Qt.CursorShape.ArrowCursor
    drags_sites = True
    shows_live_route = True

    def __init__(self, bench: Workbench) -> None:
        self.bench = bench
        self.hint = _("Click a site or a route to choose it. Drag a site to move it. The wheel zooms.")

    def clicked(self, pointer: Pointer) -> None:
        self.bench.session.choose_site(pointer.site)
        if pointer.site:
            self.bench.site_clicked.emit(pointer.site)
        else:
            self.bench.session.choose_row(pointer.trace_key)

    def double_clicked(self, pointer: Pointer) -> None:
        if pointer.site:
            self.bench.session.choose_site(pointer.site)
            rename(self.bench)


class PlaceTool(SelectTool):
    cursor = Qt.CursorShape.CrossCursor
    shows_live_route = False

    def __init__(self, bench: Workbench, kind: Kind) -> None:
        super().__init__(bench)
        self.kind = kind
        self.hint = _(_PLACING[kind][2])

    def clicked(self, pointer: Pointer) -> None:
        session = self.bench.session
        if pointer.site:
            super().clicked(pointer)
        elif not session.project.roads:
            self.bench.complain(InputError(_("There is no map yet. Press New and choose a road file.")))
        elif self.bench.edit(
            _("Place a site"), lambda project: editing.add_site(project, self.kind, pointer.lon, pointer.lat)
        ):
            session.choose_site(session.project.sites[-1].name)


def rename(bench: Workbench) -> None:
    if (name := bench.session.site) is None:
        return
    if (new_name := dialogs.ask_text(bench, _("Rename a site"), _("New name:"), name)) is not None:
        bench.edit(_("Rename a site"), lambda project: editing.rename_site(project, name, new_name))


def delete(bench: Workbench) -> None:
    name = bench.session.site
    if name and bench.edit(_("Delete a site"), lambda project: editing.delete_sites(project, [name])):
        bench.say(
            _("“{name}” is deleted, with its rows in the tables. Undo brings it back.").format(name=name)
        )


def join_text(name: str, join: SiteJoin) -> str:
    texts = []
    for joint, text in (
        (join.road, _("“{name}” is {metres} m from the road.")),
        (join.rail, _("“{name}” is {metres} m from the railway.")),
    ):
        if joint:
            texts.append(text.format(name=name, metres=shown(joint.distance_m, 0)))
    far = _("“{name}” is too far from any road. Drag it closer.").format(name=name)
    return " ".join([*texts, *join.notes]) or far
