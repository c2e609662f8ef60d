"""A view of the map as a picture file."""

import io
from pathlib import Path

from lpl_gui.charts.map import view_figure
from lpl_gui.charts.scene import Scene, Selection
from lpl_gui.charts.theme import Theme
from lpl_gui.charts.viewport import Viewport
from lpl_gui.errors import InputError
from lpl_gui.files.writing import replacing
from lpl_gui.i18n import _
from solvers.watch import Watch

MAP_ENDINGS = (".png", ".svg", ".pdf")
_PNG_DPI = 300


def export_map(
    path: Path, scene: Scene, view: Viewport, theme: Theme, selection: Selection, watch: Watch
) -> list[Path]:
    if (ending := path.suffix.lower()) not in MAP_ENDINGS:
        message = _("{path}: LPL cannot write this kind of file. End the name with one of: {endings}.")
        raise InputError(message.format(path=path, endings=", ".join(MAP_ENDINGS)))
    content = io.BytesIO()
    view_figure(scene, view, theme, selection).savefig(content, format=ending[1:], dpi=_PNG_DPI)
    watch.check()
    with replacing(path) as draft:
        draft.write_bytes(content.getvalue())
    return [path]
