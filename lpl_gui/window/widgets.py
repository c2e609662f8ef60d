"""Small parts that the panels share."""

import csv
import html
import io
from collections.abc import Callable

import qtawesome
from PySide6.QtCore import QLocale, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import (
    QColor,
    QContextMenuEvent,
    QIcon,
    QKeyEvent,
    QKeySequence,
    QPainter,
    QPaintEvent,
    QPalette,
)
from PySide6.QtWidgets import QApplication, QBoxLayout, QLabel, QMenu, QPushButton, QTableView, QWidget

from lpl_gui.i18n import _

Index = QModelIndex | QPersistentModelIndex
ROOT = QModelIndex()
FORMULA_SIGNS = ("=", "+", "-", "@")

_ROWS_THAT_SET_WIDTHS = 40
_WIDEST_COLUMN_PX = 320
_SHORT_TITLE = 20  # letters
# The icons share these colours, and read them each time they are painted.
_INK, _FAINT_INK = QColor("#323232"), QColor("#969696")


def icon(name: str, colour: str | None = None) -> QIcon:
    """One of the Material Design icons."""
    return qtawesome.icon(f"mdi6.{name}", color=colour or _INK, color_disabled=_FAINT_INK)


def recolour_icons(palette: QPalette) -> None:
    _INK.setRgba(palette.color(QPalette.ColorGroup.Active, QPalette.ColorRole.Text).rgba())
    _FAINT_INK.setRgba(palette.color(QPalette.ColorGroup.Disabled, QPalette.ColorRole.Text).rgba())


def is_dark(palette: QPalette) -> bool:
    return palette.color(QPalette.ColorRole.Window).lightness() < 128


def for_ticks(palette: QPalette) -> QPalette:
    """Qt outlines a tick box in a shade of the window's colour, which is lost in the dark."""
    shown = QPalette(palette)
    if is_dark(palette):
        shown.setColor(QPalette.ColorRole.Window, QColor("#d0d5d1"))
    return shown


def label(text: str = "", *, bold: bool = False, wrap: bool = True) -> QLabel:
    """A label in which a user's `<b>` stays text."""
    widget = QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
    font = widget.font()
    font.setBold(bold)
    widget.setFont(font)
    return widget


def plain_tip(text: str) -> str:
    """A tooltip has no plain mode, so a user's text is escaped."""
    return f"<p style='white-space: pre-wrap'>{html.escape(text)}</p>" if text else ""


def button(text: str, icon_name: str, on_click: Callable[[], object]) -> QPushButton:
    widget = QPushButton(icon(icon_name), text)
    widget.clicked.connect(lambda: on_click())
    return widget


def column(*parts: QWidget | QBoxLayout | None, margin: int = 0) -> QBoxLayout:
    """None is space that stretches."""
    return _box(QBoxLayout.Direction.TopToBottom, parts, margin)


def row(*parts: QWidget | QBoxLayout | None, margin: int = 0) -> QBoxLayout:
    return _box(QBoxLayout.Direction.LeftToRight, parts, margin)


def _box(
    way: QBoxLayout.Direction, parts: tuple[QWidget | QBoxLayout | None, ...], margin: int
) -> QBoxLayout:
    box = QBoxLayout(way)
    box.setContentsMargins(margin, margin, margin, margin)
    for part in parts:
        if part is None:
            box.addStretch(1)
        elif isinstance(part, QWidget):
            box.addWidget(part)
        else:
            box.addLayout(part)
    return box


def two_lines(title: str) -> str:
    """A column's title broken so that more columns fit: before its unit, or else near its middle."""
    if ", " in title and len(title) <= _SHORT_TITLE:
        return title.replace(", ", ",\n", 1)
    spaces = [at for at, letter in enumerate(title) if letter == " "]
    if not spaces or len(title) <= _SHORT_TITLE // 2:
        return title
    middle = min(spaces, key=lambda at: abs(2 * at - len(title)))
    return f"{title[:middle]}\n{title[middle + 1 :]}"


def _for_excel(cell: object) -> str:
    """Numbers get this computer's decimal sign, and no text becomes a formula."""
    if isinstance(cell, float):
        return f"{cell:.12g}".replace(".", QLocale.system().decimalPoint())
    if isinstance(cell, str) and cell.startswith(FORMULA_SIGNS):
        return f"'{cell}"
    return "" if cell is None else str(cell)


class Table(QTableView):
    """A compact table that copies for Excel, and shows `hint` while it is empty."""

    def __init__(self, hint: str = "") -> None:
        super().__init__()
        self.hint = hint
        self.setAlternatingRowColors(True)
        self.setWordWrap(False)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setMaximumSectionSize(_WIDEST_COLUMN_PX)

    def sizeHintForColumn(self, column: int) -> int:
        """Qt's own way asks each cell for all of its looks, which stalls the window."""
        widths_px = map(self.fontMetrics().horizontalAdvance, self._texts_that_set_width(column))
        return max(widths_px, default=0) + self.fontMetrics().horizontalAdvance("00")

    def _texts_that_set_width(self, column: int) -> list[str]:
        model, top = self.model(), max(self.rowAt(0), 0)
        rows = range(top, min(top + _ROWS_THAT_SET_WIDTHS, model.rowCount()))
        return [model.data(model.index(row, column)) or "" for row in rows]

    def copy(self) -> None:
        """Whole rows go with their header."""
        model, spans = self.model(), list(self.selectionModel().selection())  # type: ignore[call-overload]
        rows = sorted({row for span in spans for row in range(span.top(), span.bottom() + 1)})
        columns = sorted({column for span in spans for column in range(span.left(), span.right() + 1)})
        lines = [[self.copied(row, column) for column in columns] for row in rows]
        if len(columns) == model.columnCount() > 1:
            titles = (model.headerData(column, Qt.Orientation.Horizontal) for column in columns)
            lines.insert(0, [title.replace("\n", " ") for title in titles])
        text = io.StringIO()
        csv.writer(text, "excel-tab", lineterminator="\n").writerows(map(_for_excel, line) for line in lines)
        if rows:
            QApplication.clipboard().setText(text.getvalue())

    def copied(self, row: int, column: int) -> object:
        """A number as it is, not as it is shown, or else a text."""
        raise NotImplementedError

    def fill_menu(self, menu: QMenu) -> None:
        """The commands of a right click."""
        menu.addAction(icon("content-copy"), _("Copy"), self.copy).setEnabled(self.has_choice)
        menu.addAction(_("Copy the whole table"), self._copy_all).setEnabled(self.model().rowCount() > 0)

    @property
    def has_choice(self) -> bool:
        return self.selectionModel().hasSelection()

    def _copy_all(self) -> None:
        self.selectAll()
        self.copy()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.fill_menu(menu)
        menu.popup(event.globalPos())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self.hint and not self.model().rowCount():
            with QPainter(self.viewport()) as painter:
                painter.setPen(self.palette().color(QPalette.ColorRole.PlaceholderText))
                flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
                painter.drawText(self.viewport().rect().adjusted(40, 0, -40, 0), flags, self.hint)
