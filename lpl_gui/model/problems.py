"""What a check finds wrong with a project's network, and where."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from lpl_gui.i18n import N_
from lpl_gui.model.project import Project
from solvers.arrays import Floats

ProblemKind = Literal[
    "cut_off",
    "far_site",
    "lost_edit",
    "unknown_class",
    "piece",
    "near_miss",
    "crossing",
    "one_way_trap",
    "repaired",
]
# In the order of the list, after those that affect sites.
PROBLEM_TITLES: dict[ProblemKind, str] = {
    "cut_off": N_("Site cut off"),
    "far_site": N_("Site off the network"),
    "lost_edit": N_("Lost road edit"),
    "unknown_class": N_("Unknown class"),
    "piece": N_("Disconnected part"),
    "near_miss": N_("Near miss"),
    "crossing": N_("Unjoined crossing"),
    "one_way_trap": N_("One-way trap"),
    "repaired": N_("Repaired by LPL"),
}

MOST_LISTED = 100  # of each kind
NEAR_MISS_M = 10.0


@dataclass(frozen=True, eq=False)
class Problem:
    kind: ProblemKind
    text: str
    remedy: str
    lon: float
    lat: float
    affects_sites: bool = False
    link: Floats | None = None  # the two ends of a road that would mend it
    lines: tuple[Floats, ...] = ()  # what to outline on a map


class Connectivity(NamedTuple):
    km: float
    pieces: int
    connected_share: float  # of the length, in the longest piece


@dataclass(frozen=True, eq=False)
class Diagnosis:
    project: Project
    roads: Connectivity | None  # None where there are no such lines
    rail: Connectivity | None
    problems: tuple[Problem, ...]  # the worst of each kind, those that affect sites first
    counts: dict[ProblemKind, int]  # of all that were found, listed or not
    bridges: int  # crossings on different levels, which are no problem
    notes: tuple[str, ...]
