"""Speeds, prices and rules. The defaults are examples for a planner to replace."""

from datetime import date
from typing import Self

from pydantic import Field, model_validator

from lpl_gui.i18n import N_, _
from lpl_gui.model.base import Name, NotNegative, Positive, Value, folded, suggestion
from lpl_gui.model.times import Season, is_within


class NetworkSettings(Value):
    class_field: str = Field("class", title=N_("Field with the road class"))
    oneway_field: str = Field("oneway", title=N_("Field with one-way marks"))
    speed_field: str = Field("", title=N_("Field with a road's own speed, km/h"))
    weight_field: str = Field("", title=N_("Field with a weight limit, t"))
    level_field: str = Field("", title=N_("Field with the level of bridges"))
    default_class: Name = Field("gravel", title=N_("Class for unknown roads"))
    snap_m: float = Field(1.0, ge=0, le=500, title=N_("Join loose ends within, m"))
    reach_m: NotNegative = Field(2000, title=N_("A site joins a road within, m"))
    join_crossings: bool = Field(False, title=N_("Join lines wherever they cross"))
    use_maxspeed: bool = Field(True, title=N_("Keep to OpenStreetMap's speed limits"))
    use_maxweight: bool = Field(True, title=N_("Keep to the roads' weight limits"))
    use_access: bool = Field(True, title=N_("Keep to OpenStreetMap's bans on trucks"))
    allowed_access: tuple[str, ...] = Field(
        ("forestry", "agricultural", "destination", "delivery"), title=N_("Access marks that let trucks in")
    )


class RoadClass(Value):
    loaded_kmh: Positive = Field(title=N_("Speed loaded, km/h"))
    empty_kmh: Positive = Field(title=N_("Speed empty, km/h"))
    values: tuple[str, ...] = Field((), title=N_("Other names in the road file"))
    closed: tuple[Season, ...] = Field((), title=N_("Closed every year (04-15..05-15)"))
    max_t: Positive | None = Field(None, title=N_("Weight limit, t"))

    def is_closed(self, day: date | None) -> bool:
        return day is not None and any(is_within(season, day) for season in self.closed)


class TruckType(Value):
    payload_m3: Positive = Field(40, title=N_("Payload, m³"))
    cost_per_km: NotNegative = Field(0.9, title=N_("Cost per km"))
    cost_per_h: NotNegative = Field(55, title=N_("Cost per hour"))
    load_min: NotNegative = Field(40, title=N_("Loading, min"))
    unload_min: NotNegative = Field(30, title=N_("Unloading, min"))
    fixed_cost_per_day: NotNegative = Field(150, title=N_("Fixed cost per day"))
    empty_t: Positive = Field(20, title=N_("Weight empty, t"))


class RailSettings(Value):
    kmh: Positive = Field(30, title=N_("Speed, km/h"))
    cost_per_m3_km: NotNegative = Field(0.02, title=N_("Cost per m³ and km"))
    cost_per_m3: NotNegative = Field(1.5, title=N_("Cost per m³ for each rail leg"))
    handling_per_m3: NotNegative = Field(1.0, title=N_("Cost per m³ into or out of a wagon"))


DEFAULT_CLASSES = {
    N_("paved"): RoadClass(loaded_kmh=60, empty_kmh=70),
    N_("gravel"): RoadClass(loaded_kmh=40, empty_kmh=50),
    N_("forest"): RoadClass(loaded_kmh=25, empty_kmh=30),
    N_("spur"): RoadClass(loaded_kmh=10, empty_kmh=12),
    N_("winter"): RoadClass(loaded_kmh=25, empty_kmh=30, closed=("04-01..11-30",)),
}
DEFAULT_TRUCKS = {N_("log"): TruckType()}


class Settings(Value):
    currency: Name = Field("EUR", title=N_("Currency"))
    network: NetworkSettings = Field(NetworkSettings(), title=N_("Network"))
    classes: dict[Name, RoadClass] = Field(DEFAULT_CLASSES, min_length=1, title=N_("Road classes"))
    trucks: dict[Name, TruckType] = Field(DEFAULT_TRUCKS, min_length=1, title=N_("Truck types"))
    rail: RailSettings = Field(RailSettings(), title=N_("Railway"))

    @model_validator(mode="after")
    def _classes_agree(self) -> Self:
        self.check_class(self.network.default_class, "network.default_class")
        owners: dict[str, str] = {}
        for name, road_class in self.classes.items():
            for value in road_class.values:
                if (other := owners.setdefault(folded(value), name)) != name:
                    message = _("“{value}” is listed under both “{one}” and “{other}”. Keep it in one class.")
                    raise ValueError(message.format(value=value, one=other, other=name))
        return self

    def check_class(self, name: str, place: str) -> None:
        if name not in self.classes:
            cause = _("There is no road class “{name}”.").format(name=name)
            raise ValueError(f"{place}: {cause} {suggestion(name, self.classes)}")

    def class_of(self, value: str, guess: str = "") -> str | None:
        """The class that a value in a road file stands for. The planner's word comes before LPL's guess."""
        spelling = folded(value)
        listed = (name for name, known in self.classes.items() if spelling in map(folded, known.values))
        named = (name for name in self.classes if folded(name) == spelling)
        return next(listed, None) or next(named, None) or (guess if guess in self.classes else None)
