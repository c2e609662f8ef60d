"""A sortable table over a sheet of results. It reads only the cells that are in sight."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QItemSelectionModel, QObject, Qt, Signal

from lpl_gui.model.report import without_blank_columns
from lpl_gui.model.sheets import Cell, Sheet
from lpl_gui.reports.numbers import shown
from lpl_gui.window.widgets import ROOT, Index, Table, two_lines
from solvers.arrays import Floats

Role = Qt.ItemDataRole


class Place(NamedTuple):
    """How a table is sorted and scrolled."""

    column_key: str | None
    order: Qt.SortOrder
    across: int
    down: int


class SheetModel(QAbstractTableModel):
    def __init__(self, sheet: Sheet, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.sheet = sheet
        self.order: Sequence[int] = range(len(sheet))  # the sheet's row at each place in the table

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.order)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.sheet.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if role == Role.DisplayRole and orientation == Qt.Orientation.Horizontal:
            return two_lines(self.sheet.columns[section].title)
        return None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        column = self.sheet.columns[index.column()]
        if role == Role.DisplayRole:
            return shown(column.cells[self.order[index.row()]], column.decimals)
        if role == Role.TextAlignmentRole and column.decimals is not None:
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        return None

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        """Empty cells go last either way: no route is neither the cheapest nor the dearest."""
        if column < 0:
            return
        rows = np.fromiter(self.order, np.int64, len(self.order))
        keys = _sort_keys(self.sheet.columns[column].cells)[rows]
        places = np.argsort(-keys if order == Qt.SortOrder.DescendingOrder else keys, kind="stable")
        self.beginResetModel()
        self.order = rows[places].tolist()
        self.endResetModel()


class SheetView(Table):
    row_chosen = Signal(object)  # a row of the sheet

    def __init__(self, sheet: Sheet, hint: str = "") -> None:
        super().__init__(hint)
        self.rows = SheetModel(without_blank_columns(sheet), self)
        self._row: int | None = None
        self.setModel(self.rows)
        self.verticalHeader().hide()
        # Or else the header would ask every row whether it is chosen, each time it is painted.
        self.horizontalHeader().setSelectionModel(QItemSelectionModel(self.rows, self))
        self.setSelectionBehavior(Table.SelectionBehavior.SelectRows)
        self.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.resizeColumnsToContents()  # first, so that only the sorted column has room for the arrow
        self.setSortingEnabled(True)
        self.horizontalHeader().sortIndicatorChanged.connect(self.resizeColumnToContents)
        self.selectionModel().selectionChanged.connect(self._tell_row)
        self.horizontalHeader().sortIndicatorChanged.connect(lambda: self.show_row(self._row))

    def _texts_that_set_width(self, column: int) -> list[str]:
        """The first rows alone would cut a longer cell further down short."""
        texts, own = super()._texts_that_set_width(column), self.rows.sheet.columns[column]
        if own.decimals is None:
            sample = own.cells[:: len(own.cells) // 500 + 1]
            return [*texts, max((cell for cell in sample if isinstance(cell, str)), key=len, default="")[:30]]
        if np.isnan(numbers := _numbers(own.cells)).all():
            return texts
        return [*texts, shown(own.cells[int(np.nanargmax(np.abs(numbers)))], own.decimals)]

    def show_row(self, row: int | None) -> None:
        self._row = row
        if row is None:
            self.clearSelection()
        elif not self.selectionModel().isRowSelected(place := self.rows.order.index(row)):
            self.selectRow(place)

    def place(self) -> Place:
        header = self.horizontalHeader()
        at, columns = header.sortIndicatorSection(), self.rows.sheet.columns
        scrolled = self.horizontalScrollBar().value(), self.verticalScrollBar().value()
        return Place(
            columns[at].key if 0 <= at < len(columns) else None, header.sortIndicatorOrder(), *scrolled
        )

    def go_to(self, place: Place) -> None:
        keys = [column.key for column in self.rows.sheet.columns]
        if place.column_key in keys:
            self.horizontalHeader().setSortIndicator(keys.index(place.column_key), place.order)
        for bar, value in (self.horizontalScrollBar(), place.across), (self.verticalScrollBar(), place.down):
            bar.setMaximum(max(bar.maximum(), value))  # a new table has yet to learn its size
            bar.setValue(value)

    def copied(self, row: int, column: int) -> object:
        return self.rows.sheet.columns[column].cells[self.rows.order[row]]

    def _tell_row(self) -> None:
        current = self.currentIndex()
        if current.isValid() and self.selectionModel().isSelected(current):
            self._row = self.rows.order[current.row()]
            self.row_chosen.emit(self._row)


def _numbers(cells: Sequence[Cell]) -> Floats:
    """NaN for a cell that holds none."""
    try:
        return np.array(cells, np.float64)
    except (TypeError, ValueError):
        return np.array([cell if isinstance(cell, int | float) else None for cell in cells], np.float64)


def _sort_keys(cells: Sequence[Cell]) -> Floats:
    """Numbers in the order of the cells, and NaN for the empty ones."""
    if isinstance(next((cell for cell in cells if cell is not None), 0), int | float):
        return _numbers(cells)
    ranks = dict.fromkeys(cells, np.nan)
    filled = sorted((cell for cell in ranks if cell not in (None, "")), key=lambda cell: _sort_key(str(cell)))
    ranks.update(zip(filled, range(len(filled)), strict=True))
    return np.fromiter(map(ranks.__getitem__, cells), np.float64, len(cells))


def _sort_key(text: str) -> list[str | int]:
    """Block 2 comes before Block 10."""
    return [int(part) if at % 2 else part for at, part in enumerate(re.split(r"(\d{1,18})", text.casefold()))]
