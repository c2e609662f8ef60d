"""An editable table over any part of the project. Every change in it can be undone."""

import csv
import io
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from PySide6.QtCore import QAbstractItemModel, QAbstractTableModel, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence, QShowEvent
from PySide6.QtWidgets import (
    QApplication,
    QComboBox,
    QCompleter,
    QMenu,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

from lpl_gui.errors import InputError
from lpl_gui.i18n import _
from lpl_gui.model.project import Project
from lpl_gui.window.cells import Cell
from lpl_gui.window.widgets import FORMULA_SIGNS, ROOT, Index, Table, for_ticks, icon, plain_tip
from lpl_gui.window.workbench import Workbench

Role = Qt.ItemDataRole
_NARROWEST_COLUMN_PX = 80
_ROOM_FOR_EDITOR_PX = 24


class Layout(NamedTuple):
    column_titles: Sequence[str]
    row_titles: Sequence[str]
    cell: Callable[[int, int], Cell]


class GridModel(QAbstractTableModel):
    def __init__(self, bench: Workbench, layout_of: Callable[[Project], Layout]) -> None:
        super().__init__(bench)
        self._bench, self._layout_of = bench, layout_of
        self.project = bench.session.project
        self.grid = layout_of(self.project)
        bench.session.changed.connect(self._follow)

    def cell(self, index: Index) -> Cell:
        return self.grid.cell(index.row(), index.column())

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.grid.row_titles)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.grid.column_titles)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        across = orientation == Qt.Orientation.Horizontal
        titles = self.grid.column_titles if across else self.grid.row_titles
        return titles[section] if role == Role.DisplayRole and section < len(titles) else None

    def flags(self, index: Index) -> Qt.ItemFlag:
        if not index.isValid():
            return Qt.ItemFlag.NoItemFlags
        way = Qt.ItemFlag.ItemIsUserCheckable if self.cell(index).is_tick else Qt.ItemFlag.ItemIsEditable
        return Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable | way

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        cell = self.cell(index)
        if role == Role.ToolTipRole:
            return plain_tip(cell.tip)
        if cell.is_tick:
            state = Qt.CheckState.Checked if cell.value(self.project) else Qt.CheckState.Unchecked
            return state if role == Role.CheckStateRole else None
        if role in (Role.DisplayRole, Role.EditRole):
            return cell.text(self.project)
        if role == Role.TextAlignmentRole and isinstance(cell.value(self.project), int | float):
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        return None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        if role == Role.CheckStateRole:
            value = "yes" if Qt.CheckState(value) == Qt.CheckState.Checked else "no"
        return self.type_in({(index.row(), index.column()): str(value)})

    def type_in(self, texts: dict[tuple[int, int], str]) -> bool:
        """Fill cells, by row and column, all or none."""

        def change(project: Project) -> Project:
            for (row, column), text in texts.items():
                cell = self._layout_of(project).cell(row, column)
                if text != cell.text(project):  # a number that is shown rounded stays whole
                    project = cell.typed(project, text)
            return project

        return self._bench.edit(_("Edit a table"), change)

    def _follow(self) -> None:
        """No reset, which would lose the cell that the planner is in."""
        project = self._bench.session.project
        layout = self._layout_of(project)
        before, after = self.rowCount(), len(layout.row_titles)
        if after > before:
            self.beginInsertRows(ROOT, before, after - 1)
        elif after < before:
            self.beginRemoveRows(ROOT, after, before - 1)
        self.project, self.grid = project, layout
        if after > before:
            self.endInsertRows()
        elif after < before:
            self.endRemoveRows()
        if after:
            self.dataChanged.emit(self.index(0, 0), self.index(after - 1, self.columnCount() - 1))


