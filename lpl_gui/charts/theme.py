"""The map's colours. The ground is quiet, so that routes and sites stand out from it."""

from dataclasses import dataclass

from matplotlib.colors import to_hex, to_rgb


@dataclass(frozen=True)
class Theme:
    land: str
    panel: str  # of the legend, and around routes and symbols
    ink: str
    faint_ink: str
    rule: str
    water: str
    shore: str
    water_ink: str
    area: str  # of other layers
    area_edge: str
    rail: str
    warning: str
    highlight: str
    live: str  # the route to the cursor, unlike any road, railway or result
    roads: dict[str, tuple[str, str]]  # the line, and the filling that it gets when it is wide enough
    other_roads: tuple[str, ...]  # for the planner's own classes
    sites: dict[str, str]
    palette: tuple[str, ...]  # after Okabe and Ito, for colour-blind readers

    def colour(self, place: int) -> str:
        return self.palette[place % len(self.palette)]


def mixed(one: str, other: str, share: float) -> str:
    """The colour that lies a share of the way from one to the other."""
    red, green, blue = (a + (b - a) * share for a, b in zip(to_rgb(one), to_rgb(other), strict=True))
    return to_hex((red, green, blue))


LIGHT = Theme(
    land="#edf1e3",
    panel="#ffffff",
    ink="#1f2a28",
    faint_ink="#5f6660",
    rule="#c5cabb",
    water="#b9dbea",
    shore="#86b8d2",
    water_ink="#3a7499",
    area="#d9e5c6",
    area_edge="#b0c29a",
    rail="#50545c",
    warning="#d11f2f",
    highlight="#ffc933",
    live="#a30fc4",
    roads={
        "main": ("#b98f55", "#fcd892"),
        "paved": ("#a8987a", "#fff0bd"),
        "gravel": ("#8f8876", "#ffffff"),
        "forest": ("#ab9772", ""),
        "spur": ("#a3a07f", ""),
        "winter": ("#6f96c4", ""),
    },
    other_roads=("#a07fa6", "#5f9f98", "#b9837a", "#8f9a4e", "#8288b5", "#8a8a8a"),
    sites={"block": "#2b7a3d", "mill": "#8c2f39", "station": "#283c73", "garage": "#6b5a48"},
    palette=("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#332288", "#222222"),
)
DARK = Theme(
    land="#1e2523",
    panel="#131817",
    ink="#edf1ea",
    faint_ink="#a3ada5",
    rule="#3d4743",
    water="#1b3a4d",
    shore="#2e5a73",
    water_ink="#7cb0d0",
    area="#26322a",
    area_edge="#3d4f40",
    rail="#a2a8b1",
    warning="#ff6b6b",
    highlight="#ffd45e",
    live="#a30fc4",
    roads={
        "main": ("#a58a55", "#6f5a30"),
        "paved": ("#857d66", "#57513d"),
        "gravel": ("#727770", "#353c39"),
        "forest": ("#71664f", ""),
        "spur": ("#5f6553", ""),
        "winter": ("#5b7ea8", ""),
    },
    other_roads=("#8b6f91", "#4e857f", "#9a6d66", "#7a8345", "#6f749c", "#777777"),
    sites={"block": "#6cc47c", "mill": "#f09a9a", "station": "#a3b8f5", "garage": "#d6c0a3"},
    palette=("#56b4e9", "#f5803a", "#1fc498", "#e592c0", "#f0e442", "#3b86d6", "#b3a4ff", "#eeeeee"),
)
