"""The ten real weeks of the LTRSP benchmark, read from their matrices into scheduling problems.

The data has no prices, service times or shifts, so those are LPL's defaults. A tonne is taken as a m³.
"""

import json
from datetime import date
from pathlib import Path
from typing import NamedTuple

import numpy as np

from lpl_gui.model.records import Kind, Shift
from lpl_gui.model.settings import TruckType, WorkSettings
from lpl_gui.model.times import minute_of
from solvers.scheduling import problem as p

MILL_BAYS = 2
TONNES_PER_LOADER = 1500  # in a week: the largest blocks hold twice what one loader can load in the shifts


class Week(NamedTuple):
    problem: p.Problem
    first_day: date
    site_names: list[str]
    site_kinds: list[Kind]
    piles: list[tuple[str, str, float]]  # site, product and tonnes, like the wants
    wants: list[tuple[str, str, float]]
    trucks: list[str]  # of each shift


def read_week(path: Path) -> Week:
    week = json.loads(path.read_text(encoding="utf-8"))
    blocks, mills, products = (week["sets"][name] for name in ("forests", "mills", "products"))
    bases = week["home_bases_info"]
    first, last = map(date.fromisoformat, week["metadata"]["week_dates"].split("|"))
    days = (last - first).days + 1
    truck, work, hours = TruckType(), WorkSettings(), Shift(truck="any", type="any", garage="any")

    spans = {"forest": slice(0, len(blocks)), "mill": slice(len(blocks), len(blocks) + len(mills))}
    spans["homebase"] = slice(spans["mill"].stop, spans["mill"].stop + len(bases))
    count = spans["homebase"].stop
    runs = p.records((count, count), p.RUN, seconds=np.where(np.eye(count), 0, p.NEVER_S))
    for start, end in (("mill", "forest"), ("forest", "mill"), ("mill", "homebase"), ("homebase", "forest")):
        runs["km"][spans[start], spans[end]] = week["distance_matrices"][f"{start}_to_{end}_km"]
        runs["seconds"][spans[start], spans[end]] = 60 * np.array(
            week["time_matrices"][f"{start}_to_{end}_min"]
        )
    sites = p.records(count, p.SITE, open_for_s=p.DAY_S, room_m3=np.inf)
    block_t = [sum(week["supply_s_fp"][f"{block}|{product}"] for product in products) for block in blocks]
    sites["bays"][spans["forest"]] = np.ceil(np.array(block_t) / TONNES_PER_LOADER)
    sites["bays"][spans["mill"]] = MILL_BAYS
    for mill in week["mills_info"]:
        opens_min, closes_min = mill["interval_starts_min"][0], mill["interval_ends_min"][-1]
        site = sites[len(blocks) + mills.index(mill["id"])]
        site["opens_s"], site["open_for_s"] = 60 * opens_min, 60 * (closes_min - opens_min)

    piles = [(*key.split("|"), tonnes) for key, tonnes in week["supply_s_fp"].items() if tonnes]
    wants = [(*key.split("|"), tonnes) for key, tonnes in week["demand_d_mp"].items() if tonnes]
    assortment, pile, want, origin, destination = np.array(
        sorted(
            (products.index(product), pile, want, blocks.index(block), len(blocks) + mills.index(mill))
            for pile, (block, product, _) in enumerate(piles)
            for want, (mill, wanted, _) in enumerate(wants)
            if product == wanted
        )
    ).T
    lanes = p.records(len(pile), p.LANE, assortment=assortment, pile=pile, want=want)
    lanes["origin"], lanes["destination"] = origin, destination

    capacity = {vehicle["id"]: vehicle["capacity_GMT"] for vehicle in week["vehicles_info"]}
    sizes = sorted(set(capacity.values()), reverse=True)
    loaded = runs[origin, destination]
    hauls = p.records((len(sizes), len(lanes)), p.HAUL, km=loaded["km"], seconds=loaded["seconds"])
    hauls["size_m3"] = np.array(sizes)[:, None]
    table, home, day = np.array(
        [
            (sizes.index(capacity[vehicle]), spans["homebase"].start + place, day)
            for place, base in enumerate(bases)
            for vehicle in base["vehicles"]
            for day in range(days)
        ]
    ).T
    earliest_s = day * p.DAY_S + 60 * minute_of(hours.start)
    shifts = p.records(
        len(day), p.SHIFT, table=table, day=day, truck_day=np.arange(len(day)), start_site=home, home=home,
        earliest_s=earliest_s, latest_s=earliest_s + 3600 * hours.hours,
        load_s=60 * truck.load_min, unload_s=60 * truck.unload_min,
        cost_per_km=truck.cost_per_km, cost_per_s=truck.cost_per_h / 3600,
        fixed_cost=truck.fixed_cost_per_day,
    )  # fmt: skip
    problem = p.Problem(
        shifts,
        lanes,
        hauls,
        np.stack([runs] * len(sizes)),
        sites,
        p.records(0, p.BOOKING),
        np.array([[float(tonnes)] * days for *_, tonnes in piles]),
        np.array([float(tonnes) for *_, tonnes in wants]),
        np.full((len(wants), days), np.inf),
        p.Rules(
            round(60 * work.break_min),
            round(3600 * work.break_after_h),
            round(3600 * work.max_driving_h),
            0.0,
        ),
    )
    kinds: dict[Kind, list[str]] = {"block": blocks, "mill": mills, "garage": [base["id"] for base in bases]}
    names = [name for own in kinds.values() for name in own]
    trucks = [vehicle for base in bases for vehicle in base["vehicles"] for _ in range(days)]
    return Week(
        problem, first, names, [kind for kind, own in kinds.items() for _ in own], piles, wants, trucks
    )
