"""A route beside the other ways between its two sites."""

from dataclasses import dataclass
from datetime import date

from lpl_gui.model.routes import Route


@dataclass(frozen=True, eq=False)
class Alternatives:
    chosen: Route
    road_only: Route  # with no legs where there is none, like `by_rail`
    by_rail: Route
    truck: str
    payload_m3: float
    day: date | None

    @property
    def routes(self) -> tuple[Route, Route, Route]:
        return self.chosen, self.road_only, self.by_rail

    def extra_per_m3(self, other: Route) -> float | None:
        """How much more it costs than the chosen route."""
        if other.cost_per_m3 is None or self.chosen.cost_per_m3 is None:
            return None
        return round(other.cost_per_m3 - self.chosen.cost_per_m3, 7) + 0.0
