"""Rounds the linear program into a schedule, a few tours at a time."""

from collections.abc import Callable

import numpy as np

from solvers.scheduling.chain import Chain
from solvers.scheduling.relaxation import Relaxation, TourKey


def round_off(
    relaxation: Relaxation, chain: Chain, rng: np.random.Generator, go_on: Callable[[], bool]
) -> None:
    """Leave in the chain the program's choice of tours.

    The surest tours are fixed first, each in the shift where it waits least, and the program is solved again.
    A tour that the queues leave no room for is banned, and tours that do fit are generated in its place.
    """
    chain.clear()
    alike = relaxation.alike
    idle = [rng.permutation(np.flatnonzero(alike == kind)).tolist() for kind in range(alike.max() + 1)]

    fixed: list[TourKey] = []
    while True:
        relaxation.fix(fixed)
        for _ in range(2):
            examples = {kind: int(rng.choice(own)) for kind, own in enumerate(idle) if own}
            relaxation.refresh(chain.state, examples)
        chosen = {tour: times for tour, times in relaxation.chosen().items() if idle[tour[0]]}
        # A little chance in the order makes each start a different one.
        surest = sorted(chosen, key=lambda tour: -chosen[tour] * rng.uniform(0.7, 1))
        tours = [tour for tour in surest for _ in range(int(chosen[tour] + 0.6))] or surest[:3]
        hurried = not go_on()
        # A fifth of the tours at a time, or all that are left once time is up.
        quota = len(tours) if hurried else 1 + int(sum(chosen.values()) / 5)
        fixed, banned = [], set()
        for kind, lanes in tours:
            if len(fixed) == quota:
                break
            if idle[kind] and (shift := chain.add_to_best(idle[kind], lanes)) is not None:
                idle[kind].remove(shift)
                fixed.append((kind, lanes))
            else:
                banned.add((kind, lanes))
        if hurried or not chosen:
            break
        relaxation.ban(banned)
    relaxation.unfix()
    chain.complete()
