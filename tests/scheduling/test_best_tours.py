"""Where a load's prize grows just as its time does, no tour beats another, and labels must be merged."""

from itertools import product

import numpy as np
import pytest

from solvers.scheduling.pricing import best_tours
from solvers.scheduling.problem import BOOKING, DAY_S, HAUL, LANE, RUN, SHIFT, SITE, Problem, Rules, records
from solvers.scheduling.state import empty_state

SHIFT_S = 30_000


def most_earned(away_s, width):
    """The garage is at the mill. Each second of driving costs 1, and earns 2."""
    count = len(away_s)
    apart_s = np.add.outer([0, *away_s], [0, *away_s])
    problem = Problem(
        records(1, SHIFT, latest_s=SHIFT_S, cost_per_s=1),
        records(count, LANE, origin=np.arange(count) + 1),
        records((1, count), HAUL, seconds=away_s, size_m3=40),
        records((1, count + 1, count + 1), RUN, seconds=apart_s),
        records(count + 1, SITE, open_for_s=DAY_S, room_m3=np.inf),
        records(0, BOOKING),
        np.full((1, 1), 1e6),
        np.full(1, 1e6),
        np.full((1, 1), np.inf),
        Rules(0, DAY_S, DAY_S, 0.0),
    )
    state = empty_state(problem, 0)[0]
    return -best_tours(problem, state, False, 0, np.arange(count), 4.0 * away_s, width)[0].min()


@pytest.mark.parametrize("seed", range(5))
def test_merged_labels_never_promise_too_little(seed):
    away_s = np.random.default_rng(seed).integers(2000, 5000, 4)
    totals_s = 2 * np.array(list(product(range(8), repeat=4))) @ away_s
    best = totals_s[totals_s <= SHIFT_S].max()
    assert most_earned(away_s, 1000) == best
    assert most_earned(away_s, 2) > best
    assert most_earned(away_s, 8) >= best


def test_many_short_hauls_get_an_answer_that_more_labels_sharpen():
    away_s = np.random.default_rng(1).integers(700, 2000, 200)
    assert SHIFT_S <= most_earned(away_s, 128) < most_earned(away_s, 16)
