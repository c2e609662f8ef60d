"""What a firm's folder holds, whichever firm it is."""

from dataclasses import dataclass, field
from pathlib import Path

from demo.curves import Floats
from demo.files import lon_lat, write_csv

Row = dict[str, object]

SETTINGS = """\
# Invented prices and speeds for an invented district.
currency = "EUR"

[network]
class_field = "class"
oneway_field = "oneway"
default_class = "gravel"

[classes.paved]
loaded_kmh = 60
empty_kmh = 70

[classes.gravel]
loaded_kmh = 40
empty_kmh = 50

[classes.forest]
loaded_kmh = 25
empty_kmh = 30

[classes.spur]
loaded_kmh = 10
empty_kmh = 12

[classes.winter]
loaded_kmh = 25
empty_kmh = 30
closed = ["04-01..11-30"]

[trucks.log]
payload_m3 = 40
cost_per_km = 0.9
cost_per_h = 55
load_min = 40
unload_min = 30
fixed_cost_per_day = 150

[rail]
kmh = 30
cost_per_m3_km = 0.02
cost_per_m3 = 1.5
handling_per_m3 = 1.0
"""


@dataclass(frozen=True)
class Site:
    name: str
    kind: str
    point: Floats
    more: Row = field(default_factory=dict)  # its other columns

    def row(self) -> Row:
        lon, lat = lon_lat(self.point)
        return {"name": self.name, "kind": self.kind, "lon": lon, "lat": lat, **self.more}


@dataclass(frozen=True)
class Firm:
    sites: list[Site]
    supply: list[Row]
    demand: list[Row]
    fleet: list[Row]
    settings: str = SETTINGS

    def write(self, folder: Path) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        write_csv(folder / "sites.csv", [site.row() for site in self.sites])
        write_csv(folder / "supply.csv", self.supply)
        write_csv(folder / "demand.csv", self.demand)
        write_csv(folder / "fleet.csv", self.fleet)
        (folder / "settings.toml").write_text(self.settings, encoding="utf-8", newline="\n")


def gate(opens: str, closes: str, bays: int) -> Row:
    return {"opens": opens, "closes": closes, "bays": bays}


def shift(truck: str, truck_type: str, garage: str, start: str, hours: int) -> Row:
    return {"truck": truck, "type": truck_type, "garage": garage, "start": start, "hours": hours}
