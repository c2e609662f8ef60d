"""A chart whose rows need a height of their own."""

from dataclasses import dataclass
from typing import Any

from lpl_gui.model.report import Chart


@dataclass(frozen=True)
class TallChart:
    draw: Chart
    height_in: float

    def __call__(self, size_in: tuple[float, float]) -> Any:
        return self.draw(size_in)
