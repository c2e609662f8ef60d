"""Lines, shapes and texts in a viewport's pixels, as one matplotlib artist for any renderer."""

import math
from collections.abc import Callable, Hashable, Sequence
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.backend_bases import RendererBase
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.path import Path
from matplotlib.transforms import Affine2D
from numpy.typing import ArrayLike

from lpl_gui.charts.lettering import Font, outline_of, text_width
from lpl_gui.charts.viewport import Viewport
from solvers.arrays import Bytes, Floats, Ints, offsets_of, ranges
from solvers.raster import Brush, Polylines, stroke

PIXELS_PER_INCH = 120  # on paper, which shows finer detail than a screen
# Agg holds the GIL and overflows on long paths, so beyond these the lines are painted on an image.
SCREEN_VERTICES, PAPER_VERTICES = 15_000, 150_000
_FAR = 1e6  # pixels; Agg's integers overflow not far beyond
_rgba = lru_cache(maxsize=256)(to_rgba)

Point = tuple[float, float]


class Stroke(NamedTuple):
    colour: str
    width: float
    dashes: tuple[float, float] | None = None  # the dash and the gap
    opacity: float = 1.0


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float


class Stamp(NamedTuple):
    """A small drawing that recurs. On an image it is drawn once, and then copied to whole pixels."""

    draw: Callable[..., None]  # given a pen, a point and the details
    details: tuple[Hashable, ...]
    reach: Box  # around its point


class Pen(Artist):
    """Remembers what is drawn with it, and repeats it in the same order for each renderer."""

    def __init__(self, view: Viewport, most_vertices: int = SCREEN_VERTICES) -> None:
        super().__init__()
        self.view = view
        self._most_vertices = most_vertices
        self._steps: list[Callable[[RendererBase], None]] = []

    def shape(
        self,
        path: Path,
        fill: str | None = None,
        edge: Stroke | None = None,
        *,
        at: ArrayLike = (0, 0),
        size: float = 1,
        opacity: float = 1,
    ) -> None:
        if not len(path):
            return
        x, y = np.asarray(at, np.float64).tolist()
        if (x, y) == (0, 0) or max(abs(x), abs(y)) > _FAR:  # symbols and letters are placed with no copy
            path = Path(np.clip(np.asarray(path.vertices) * size + (x, y), -_FAR, _FAR), path.codes)
            x, y, size = 0, 0, 1
        face = _rgba(fill, opacity) if fill else None
        self._steps.append(partial(self._draw_path, path, (x, y, size), face, edge))

    def line(self, pixels: ArrayLike, *strokes: Stroke) -> None:
        for edge in strokes:
            self.shape(Path(pixels), edge=edge)

    def lines(self, lines: Polylines, passes: Sequence[tuple[Ints, Stroke]]) -> None:
        """Draw projected lines. Each pass gives some of them a stroke."""
        vertices = 0
        for chosen, _edge in passes:
            vertices += int((lines.first[chosen + 1] - lines.first[chosen]).sum())
            if vertices > self._most_vertices:
                self._steps.append(partial(self._draw_raster, lines, passes))
                return
        for chosen, edge in passes:
            self.shape(self.path_of(lines, chosen), edge=edge)

    def path_of(self, lines: Polylines, chosen: Ints) -> Path:
        """Some projected lines in pixels, without the vertices that are too close to tell apart."""
        counts = lines.first[chosen + 1] - lines.first[chosen]
        vertex, first = ranges(lines.first[chosen], counts), offsets_of(counts)
        pixels = self.view.place(np.column_stack((lines.x[vertex], lines.y[vertex])))
        codes = np.full(len(pixels), Path.LINETO)
        codes[first[:-1]] = Path.MOVETO
        kept = np.diff(np.floor(pixels) @ (1, _FAR), prepend=np.nan) != 0
        kept[first[:-1]] = kept[first[1:] - 1] = True
        return Path(pixels[kept], codes[kept])

    def text(self, text: str, left: float, middle: float, font: Font, colour: str, halo: str = "") -> None:
        reach = Box(-font.size, -1.5 * font.size, text_width(text, font) + 3, font.size)
        at = round(left), round(middle + 0.36 * font.size)
        self.stamp(Stamp(_draw_text, (text, font, colour, halo), reach), at)

    def stamp(self, stamp: Stamp, at: Point) -> None:
        self._steps.append(partial(self._draw_stamp, stamp, at))

    def as_figure(self, background: str) -> Figure:
        size_in = self.view.width / PIXELS_PER_INCH, self.view.height / PIXELS_PER_INCH
        figure = Figure(size_in, dpi=2 * PIXELS_PER_INCH, facecolor=background)
        figure.add_artist(self)
        return figure

    def as_image(self, ratio: float, under: Bytes | None = None) -> Bytes:
        """RGBA rows, with `ratio` of their pixels to one of the view's, drawn over a copy of `under`."""
        size = (max(round(side * ratio), 1) for side in (self.view.width, self.view.height))
        renderer = RendererAgg(next(size), next(size), PIXELS_PER_INCH * ratio)
        image = np.asarray(renderer.buffer_rgba())
        image[:] = 0 if under is None else under
        self.draw(renderer)
        return image

    def draw(self, renderer: RendererBase) -> None:
        for step in self._steps:
            step(renderer)

    def _draw_path(
        self,
        path: Path,
        placing: tuple[float, float, float],
        face: tuple[float, float, float, float] | None,
        edge: Stroke | None,
        renderer: RendererBase,
    ) -> None:
        points = 72 / PIXELS_PER_INCH
        context = renderer.new_gc()
        context.set_snap(False)
        context.set_linewidth(edge.width * points if edge else 0)
        if edge:
            context.set_foreground(_rgba(edge.colour, edge.opacity), isRGBA=True)
            context.set_joinstyle("round")
            context.set_capstyle("butt" if edge.dashes else "round")
            if edge.dashes:
                context.set_dashes(0, [length * points for length in edge.dashes])
        ratio = _ratio(renderer)
        top = renderer.height if isinstance(renderer, RendererAgg) else self.view.height * ratio
        x, y, size = (value * ratio for value in placing)
        renderer.draw_path(context, path, Affine2D.from_values(size, 0, 0, -size, x, top - y), face)
        context.restore()

    def _draw_stamp(self, stamp: Stamp, at: Point, renderer: RendererBase) -> None:
        if not isinstance(renderer, RendererAgg):
            pen = Pen(self.view)
            stamp.draw(pen, at, *stamp.details)
            pen.draw(renderer)
            return
        ratio = _ratio(renderer)
        rows, left, below = _picture_of(stamp, ratio)
        x, y = round(at[0] * ratio), round(renderer.height - at[1] * ratio)
        renderer.draw_image(renderer.new_gc(), x - left, y - below, rows)

    def _draw_raster(
        self, lines: Polylines, passes: Sequence[tuple[Ints, Stroke]], renderer: RendererBase
    ) -> None:
        view, ratio = self.view, _ratio(renderer) * renderer.get_image_magnification()
        if isinstance(renderer, RendererAgg):
            image = np.asarray(renderer.buffer_rgba())
        else:
            image = np.zeros((round(view.height * ratio), round(view.width * ratio), 4), np.uint8)
        for chosen, edge in passes:
            dash, gap = edge.dashes or (0, 0)
            brush = Brush(to_rgba(edge.colour, edge.opacity), edge.width * ratio, dash * ratio, gap * ratio)
            stroke(image, lines, chosen, view.left, view.top, view.scale * ratio, brush)
        if not isinstance(renderer, RendererAgg):
            context = renderer.new_gc()
            renderer.draw_image(context, 0, 0, image[::-1])
            context.restore()


