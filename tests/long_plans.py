"""A small invented spring: two opposite flows on 30 km of road, and a spur that closes on 15 April."""

from builders import line, project_of, site

from lpl_gui.model.records import Demand, Supply

MONTHS = "2027-03", "2027-04", "2027-05"


def spring(folder, month_m3=4000, settings=None):
    classes = {
        "paved": {"loaded_kmh": 60, "empty_kmh": 70},
        "gravel": {"loaded_kmh": 40, "empty_kmh": 50, "closed": ["04-15..04-30"]},
    }
    roads = [line((0, 0), (2, 0), (28, 0), (30, 0)), line((28, 0), (28, 5), road_class="gravel")]
    sites = [
        site("West", "block", 0, 0),
        site("Pulp", "mill", 2, 0),
        site("East", "block", 30, 0),
        site("Saw", "mill", 28, 0),
        site("Yard", "garage", 15, 0),
    ]
    trade = ("West", "Saw", "pine"), ("East", "Pulp", "birch")
    return project_of(
        folder,
        roads,
        sites,
        settings={"classes": classes, **(settings or {})},
        supply=[Supply(block=block, assortment=wood, volume_m3=3 * month_m3) for block, _mill, wood in trade],
        demand=[
            Demand(mill=mill, assortment=wood, volume_m3=month_m3, month=month)
            for _block, mill, wood in trade
            for month in MONTHS
        ],
    )
