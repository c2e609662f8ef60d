"""Any report as a PDF: key figures, a map, charts, tables, notes and assumptions."""

import io
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any
from xml.sax.saxutils import escape

import matplotlib
from reportlab import rl_config
from reportlab.lib.pagesizes import A4
from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.units import inch, mm
from reportlab.pdfbase.pdfmetrics import registerFont, stringWidth
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.platypus import CondPageBreak, Flowable, Image, Paragraph, SimpleDocTemplate, Spacer, Table

from lpl_gui import __version__
from lpl_gui.files.writing import replacing
from lpl_gui.i18n import _
from lpl_gui.model.report import Chart, Figure, Report, total_of, without_blank_columns
from lpl_gui.model.sheets import Column, Sheet
from lpl_gui.reports.numbers import shown
from lpl_gui.reports.tall_chart import TallChart
from solvers.watch import Watch

MOST_ROWS = 1000
_SHORT_ROWS = 60

# matplotlib brings these fonts to every system, and they have Cyrillic.
FONT, BOLD = "DejaVuSans", "DejaVuSans-Bold"
GREEN, PALE, GREY = "#1F5C45", "#F0F5F2", "#5A5A5A"
_MARGIN = 15 * mm
_WIDTH = A4[0] - 2 * _MARGIN - 12  # less the frame's padding
_PADDING = 3
_FIGURES_ACROSS = 3
_LONGEST_CELL = 300  # characters: a row must fit on a page
_DPI = 200


def write_pdf(path: Path, report: Report, map_chart: Chart | None = None, watch: Watch | None = None) -> None:
    prepare_reportlab()
    watch = watch or Watch()
    story = [_text(report.title, 17, BOLD, GREEN, spaceAfter=10), *_key_figures(report.figures)]
    if map_chart:
        story += [Spacer(0, 8), _picture(map_chart, _WIDTH, 108 * mm)]
    story += _charts(report.charts, watch)
    story += _list(_("Notes"), report.notes)
    # Tables of many pages go last, or they would bury the rest.
    sheets = [without_blank_columns(sheet) for sheet in report.sheets]
    story += [part for sheet in sheets if len(sheet) <= _SHORT_ROWS for part in _table(sheet)]
    story += _list(_("Assumptions"), report.assumptions)
    story += [part for sheet in sheets if len(sheet) > _SHORT_ROWS for part in _table(sheet)]

    def footer(canvas: Any, document: Any) -> None:
        watch.check()
        canvas.setFont(FONT, 7)
        canvas.setFillColor(GREY)
        canvas.drawString(_MARGIN + 6, 9 * mm, f"LPL {__version__} · {report.title[:90]}")
        canvas.drawRightString(_MARGIN + 6 + _WIDTH, 9 * mm, _("Page {page}").format(page=document.page))

    content = io.BytesIO()
    margins = {f"{side}Margin": _MARGIN for side in ("left", "right", "top", "bottom")}
    document = SimpleDocTemplate(content, pagesize=A4, title=report.title, author="LPL", **margins)
    document.build(story, onFirstPage=footer, onLaterPages=footer)
    with replacing(path) as draft:
        draft.write_bytes(content.getvalue())


@cache
def prepare_reportlab() -> None:
    rl_config.useA85 = 0  # encoding pictures as text is slow, and no reader needs it
    for name in (FONT, BOLD):
        registerFont(TTFont(name, str(Path(matplotlib.get_data_path(), "fonts", "ttf", f"{name}.ttf"))))


def _text(text: str, size: float = 8.5, font: str = FONT, colour: str = "black", **look: Any) -> Flowable:
    style = ParagraphStyle("", fontName=font, fontSize=size, leading=1.3 * size, textColor=colour, **look)
    return Paragraph(escape(text), style)


def _heading(title: str) -> list[Flowable]:
    return [CondPageBreak(28 * mm), _text(title, 11, BOLD, GREEN, spaceBefore=14, spaceAfter=5)]


def _list(title: str, lines: Sequence[str]) -> list[Flowable]:
    return [*_heading(title), *(_text(line, spaceAfter=3) for line in lines)] if lines else []


def _key_figures(figures: Sequence[Figure]) -> list[Flowable]:
    cards = [[_text(figure.title, 8, colour=GREY), _text(figure.text, 12, BOLD)] for figure in figures]
    rows = [cards[start : start + _FIGURES_ACROSS] for start in range(0, len(cards), _FIGURES_ACROSS)]
    look = [
        ("BACKGROUND", (0, 0), (-1, -1), PALE),
        ("INNERGRID", (0, 0), (-1, -1), 3, "white"),
        ("VALIGN", (0, 0), (-1, -1), "TOP"),
        *((f"{side}PADDING", (0, 0), (-1, -1), 7) for side in ("LEFT", "TOP", "BOTTOM")),
    ]
    return [Table(rows, _WIDTH / _FIGURES_ACROSS, style=look)] if rows else []


