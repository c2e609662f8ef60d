"""Texts as outlines, which draw faster than matplotlib's, look alike everywhere, and are never maths."""

import re
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.textpath import text_to_path

from solvers.arrays import Floats, Ints

_LONGEST_TEXT = 34
# Latin, Greek and Cyrillic letters stand alone. Other scripts, and loose accents, shape their neighbours.
_SEPARATE_LETTERS = re.compile("[ -\u02ff\u0370-\u0481\u048a-\u052f\u2010-\u2026№]*")
_NARROWING = 0.92  # of the font's own wide letters, as suits a map


class Font(NamedTuple):
    size: float
    bold: bool = False
    italic: bool = False


def text_width(text: str, font: Font) -> float:
    return outline_of(text, font)[1]


@lru_cache(maxsize=4096)
def outline_of(text: str, font: Font) -> tuple[Path, float]:
    """In pixels from the start of its baseline, and its width."""
    text = " ".join(text.split())
    if len(text) > _LONGEST_TEXT:  # names that are alike tend to differ at the end
        text = f"{text[: _LONGEST_TEXT - 11]}…{text[-10:]}"
    if not text:
        return Path(np.empty((0, 2))), 0.0
    # Setting a text from letters that are known is ten times as quick as asking the font.
    pieces = list(text) if _SEPARATE_LETTERS.fullmatch(text) else [text]
    vertices, codes, advances = zip(*(_piece(one, font.bold, font.italic) for one in pieces), strict=True)
    corners = np.concatenate(vertices)
    corners[:, 0] += np.repeat(np.cumsum(advances) - advances, [len(own) for own in codes])
    corners *= np.array([_NARROWING, -1]) * font.size / text_to_path.FONT_SCALE
    if not len(corners):
        return Path(corners), 0.0
    return Path(corners, np.concatenate(codes)), float(corners[:, 0].max())


@lru_cache(maxsize=1024)
def _piece(text: str, bold: bool, italic: bool) -> tuple[Floats, Ints, float]:
    """Its vertices, their codes, and how far it moves the next letter."""
    face = FontProperties(
        family="DejaVu Sans", style="oblique" if italic else "normal", weight="bold" if bold else "normal"
    )
    path_of = partial(text_to_path.get_text_path, face, ismath=False)
    vertices, codes = path_of(text)
    before, after = (path_of(f"{one}|")[0][-2][0] for one in ("", text))  # where a bar comes to stand
    return np.reshape(vertices, (-1, 2)), np.array(codes, Path.code_type), float(after - before)
