"""A firm small enough to take in at a glance: 5 blocks, 3 mills, 3 stations and a garage."""

from demo.curves import distances_m, from_km
from demo.district import District
from demo.firm import Firm, Row, Site, gate, shift

# Rough position in km, and whether only a winter road leads there.
BLOCKS = {
    "Block 14": ((12, 72), True),
    "Block 27": ((36, 10), False),
    "Block 33": ((78, 90), False),
    "Block 48": ((122, 80), False),
    "Block 52": ((146, 26), False),
}
SUPPLY_M3 = {
    "Block 14": {"pine sawlogs": 520, "birch veneer logs": 240, "pulpwood": 680},
    "Block 27": {"pine sawlogs": 440, "spruce sawlogs": 280, "pulpwood": 600},
    "Block 33": {"spruce sawlogs": 440, "birch veneer logs": 320, "pulpwood": 480},
    "Block 48": {"pine sawlogs": 360, "birch veneer logs": 200, "pulpwood": 560},
    "Block 52": {"spruce sawlogs": 320, "birch veneer logs": 360, "pulpwood": 520},
}
DEMAND_M3 = {
    "Ilvanka sawmill": {"pine sawlogs": 1240, "spruce sawlogs": 960},
    "Velmaniemi plywood": {"birch veneer logs": 1080},
    "Ostrelma pulp mill": {"pulpwood": 2720},
}


def small_firm(district: District) -> Firm:
    yards = district.yards
    sites = [_block(district, name, *where) for name, where in BLOCKS.items()]
    sites += [
        Site("Ilvanka sawmill", "mill", yards["Ilvanka"], gate("05:00", "23:00", 2)),
        Site("Velmaniemi plywood", "mill", yards["Velmaniemi"], gate("06:00", "23:00", 1)),
        Site("Ostrelma pulp mill", "mill", yards["Ostrelma"], {"siding": "yes", "bays": 2}),
        *(Site(f"{town} station", "station", yards[town]) for town in ("Tuvrala", "Sorvenga", "Jelmakoski")),
        Site("Pelvanmäki garage", "garage", yards["Pelvanmäki"]),
    ]
    fleet = [
        shift(f"Truck {number}", "log", "Pelvanmäki garage", start, 12)
        for number in range(1, 10)
        for start in ("03:00", "15:00")
    ]
    return Firm(sites, _rows("block", SUPPLY_M3), _rows("mill", DEMAND_M3), fleet)


def _rows(kind: str, volumes_m3: dict[str, dict[str, int]]) -> list[Row]:
    return [
        {kind: site, "assortment": assortment, "volume_m3": m3}
        for site, held in volumes_m3.items()
        for assortment, m3 in held.items()
    ]


def _block(district: District, name: str, near_km: tuple[int, int], winter_only: bool) -> Site:
    ends = [end for end in district.spur_ends if end.winter_only == winter_only]
    closest = min(ends, key=lambda end: float(distances_m(end.point, from_km(*near_km))))
    return Site(name, "block", closest.landing)