def _picture(chart: Chart, width: float, height: float) -> Flowable:
    content = io.BytesIO()
    chart((width / inch, height / inch)).savefig(
        content, format="png", dpi=_DPI, pil_kwargs={"compress_level": 1}
    )
    content.seek(0)
    return Image(content, width, height)


def _charts(charts: Sequence[Chart], watch: Watch) -> list[Flowable]:
    story = []
    for chart in charts:
        watch.check()
        height = chart.height_in * inch if isinstance(chart, TallChart) else 48 * mm
        story += [Spacer(0, 6), _picture(chart, _WIDTH, height)]
    return story


def _table(sheet: Sheet) -> list[Flowable]:
    story = _heading(sheet.title)
    if not len(sheet):
        return [*story, _text(_("None"))]
    if len(sheet) > MOST_ROWS:
        remark = _("Rows shown: the first {shown} of {count}. The workbook has them all.")
        story.append(_text(remark.format(shown=shown(MOST_ROWS), count=shown(len(sheet))), spaceAfter=4))
    has_totals = any(column.summed for column in sheet.columns)
    texts = [_texts(column, has_totals) for column in sheet.columns]
    if has_totals and not texts[0][-1]:
        texts[0][-1] = _("Total")
    size, widths = _layout(sheet.columns, texts)
    look: list[tuple[Any, ...]] = [
        ("FONT", (0, 0), (-1, -1), FONT, size, 1.3 * size),
        ("BACKGROUND", (0, 0), (-1, 0), GREEN),
        ("ROWBACKGROUNDS", (0, 1), (-1, -1), ["white", PALE]),
        ("VALIGN", (0, 0), (-1, -1), "TOP"),
        *((f"{side}PADDING", (0, 0), (-1, -1), _PADDING) for side in ("LEFT", "RIGHT")),
    ]
    if has_totals:
        look += [("FONT", (0, -1), (-1, -1), BOLD, size), ("LINEABOVE", (0, -1), (-1, -1), 0.6, GREEN)]
        look.append(("NOSPLIT", (0, -2), (-1, -1)))  # the total is never alone on a page
    columns = []
    for place, (column, cells, width) in enumerate(zip(sheet.columns, texts, widths, strict=True)):
        is_number = column.decimals is not None
        look.append(("ALIGN", (place, 0), (place, -1), "RIGHT" if is_number else "LEFT"))
        room = width - 2 * _PADDING
        # Plain strings are much quicker to set, so only a text that must wrap becomes a paragraph.
        body = [cell if stringWidth(cell, FONT, size) <= room else _text(cell, size) for cell in cells]
        columns.append([_text(column.title, size, colour="white", alignment=2 * is_number), *body])
    return [*story, Table(list(zip(*columns, strict=True)), widths, style=look, repeatRows=1)]


def _texts(column: Column, with_total: bool) -> list[str]:
    texts = [shown(cell, column.decimals) for cell in column.cells[:MOST_ROWS]]
    texts = [text if len(text) <= _LONGEST_CELL else text[:_LONGEST_CELL] + "…" for text in texts]
    return texts + [shown(total_of(column), column.decimals) if column.summed else ""] * with_total


def _layout(columns: Sequence[Column], texts: Sequence[Sequence[str]]) -> tuple[float, list[float]]:
    """The font size and the column widths with which a table fills the page and no number is broken."""
    least, wanted = [], []  # in font sizes
    for column, cells in zip(columns, texts, strict=True):
        font = BOLD if column.summed else FONT
        widest = max(stringWidth(cell, font, 1) for cell in set(cells)) + 0.1
        heading = max(stringWidth(word, FONT, 1) for word in [*column.title.split(), "0"]) + 0.1
        least.append(max(heading, widest if column.decimals is not None else min(widest, 8)))
        wanted.append(max(heading, widest))
    room = _WIDTH - 2 * _PADDING * len(columns)
    size = min(8, room / sum(least))
    spare, lacking = room / size - sum(least), sum(wanted) - sum(least)
    share = min(spare / lacking, 1) if lacking else 0
    even = (spare - share * lacking) / len(columns)
    widths = [low + share * (high - low) + even for low, high in zip(least, wanted, strict=True)]
    return size, [size * width + 2 * _PADDING for width in widths]
