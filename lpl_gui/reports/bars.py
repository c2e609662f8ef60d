"""The bar chart of a report."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np

from lpl_gui.i18n import _
from lpl_gui.reports.numbers import shown

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_COLOURS = ("#0072B2", "#56B4E9", "#D55E00", "#E6C200", "#009E73", "#CC79A7")
_MOST_BARS = 15
_LONGEST_LABEL = 24


def stacked_bars(
    title: str, labels: Sequence[str], series: Mapping[str, Sequence[float]], size_in: tuple[float, float]
) -> "Figure":
    """A bar for each label, the longest first, with a segment for each series."""
    from matplotlib.figure import Figure  # slow to import, and most reports are never drawn

    values = np.array(list(series.values()), float)
    order = np.argsort(-values.sum(axis=0), kind="stable")[:_MOST_BARS]
    if len(order) < len(labels):
        title = _("{title} (the top {count} of {all})").format(title=title, count=len(order), all=len(labels))
    figure = Figure(size_in, layout="constrained")
    axes = figure.add_subplot()
    rows, left = np.arange(len(order)), np.zeros(len(order))
    for place, (name, widths) in enumerate(zip(series, values[:, order], strict=True)):
        if widths.any():
            axes.barh(rows, widths, 0.6, left, label=name, color=_COLOURS[place % len(_COLOURS)])
        left = left + widths
    names = [labels[place] for place in order]
    names = [name if len(name) <= _LONGEST_LABEL else name[: _LONGEST_LABEL - 1] + "…" for name in names]
    axes.set_yticks(rows, names, parse_math=False)
    axes.invert_yaxis()
    axes.set_xlim(0, 1.04 * left.max(initial=0) or 1)
    axes.xaxis.set_major_formatter(lambda value, _place: shown(value))
    axes.tick_params(labelsize=8, length=0)
    axes.grid(axis="x", color="#DDDDDD")
    axes.set_axisbelow(True)
    axes.spines[:].set_visible(False)
    figure.suptitle(title, x=0, ha="left", size=10, weight="bold", parse_math=False)
    if values.any():
        legend = figure.legend(loc="outside lower center", ncols=4, frameon=False, fontsize=8)
        for text in legend.get_texts():
            text.set_parse_math(False)
    return figure