class Grid(Table):
    def __init__(self, bench: Workbench, layout_of: Callable[[Project], Layout], hint: str = "") -> None:
        super().__init__(hint)
        self.bench = bench
        self.cells = GridModel(bench, layout_of)
        self.setModel(self.cells)
        self.setItemDelegate(_Editors(self.cells))
        self.setEditTriggers(self.editTriggers() | Table.EditTrigger.SelectedClicked)
        self.horizontalHeader().setMinimumSectionSize(_NARROWEST_COLUMN_PX)
        bench.session.opened.connect(self.reset)
        bench.session.changed.connect(self._widen_columns)

    @property
    def chosen_rows(self) -> set[int]:
        return {index.row() for index in self.selectedIndexes()}

    def start_typing(self, row: int, column: int) -> None:
        index = self.cells.index(row, column)
        self.setFocus()
        self.setCurrentIndex(index)
        self.edit(index)

    def copied(self, row: int, column: int) -> object:
        cell = self.cells.grid.cell(row, column)
        value = cell.value(self.cells.project)
        return value if isinstance(value, float) else cell.text(self.cells.project)

    def paste(self, text: str) -> None:
        """Fill cells from the chosen one on, as Excel does. One value fills all the chosen cells."""
        block, chosen = block_of(text), [(index.row(), index.column()) for index in self.selectedIndexes()]
        if not block or not chosen:
            return
        top, left = min(chosen)
        texts = {(top + y, left + x): text for y, line in enumerate(block) for x, text in enumerate(line)}
        if len(texts) == 1:
            texts = dict.fromkeys(chosen, *texts.values())
        if any(row >= self.cells.rowCount() or column >= self.cells.columnCount() for row, column in texts):
            raise InputError(_("The copied cells do not fit here. Choose another cell, or add rows first."))
        self.cells.type_in(texts)

    def clear_cells(self) -> None:
        self.cells.type_in({(index.row(), index.column()): "" for index in self.selectedIndexes()})

    def fill_menu(self, menu: QMenu) -> None:
        super().fill_menu(menu)
        menu.addAction(icon("content-paste"), _("Paste"), self._paste_clipboard)

    def _paste_clipboard(self) -> None:
        self.bench.attempt(lambda: self.paste(QApplication.clipboard().text()))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Paste):
            self._paste_clipboard()
        elif event.matches(QKeySequence.StandardKey.Delete):
            self.clear_cells()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.currentIndex().isValid():
            here = self.currentIndex()
            below = here.siblingAtRow(here.row() + 1)
            self.setCurrentIndex(below if below.isValid() else here)
        else:
            super().keyPressEvent(event)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._widen_columns()

    def _widen_columns(self) -> None:
        if self.isVisible():
            header = self.horizontalHeader()
            for column in range(self.cells.columnCount()):
                needed = max(
                    self.sizeHintForColumn(column) + _ROOM_FOR_EDITOR_PX, header.sectionSizeHint(column)
                )
                self.setColumnWidth(column, max(needed, self.columnWidth(column)))


def block_of(text: str) -> list[list[str]]:
    """The cells that a spreadsheet put on the clipboard."""
    guarded = tuple(f"'{sign}" for sign in FORMULA_SIGNS)
    lines = csv.reader(io.StringIO(text, newline=""), "excel-tab")
    return [[cell[1:] if cell.startswith(guarded) else cell for cell in line or [""]] for line in lines]


class _Editors(QStyledItemDelegate):
    def __init__(self, cells: GridModel) -> None:
        super().__init__(cells)
        self._cells = cells

    def initStyleOption(self, option: QStyleOptionViewItem, index: Index) -> None:
        super().initStyleOption(option, index)
        option.palette = for_ticks(option.palette)

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        cell, project = self._cells.cell(index), self._cells.project
        choices, suggestions = cell.choices(project), cell.suggestions(project)
        if not choices and not suggestions:
            return super().createEditor(parent, option, index)
        box = QComboBox(parent, editable=not choices, maxVisibleItems=20)
        box.addItems([*choices.values(), *suggestions])
        if choices:
            box.activated.connect(lambda: self.commitData.emit(box))
        else:  # completing in line would turn “pine” into “pine sawlogs”
            box.completer().setCompletionMode(QCompleter.CompletionMode.PopupCompletion)  # type: ignore[union-attr]
        return box

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        if isinstance(editor, QComboBox):
            editor.setCurrentIndex(editor.findText(index.data()))
            if line := editor.lineEdit():
                line.selectAll()
        else:
            super().setEditorData(editor, index)

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        if isinstance(editor, QComboBox):
            model.setData(index, editor.currentText())
        else:
            super().setModelData(editor, model, index)
