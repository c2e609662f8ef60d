"""The most work that a site's bays can do, between the first truck's coming and the last one's going."""

from collections.abc import Iterator

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.scheduling.problem import DAY_S, Problem, Records

_MOST_LIMITS = 6  # for one site


def bay_limits(problem: Problem) -> Iterator[tuple[Ints, float, Floats]]:
    """Lanes, the most seconds of service that their loads can get, and the seconds that one takes, by table.

    Loads for a far mill must leave early, and those from a far block come late: they have less of the day.
    """
    shifts, lanes = problem.shifts, problem.lanes
    days, (loading, unloading) = len(np.unique(shifts["day"])), _windows(problem)
    for end, service, (first_s, last_s) in (
        ("origin", "load_s", loading),
        ("destination", "unload_s", unloading),
    ):
        service_s = np.zeros(len(problem.hauls))
        service_s[shifts["table"]] = shifts[service]
        for site in np.intersect1d(lanes[end], np.flatnonzero(problem.sites["bays"])):
            here = np.flatnonzero(lanes[end] == site)
            tightness = last_s[here] if end == "origin" else -first_s[here]
            for limit in np.unique(np.quantile(tightness, np.linspace(0, 1, _MOST_LIMITS), method="nearest")):
                own = here[tightness <= limit]
                span_s = max(last_s[own].max() - first_s[own].min(), 0)
                if np.ptp(service_s) == 0 and service_s[0]:
                    span_s -= span_s % service_s[0]
                most_s = days * span_s * problem.sites["bays"][site]
                if most_s < 1.5 * service_s.max() * _full_loads(problem, own):  # else it would never bind
                    yield own, most_s, service_s


def _full_loads(problem: Problem, lanes: Ints) -> float:
    piles, wants = (np.unique(problem.lanes[name][lanes]) for name in ("pile", "want"))
    volume_m3 = min(problem.ready_m3[piles, -1].sum(), problem.demand_m3[wants].sum())
    return volume_m3 / problem.hauls["size_m3"][:, lanes].max()


def _windows(problem: Problem) -> tuple[Floats, Floats]:
    """For loading and for unloading, each lane's earliest start and latest end, from its shift's midnight."""
    lanes = problem.lanes
    blocks, mills = problem.sites[lanes["origin"]], problem.sites[lanes["destination"]]
    firsts, lasts = np.full((2, len(lanes)), np.inf), np.full((2, len(lanes)), -np.inf)
    for shift in problem.shifts:
        runs, hauls = problem.runs[shift["table"]], problem.hauls[shift["table"]]
        midnight_s = DAY_S * shift["day"]
        out_s = runs["seconds"][shift["start_site"], lanes["origin"]]
        home_s = runs["seconds"][lanes["destination"], shift["home"]]
        load_s = _opening(blocks, shift["earliest_s"] - midnight_s + out_s)
        unload_s = _opening(mills, load_s + shift["load_s"] + hauls["seconds"])
        unloaded_s = _closing(mills, shift["latest_s"] - midnight_s - home_s)
        loaded_s = _closing(blocks, unloaded_s - shift["unload_s"] - hauls["seconds"])
        able = hauls["size_m3"] > 0
        firsts = np.where(able, np.minimum(firsts, [load_s, unload_s]), firsts)
        lasts = np.where(able, np.maximum(lasts, [loaded_s, unloaded_s]), lasts)
    return np.array([firsts[0], lasts[0]]), np.array([firsts[1], lasts[1]])


def _opening(sites: Records, time_s: Ints) -> Ints:
    since_s = (time_s - sites["opens_s"]) % DAY_S
    return time_s + (DAY_S - since_s) * (since_s > sites["open_for_s"])


def _closing(sites: Records, time_s: Ints) -> Ints:
    return time_s - np.maximum((time_s - sites["opens_s"]) % DAY_S - sites["open_for_s"], 0)
