"""Cells as people read them."""

from datetime import date, datetime

from lpl_gui.i18n import _
from lpl_gui.model.sheets import Cell


def shown(cell: Cell, decimals: int | None = None) -> str:
    """A cell as text, with a number's thousands grouped. Where there is no value there is no text."""
    if cell is None or cell != cell:
        return ""
    if isinstance(cell, str):
        return cell
    if isinstance(cell, datetime):
        return cell.isoformat(" ", "minutes")
    if isinstance(cell, date):
        return cell.isoformat()
    text = f"{cell:z,.12g}" if decimals is None else f"{cell:z,.{decimals}f}"
    # Translators: write this number as your language does. Only its two separators are used.
    sample = _("1,234.5")
    return text.translate({ord(","): sample[1], ord("."): sample[-2]})
