"""Numbers sorted into ranges, for a map's legend."""

from itertools import pairwise

import numpy as np

from lpl_gui.i18n import _
from lpl_gui.reports.numbers import shown
from solvers.arrays import Floats, Ints


def bands_of(values: Floats, most: int) -> tuple[list[str], Ints]:
    """At most so many ranges between round numbers, and that of each value. Each holds its lower end."""
    from matplotlib.ticker import MaxNLocator  # a command that draws nothing should not wait for it

    known = values[np.isfinite(values)]
    if not len(known):
        return [], np.zeros(len(values), np.int64)
    # The last range is open, so that a few far roads do not put all the others in the first.
    low, high = known.min(), np.quantile(known, 0.98)
    ticks = np.asarray(
        MaxNLocator(most, steps=[1, 2, 2.5, 3, 4, 5, 10]).tick_values(low, max(high, low + 0.01))
    )
    limits = ticks[(ticks > low) & (ticks <= high)][: most - 1]
    texts = [shown(limit) for limit in limits.tolist()]
    if not texts:
        return [f"{shown(float(low), 2)} – {shown(float(known.max()), 2)}"], np.zeros(len(values), np.int64)
    titles = [
        _("under {limit}").format(limit=texts[0]),
        *(f"{start} – {end}" for start, end in pairwise(texts)),
        _("from {limit}").format(limit=texts[-1]),
    ]
    return titles, np.searchsorted(limits, values, side="right")
