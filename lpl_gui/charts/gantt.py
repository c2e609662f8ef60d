"""What each truck does, as bars along the time."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import TYPE_CHECKING

from lpl_gui.i18n import _, local_date
from lpl_gui.model.schedules import ACTIVITY_TITLES, Activity, Duty

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# After Okabe and Ito, for colour-blind readers.
ACTIVITY_COLOURS: dict[Activity, str] = {
    "drive_empty": "#E69F00",
    "drive_loaded": "#0072B2",
    "load": "#009E73",
    "unload": "#332288",
    "wait": "#CC79A7",
    "break": "#BBBBBB",
}
_LONGEST_LABEL = 20


def gantt_figure(title: str, duties: Sequence[Duty], size_in: tuple[float, float]) -> "Figure":
    """A row for each truck that has one of these duties."""
    from matplotlib.collections import PolyCollection  # slow to import, and most reports are never drawn
    from matplotlib.figure import Figure

    rows = {truck: row for row, truck in enumerate(dict.fromkeys(duty.shift.truck for duty in duties))}
    zero = datetime.combine(min(duty.day for duty in duties), datetime.min.time())
    bars: dict[Activity, list[list[tuple[float, float]]]] = {activity: [] for activity in ACTIVITY_COLOURS}
    for duty in duties:
        top, bottom = rows[duty.shift.truck] - 0.36, rows[duty.shift.truck] + 0.36
        for event in duty.events:
            left, right = ((moment - zero) / timedelta(hours=1) for moment in (event.start, event.end))
            bars[event.activity].append([(left, top), (right, top), (right, bottom), (left, bottom)])
    figure = Figure(size_in, layout="constrained")
    axes = figure.add_subplot()
    for activity, colour in ACTIVITY_COLOURS.items():
        label = _(ACTIVITY_TITLES[activity])
        axes.add_collection(PolyCollection(bars[activity], facecolors=colour, linewidths=0, label=label))
    hours = [bar[corner][0] for own in bars.values() for bar in own for corner in (0, 1)]
    first_h, last_h = int(min(hours)), int(max(hours)) + 1
    step_h = next((step for step in (2, 6, 12) if last_h - first_h <= 12 * step), 24)
    ticks = range(first_h - first_h % step_h, last_h + 1, step_h)
    moments = [zero + timedelta(hours=tick) for tick in ticks]
    times = [
        f"{m:%H:%M}\n{local_date(m.date())}" if m == moments[0] or not m.hour else f"{m:%H:%M}"
        for m in moments
    ]
    axes.set_xticks(ticks, times)
    axes.set_xlim(ticks[0], last_h)
    names = [name if len(name) <= _LONGEST_LABEL else f"{name[:9]}…{name[-10:]}" for name in rows]
    axes.set_yticks(range(len(rows)), names, parse_math=False)
    axes.set_ylim(len(rows) - 0.4, -0.6)
    axes.tick_params(labelsize=7, length=0)
    axes.grid(axis="x", color="#DDDDDD")
    axes.set_axisbelow(True)
    axes.spines[:].set_visible(False)
    figure.suptitle(title, x=0.005, ha="left", size=10, weight="bold", parse_math=False)
    figure.legend(loc="outside lower center", ncols=6, frameon=False, fontsize=8, borderpad=0)
    return figure
