"""Everything that a planner has told LPL."""

from collections.abc import Iterator
from pathlib import Path
from typing import Literal, NamedTuple, Self

from pydantic import Field, model_validator

from lpl_gui.errors import InputError
from lpl_gui.i18n import N_, _
from lpl_gui.model.base import Latitude, Longitude, LonLat, Name, NotNegative, Value, folded, suggestion
from lpl_gui.model.records import Demand, Kind, Shift, Site, Supply
from lpl_gui.model.settings import Settings

TableName = Literal["sites", "supply", "demand", "fleet"]
TABLE_TITLES: dict[TableName, str] = {
    "sites": N_("Sites"),
    "supply": N_("Supply"),
    "demand": N_("Demand"),
    "fleet": N_("Fleet"),
}


class LayerSource(Value):
    """A map layer and how to read it. None leaves the matter to the file or the settings; "" is no field."""

    path: Path
    layer: str | None = None
    crs: str | None = None
    encoding: str | None = None
    class_field: str | None = None
    oneway_field: str | None = None
    speed_field: str | None = None
    weight_field: str | None = None
    level_field: str | None = None


class DrawnRoad(Value):
    """A road that the files lack. Each of its ends joins the road on which it lies."""

    points: tuple[LonLat, ...] = Field(min_length=2)
    road_class: Name


class RoadChange(Value):
    """A change to the road at a point, from one junction to the next. None keeps what the file says."""

    lon: Longitude
    lat: Latitude
    road_class: Name | None = None
    oneway: bool | None = None
    heading_deg: float = 0  # the way that a one-way road runs at the point, clockwise from north
    closed: bool = False


class Fault(NamedTuple):
    """A row that does not agree with the rest of the project."""

    table: TableName
    row: int  # counted from 0
    cause: str


class Case(Value):
    """All that a scenario holds."""

    scenario: str = ""  # its name, which the only case of a project may lack
    investment: NotNegative = Field(0, title=N_("Investment"))
    roads: tuple[LayerSource, ...] = ()
    rail: tuple[LayerSource, ...] = ()  # with none, OpenStreetMap files among the roads give the railways
    backdrops: tuple[LayerSource, ...] = ()
    drawn_roads: tuple[DrawnRoad, ...] = ()
    road_changes: tuple[RoadChange, ...] = ()
    sites: tuple[Site, ...] = ()
    supply: tuple[Supply, ...] = ()
    demand: tuple[Demand, ...] = ()
    fleet: tuple[Shift, ...] = ()
    settings: Settings = Settings()

    @model_validator(mode="after")
    def _parts_agree(self) -> Self:
        for table, row, cause in self.faults():
            place = _("{table}, row {row}").format(table=_(TABLE_TITLES[table]), row=row + 1)
            raise ValueError(f"{place}: {cause}")
        classes = [road.road_class for road in self.drawn_roads]
        for name in classes + [change.road_class for change in self.road_changes if change.road_class]:
            self.settings.check_class(name, _("Road edits"))
        return self

    @property
    def scenario_title(self) -> str:
        return self.scenario or _("Base")

    def site(self, name: str) -> Site:
        """The site of that name, in any letter case."""
        for site in self.sites:
            if folded(site.name) == folded(name):
                return site
        cause = _("There is no site “{name}”.").format(name=name)
        raise InputError(f"{cause} {suggestion(name, (site.name for site in self.sites))}")

    def names_of(self, kind: Kind) -> list[str]:
        return [site.name for site in self.sites if site.kind == kind]

    def truck_name(self, name: str | None = None) -> str:
        """The truck type of that name, or the first if none is asked for."""
        for known in self.settings.trucks:
            if name is None or folded(known) == folded(name):
                return known
        cause = _("There is no truck type “{name}”.").format(name=name)
        raise InputError(f"{cause} {suggestion(str(name), self.settings.trucks)}")

    def faults(self) -> Iterator[Fault]:
        """Readers call this on `model_construct`, to name a fault by its row in their own file."""
        seen = set()
        for row, site in enumerate(self.sites):
            if folded(site.name) in seen:
                cause = _("The name “{name}” is used twice. Give each site a name of its own.")
                yield Fault("sites", row, cause.format(name=site.name))
            seen.add(folded(site.name))
        references: list[tuple[TableName, str, list[str], str]] = [
            ("supply", "block", self.names_of("block"), _("There is no block “{name}”.")),
            ("demand", "mill", self.names_of("mill"), _("There is no mill “{name}”.")),
            ("fleet", "garage", self.names_of("garage"), _("There is no garage “{name}”.")),
            ("fleet", "type", list(self.settings.trucks), _("There is no truck type “{name}”.")),
        ]
        for table, column, names, cause in references:
            known = set(names)
            for row, record in enumerate(getattr(self, table)):
                if (name := getattr(record, column)) not in known:
                    yield Fault(table, row, f"{cause.format(name=name)} {suggestion(name, names)}")


class Project(Case):
    """Its own fields are the active scenario, so that no job or panel need know of the others."""

    name: str = ""
    other_cases: tuple[Case, ...] = ()
    active_place: int = Field(0, ge=0)  # how many of the others are listed before the active one

    @model_validator(mode="after")
    def _scenarios_differ_in_name(self) -> Self:
        seen = set()
        for case in self.cases:
            if folded(case.scenario_title) in seen:
                raise ValueError(_("The name “{name}” is taken. Choose another.").format(name=case.scenario))
            seen.add(folded(case.scenario_title))
        return self

    @property
    def title(self) -> str:
        """The name as it is shown. Those of the demos are translated."""
        return _(self.name) if self.name in (N_("District"), N_("Year")) else self.name

    @property
    def active_case(self) -> Case:
        return Case.model_construct(**{key: getattr(self, key) for key in Case.model_fields})

    @property
    def cases(self) -> tuple[Case, ...]:
        """Every scenario, in the order in which they are listed."""
        others, place = self.other_cases, self.active_place
        return (*others[:place], self.active_case, *others[place:])
