"""What the window holds: the open project with its history, the results on show, and what is chosen."""

from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from lpl_gui.i18n import _
from lpl_gui.model.comparisons import Comparison
from lpl_gui.model.project import Project
from lpl_gui.window.presentation import Presentation


class Step(NamedTuple):
    title: str
    project: Project


class Session(QObject):
    opened = Signal()  # another project took this one's place; `changed` follows
    changed = Signal()
    saved = Signal()
    site_chosen = Signal()
    presented = Signal()
    row_chosen = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.project = Project()
        self.path: Path | None = None
        self.site: str | None = None
        self.presentation: Presentation | None = None
        self.row: int | None = None  # of the presentation's first sheet
        self.undo_steps: list[Step] = []
        self.redo_steps: list[Step] = []
        self._unchanged = self.project
        self.solved = self.project  # what the results on show were made of

    @property
    def title(self) -> str:
        return self.path.stem if self.path else self.project.title or _("New project")

    @property
    def is_dirty(self) -> bool:
        return self.project != self._unchanged

    @property
    def is_outdated(self) -> bool:
        """Whether the results on show are of another case than the one in sight, or of a changed pair."""
        if self.presentation is None:
            return False
        if isinstance(result := self.presentation.result, Comparison):
            return any(plan.project.active_case not in self.project.cases for plan in result.plans)
        return self.project.active_case != self.solved.active_case

    def open(self, project: Project, path: Path | None = None) -> None:
        self.project = self._unchanged = project
        self.path = path
        self.undo_steps, self.redo_steps = [], []
        self.site = self.presentation = self.row = None
        for signal in (self.opened, self.changed, self.presented, self.site_chosen, self.row_chosen):
            signal.emit()

    def take_over(self, other: "Session") -> None:
        """Go on with another window's project, its unsaved changes and its history."""
        self.open(other.project, other.path)
        self._unchanged, self.undo_steps, self.redo_steps = (
            other._unchanged,
            other.undo_steps,
            other.redo_steps,
        )
        self.changed.emit()

    def mark_saved(self, project: Project, path: Path) -> None:
        self._unchanged, self.path = project, path
        self.saved.emit()

    def mark_unsaved(self) -> None:
        """The project is in no file of the planner's, though it was just opened."""
        self._unchanged = Project()
        self.changed.emit()

    def apply(self, title: str, project: Project) -> None:
        """One gesture is one call, and one step to undo."""
        if project != self.project:
            self.undo_steps.append(Step(title, self.project))
            self.redo_steps.clear()
            self._become(project)

    def undo(self) -> None:
        self._travel(self.undo_steps, self.redo_steps)

    def redo(self) -> None:
        self._travel(self.redo_steps, self.undo_steps)

    def choose_site(self, name: str | None) -> None:
        if name != self.site:
            self.site = name
            self.site_chosen.emit()

    def present(self, presentation: Presentation | None, solved: Project) -> None:
        """Show results that were made of the project `solved`."""
        self.presentation, self.solved, self.row = presentation, solved, None
        self.presented.emit()
        self.row = presentation.chosen_row if presentation else None
        self.row_chosen.emit()

    def choose_row(self, row: int | None) -> None:
        if row != self.row:
            self.row = row
            self.row_chosen.emit()

    def _travel(self, source: list[Step], target: list[Step]) -> None:
        if source:
            title, project = source.pop()
            target.append(Step(title, self.project))
            self._become(project)

    def _become(self, project: Project) -> None:
        before, self.project = self.project, project
        chosen = self.site
        if chosen is not None and all(site.name != chosen for site in project.sites):
            self.site = new_name_of(chosen, before, project)
        self.changed.emit()
        if self.site != chosen:
            self.site_chosen.emit()


def new_name_of(name: str, before: Project, after: Project) -> str | None:
    """What a site is called after an edit, or None if it is gone."""
    if any(site.name == name for site in after.sites):
        return name
    pairs = zip(before.sites, after.sites, strict=False) if len(before.sites) == len(after.sites) else ()
    same = (new for old, new in pairs if old.name == name and (old.lon, old.lat) == (new.lon, new.lat))
    return next((site.name for site in same), None)
