"""A sortable table over a sheet of results. It reads only the cells that are in sight."""

import re
from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QItemSelectionModel, QObject, Qt, Signal

from lpl_gui.model.report import without_blank_columns
from lpl_gui.model.sheets import Sheet
from lpl_gui.reports.numbers import shown
from lpl_gui.window.widgets import ROOT, Index, Table, two_lines

Role = Qt.ItemDataRole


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
        cells = list(self.sheet.columns[column].cells)
        keys = {cell: _sort_key(cell) for cell in set(cells) if isinstance(cell, str)}
        if keys:
            ranks = {text: rank for rank, text in enumerate(sorted(keys, key=keys.__getitem__)) if text}
            cells = [ranks.get(cell) if isinstance(cell, str) else None for cell in cells]
        filled = [row for row in self.order if cells[row] is not None]
        filled.sort(key=cells.__getitem__, reverse=order == Qt.SortOrder.DescendingOrder)  # type: ignore[arg-type]
        self.beginResetModel()
        self.order = filled + [row for row in self.order if cells[row] is None]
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

    def sizeHintForColumn(self, column: int) -> int:
        """Qt measures the first rows alone, and would cut a larger number further down short."""
        width_px, own = super().sizeHintForColumn(column), self.rows.sheet.columns[column]
        if own.decimals is None:
            return width_px
        largest = max((cell for cell in own.cells if isinstance(cell, int | float)), key=abs, default=None)
        return max(width_px, self.fontMetrics().horizontalAdvance(shown(largest, own.decimals) + "00"))

    def show_row(self, row: int | None) -> None:
        self._row = row
        if row is None:
            self.clearSelection()
        elif not self.selectionModel().isRowSelected(place := self.rows.order.index(row)):
            self.selectRow(place)

    def copied(self, row: int, column: int) -> object:
        return self.rows.sheet.columns[column].cells[self.rows.order[row]]

    def _tell_row(self) -> None:
        current = self.currentIndex()
        if current.isValid() and self.selectionModel().isSelected(current):
            self._row = self.rows.order[current.row()]
            self.row_chosen.emit(self._row)


def _sort_key(text: str) -> list[str | int]:
    """Block 2 comes before Block 10."""
    return [int(part) if at % 2 else part for at, part in enumerate(re.split(r"(\d{1,18})", text.casefold()))]
