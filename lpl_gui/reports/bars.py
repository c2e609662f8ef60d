"""The bar charts of a report."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from lpl_gui.i18n import _
from lpl_gui.reports.numbers import shown

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_COLOURS = ("#0072B2", "#56B4E9", "#D55E00", "#E6C200", "#009E73", "#CC79A7")
_LINE_COLOURS = ("#D55E00", "#009E73")
_MOST_BARS = 15
_FEWEST_PLACES = 4  # or a lone bar would fill the chart
_LETTERS_PER_INCH = 12
_LEGEND_LETTERS_PER_INCH = 15
_LETTERS_PER_KEY = 7  # the room of a swatch and its gaps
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
    spare = max(_FEWEST_PLACES - len(order), 0) / 2
    axes.set_ylim(len(order) - 0.5 + spare, -0.5 - spare)
    axes.set_xlim(0, 1.04 * left.max(initial=0) or 1)
    axes.xaxis.set_major_formatter(lambda value, _place: shown(value))
    _finish(figure, axes, title, "x")
    return figure


def upright_bars(
    title: str,
    labels: Sequence[str],
    series: Mapping[str, Sequence[float]],
    size_in: tuple[float, float],
    *,
    lines: Mapping[str, Sequence[float]] | None = None,
    stacked: bool = False,
) -> "Figure":
    """Bars in the order of their labels, side by side or stacked, with lines over them."""
    from matplotlib.figure import Figure

    figure = Figure(size_in, layout="constrained")
    axes = figure.add_subplot()
    places, bottom = np.arange(len(labels)), np.zeros(len(labels))
    width = 0.7 if stacked else 0.7 / len(series)
    for place, (name, heights) in enumerate(series.items()):
        shift = 0 if stacked else (place + 0.5) * width - 0.35
        if any(heights):
            axes.bar(places + shift, heights, width, bottom, label=name, color=_COLOURS[place])
        bottom = bottom + stacked * np.array(heights)
    for colour, (name, heights) in zip(_LINE_COLOURS, (lines or {}).items(), strict=False):
        axes.plot(places, heights, marker="o", markersize=3, label=name, color=colour)
    letters = sum(len(label.partition("\n")[0]) + 1 for label in labels)
    crowded = letters > _LETTERS_PER_INCH * size_in[0]
    look: dict[str, Any] = {"rotation": 90} if crowded else {}
    axes.set_xticks(places, labels, parse_math=False, **look)
    spare = max(_FEWEST_PLACES - len(labels), 0) / 2
    axes.set_xlim(-0.6 - spare, len(labels) - 0.4 + spare)
    axes.set_ylim(0, max(axes.get_ylim()[1], 1))
    axes.locator_params(axis="y", nbins=4)
    axes.yaxis.set_major_formatter(lambda value, _place: shown(value))
    _finish(figure, axes, title, "y")
    return figure


def _finish(figure: "Figure", axes: "Axes", title: str, along: Literal["x", "y"]) -> None:
    axes.tick_params(labelsize=8, length=0)
    axes.grid(axis=along, color="#DDDDDD")
    axes.set_axisbelow(True)
    axes.spines[:].set_visible(False)
    figure.suptitle(title, x=0.005, ha="left", size=10, weight="bold", parse_math=False)
    if labels := axes.get_legend_handles_labels()[1]:
        letters = sum(len(label) + _LETTERS_PER_KEY for label in labels)
        ncols = 6 if letters < _LEGEND_LETTERS_PER_INCH * figure.get_figwidth() else 3
        legend = figure.legend(
            loc="outside lower center", ncols=ncols, frameon=False, fontsize=8, borderpad=0
        )
        for text in legend.get_texts():
            text.set_parse_math(False)
