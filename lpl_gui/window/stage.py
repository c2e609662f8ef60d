"""Keeps the map in step with the session: the project's layers and sites, with the results over them."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from lpl_gui.charts.scene import Scene
from lpl_gui.errors import InputError, MissingLayer, SeveralLayers, UnknownCrs
from lpl_gui.files.layers import read_backdrops
from lpl_gui.i18n import _
from lpl_gui.jobs.loading import joins_of, notes_of, roads_of
from lpl_gui.model.project import Project
from lpl_gui.model.routes import SiteJoin
from lpl_gui.window.map_view import MapView
from lpl_gui.window.presentation import Details
from lpl_gui.window.remedies import for_the_window
from lpl_gui.window.session import Session
from lpl_gui.window.worker import Worker
from solvers.watch import Watch


class Ground(NamedTuple):
    """What was read and worked out for one state of the project."""

    project: Project
    days: tuple[date, ...]  # a road is shown closed if it is closed on any of them
    scene: Scene
    notes: tuple[str, ...]


class Stage(QObject):
    loaded = Signal()  # the roads, and the sites' joins, are those of the present project
    notes_changed = Signal()
    details_changed = Signal()
    layer_unclear = Signal(object)  # the LayerError of a file that the import dialog can ask about

    def __init__(self, view: MapView, session: Session, worker: Worker) -> None:
        super().__init__(view)
        self._view, self._session, self._worker = view, session, worker
        self._ground = _bare_ground()
        self._layers: dict[str, Scene] = {}
        self._part: tuple[Scene, tuple[date, ...]] | None = None
        self._overlay = Scene()
        self._fault = ""
        self._edit_notes: tuple[str, ...] = ()
        self.scene = Scene()
        self.details: Details | None = None
        session.opened.connect(self._forget)
        session.changed.connect(self._refresh)
        session.presented.connect(lambda: self.show_part(None))
        session.site_chosen.connect(self._highlight)
        session.row_chosen.connect(self._fetch_details)

    @property
    def notes(self) -> list[str]:
        """What LPL guessed, repaired or left out, in the data and in the results on show."""
        shown = self._session.presentation
        # A report repeats the notes on the map's files, which would push its own out of sight.
        own = [note for note in shown.report.notes if note not in self._ground.notes] if shown else []
        notes = (self._fault, *self._edit_notes, *own, *self._ground.notes)
        return [for_the_window(note) for note in dict.fromkeys(notes) if note]

    @property
    def days(self) -> tuple[date, ...]:
        """The days whose closed roads the map shows."""
        return self._ground.days

    def add_notes(self, notes: Sequence[object]) -> None:
        """Notes on the latest import, in place of those on the one before."""
        self._edit_notes = tuple(map(str, notes))
        self.notes_changed.emit()

    def set_layer(self, owner: str, layer: Scene | None) -> None:
        """Show a feature's own traces, marks or tint, until it takes them back or the project closes."""
        self._layers[owner] = layer or Scene()
        self._draw()

    def show_part(self, scene: Scene | None, days: tuple[date, ...] = ()) -> None:
        """Show a part of the results, with the roads closed on those days. None shows the whole again."""
        self._part = (scene, days) if scene else None
        self._refresh()

    def show_overlay(self, overlay: Scene) -> None:
        """Show more about the chosen row, until another is chosen. Its traces stand out with the row's."""
        self._overlay = overlay
        self._draw()
        self._highlight()

    def join_of(self, name: str) -> SiteJoin | None:
        """None while it is being worked out."""
        joins = zip(self.scene.sites, self.scene.joins, strict=False)
        return next((join for site, join in joins if site.name == name), None)

    def _forget(self) -> None:
        self._worker.cancel_all()
        self._part = None
        self._ground, self._layers, self._fault, self._edit_notes = _bare_ground(), {}, "", ()

    def _refresh(self) -> None:
        project, shown, known = self._session.project, self._session.presentation, self._ground
        days = self._part[1] if self._part else (shown.day,) if shown and shown.day else ()
        if days == known.days and _same_ground(project, known.project):
            self._worker.cancel("ground")
            self._fault = ""
        else:
            title = _("Reading the map")
            self._worker.start(
                "ground", title, lambda watch: _ground_of(project, days, known, watch), self._land, self._fail
            )
        self._draw()
        self._highlight()
        self.notes_changed.emit()

    def _land(self, ground: Ground) -> None:
        first = self._ground.scene.roads is None
        self._ground, self._fault = ground, ""
        self._draw()
        if first:
            self._view.fit()
        self.notes_changed.emit()
        self.loaded.emit()

    def _fail(self, error: Exception) -> None:
        # Each later edit meets the same fault. One dialog is enough, as the notes keep it in sight.
        if str(error) != self._fault:
            self._fault = str(error)
            self.notes_changed.emit()
            if isinstance(error, UnknownCrs | SeveralLayers):
                self.layer_unclear.emit(error)
            elif not isinstance(error, MissingLayer):  # opening the project asks where it is
                self._worker.failed.emit(error)

    def _draw(self) -> None:
        project, shown, ground = self._session.project, self._session.presentation, self._ground.scene
        results = [self._part[0]] if self._part else [shown.scene] if shown else []
        results.append(replace(self._overlay, traces=()))
        if self._session.is_outdated or not ground.roads:  # a tint fits only the network it was made for
            results = [replace(layer, edge_tint=None) for layer in results]
        layers = [*results, *self._layers.values()]
        same_spots = [(s.lon, s.lat) for s in project.sites] == [(s.lon, s.lat) for s in ground.sites]
        scene = replace(
            ground,
            sites=project.sites,
            joins=ground.joins if same_spots else (),
            traces=tuple(trace for layer in layers for trace in layer.traces),
            key=tuple(line for layer in layers for line in layer.key),
            marks=tuple(mark for layer in layers for mark in layer.marks),
            edge_tint=next((layer.edge_tint for layer in reversed(layers) if layer.edge_tint), None),
        )
        if vars(scene) != vars(self.scene):
            self.scene = scene
            self._view.set_scene(scene)

    def _fetch_details(self) -> None:
        shown, row = self._session.presentation, self._session.row
        if shown and (details := shown.details) and row is not None:
            self.details = None
            self._highlight()
            self._worker.start("details", "", lambda _watch: details(row), self._show_details)
        else:
            self._worker.cancel("details")
            self._show_details(None)

    def _show_details(self, details: Details | None) -> None:
        self.details = details
        self.show_overlay(details.overlay if details else Scene())
        self.details_changed.emit()

    def _highlight(self) -> None:
        shown = self._session.presentation
        row = None if shown and shown.shares_traces else self._session.row
        drawn = any(trace.key == row for trace in self.scene.traces)
        extra = tuple(self.details.traces) if self.details and not drawn else ()
        extra += self._overlay.traces
        self._view.set_badges(self.details.badges if self.details else ())
        self._view.set_selection(self._session.site, frozenset(() if row is None else (row,)), extra)


def _bare_ground() -> Ground:
    return Ground(Project(), (), Scene(), ())


def _same_ground(one: Project, other: Project) -> bool:
    rest = {"name", "supply", "demand", "fleet"}
    return all(value == getattr(other, key) for key, value in one if key not in rest)


def _ground_of(project: Project, days: tuple[date, ...], known: Ground, watch: Watch) -> Ground:
    backdrops, notes = known.scene.backdrops, []
    same_files = (project.backdrops, project.roads) == (known.project.backdrops, known.project.roads)
    if not same_files or (project.backdrops and not backdrops):
        try:
            backdrops = tuple(read_backdrops(project, watch))
        except InputError as error:  # the roads are worth showing without them
            backdrops, notes = (), [str(error)]
    if not (project.roads or project.rail):
        return Ground(project, days, Scene(backdrops=backdrops), tuple(notes))
    roads, *others = (roads_of(project, day, watch) for day in days or (None,))
    for other in others:
        roads = replace(roads, closed=roads.closed | other.closed)
    scene = Scene(roads, backdrops, project.sites, joins_of(project, watch))
    return Ground(project, days, scene, (*notes, *notes_of(project, watch)))
