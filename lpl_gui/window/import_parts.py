"""The larger parts of the import dialog: the search for a coordinate system, and the two tables."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent, QWheelEvent
from PySide6.QtWidgets import (
    QComboBox,
    QHeaderView,
    QLineEdit,
    QListWidget,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from lpl_gui.files.layer_preview import ClassValue
from lpl_gui.i18n import _
from lpl_gui.model.settings import Settings, title_of
from lpl_gui.window.widgets import column
from lpl_gui.window.worker import Worker
from solvers.watch import Watch

if TYPE_CHECKING:
    from lpl_gui.files.crs_choice import System

MOST_VALUES = 300


class Choice(QComboBox):
    """A list that the wheel passes over, so that scrolling a table changes nothing in it."""

    def __init__(self) -> None:
        super().__init__()
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)

    def offer(self, titles: dict[str, str], chosen: str | None) -> None:
        self.clear()
        for key, title in titles.items():
            self.addItem(title, key)
        self.setCurrentIndex(max(self.findData(chosen), 0))

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


class CrsSearch(QWidget):
    chosen = Signal(str)

    def __init__(self, worker: Worker) -> None:
        super().__init__()
        self._worker = worker
        self._systems: Sequence[System] = ()
        self._guesses: Sequence[System] = ()
        self.text = QLineEdit(placeholderText=_("Type a name or a code, such as UTM 36N or 28406"))
        self.found = QListWidget()
        self.found.setFixedHeight(4 * self.fontMetrics().height() + 16)
        self.found.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setLayout(column(self.text, self.found))
        self.text.textEdited.connect(self._search)
        self.found.itemSelectionChanged.connect(self._choose)

    def suggest(self, guesses: "Sequence[System]") -> None:
        self._guesses = guesses
        if not self.text.text():
            self._list(guesses)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter takes the first system found. It must not close the dialog on the one before."""
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Down):
            self.found.setCurrentRow(max(self.found.currentRow(), 0))
        else:
            super().keyPressEvent(event)

    def _search(self, text: str) -> None:
        guesses = self._guesses

        def find(_watch: Watch) -> "Sequence[System]":
            from lpl_gui.files.crs_choice import find_systems

            return find_systems(text) if text.strip() else guesses

        self._list(())
        self._worker.start("crs search", "", find, self._list)

    def _list(self, systems: "Sequence[System]") -> None:
        self.found.clearSelection()
        self.found.clear()
        self._systems = systems
        self.found.addItems([f"{system.name} ({system.code})" for system in systems])

    def _choose(self) -> None:
        for index in self.found.selectedIndexes():
            self.chosen.emit(self._systems[index.row()].code)


class TextTable(QTableWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setSelectionMode(QTableWidget.SelectionMode.NoSelection)
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 10)

    def fill(self, titles: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
        self.setRowCount(0)
        self.setColumnCount(len(titles))
        self.setRowCount(len(rows))
        self.setHorizontalHeaderLabels(list(titles))
        for row, cells in enumerate(rows):
            for place, text in enumerate(cells):
                self.setItem(row, place, QTableWidgetItem(text))
        self.resizeColumnsToContents()


class ClassTable(TextTable):
    """The values of a layer's class field, each with the class that it stands for."""

    def __init__(self, settings: Settings) -> None:
        super().__init__()
        self._settings = settings
        self._picked: dict[str, str] = {}
        self._shown: dict[str, str] = {}  # each value, and its class until the planner picks one

    @property
    def classes(self) -> dict[str, str]:
        """Only what the planner chose: a guess stays a guess, and the notes go on saying so."""
        picked = {value: name for value, name in self._picked.items() if name and value in self._shown}
        # A class for "track" would also take "track/grade5" from the class that the table shows for it.
        kept = {value: name for value, name in self._shown.items() if value.partition("/")[0] in picked}
        return kept | picked

    def show_values(self, values: Sequence[ClassValue]) -> None:
        values, settings = values[:MOST_VALUES], self._settings
        self._shown = {
            value: settings.class_of(value, guess) or settings.network.default_class
            for value, _lines, guess in values
        }
        rows = [(value.value or _("(empty)"), str(value.lines)) for value in values]
        self.fill((_("In the file"), _("Lines"), _("Road class")), rows)
        for place in (0, 2):
            self.horizontalHeader().setSectionResizeMode(place, QHeaderView.ResizeMode.Stretch)
        for row, (value, _lines, guess) in enumerate(values):
            titles, known = {name: title_of(name) for name in settings.classes}, settings.class_of(value)
            if known is None:
                guessed = settings.class_of(value, guess)
                title = _("{name} (a guess)") if guessed else _("unknown: taken as {name}")
                titles = {"": title.format(name=_(self._shown[value])), **titles}
            box = Choice()
            box.offer(titles, self._picked.get(value, known))
            box.activated.connect(
                lambda _at, box=box, value=value: self._picked.update({value: box.currentData()})
            )
            self.setCellWidget(row, 2, box)
