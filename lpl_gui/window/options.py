"""The choices that a task asks for. Tasks may share one, and it keeps its value between them."""

from collections.abc import Callable, Mapping
from datetime import date
from typing import Any

from PySide6.QtCore import QDate
from PySide6.QtWidgets import QCheckBox, QComboBox, QDateEdit, QWidget

from lpl_gui.i18n import _
from lpl_gui.model.project import Project
from lpl_gui.window.widgets import row


class Option:
    """A row of the run panel. `value` may raise InputError, to say what is missing."""

    def __init__(self, title: str, widget: QWidget) -> None:
        self.title = title
        self.widget = widget

    def value(self) -> Any:
        raise NotImplementedError

    def follow(self, project: Project) -> None:
        """Called whenever the project changes."""


class Choice(Option):
    """One of several values, each with its title. They may depend on the project."""

    def __init__(self, title: str, choices: Callable[[Project], Mapping[Any, str]]) -> None:
        self.box = QComboBox(minimumContentsLength=10, maxVisibleItems=20)
        self.box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        super().__init__(title, self.box)
        self._choices = choices
        self._shown: list[tuple[Any, str]] = []

    def value(self) -> Any:
        return self._chosen()

    def choose(self, value: Any) -> None:
        self.box.setCurrentIndex(next((at for at, item in enumerate(self._shown) if item[0] == value), -1))

    def follow(self, project: Project) -> None:
        choices = self._choices(project)
        if list(choices.items()) != self._shown:
            chosen = self._chosen()
            self.box.clear()
            self._shown = list(choices.items())
            self.box.addItems(list(choices.values()))
            if chosen in choices:
                self.choose(chosen)

    def _chosen(self) -> Any:
        return self._shown[self.box.currentIndex()][0] if self.box.currentIndex() >= 0 else None


class Tick(Option):
    def __init__(self, text: str, tip: str = "") -> None:
        self.box = QCheckBox(text)
        self.box.setToolTip(tip)
        super().__init__("", self.box)

    def value(self) -> bool:
        """A box that is greyed out counts as not ticked."""
        return self.box.isEnabled() and self.box.isChecked()


class Day(Option):
    """A date. If it is optional, it is None until its box is ticked."""

    def __init__(self, title: str, *, optional: bool = False, tip: str = "") -> None:
        super().__init__(title, QWidget(toolTip=tip))
        self.editor = QDateEdit(QDate.currentDate())
        self.editor.setCalendarPopup(True)
        self.editor.setDisplayFormat("yyyy-MM-dd")
        self.tick = QCheckBox()
        self.tick.setChecked(not optional)
        layout = row(self.tick, self.editor)
        layout.setStretch(1, 1)
        self.widget.setLayout(layout)
        self.tick.setVisible(optional)
        self.tick.toggled.connect(self.editor.setEnabled)
        self.editor.setEnabled(not optional)

    def value(self) -> date | None:
        day = self.editor.date()
        return date(day.year(), day.month(), day.day()) if self.tick.isChecked() else None


def truck_option() -> Choice:
    return Choice(_("Truck type"), lambda project: {name: name for name in project.settings.trucks})
