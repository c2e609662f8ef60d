"""What commands print. Results go to standard output; notes and progress go to standard error."""

import signal
import sys
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from lpl_gui.i18n import _
from lpl_gui.model.report import Report, total_of, without_blank_columns
from lpl_gui.model.sheets import Sheet
from lpl_gui.reports.numbers import shown
from solvers.watch import Watch

_MOST_ROWS = 40
_PIPE_WIDTH = 200


def say(text: str = "") -> None:
    print(text, flush=True)


def warn(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def show_notes(notes: Iterable[object]) -> None:
    for note in notes:
        warn(_("Note: {note}").format(note=note))


def show_written(paths: Iterable[Path]) -> None:
    for path in paths:
        say(_("Written: {path}").format(path=path))


def show_report(report: Report, *sheet_keys: str) -> None:
    """The key figures, the named sheets unless they are empty, and the notes."""
    say(report.title)
    width = max((len(figure.title) for figure in report.figures), default=0)
    for figure in report.figures:
        say(f"  {figure.title:{width}}  {figure.text}")
    for sheet in report.sheets:
        if sheet.key in sheet_keys and len(sheet):
            show_sheet(sheet)
    say()
    show_notes(report.notes)


def show_sheet(sheet: Sheet) -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text  # never read as markup

    columns = without_blank_columns(sheet).columns
    has_totals = len(sheet) > 1 and any(column.summed for column in columns)
    table = Table(
        box=box.SIMPLE, show_edge=False, pad_edge=False, show_footer=has_totals, collapse_padding=True
    )
    for place, column in enumerate(columns):
        total = shown(total_of(column), column.decimals) if column.summed else "" if place else _("Total")
        table.add_column(
            Text(column.title),
            Text(total),
            justify="left" if column.decimals is None else "right",
            overflow="fold",
        )
    for row in range(min(len(sheet), _MOST_ROWS)):
        table.add_row(*(Text(shown(column.cells[row], column.decimals)) for column in columns))
    say(f"\n{sheet.title}")
    Console(width=None if sys.stdout.isatty() else _PIPE_WIDTH).print(table)
    if len(sheet) > _MOST_ROWS:
        remark = _("Rows shown: the first {shown} of {count}. The workbook has them all.")
        say(remark.format(shown=_MOST_ROWS, count=shown(len(sheet))))


@contextmanager
def watching(stop: threading.Event | None = None) -> Iterator[Watch]:
    """A watch for long work, with a progress bar on a terminal. Ctrl+C cancels it; a second one is firm.

    Given `stop`, the first Ctrl+C only sets that, and the second cancels.
    """
    with _progress_bar() as on_progress:
        watch = Watch(on_progress)
        if threading.current_thread() is not threading.main_thread():
            yield watch
            return

        def cancel(*_signal: object) -> None:
            if stop and not stop.is_set():
                stop.set()
                return
            watch.cancel()
            signal.signal(signal.SIGINT, signal.default_int_handler)

        before = signal.signal(signal.SIGINT, cancel)
        try:
            yield watch
        finally:
            signal.signal(signal.SIGINT, before)


@contextmanager
def _progress_bar() -> Iterator[Callable[[str, float | None], None] | None]:
    if not sys.stderr.isatty():
        yield None
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeElapsedColumn

    columns = (
        TextColumn("{task.description}", markup=False),
        BarColumn(),
        TaskProgressColumn(),
        TimeElapsedColumn(),
    )
    with Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task("", total=None)

        def on_progress(stage: str, share: float | None) -> None:
            # `update` cannot go back to an unknown total, and stops the clock at 100%.
            state = bar.tasks[task]
            state.description, state.completed, state.total = stage, share or 0, None if share is None else 1

        yield on_progress
