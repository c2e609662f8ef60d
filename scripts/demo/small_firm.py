"""A firm small enough to take in at a glance: 5 blocks, 3 mills, 3 stations and a garage."""

from demo.curves import distances_m, from_km
from demo.district import District
from demo.firm import Firm, Site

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
        Site("Ilvanka sawmill", "mill", yards["Ilvanka"]),
        Site("Velmaniemi plywood", "mill", yards["Velmaniemi"]),
        Site("Ostrelma pulp mill", "mill", yards["Ostrelma"], siding=True),
        *(Site(f"{town} station", "station", yards[town]) for town in ("Tuvrala", "Sorvenga", "Jelmakoski")),
        Site("Pelvanmäki garage", "garage", yards["Pelvanmäki"]),
    ]
    return Firm(sites, SUPPLY_M3, DEMAND_M3)


def _block(district: District, name: str, near_km: tuple[int, int], winter_only: bool) -> Site:
    ends = [end for end in district.spur_ends if end.winter_only == winter_only]
    closest = min(ends, key=lambda end: float(distances_m(end.point, from_km(*near_km))))
    return Site(name, "block", closest.landing)
