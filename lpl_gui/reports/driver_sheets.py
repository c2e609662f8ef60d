"""A page for each driver's day: the times, places and loads, and a map."""

import io
import math
from collections.abc import Sequence
from datetime import date, datetime
from itertools import accumulate
from pathlib import Path

import numpy as np
from reportlab.lib.pagesizes import A4
from reportlab.lib.units import mm
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.pdfgen.canvas import Canvas

from lpl_gui import __version__
from lpl_gui.charts.duty_map import DutyMap
from lpl_gui.charts.roads import is_from_openstreetmap
from lpl_gui.charts.scene import Scene
from lpl_gui.files.writing import replacing
from lpl_gui.i18n import _
from lpl_gui.model.schedules import Duty, Schedule
from lpl_gui.reports.numbers import shown
from lpl_gui.reports.pdf import BOLD, FONT, GREEN, GREY, PALE, prepare_reportlab
from lpl_gui.reports.schedule_sheets import volume_m3
from lpl_gui.reports.stops import Stop, place_numbers, stops_of
from lpl_gui.reports.summary import subject_of
from solvers.watch import Watch

_LEFT, _WIDTH = 15 * mm, A4[0] - 30 * mm
_TOP, _BOTTOM = A4[1] - 33 * mm, 20 * mm  # of the table and the map
_LEAST_MAP, _MOST_MAP, _GAP = 65 * mm, 125 * mm, 5 * mm
_ROW_PT, _MOST_ROWS_DOWN = 18, 60
_SHARES = (0.085, 0.085, 0.085, 0.04, 0.275, 0.355, 0.075)  # of the table's width


def write_driver_sheets(path: Path, schedule: Schedule, scene: Scene, watch: Watch) -> None:
    """The pages go by day, as they are handed out."""
    prepare_reportlab()
    content = io.BytesIO()
    canvas = Canvas(content, A4, initialFontName=FONT)
    canvas.setTitle(_("Drivers' sheets"))
    canvas.setAuthor("LPL")
    duty_map = DutyMap(canvas, scene, FONT)
    footer = [f"LPL {__version__}", subject_of(schedule.project)]
    if schedule.replanned_at:
        footer.append(_("Planned again at {moment}").format(moment=shown(schedule.replanned_at)))
    if scene.roads and is_from_openstreetmap(scene.roads.network):
        footer.append(_("© OpenStreetMap contributors"))
    for done, duty in enumerate(sorted(schedule.duties, key=lambda duty: duty.day)):
        watch.progress(done / len(schedule.duties))
        stops = stops_of(duty)
        numbers = place_numbers(stops)
        _draw_heading(canvas, duty)
        top = _draw_table(canvas, [_cells(stop, numbers, duty.day) for stop in stops]) - _GAP
        height = min(top - _BOTTOM, _MOST_MAP)
        duty_map.draw(duty, numbers, np.array([_LEFT, top - height]), np.array([_WIDTH, height]))
        canvas.setFillColor(GREY)
        _write(canvas, " · ".join(filter(None, footer)), _LEFT, 9 * mm, _WIDTH, 7)
        canvas.showPage()
    if not schedule.duties:
        _write(canvas, _("No truck works in these days."), _LEFT, _TOP, _WIDTH, 12)
    canvas.save()
    with replacing(path) as draft:
        draft.write_bytes(content.getvalue())


def _draw_heading(canvas: Canvas, duty: Duty) -> None:
    canvas.setFillColor(GREEN)
    _write(canvas, duty.shift.truck, _LEFT, _TOP + 34, 0.5 * _WIDTH, 18, BOLD)
    start, end = (_clock(moment, duty.day) for moment in (duty.events[0].start, duty.events[-1].end))
    canvas.setFont(BOLD, 13)
    canvas.drawRightString(_LEFT + _WIDTH, _TOP + 34, f"{shown(duty.day)}   {start}–{end}")
    facts = _("Garage: {garage} · Loads: {loads} · {volume} m³ · {km} km").format(
        garage=duty.shift.garage,
        loads=len(duty.deliveries),
        volume=shown(volume_m3(duty.deliveries), 1),
        km=shown(duty.km, 0),
    )
    canvas.setFillColor("black")
    _write(canvas, facts, _LEFT, _TOP + 14, _WIDTH, 10)


def _clock(moment: datetime | None, day: date) -> str:
    """With +1 after midnight. Seconds are dropped, as in the window and in Excel, so that all agree."""
    if moment is None:
        return ""
    later = (moment.date() - day).days
    return f"{moment:%H:%M}" + (f"+{later}" if later > 0 else "")


def _cells(stop: Stop, numbers: dict[str, int], day: date) -> list[str]:
    times = [_clock(moment, day) for moment in (stop.arrive, stop.start, stop.leave)]
    place = [str(numbers[stop.place]), stop.place] if stop.place else ["", _("On the road")]
    return [*times, *place, stop.task, shown(stop.km, 1) if stop.km else ""]


def _draw_table(canvas: Canvas, rows: Sequence[Sequence[str]]) -> float:
    """Returns its lower edge. A long day gets smaller letters, and then two columns."""
    header = [_("Arrive"), _("Start"), _("Leave"), _("No."), _("Place"), _("What to do"), _("km")]
    across = 1 if len(rows) <= _MOST_ROWS_DOWN else 2
    down, width = math.ceil(len(rows) / across), (_WIDTH - 6 * (across - 1)) / across
    height = min(_ROW_PT, (_TOP - _BOTTOM - _LEAST_MAP - _GAP) / (down + 1))
    size = min(0.72 * height, 9 if across == 1 else 5.5)
    for part in range(across):
        left = _LEFT + part * (width + 6)
        lefts = list(accumulate((share * width for share in _SHARES[:-1]), initial=left))
        for row, cells in enumerate([header, *rows[part * down : (part + 1) * down]]):
            bottom = _TOP - (row + 1) * height
            if row % 2 == 0:
                canvas.setFillColor(PALE if row else GREEN)
                canvas.rect(left, bottom, width, height, stroke=0, fill=1)
            canvas.setFillColor("black" if row else "white")
            for text, x, share in zip(cells, lefts, _SHARES, strict=True):
                _write(canvas, text, x + 2, bottom + height / 2 - 0.35 * size, share * width - 3, size)
    return _TOP - (down + 1) * height


def _write(canvas: Canvas, text: str, x: float, y: float, room: float, size: float, font: str = FONT) -> None:
    """A text that is too long shrinks by up to a third, and then loses its middle."""
    text = " ".join(text.split())
    if not text:
        return
    size = max(min(size, room / stringWidth(text, font, 1)), size * 2 / 3)
    while len(text) > 3 and stringWidth(text, font, size) > room + 0.01:
        kept = (len(text) - 2) // 2
        text = f"{text[:kept]}…{text[-kept:]}"
    canvas.setFont(font, size)
    canvas.drawString(x, y, text)
