"""The choices that a task asks for. Tasks may share one, and it keeps its value between them."""

from collections.abc import Callable, Mapping
from datetime import date
from typing import Any

from PySide6.QtCore import QDate
from PySide6.QtWidgets import QCheckBox, QComboBox, QDateEdit, QSpinBox, QWidget

from lpl_gui.i18n import _, date_pattern
from lpl_gui.model.project import Project
from lpl_gui.model.settings import title_of
from lpl_gui.model.times import first_day
from lpl_gui.window.widgets import label, row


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


class Count(Option):
    def __init__(self, title: str, usual: int, most: int, tip: str = "") -> None:
        self.box = QSpinBox(minimum=1, maximum=most, value=usual)
        self.box.setToolTip(tip)
        super().__init__(title, self.box)

    def value(self) -> int:
        return self.box.value()


class Day(Option):
    """A date. If it is optional, it is None until its box is ticked."""

    def __init__(self, title: str, *, optional: bool = False, tip: str = "") -> None:
        super().__init__(title, QWidget(toolTip=tip))
        self.editor = QDateEdit(QDate.currentDate())
        self.editor.setCalendarPopup(True)
        self.editor.setDisplayFormat(date_pattern())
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


class Months(Option):
    """A first and a last month, which follow the demand. If optional, it is ticked for monthly demand."""

    def __init__(self, *, optional: bool = False) -> None:
        tip = _("Plan month by month. Without this, all wood is cut and every road is open.")
        super().__init__(_("Months"), QWidget())
        self.first, self.last, self.tick = QDateEdit(), QDateEdit(), QCheckBox()
        self.tick.setToolTip(tip)
        self._optional = optional
        self._span: tuple[bool, date, date] | None = None
        layout = row(self.tick, self.first, label("–", wrap=False), self.last)
        layout.setSpacing(3)
        self.widget.setLayout(layout)
        self.tick.setChecked(True)
        self.tick.setVisible(optional)
        for editor in (self.first, self.last):
            editor.setDisplayFormat("yyyy-MM")
            editor.setCurrentSection(QDateEdit.Section.MonthSection)
            layout.setStretchFactor(editor, 1)
            self.tick.toggled.connect(editor.setEnabled)

    def value(self) -> tuple[str, str] | None:
        first, last = (f"{end.date().year():04}-{end.date().month():02}" for end in (self.first, self.last))
        return (first, last) if self.tick.isChecked() else None

    def follow(self, project: Project) -> None:
        wanted = [first_day(demand.month) for demand in project.demand if demand.month]
        cut = [day for supply in project.supply for day in (supply.first_day, supply.last_day) if day]
        days = wanted or cut or [date.today().replace(month=month, day=1) for month in (1, 12)]
        if (span := (bool(wanted), min(days), max(days))) != self._span:  # else the planner's choice stays
            self._span = span
            self.tick.setChecked(bool(wanted) or not self._optional)
            for editor, day in zip((self.first, self.last), span[1:], strict=True):
                editor.setDate(QDate(day.year, day.month, 1))


def seconds_option(usual: int = 30) -> Count:
    tip = _("A longer search finds a cheaper schedule. You can stop it sooner, and keep the best so far.")
    return Count(_("Time limit, s"), usual, 3600, tip)


def truck_option(*, any_type: bool = False) -> Choice:
    """With `any_type` the first choice is None, which leaves the type to the plan."""

    def choices(project: Project) -> dict[str | None, str]:
        first: dict[str | None, str] = {None: _("Any type that fits")} if any_type else {}
        return first | {name: title_of(name) for name in project.settings.trucks}

    return Choice(_("Truck type"), choices)
