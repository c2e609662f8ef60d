"""What a firm's folder holds, whichever firm it is."""

from dataclasses import dataclass
from pathlib import Path

from demo.curves import Floats
from demo.files import lon_lat, write_csv

Volumes = dict[str, dict[str, int]]  # cubic metres by site, then by assortment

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
    siding: bool = False


@dataclass(frozen=True)
class Firm:
    sites: list[Site]
    supply_m3: Volumes
    demand_m3: Volumes

    def write(self, folder: Path) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        sites = [(site.name, site.kind, *lon_lat(site.point), "yes" * site.siding) for site in self.sites]
        write_csv(folder / "sites.csv", "name,kind,lon,lat,siding", sites)
        write_csv(folder / "supply.csv", "block,assortment,volume_m3", _rows(self.supply_m3))
        write_csv(folder / "demand.csv", "mill,assortment,volume_m3", _rows(self.demand_m3))
        (folder / "settings.toml").write_text(SETTINGS, encoding="utf-8", newline="\n")


def _rows(volumes: Volumes) -> list[tuple[str, str, int]]:
    return [(site, assortment, m3) for site, held in volumes.items() for assortment, m3 in held.items()]
