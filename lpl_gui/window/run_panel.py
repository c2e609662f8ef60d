"""Choose a task, set its options, and run it."""

import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from threading import Event
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QFormLayout, QLabel, QPushButton, QSizePolicy, QWidget

from lpl_gui.i18n import _
from lpl_gui.model.project import Project
from lpl_gui.window.options import Option
from lpl_gui.window.presentation import Presentation
from lpl_gui.window.session import Session
from lpl_gui.window.widgets import column, icon, label
from lpl_gui.window.worker import Worker
from solvers.watch import Watch

_RUN_STYLE = """
QPushButton { background: #1b7a43; color: white; font-weight: bold; border-radius: 4px; padding: 8px; }
QPushButton:hover, QPushButton:focus { background: #15633a; }
"""


@dataclass(frozen=True, eq=False)
class Task:
    """`solve(project, watch, **values)` runs on a worker, with each option's value under its key."""

    title: str
    hint: str
    solve: Callable[..., Presentation]
    options: Mapping[str, Option] = field(default_factory=dict)
    can_stop: bool = False  # `solve` then also gets `stop`, an Event that asks for its best so far


@dataclass(frozen=True, eq=False)
class Run:
    """A task that was solved, with all that it takes to solve it again."""

    task: Task
    values: Mapping[str, Any]
    project: Project
    presentation: Presentation
    seconds: float

    def again(self, project: Project, watch: Watch) -> "Run":
        return _solve(self.task, self.values, project, watch)


def _solve(task: Task, values: Mapping[str, Any], project: Project, watch: Watch) -> Run:
    started = time.perf_counter()
    presentation = task.solve(project, watch, **values)
    return Run(task, values, project, presentation, time.perf_counter() - started)


class RunPanel(QWidget):
    task_chosen = Signal()

    def __init__(self, session: Session, worker: Worker) -> None:
        super().__init__()
        self._session, self._worker = session, worker
        self.tasks: list[Task] = []
        self.last: Run | None = None
        self._labels: dict[Option, QLabel] = {}
        self.chooser = QComboBox(maxVisibleItems=20, minimumContentsLength=10)
        self.chooser.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.button = QPushButton(icon("play", "white"), _("Run"))
        self.button.setStyleSheet(_RUN_STYLE)
        self._hint = label()
        self._form = QFormLayout(fieldGrowthPolicy=QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        layout = column(label(_("What to work out"), bold=True), self.chooser, self._hint)
        layout.addLayout(self._form)
        layout.addWidget(self.button)
        self.setLayout(layout)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
        self.chooser.currentIndexChanged.connect(self._show_task)
        session.changed.connect(self._follow_project)
        worker.changed.connect(self._show_busy)

    @property
    def task(self) -> Task:
        return self.tasks[self.chooser.currentIndex()]

    def add(self, task: Task) -> None:
        self.tasks.append(task)
        for option in task.options.values():
            if option not in self._labels:
                self._labels[option] = label(option.title, wrap=False)
                option.follow(self._session.project)
                for widget in (self._labels[option], option.widget):
                    widget.setParent(self)
                    widget.hide()
        self.chooser.addItem(task.title)

    def choose(self, task: Task) -> None:
        self.chooser.setCurrentIndex(self.tasks.index(task))

    def run(self) -> None:
        task, project = self.task, self._session.project
        values = {key: option.value() for key, option in task.options.items()}
        stop = values.setdefault("stop", Event()) if task.can_stop else None
        self._worker.start(
            "run",
            task.title,
            lambda watch: _solve(task, values, project, watch),
            self.present,
            stop=stop,
        )

    def present(self, run: Run) -> None:
        self.last = run
        self._session.present(run.presentation, run.project)

    def _show_task(self) -> None:
        while self._form.rowCount():
            self._form.takeRow(0)
        options = self.task.options.values()
        for option in options:
            self._form.addRow(self._labels[option], option.widget)
        for option, title in self._labels.items():
            title.setVisible(option in options)
            option.widget.setVisible(option in options)
        self._hint.setText(self.task.hint)
        self.task_chosen.emit()

    def _follow_project(self) -> None:
        for option in self._labels:
            option.follow(self._session.project)

    def _show_busy(self) -> None:
        busy = self._worker.is_busy("run")
        self.button.setText(_("Working…") if busy else _("Run"))
