"""Texts and symbols are put together from remembered pieces, and must look as if they were not."""

import numpy as np
import pytest
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

from lpl_gui.charts.lettering import Font, outline_of
from lpl_gui.charts.pen import Pen
from lpl_gui.charts.sites import draw_symbol
from lpl_gui.charts.theme import LIGHT
from lpl_gui.charts.viewport import Viewport


@pytest.mark.parametrize("text", ["Mill 12 (north)", "Щит № 3", "e\u0301 שלום"])
@pytest.mark.parametrize("bold", [False, True])
def test_a_text_has_the_font_s_own_outline(text, bold):
    face = FontProperties(family="DejaVu Sans", weight="bold" if bold else "normal")
    vertices, codes = map(np.array, text_to_path.get_text_path(face, text))
    outline, width = outline_of(text, Font(100, bold))
    drawn = codes != outline.CLOSEPOLY
    assert outline.codes.tolist() == codes.tolist()
    np.testing.assert_allclose(outline.vertices[drawn], vertices[drawn] * (0.92, -1), atol=0.1)
    assert width == pytest.approx(outline.vertices[drawn, 0].max())


@pytest.mark.parametrize("ratio", [1, 1.5, 2])
def test_stamps_look_like_the_drawings_that_they_stand_for(ratio, monkeypatch):
    def picture():
        pen = Pen(Viewport(160, 80))
        for place, kind in enumerate(LIGHT.sites):
            draw_symbol(pen, kind, (2 + 40 * place, 20), 11, LIGHT)
        pen.text("jЁÅgy_|Ǻ", 10, 56, Font(12, bold=True, italic=True), LIGHT.ink, LIGHT.land)
        return pen.as_image(ratio, np.array([90, 140, 200, 255], np.uint8)).astype(int)

    stamped = picture()
    monkeypatch.setattr(Pen, "stamp", lambda pen, stamp, at: stamp.draw(pen, at, *stamp.details))
    assert np.ptp(stamped[..., 0]) > 200
    assert np.abs(stamped - picture()).max() <= 4
