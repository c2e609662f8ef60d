"""Cells as people read them."""

from datetime import date

from lpl_gui.i18n import local_date, local_number
from lpl_gui.model.sheets import Cell


def shown(cell: Cell, decimals: int | None = None) -> str:
    """A cell as text, with a number's thousands grouped. Where there is no value there is no text."""
    if cell is None or cell != cell:
        return ""
    if isinstance(cell, str):
        return cell
    if isinstance(cell, date):
        return local_date(cell)
    return local_number(f"{cell:z,.12g}" if decimals is None else f"{cell:z,.{decimals}f}")