def polygon(*rings: ArrayLike) -> Path:
    """Closed rings. One that turns the other way is a hole."""
    corners = [np.asarray(ring, np.float64) for ring in rings]
    return Path.make_compound_path(*(Path(np.vstack((ring, ring[:1])), closed=True) for ring in corners))


def rounded(box: Box, radius: float) -> Path:
    left, top, right, bottom = np.array(box) + np.array([1, 1, -1, -1]) * radius
    turn = np.linspace(0, np.pi / 2, 7)
    corners = (right, bottom), (left, bottom), (left, top), (right, top)
    arcs = [complex(*at) + radius * 1j**quarter * np.exp(1j * turn) for quarter, at in enumerate(corners)]
    return polygon(np.concatenate(arcs).view(np.float64).reshape(-1, 2))


def arrowheads(at: Floats, heading: Floats, size: float) -> Path:
    """Darts at some pixels, each pointing along its heading."""
    angle = np.arctan2(heading[:, 1], heading[:, 0])
    dart = size * np.array([1, -0.7 + 0.8j, -0.55, -0.7 - 0.8j])
    corners = (at[:, 0] + 1j * at[:, 1])[:, None] + np.exp(1j * angle)[:, None] * dart
    return polygon(*np.stack((corners.real, corners.imag), axis=-1))


def _draw_text(pen: Pen, at: Point, text: str, font: Font, colour: str, halo: str) -> None:
    outline = outline_of(text, font)[0]
    if halo:
        pen.shape(outline, edge=Stroke(halo, 3.2, opacity=0.9), at=at)
    pen.shape(outline, colour, at=at)


@lru_cache(maxsize=1024)
def _picture_of(stamp: Stamp, ratio: float) -> tuple[Bytes, int, int]:
    """Its rows from the bottom up, and the pixels that lie left of its point and below it."""
    left, top, right, bottom = (math.ceil(abs(side) * ratio) for side in stamp.reach)
    pen = Pen(Viewport((left + right) / ratio, (top + bottom) / ratio))
    stamp.draw(pen, (left / ratio, top / ratio), *stamp.details)
    return pen.as_image(ratio)[::-1].copy(), left, bottom


def _ratio(renderer: RendererBase) -> float:
    """The renderer's units to one pixel of the view."""
    return float(np.asarray(renderer.points_to_pixels(72))) / PIXELS_PER_INCH
