"""Running `lpl` inside a test, and reading what it wrote."""

import csv
import io
from contextlib import redirect_stderr, redirect_stdout
from typing import NamedTuple

import pytest

from lpl_gui.cli import main


class Run(NamedTuple):
    code: int
    out: str
    err: str


def lpl(*arguments):
    out, err = io.StringIO(), io.StringIO()
    with redirect_stdout(out), redirect_stderr(err), pytest.raises(SystemExit) as stop:
        main([str(argument) for argument in arguments])
    return Run(stop.value.code, out.getvalue(), err.getvalue())


def rows_of(path, delimiter=","):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file, delimiter=delimiter))
