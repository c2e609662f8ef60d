"""The route between the chosen site and the mouse, with its cost, drawn over the map as the mouse moves."""

from datetime import date

from PySide6.QtCore import QObject

from lpl_gui.charts.scene import route_traces
from lpl_gui.errors import InputError
from lpl_gui.i18n import _
from lpl_gui.jobs.live_route import Probe, probe_route
from lpl_gui.model.project import Project
from lpl_gui.model.routes import Route, RouteTable
from lpl_gui.model.settings import title_of
from lpl_gui.reports.numbers import shown
from lpl_gui.reports.summary import per_m3, via_text
from lpl_gui.window.map_view import Pointer
from lpl_gui.window.workbench import Workbench

_LANE = "live route"


def install(bench: Workbench) -> None:
    LiveRoute(bench)


class LiveRoute(QObject):
    """One search runs at a time. Its answer stays up while the newest place of the mouse is searched for."""

    def __init__(self, bench: Workbench) -> None:
        super().__init__(bench)
        self._bench = bench
        self._wanted: Probe | None = None
        self.answered: Probe | None = None
        self.route: Route | None = None
        bench.menus["map"].addSeparator()
        self._switch = bench.add_action("map", _("Show the route to the cursor"), self._clear)
        self._switch.setCheckable(True)
        self._switch.setChecked(True)
        bench.map.hovered.connect(self._hover)
        bench.map.site_carried.connect(lambda name, lon, lat: self._want(Probe(name, lon, lat, carried=True)))
        session = bench.session
        for signal in (bench.map.let_go, bench.tools.taken, session.site_chosen, session.changed):
            signal.connect(self._clear)
        bench.stage.loaded.connect(self._search_again)
        session.presented.connect(self._search_again)

    def _hover(self, pointer: Pointer) -> None:
        site = self._bench.session.site
        if site is None or site == pointer.site or not self._bench.tools.current.shows_live_route:
            self._clear()
        else:
            self._want(Probe(site, pointer.lon, pointer.lat, pointer.site))

    def _want(self, probe: Probe) -> None:
        if self._switch.isChecked() and self._bench.stage.scene.roads:
            self._wanted = probe
            if not self._bench.worker.is_busy(_LANE):
                self._search_again()

    def _search_again(self) -> None:
        if (probe := self._wanted) is None:
            return
        bench = self._bench
        project, results = bench.session.project, bench.session.presentation
        truck = results.result.truck if results and isinstance(results.result, RouteTable) else None
        truck = truck if truck in project.settings.trucks else project.truck_name(None)
        day = max(bench.stage.days, default=None)
        bench.worker.start(
            _LANE,
            "",
            lambda watch: probe_route(project, probe, day=day, truck=truck, watch=watch),
            lambda route: self._show(probe, route, route_text(route, project, truck, day)),
            self._fail,
        )

    def _show(self, probe: Probe, route: Route, text: str) -> None:
        self.answered, self.route = probe, route
        self._bench.map.set_live_route(route_traces(route), text)
        if self._wanted != probe:
            self._search_again()

    def _fail(self, error: Exception) -> None:
        self._clear()
        if not isinstance(error, InputError):  # the map meets the same fault, and tells of it
            self._switch.setChecked(False)  # or else each move of the mouse would open a dialog
            self._bench.complain(error)

    def _clear(self) -> None:
        if self._wanted:
            self._wanted = self.answered = self.route = None
            self._bench.worker.cancel(_LANE)
            self._bench.map.set_live_route((), "")


def route_text(route: Route, project: Project, truck: str, day: date | None) -> str:
    if route.cost_per_m3 is None or route.km is None:
        return route.why
    figures = _("{cost} {unit}, {km} km").format(
        cost=shown(route.cost_per_m3, 2), unit=per_m3(project.settings.currency), km=shown(route.km, 1)
    )
    lines = [figures, " → ".join(name or _("here") for name in (route.origin, route.destination))]
    if route.rail_km:
        by_rail = _("By rail {km} km, via {stations}") if route.via else _("By rail {km} km")
        lines.append(by_rail.format(km=shown(route.rail_km, 1), stations=via_text(route.via)))
    terms = [_("loaded") if route.loaded else _("empty")]
    terms += [title_of(truck)] * (len(project.settings.trucks) > 1) + ([shown(day)] if day else [])
    return "\n".join([*lines, ", ".join(terms)])
