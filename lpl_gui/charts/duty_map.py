"""The map on a driver's sheet. Its ground is drawn once, and each sheet shows a part of it."""

import io
from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.image import imsave
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from lpl_gui.charts.legend import scale_bar_m
from lpl_gui.charts.map import draw_ground, extent_of
from lpl_gui.charts.pen import Pen
from lpl_gui.charts.scene import Scene
from lpl_gui.charts.schedule_scene import drives_of
from lpl_gui.charts.theme import LIGHT
from lpl_gui.charts.viewport import Viewport
from lpl_gui.i18n import _
from lpl_gui.model.routes import Leg
from lpl_gui.model.schedules import Duty
from solvers.arrays import Floats

_GROUND_PX, _GROUND_RATIO = (1500, 1000), 1.6
_MOST_PT_PER_PX = 1.4  # any closer, and the ground would blur
_LOADED_COLOUR = "#3D9BD9"  # light enough for black dashes to show on it
_MARGIN_PT, _BADGE_PT = 20, 7.5


class DutyMap:
    """Draws on a PDF's canvas, in points from the bottom left."""

    def __init__(self, canvas: Canvas, scene: Scene, font: str) -> None:
        self._canvas, self._font = canvas, font
        self._view = Viewport(*_GROUND_PX).showing(extent_of(scene, "sites"), margin=70)
        self._sites = {site.name: self._placed((site.lon, site.lat))[0] for site in scene.sites}
        self._paths: dict[Leg, tuple[Any, Floats]] = {}
        pen, picture = Pen(self._view), io.BytesIO()
        draw_ground(pen, scene, LIGHT)
        imsave(picture, pen.as_image(_GROUND_RATIO), format="jpeg", pil_kwargs={"quality": 85})
        canvas.beginForm("ground", 0, 0, *_GROUND_PX)
        canvas.drawImage(ImageReader(picture), 0, 0, *_GROUND_PX)
        canvas.endForm()

    def draw(self, duty: Duty, numbers: Mapping[str, int], corner: Floats, size: Floats) -> None:
        """`numbers` are those of the duty's places."""
        canvas = self._canvas
        drives = dict.fromkeys((event.activity, leg) for event, leg in drives_of(duty))
        spots = np.vstack([*(self._sites[name] for name in numbers), *(self._path(d[1])[1] for d in drives)])
        low, high = spots.min(axis=0), spots.max(axis=0)
        scale = min(_MOST_PT_PER_PX, *((size - 2 * _MARGIN_PT) / np.maximum(high - low, 1)).tolist())
        half = np.minimum(size / scale, _GROUND_PX) / 2
        shift = size / 2 - scale * np.clip((low + high) / 2, half, _GROUND_PX - half)
        canvas.saveState()
        canvas.translate(*corner)
        frame = canvas.beginPath()
        frame.rect(0, 0, *size)
        canvas.setFillColor(LIGHT.land)
        canvas.clipPath(frame, stroke=0, fill=1)
        canvas.saveState()
        canvas.transform(scale, 0, 0, scale, *shift)
        canvas.doForm("ground")
        canvas.setLineJoin(1)
        for loaded in (True, False):
            self._set_stroke(loaded, scale)
            for activity, leg in drives:
                if (activity == "drive_loaded") == loaded:
                    canvas.drawPath(self._path(leg)[0])
        canvas.restoreState()
        self._draw_stops(
            {number: self._sites[name] * scale + shift for name, number in numbers.items()}, size
        )
        canvas.restoreState()
        middle = (size / 2 - shift) / scale
        lon, lat = self._view.lonlat(middle[0], _GROUND_PX[1] - middle[1])
        there = self._view.showing([(lon, lat)], 0)  # Mercator's scale changes with the latitude
        self._draw_key(corner, there.metres_per_pixel * there.scale / self._view.scale / scale)

    def _placed(self, lonlat: Any) -> Floats:
        return self._view.pixels(lonlat) * (1, -1) + (0, _GROUND_PX[1])

    def _path(self, leg: Leg) -> tuple[Any, Floats]:
        """Its line without the vertices that are too close to tell apart, and the corners of its box."""
        if leg not in self._paths:
            points = self._placed(leg.lonlat)
            kept = np.diff(np.floor(points), axis=0, prepend=np.nan).any(axis=1)
            path = self._canvas.beginPath()
            path.moveTo(*points[0])
            for x, y in np.vstack((points[kept], points[-1])).round(1).tolist():
                path.lineTo(x, y)
            self._paths[leg] = path, np.array([points.min(axis=0), points.max(axis=0)])
        return self._paths[leg]

    def _set_stroke(self, loaded: bool, scale: float = 1) -> None:
        """The two differ on a black-and-white printer too."""
        self._canvas.setStrokeColor(_LOADED_COLOUR if loaded else "black")
        self._canvas.setLineWidth((4 if loaded else 1.4) / scale)
        self._canvas.setDash([] if loaded else [4 / scale, 2 / scale])

    def _draw_stops(self, spots: Mapping[int, Floats], size: Floats) -> None:
        """A number that would cover another stands aside, on a line to its place."""
        canvas, turns = self._canvas, np.arange(200)
        spiral = (7 * np.sqrt(turns) * np.exp(2.4j * turns)).view(np.float64).reshape(-1, 2)
        badges = np.empty((0, 2))
        canvas.setStrokeColor("black")
        canvas.setLineWidth(0.8)
        for spot in spots.values():
            tries = np.clip(spot + spiral, _BADGE_PT, size - _BADGE_PT)
            free = (np.linalg.norm(tries[:, None] - badges, axis=2) > 2 * _BADGE_PT).all(axis=1)
            badges = np.vstack((badges, tries[free.argmax()]))
            canvas.line(*spot, *badges[-1])
        canvas.setFont(self._font, 8.5)
        for number, (x, y) in zip(spots, badges.tolist(), strict=True):
            canvas.setFillColor("white")
            canvas.circle(x, y, _BADGE_PT, fill=1)
            canvas.setFillColor("black")
            canvas.drawCentredString(x, y - 3, str(number))

    def _draw_key(self, corner: Floats, m_per_pt: float) -> None:
        canvas, x, y = self._canvas, float(corner[0]), float(corner[1]) - 9
        length_m = scale_bar_m(70 * m_per_pt)
        distance = _("{length:g} km").format(length=length_m / 1000)
        canvas.setFont(self._font, 7.5)
        canvas.setFillColor("black")
        for loaded, text in ((True, _("Drive loaded")), (False, _("Drive empty")), (None, distance)):
            length = length_m / m_per_pt if loaded is None else 22
            canvas.saveState()
            if loaded is not None:
                self._set_stroke(loaded)
            canvas.line(x, y, x + length, y)
            canvas.restoreState()
            canvas.drawString(x + length + 4, y - 2.6, text)
            x += length + canvas.stringWidth(text) + 20
