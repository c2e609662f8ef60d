"""Blank workbooks with the headers that LPL reads."""

import io
from pathlib import Path

import xlsxwriter

from lpl_gui.errors import InputError
from lpl_gui.files.cells import form_of
from lpl_gui.files.headers import MODELS, fields_of
from lpl_gui.files.writing import replacing
from lpl_gui.i18n import _
from lpl_gui.model.project import TABLE_TITLES, TableName
from lpl_gui.model.records import KIND_TITLES

_FORMATS = {"text": "@", "date": "yyyy-mm-dd", "month": "yyyy-mm", "clock": "hh:mm"}
_ROWS_WITH_LISTS = 5000


def write_templates(folder: Path) -> list[Path]:
    """A workbook for each table. One that is there already may be filled in, so it is never replaced."""
    paths = {table: folder / f"{table}.xlsx" for table in MODELS}
    for path in filter(Path.exists, paths.values()):
        raise InputError(
            _("{path} exists already. Move it away, or choose another folder.").format(path=path)
        )
    for table, path in paths.items():
        with replacing(path) as draft:
            draft.write_bytes(_workbook(table))
    return list(paths.values())


def _workbook(table: TableName) -> bytes:
    model, data = MODELS[table], io.BytesIO()
    choices = {"kind": [_(title) for title in KIND_TITLES.values()], "siding": [_("yes"), _("no")]}
    with xlsxwriter.Workbook(data, {"in_memory": True}) as book:
        sheet = book.add_worksheet(_(TABLE_TITLES[table]))
        sheet.freeze_panes(1, 0)
        for column, key in enumerate(fields_of(table)):
            info = model.model_fields[key]
            title = _(info.title or key)
            cells = book.add_format({"num_format": _FORMATS.get(form_of(model, key), "General")})
            sheet.set_column(column, column, max(len(title) + 3, 14), cells)
            look = {"bold": info.is_required() or key == "volume_m3", "bg_color": "#E3EDE0", "bottom": 1}
            sheet.write_string(0, column, title, book.add_format(look))
            if key in choices:
                sheet.data_validation(
                    1, column, _ROWS_WITH_LISTS, column, {"validate": "list", "source": choices[key]}
                )
    return data.getvalue()
