"""The map's pictures, drawn on a thread of their own so that the window never waits for one."""

import gc
import threading
from collections.abc import Callable
from dataclasses import dataclass

from PySide6.QtCore import QTimer
from PySide6.QtGui import QImage

from lpl_gui.charts.map import draw_base, draw_corners, draw_subject, mark_base, same_base, same_ground
from lpl_gui.charts.pen import Box, Pen
from lpl_gui.charts.scene import Scene, Selection
from lpl_gui.charts.theme import Theme
from lpl_gui.charts.viewport import Viewport
from solvers.arrays import Bytes

_GC_THRESHOLDS = gc.get_threshold()
_THREAD_NAME = "lpl-map"


@dataclass(frozen=True)
class Request:
    scene: Scene
    selection: Selection
    view: Viewport
    theme: Theme
    ratio: float  # the screen's own pixels to a logical one
    legend_folded: bool


@dataclass(frozen=True, eq=False)
class Picture:
    request: Request
    base: Bytes  # this and the ground are kept for the next picture
    ground: Bytes
    image: QImage  # the ground with the subject on it
    corners: QImage  # clear but for `boxes`
    boxes: list[Box]


def draw_picture(request: Request, last: Picture | None) -> Picture:
    scene, view, theme, ratio = request.scene, request.view, request.theme, request.ratio

    def layer(draw: Callable[[Pen, Scene, Theme], None], under: Bytes | None = None) -> Bytes:
        pen = Pen(view)
        draw(pen, scene, theme)
        return pen.as_image(ratio, under)

    if last and (view, theme, ratio) != (last.request.view, last.request.theme, last.request.ratio):
        last = None
    base = last.base if last and same_base(scene, last.request.scene) else layer(draw_base)
    ground = last.ground if last and same_ground(scene, last.request.scene) else layer(mark_base, base)
    corners, subject = Pen(view), Pen(view)
    boxes = draw_corners(corners, scene, theme, request.legend_folded)
    draw_subject(subject, scene, request.selection, theme, boxes)
    image = as_qimage(subject.as_image(ratio, ground), ratio, opaque=True)
    return Picture(request, base, ground, image, as_qimage(corners.as_image(ratio), ratio), boxes)


def start_drawing(
    request: Request, last: Picture | None, deliver: Callable[[Picture | Exception], None]
) -> threading.Thread:
    def draw() -> None:
        try:
            deliver(draw_picture(request, last))
        except Exception as error:
            deliver(error)

    # A collection that starts on the thread would destroy Qt's objects there.
    gc.set_threshold(0)
    thread = threading.Thread(target=draw, name=_THREAD_NAME)
    thread.start()
    _collect_garbage_when_done()
    return thread


def _collect_garbage_when_done() -> None:
    if any(thread.name == _THREAD_NAME for thread in threading.enumerate()):
        QTimer.singleShot(20, _collect_garbage_when_done)
    else:
        gc.set_threshold(*_GC_THRESHOLDS)


def as_qimage(rgba: Bytes, ratio: float, opaque: bool = False) -> QImage:
    """A copy in the format that Qt paints fastest."""
    rows, columns = rgba.shape[:2]
    formats = QImage.Format
    source = QImage(rgba.data, columns, rows, formats.Format_RGBX8888 if opaque else formats.Format_RGBA8888)
    image = source.convertToFormat(formats.Format_RGB32 if opaque else formats.Format_ARGB32_Premultiplied)
    image.setDevicePixelRatio(ratio)
    return image
