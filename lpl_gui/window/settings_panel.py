"""The settings, laid out from the model itself: a field with a title appears here unasked."""

from collections.abc import Iterator
from typing import Any, get_args, get_origin

from pydantic import BaseModel
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QListWidget, QStackedWidget, QWidget

from lpl_gui.errors import InputError
from lpl_gui.i18n import _
from lpl_gui.model import editing
from lpl_gui.model.editing import Address
from lpl_gui.model.project import Project
from lpl_gui.model.settings import Settings
from lpl_gui.window.cells import AmountCell, Cell, FieldCell, NameCell, bare_type, titled_fields
from lpl_gui.window.grid import Grid, Layout
from lpl_gui.window.widgets import button, column, row
from lpl_gui.window.workbench import Workbench

_VALUE_COLUMN_PX = 220


def install(bench: Workbench) -> None:
    bench.add_panel(_("Settings"), "cog-outline", SettingsPanel(bench))


class SettingsPanel(QWidget):
    def __init__(self, bench: Workbench) -> None:
        super().__init__()
        self.sections = QListWidget()
        self.pages = QStackedWidget()
        for title, page in pages_of(bench, Settings, ("settings",), _("General")):
            self.sections.addItem(title)
            self.pages.addWidget(page)
        self.sections.setFixedWidth(max(self.sections.sizeHintForColumn(0) + 32, 130))
        self.sections.currentRowChanged.connect(self.pages.setCurrentIndex)
        self.sections.setCurrentRow(0)
        self.setLayout(row(self.sections, self.pages, margin=4))


def pages_of(
    bench: Workbench, model: type[BaseModel], address: Address, title: str
) -> Iterator[tuple[str, QWidget]]:
    """A page for the model's plain fields, and more for each section and named list in it."""
    titles = titled_fields(model)
    types = {key: bare_type(model.model_fields[key].annotation) for key in titles}
    if plain := [key for key in titles if not _is_model(types[key]) and get_origin(types[key]) is not dict]:
        layout = Layout(
            [""], [titles[key] for key in plain], lambda at, _x: FieldCell(address, model, plain[at])
        )
        grid = Grid(bench, lambda _project: layout)
        grid.horizontalHeader().hide()
        grid.verticalHeader().setHighlightSections(False)
        grid.verticalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        grid.setColumnWidth(0, _VALUE_COLUMN_PX)
        yield title, grid
    for key, kind in types.items():
        if _is_model(kind):
            yield from pages_of(bench, kind, (*address, key), titles[key])
        elif get_origin(kind) is dict:
            yield titles[key], EntriesPage(bench, (*address, key), bare_type(get_args(kind)[1]), titles[key])


class EntriesPage(QWidget):
    """A named list, such as the road classes: a row for each name."""

    def __init__(self, bench: Workbench, address: Address, entry_type: Any, title: str) -> None:
        super().__init__()
        self._bench, self._address, self._entry_type = bench, address, entry_type
        self._titles = titled_fields(entry_type) if _is_model(entry_type) else {"": title}
        self.grid = Grid(bench, self._layout_of, _("The list is empty. Press Add row."))
        add = button(_("Add row"), "plus", lambda: bench.attempt(self._add))
        remove = button(_("Remove rows"), "minus", lambda: bench.attempt(self._remove))
        self.setLayout(column(self.grid, row(add, remove, None)))

    def _layout_of(self, project: Project) -> Layout:
        names, keys = list(editing.value_at(project, self._address)), list(self._titles)

        def cell(at: int, place: int) -> Cell:
            if place == 0:
                return NameCell(self._address, names[at])
            entry = (*self._address, names[at])
            return FieldCell(entry, self._entry_type, keys[place - 1]) if keys[0] else AmountCell(entry)

        return Layout([_("Name"), *self._titles.values()], [str(n + 1) for n in range(len(names))], cell)

    def _add(self) -> None:
        """The new row starts as a copy of the chosen one, or of the last."""
        entries = list(editing.value_at(self._bench.session.project, self._address).values())
        entry = entries[max(self.grid.chosen_rows, default=-1)] if entries else _blank(self._entry_type)
        if self._bench.edit(_("Add row"), lambda p: editing.add_entry(p, self._address, _("new"), entry)):
            self.grid.start_typing(len(entries), 0)

    def _remove(self) -> None:
        names = list(editing.value_at(self._bench.session.project, self._address))
        if not (gone := {names[at] for at in self.grid.chosen_rows}):
            raise InputError(_("Click the rows to remove first."))
        if self._bench.edit(_("Remove rows"), lambda p: editing.delete_entries(p, self._address, gone)):
            self.grid.clearSelection()


def _is_model(kind: Any) -> bool:
    return get_origin(kind) is None and isinstance(kind, type) and issubclass(kind, BaseModel)


def _blank(entry_type: Any) -> Any:
    """The defaults, with 1 for each number that has none."""
    if not _is_model(entry_type):
        return 1
    return {key: 1 for key, field in entry_type.model_fields.items() if field.is_required()}
