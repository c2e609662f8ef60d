"""Importing tables from files of which the planner has not said what they are."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from lpl_gui.errors import InputError
from lpl_gui.files.headers import find_layout
from lpl_gui.files.tables import read_grids
from lpl_gui.jobs.projects import import_table
from lpl_gui.model.project import TABLE_TITLES, Project, TableName
from solvers.watch import Watch


def tables_in(path: Path) -> list[TableName]:
    """The tables that a file's headers show it to hold. None if a sheet could be either of two."""
    grids, sheets = read_grids(path), {}
    for table in TABLE_TITLES:
        with suppress(InputError):
            sheets[table] = find_layout(grids, table, {"type"}).grid.sheet
    return list(sheets) if len(set(sheets.values())) == len(sheets) else []


def import_tables(
    project: Project, files: Sequence[tuple[TableName, Path]], watch: Watch, *, append: bool
) -> tuple[Project, list[str]]:
    """The sites come first, since the other tables name them."""
    notes: list[str] = []
    for table in TABLE_TITLES:
        for place, path in enumerate(path for own, path in files if own == table):
            project, said = import_table(project, table, path, append=append or place > 0, watch=watch)
            notes += said
    return project, notes
