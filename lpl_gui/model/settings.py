"""Speeds, prices and rules. The defaults are examples for a planner to replace."""

from collections.abc import Collection
from datetime import date
from typing import Literal, Self, get_args

from pydantic import Field, model_validator

from lpl_gui.i18n import N_, _, translations_of
from lpl_gui.model.base import Name, NotNegative, Positive, Value, folded, suggestion
from lpl_gui.model.times import Season, is_within

Weekday = Literal["mon", "tue", "wed", "thu", "fri", "sat", "sun"]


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
    payload_t: Positive | None = Field(None, title=N_("Heaviest load, t"))
    loose_m3: Positive | None = Field(None, title=N_("Chip truck: loose m³"))
    assortments: tuple[Name, ...] = Field((), title=N_("Carries only these assortments"))
    classes: tuple[Name, ...] = Field((), title=N_("Drives only on these road classes"))
    hours_per_day: float = Field(12, gt=0, le=24, title=N_("Hours a day, if not in the fleet"))
    hire_per_day: NotNegative = Field(300, title=N_("Fixed cost per day when hired"))
    diesel_l_per_km: NotNegative = Field(0.575, title=N_("Diesel, l/km"))


class Assortment(Value):
    """Wood with a cost of chipping must be chipped before it is used, at one of the places that have one."""

    density_kg_m3: float = Field(430, ge=100, le=1500, title=N_("Basic (dry) density, kg/m³"))
    moisture_pct: float = Field(50, ge=0, le=80, title=N_("Moisture, % of wet weight"))
    chip_roadside_per_m3: NotNegative | None = Field(None, title=N_("Chipping at the roadside, per m³"))
    chip_plant_per_m3: NotNegative | None = Field(None, title=N_("Chipping at the plant, per m³"))
    loose_per_m3: float = Field(2.5, ge=1, le=10, title=N_("Loose m³ of chips from a solid m³"))
    load_share: float = Field(1, gt=0, le=1, title=N_("Share of a payload that fits, unchipped"))
    max_roadside_days: int | None = Field(None, ge=0, le=3650, title=N_("Longest stay at the roadside, days"))

    @property
    def t_per_m3(self) -> float:
        return self.density_kg_m3 / 1000 / (1 - self.moisture_pct / 100)

    @property
    def mwh_per_m3(self) -> float:
        gj_per_t = 19.2 - 0.2164 * self.moisture_pct
        return self.t_per_m3 * gj_per_t / 3.6

    @property
    def is_chipped(self) -> bool:
        return self.chip_roadside_per_m3 is not None or self.chip_plant_per_m3 is not None


class RailSettings(Value):
    kmh: Positive = Field(30, title=N_("Speed, km/h"))
    cost_per_m3_km: NotNegative = Field(0.02, title=N_("Cost per m³ and km"))
    cost_per_m3: NotNegative = Field(1.5, title=N_("Cost per m³ for each rail leg"))
    handling_per_m3: NotNegative = Field(1.0, title=N_("Cost per m³ into or out of a wagon"))
    co2_kg_per_m3_km: NotNegative = Field(0.015, title=N_("CO₂, kg per m³ and km"))


class WorkSettings(Value):
    days_off: tuple[Weekday, ...] = Field((), max_length=6, title=N_("Days off every week (sat, sun)"))
    holidays: tuple[date, ...] = Field((), title=N_("Other days off"))
    break_min: NotNegative = Field(45, title=N_("Driver's break, min"))
    break_after_h: Positive = Field(4.5, title=N_("Longest driving without a break, h"))
    max_driving_h: Positive = Field(9, title=N_("Longest driving in a shift, h"))
    least_load_m3: NotNegative = Field(0, title=N_("Smallest load worth a trip, m³"))

    def is_working_day(self, day: date) -> bool:
        return get_args(Weekday)[day.weekday()] not in self.days_off and day not in self.holidays


class PlanSettings(Value):
    holding_per_m3_month: NotNegative = Field(0, title=N_("Cost of holding a m³ for a month"))
    shift_h: float = Field(12, gt=0, le=24, title=N_("Longest round with a backhaul, h"))
    productive_share: float = Field(1, gt=0, le=1, title=N_("Share of a shift that is spent on hauls"))
    co2_kg_per_l: NotNegative = Field(2.68, title=N_("CO₂ from diesel, kg/l"))


DEFAULT_CLASSES = {
    N_("paved"): RoadClass(loaded_kmh=60, empty_kmh=70),
    N_("gravel"): RoadClass(loaded_kmh=40, empty_kmh=50),
    N_("forest"): RoadClass(loaded_kmh=25, empty_kmh=30),
    N_("spur"): RoadClass(loaded_kmh=10, empty_kmh=12),
    N_("winter"): RoadClass(loaded_kmh=25, empty_kmh=30, closed=("04-01..11-30",)),
}
DEFAULT_TRUCKS = {N_("log"): TruckType()}
_BUILT_IN_NAMES = {*DEFAULT_CLASSES, *DEFAULT_TRUCKS, N_("chip")}


def title_of(name: str) -> str:
    """A road class or a truck type as it is shown. LPL's own names are translated, and the planner's not."""
    return _(name) if name in _BUILT_IN_NAMES else name


def name_of(title: str, names: Collection[str]) -> str:
    """The one of `names` that is shown so in some language, or else the text as it is."""
    if folded(title) in map(folded, names):
        return title
    own = (name for name in names if name in _BUILT_IN_NAMES)
    return next((name for name in own if folded(title) in translations_of(name)), title)


class Settings(Value):
    currency: Name = Field("EUR", title=N_("Currency"))
    network: NetworkSettings = Field(NetworkSettings(), title=N_("Network"))
    classes: dict[Name, RoadClass] = Field(DEFAULT_CLASSES, min_length=1, title=N_("Road classes"))
    trucks: dict[Name, TruckType] = Field(DEFAULT_TRUCKS, min_length=1, title=N_("Truck types"))
    rail: RailSettings = Field(RailSettings(), title=N_("Railway"))
    assortments: dict[Name, Assortment] = Field({}, title=N_("Assortments"))
    work: WorkSettings = Field(WorkSettings(), title=N_("Working time"))
    plan: PlanSettings = Field(PlanSettings(), title=N_("Plans"))

    @model_validator(mode="after")
    def _classes_agree(self) -> Self:
        self.check_class(self.network.default_class, "network.default_class")
        for truck_name, truck in self.trucks.items():
            for name in truck.classes:
                self.check_class(name, f"trucks.{truck_name}.classes")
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

    def wood(self, assortment: str) -> Assortment:
        """What is known of an assortment, or else the defaults."""
        named = (wood for name, wood in self.assortments.items() if folded(name) == folded(assortment))
        return next(named, Assortment())

    def class_of(self, value: str, guess: str = "") -> str | None:
        """The class that a value in a road file stands for. The planner's word comes before LPL's guess."""
        known = {folded(name): name for name in self.classes}
        known |= {folded(other): name for name, each in self.classes.items() for other in each.values}
        found = known.get(folded(value)) or known.get(folded(value.partition("/")[0]))  # as in track/grade3
        return found or (known.get(guess) if guess else None)
