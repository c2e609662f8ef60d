"""A firm's year: about 250,000 m³ from 130 blocks to 5 mills, with a thaw, winter roads and a railway."""

from collections import Counter
from datetime import date, timedelta

import numpy as np

from demo.curves import distances_m
from demo.district import District
from demo.firm import SETTINGS, Firm, Row, Site, gate, shift
from demo.forest_roads import SpurEnd

SEED = 2
BLOCKS, WINTER_BLOCKS = 130, 12
NEW_YEAR = date(2027, 1, 1)
# The share of each assortment in a stand of pine, of spruce and of birch.
STANDS = (
    {"pine sawlogs": 0.42, "small sawlogs": 0.14, "pine pulpwood": 0.36, "fuelwood": 0.08},
    {"spruce sawlogs": 0.46, "spruce pulpwood": 0.42, "logging residues": 0.12},
    {"birch veneer logs": 0.32, "aspen logs": 0.16, "birch pulpwood": 0.42, "fuelwood": 0.10},
)
# Each mill's share of the year's cut. A little is left over, as next year's opening stock.
ORDERS = {
    "Ilvanka sawmill": {"pine sawlogs": 0.56, "spruce sawlogs": 0.36, "small sawlogs": 0.9},
    "Keldrola sawmill": {"pine sawlogs": 0.36, "spruce sawlogs": 0.56},
    "Velmaniemi plywood": {"birch veneer logs": 0.97, "aspen logs": 0.9},
    "Ostrelma pulp mill": {"pine pulpwood": 0.92, "spruce pulpwood": 0.92, "birch pulpwood": 0.92},
}
HEAT_MWH_PER_M3 = {"fuelwood": 1.7, "logging residues": 1.8}  # ordered for each m³ cut
HEAT_BY_MONTH = np.array([14, 13, 11, 8, 4, 2, 2, 3, 6, 10, 13, 14]) / 100
LOG_TRUCKS = {"Pelvanmäki garage": 4, "Sorvenga garage": 3}

_THAW = 'closed = ["04-18..05-31"]\n'
_MORE_SETTINGS = """
[trucks.chip]
payload_m3 = 48
loose_m3 = 120
payload_t = 36
cost_per_km = 0.95
cost_per_h = 58
load_min = 70
unload_min = 25
fixed_cost_per_day = 170

[assortments.fuelwood]
density_kg_m3 = 450
moisture_pct = 40
chip_plant_per_m3 = 2.5
chip_roadside_per_m3 = 5.0

[assortments."logging residues"]
density_kg_m3 = 420
moisture_pct = 45
chip_roadside_per_m3 = 5.5

[assortments."birch veneer logs"]
density_kg_m3 = 500
moisture_pct = 44
max_roadside_days = 90

[work]
days_off = ["sun"]

[plan]
holding_per_m3_month = 0.15
productive_share = 0.85
"""


def year_firm(district: District) -> Firm:
    rng = np.random.default_rng(SEED)
    blocks, supply = [], []
    cut_m3: Counter[str] = Counter()
    for number, (end, first_day) in enumerate(_harvests(district, rng), start=101):
        blocks.append(Site(f"Block {number}", "block", end.landing))
        total_m3 = rng.uniform(1200, 2900)
        dates = {"from": first_day, "to": first_day + timedelta(round(total_m3 / 110))}
        for assortment, share in STANDS[number % len(STANDS)].items():
            volume_m3 = int(round(total_m3 * share * rng.uniform(0.85, 1.15), -1))
            cut_m3[assortment] += volume_m3
            supply.append(
                {"block": blocks[-1].name, "assortment": assortment, "volume_m3": volume_m3} | dates
            )
    settings = SETTINGS
    for soft in ("[classes.forest]\n", "[classes.spur]\n"):
        settings = settings.replace(soft, soft + _THAW)
    return Firm([*blocks, *_places(district)], supply, _demand(cut_m3), _fleet(), settings + _MORE_SETTINGS)


def _harvests(district: District, rng: np.random.Generator) -> list[tuple[SpurEnd, date]]:
    """Cutting starts in December and rests in the thaw. Blocks on winter roads are cut in winter."""
    days = np.r_[-31:90, 151:335]
    starts = [
        NEW_YEAR + timedelta(int(day)) for day in days[np.linspace(0, len(days) - 1, BLOCKS).astype(int)]
    ]
    frozen = [start for start in starts if start < date(2027, 3, 1)][::3][:WINTER_BLOCKS]
    ends = [district.spur_ends[i] for i in rng.permutation(len(district.spur_ends))]
    harvests: list[tuple[SpurEnd, date]] = []
    for start in starts:
        fitting = (end for end in ends if end.winter_only == (start in frozen))
        apart = (e for e in fitting if all(distances_m(e.point, taken.point) > 2500 for taken, _ in harvests))
        harvests.append((next(apart), start))
    return harvests


def _places(district: District) -> list[Site]:
    yards = district.yards
    mills: dict[str, Row] = {
        "Ilvanka sawmill": {"yard_m3": 5000, **gate("06:00", "22:00", 2)},
        "Keldrola sawmill": {"yard_m3": 2800, **gate("06:00", "22:00", 2)},
        "Velmaniemi plywood": {"yard_m3": 2500, "priority": 1, **gate("07:00", "21:00", 1)},
        "Ostrelma pulp mill": {"yard_m3": 8000, "siding": "yes", "bays": 3},
        "Lumbrila heating plant": {"yard_m3": 1500, "priority": 2, **gate("06:00", "20:00", 1)},
    }
    stations: dict[str, Row] = {
        "Tuvrala station": {"capacity_m3": 1500, "bays": 1},
        "Sorvenga station": {"capacity_m3": 4000, "yard_m3": 2000, "bays": 2},
        "Jelmakoski station": {"capacity_m3": 4000, "bays": 1},
    }
    garages: dict[str, Row] = {name: {} for name in LOG_TRUCKS}
    return [
        Site(name, kind, yards[name.split()[0]], more)
        for kind, places in (("mill", mills), ("station", stations), ("garage", garages))
        for name, more in places.items()
    ]


def _demand(cut_m3: Counter[str]) -> list[Row]:
    rows: list[Row] = []
    for number, heat_share in enumerate(HEAT_BY_MONTH, start=1):
        month = f"2027-{number:02}"
        for mill, shares in ORDERS.items():
            for name, share in shares.items():
                volume_m3 = int(round(cut_m3[name] * share / 12, -1))
                rows.append({"mill": mill, "assortment": name, "month": month, "volume_m3": volume_m3})
        for name, mwh_per_m3 in HEAT_MWH_PER_M3.items():
            mwh = int(round(cut_m3[name] * mwh_per_m3 * heat_share, -1))
            rows.append(
                {"mill": "Lumbrila heating plant", "assortment": name, "month": month, "energy_mwh": mwh}
            )
    return rows


def _fleet() -> list[Row]:
    """Each log truck works two shifts."""
    homes = [garage for garage, count in LOG_TRUCKS.items() for _ in range(count)]
    trucks = [(f"Log {number}", "log", garage) for number, garage in enumerate(homes, start=1)]
    shifts = [shift(*truck, start, 10) for truck in trucks for start in ("05:00", "15:00")]
    return [*shifts, shift("Chip 1", "chip", homes[0], "06:00", 10)]
