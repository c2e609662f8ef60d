"""What it costs to bring wood to a mill from every road, and which mill is the cheapest."""

from dataclasses import dataclass
from datetime import date
from typing import Literal

import numpy as np

from lpl_gui.i18n import N_
from lpl_gui.model.lines import Lines
from lpl_gui.model.project import Project
from lpl_gui.model.routes import Route
from solvers.arrays import Bools, Floats, Ints

Colouring = Literal["mill", "cost", "rail"]
COLOURING_TITLES: dict[Colouring, str] = {
    "mill": N_("Cheapest mill"),
    "cost": N_("Delivered cost"),
    "rail": N_("Where rail beats road"),
}
SAME_COST_PER_M3 = 1e-6


@dataclass(frozen=True, eq=False)
class BlockCatchment:
    block: str
    route: Route | None  # to its cheapest mill
    road_only_per_m3: float | None


@dataclass(frozen=True, eq=False)
class Catchments:
    """Arrays have a value for the middle of each edge. Railways and roads with no route have NaN or -1."""

    project: Project
    colouring: Colouring
    mills: tuple[str, ...]  # those that were searched from
    assortment: str | None
    truck: str
    day: date | None
    edges: Lines
    length_m: Floats
    is_road: Bools
    mill: Ints  # a place in `mills`
    cost_per_m3: Floats
    road_only_per_m3: Floats
    blocks: tuple[BlockCatchment, ...]
    notes: tuple[str, ...]

    @property
    def reached(self) -> Bools:
        return self.mill >= 0

    @property
    def rail_saving_per_m3(self) -> Floats:
        """Infinite where only rail gets the wood there."""
        saving = np.where(np.isnan(self.road_only_per_m3), np.inf, self.road_only_per_m3) - self.cost_per_m3
        return np.where(saving < SAME_COST_PER_M3, 0, saving)
