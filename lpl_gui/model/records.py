"""The rows of a planner's four tables: sites, supply, demand and fleet."""

from datetime import date
from typing import Literal, Self

from pydantic import Field, model_validator

from lpl_gui.i18n import N_, _
from lpl_gui.model.base import Latitude, Longitude, LonLat, Name, NotNegative, Value
from lpl_gui.model.times import Clock, Month

Kind = Literal["block", "mill", "station", "garage"]
KIND_TITLES: dict[Kind, str] = {
    "block": N_("Block"),
    "mill": N_("Mill"),
    "station": N_("Station"),
    "garage": N_("Garage"),
}


class Site(Value):
    name: Name = Field(title=N_("Name"))
    kind: Kind = Field(title=N_("Kind"))
    lon: Longitude = Field(title=N_("Longitude"))
    lat: Latitude = Field(title=N_("Latitude"))
    siding: bool = Field(False, title=N_("Siding"))
    handling_per_m3: NotNegative | None = Field(None, title=N_("Handling per m³"))
    capacity_m3: NotNegative | None = Field(None, title=N_("Capacity, m³ a month"))
    yard_m3: NotNegative | None = Field(None, title=N_("Yard, m³"))
    opens: Clock | None = Field(None, title=N_("Opens"))
    closes: Clock | None = Field(None, title=N_("Closes"))
    bays: int | None = Field(None, ge=1, le=1000, title=N_("Bays"))
    priority: int | None = Field(None, ge=0, le=100, title=N_("Priority (higher first)"))
    spread: bool = Field(False, title=N_("Even deliveries each day"))
    outline: tuple[tuple[LonLat, ...], ...] = ()  # the rings of a site that came as a polygon

    @property
    def takes_wagons(self) -> bool:
        return self.kind == "station" or (self.kind == "mill" and self.siding)

    @property
    def sends_wood(self) -> bool:
        return self.kind in ("block", "station")

    @property
    def receives_wood(self) -> bool:
        return self.kind in ("mill", "station")


class Supply(Value):
    """Wood that reaches the roadside evenly from `first_day` to `last_day`, or is there if they are empty."""

    block: Name = Field(title=N_("Block"))
    assortment: Name = Field(title=N_("Assortment"))
    volume_m3: NotNegative = Field(title=N_("Volume, m³"))
    first_day: date | None = Field(None, title=N_("Cut from"))
    last_day: date | None = Field(None, title=N_("Cut until"))

    @model_validator(mode="after")
    def _dates_in_order(self) -> Self:
        if self.first_day and self.last_day and self.last_day < self.first_day:
            message = _("The harvest ends on {last}, before it starts on {first}. Correct the dates.")
            raise ValueError(message.format(first=self.first_day, last=self.last_day))
        return self

    def ready_m3(self, day: date) -> float:
        """What has reached the roadside by the end of a day. A lone date is a harvest of one day."""
        first, last = self.first_day or self.last_day, self.last_day or self.first_day
        if first is None or last is None:
            return self.volume_m3
        share = ((day - first).days + 1) / ((last - first).days + 1)
        return self.volume_m3 * min(max(share, 0), 1)


class Demand(Value):
    mill: Name = Field(title=N_("Mill"))
    assortment: Name = Field(title=N_("Assortment"))
    volume_m3: NotNegative | None = Field(None, title=N_("Volume, m³"))
    energy_mwh: NotNegative | None = Field(None, title=N_("Energy, MWh"))
    month: Month | None = Field(None, title=N_("Month"))

    @model_validator(mode="after")
    def _one_amount(self) -> Self:
        if (self.volume_m3 is None) == (self.energy_mwh is None):
            raise ValueError(_("Give either a volume in m³ or an energy in MWh."))
        return self


class Shift(Value):
    """A row of the fleet. A second row for the same truck is a second shift."""

    truck: Name = Field(title=N_("Truck"))
    type: Name = Field(title=N_("Type"))
    garage: Name = Field(title=N_("Garage"))
    start: Clock = Field("06:00", title=N_("Start"))
    hours: float = Field(12, gt=0, le=24, title=N_("Hours"))
