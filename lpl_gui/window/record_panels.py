"""The planner's four tables: sites, supply, demand and fleet."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QMenu, QWidget

from lpl_gui.errors import InputError
from lpl_gui.files.layers import LAYER_SUFFIXES, is_osm
from lpl_gui.files.tables import TABLE_SUFFIXES
from lpl_gui.i18n import N_, _
from lpl_gui.jobs.projects import import_site_layer, import_table, is_layer, layer_source, paste_table
from lpl_gui.model import editing
from lpl_gui.model.base import Value
from lpl_gui.model.project import TABLE_TITLES, Project, TableName
from lpl_gui.model.records import Demand, Shift, Site, Supply
from lpl_gui.window import dialogs
from lpl_gui.window.cells import FieldCell, titled_fields
from lpl_gui.window.grid import Grid, Layout, block_of
from lpl_gui.window.import_dialog import Answer, ask_how_to_read
from lpl_gui.window.site_offer import offer_sites
from lpl_gui.window.site_search import show_site
from lpl_gui.window.widgets import button, column, icon, row
from lpl_gui.window.workbench import Workbench

_FEWEST_COLUMNS_OF_A_ROW = 3

# For each table: its rows, its icon, the field to type first in a new row, and the hint while it is empty.
_TABLES: dict[TableName, tuple[type[Value], str, str, str]] = {
    "sites": (
        Site,
        "map-marker-outline",
        "name",
        N_("No sites yet. Press Block, Mill, Station or Garage above the map, and then click the map."),
    ),
    "supply": (
        Supply,
        "pine-tree",
        "volume_m3",
        N_("Say what wood each block has: press Add row, or paste block, assortment and volume from Excel."),
    ),
    "demand": (
        Demand,
        "factory",
        "volume_m3",
        N_("Say what wood each mill wants: press Add row, or paste mill, assortment and volume from Excel."),
    ),
    "fleet": (
        Shift,
        "truck-outline",
        "truck",
        N_("Routes and plans need no fleet. To list your trucks, place a garage and press Add row."),
    ),
}


def install(bench: Workbench) -> None:
    for table, (_model, icon_name, _first, _hint) in _TABLES.items():
        bench.add_panel(_(TABLE_TITLES[table]), icon_name, RecordPanel(bench, table))


def ask_to_append(bench: Workbench, tables: Sequence[TableName]) -> bool | None:
    """Whether new rows are added to those of the tables, or replace them. None is Cancel."""
    if not (filled := [_(TABLE_TITLES[table]) for table in tables if getattr(bench.session.project, table)]):
        return True
    question = _("The table has rows already. Add the new rows to them, or replace them?")
    question = f"{', '.join(dict.fromkeys(filled))}: {question}"
    answer = dialogs.ask_choice(bench, question, {"append": _("Add"), "replace": _("Replace")})
    return None if answer is None else answer == "append"


class RecordPanel(QWidget):
    def __init__(self, bench: Workbench, table: TableName) -> None:
        super().__init__()
        self.bench, self.table = bench, table
        self.grid = RecordGrid(bench, table)
        self.buttons = column(
            *(
                button(text, icon_name, lambda act=act: bench.attempt(act))  # type: ignore[misc]
                for text, icon_name, act in (
                    (_("Add row"), "plus", self.grid.add_row),
                    (_("Remove rows"), "minus", self.grid.remove_rows),
                    (_("Paste rows"), "content-paste", self._paste),
                    (_("Import…"), "file-import-outline", self._import),
                )
            ),
            None,
        )
        self.setLayout(row(self.buttons, self.grid, margin=4))
        if table == "sites":
            self.grid.selectionModel().selectionChanged.connect(self._choose_site)
            bench.session.site_chosen.connect(self._show_site)

    def _paste(self) -> None:
        self.grid.paste_rows(QApplication.clipboard().text())

    def _import(self) -> None:
        table, title = self.table, _("Import a table")
        endings = {*TABLE_SUFFIXES, *(LAYER_SUFFIXES if table == "sites" else ())}
        path = dialogs.ask_file(self, title, self.bench.folder, {_(TABLE_TITLES[table]): sorted(endings)})
        if path:
            self.import_file(path)

    def import_file(self, path: Path) -> None:
        table = self.table
        if table == "sites" and is_osm(path):
            offer_sites(self.bench, [layer_source(path)], was_asked=True)
            return
        if (append := ask_to_append(self.bench, [table])) is None:
            return
        if table == "sites" and is_layer(path):
            then = partial(self._import_layer, append=append)
            ask_how_to_read(self.bench, self.bench.session.project, layer_source(path), "sites", then)
        else:
            self.bench.edit_slowly(
                _("Import a table"),
                lambda project, watch: import_table(project, table, path, append=append, watch=watch),
            )

    def _import_layer(self, answer: Answer, *, append: bool) -> None:
        self.bench.edit_slowly(
            _("Import sites"),
            lambda project, watch: import_site_layer(
                project,
                answer.source,
                watch,
                append=append,
                kind=answer.kind,
                number_repeats=answer.number_repeats,
            ),
        )

    def _choose_site(self) -> None:
        rows, session = self.grid.chosen_rows, self.bench.session
        # While rows are being removed, the table still shows the project before.
        if len(rows) == 1 and self.grid.cells.project is session.project:
            session.choose_site(session.project.sites[rows.pop()].name)

    def _show_site(self) -> None:
        names = [site.name for site in self.bench.session.project.sites]
        if self.bench.session.site not in names:
            self.grid.clearSelection()
        elif self.grid.chosen_rows != {place := names.index(self.bench.session.site)}:
            self.grid.selectRow(place)


class RecordGrid(Grid):
    def __init__(self, bench: Workbench, table: TableName) -> None:
        model, _icon, self._first_field, hint = _TABLES[table]
        titles = titled_fields(model)
        self.table, self._keys = table, list(titles)

        def layout_of(project: Project) -> Layout:
            numbers = [str(place + 1) for place in range(len(getattr(project, table)))]
            return Layout(
                list(titles.values()), numbers, lambda row, at: FieldCell((table, row), model, self._keys[at])
            )

        super().__init__(bench, layout_of, _(hint))
        self._is_pasting = False
        self.cells.rowsInserted.connect(self._show_pasted)

    def add_row(self) -> None:
        if self.bench.edit(_("Add row"), self._with_new_row):
            self.start_typing(self.cells.rowCount() - 1, self._keys.index(self._first_field))

    def remove_rows(self) -> None:
        if not (rows := self.chosen_rows):
            raise InputError(_("Click the rows to remove first."))
        self.clearSelection()
        self.bench.edit(_("Remove rows"), lambda project: editing.delete_rows(project, self.table, rows))

    def fill_menu(self, menu: QMenu) -> None:
        super().fill_menu(menu)
        menu.addSeparator()
        for text, icon_name, act, is_enabled in (
            (_("Add row"), "plus", self.add_row, True),
            (_("Remove rows"), "minus", self.remove_rows, self.has_choice),
            (_("Show on the map"), "map-marker-outline", self._show_on_map, len(self.chosen_rows) == 1),
        ):
            menu.addAction(icon(icon_name), text, partial(self.bench.attempt, act)).setEnabled(is_enabled)

    def _show_on_map(self) -> None:
        record = getattr(self.bench.session.project, self.table)[self.chosen_rows.pop()]
        kinds = {table: kind for kind, table in editing.OWNED_TABLES.items()}
        show_site(self.bench, getattr(record, kinds.get(self.table, "name")))

    def clear_cells(self) -> None:
        if self.selectionModel().selectedRows():
            self.remove_rows()
        else:
            super().clear_cells()

    def paste(self, text: str) -> None:
        """Whole rows are added to the table. A few cells go over the chosen ones."""
        block, chosen = block_of(text), self.selectedIndexes()
        whole_rows = bool(block) and max(map(len, block)) >= _FEWEST_COLUMNS_OF_A_ROW
        if not chosen or (whole_rows and min(index.column() for index in chosen) == 0):
            self.paste_rows(text)
        else:
            super().paste(text)

    def paste_rows(self, text: str) -> None:
        if not text.strip():
            raise InputError(_("There is nothing to paste. Copy some rows in Excel first."))
        self._is_pasting = True
        self.bench.edit_slowly(
            _("Paste rows"), lambda project, _watch: paste_table(project, self.table, text)
        )

    def _show_pasted(self) -> None:
        """Rows go to the end, where a long table would hide them."""
        if self._is_pasting:
            self._is_pasting = False
            QTimer.singleShot(0, self, self.scrollToBottom)

    def _with_new_row(self, project: Project) -> Project:
        for kind, table in editing.OWNED_TABLES.items():
            if table == self.table:
                return editing.add_row(project, kind, self.bench.session.site)
        if not project.roads:
            raise InputError(_("There is no map yet. Press New and choose a road file."))
        view = self.bench.map
        return editing.add_site(project, "block", *view.view.lonlat(view.width() / 2, view.height() / 2))
