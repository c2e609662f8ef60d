"""Runs pytest, skipping the window's tests where Qt's system libraries are missing."""

import os
import sys

import pytest
from environment import ROOT

from lpl_gui.desktop import check_qt_libraries
from lpl_gui.errors import InputError


class WithoutQt:
    """A plugin that skips tests/window before anything in it is imported."""

    def __init__(self, remedy: str) -> None:
        self._reason = f"The window's tests are skipped. {remedy}"

    def pytest_addoption(self, parser: pytest.Parser) -> None:
        parser.addini("qt_api", "belongs to pytest-qt, which is switched off")

    @pytest.hookimpl(tryfirst=True)
    def pytest_make_collect_report(self, collector: pytest.Collector) -> pytest.CollectReport | None:
        if collector.path != ROOT / "tests" / "window":
            return None
        return pytest.CollectReport(collector.nodeid, "skipped", (str(collector.path), 0, self._reason), [])

    def pytest_unconfigure(self) -> None:
        print(self._reason, file=sys.stderr)


def run(arguments: list[str]) -> int:
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    try:
        check_qt_libraries()
    except InputError as error:
        # pytest-qt imports Qt as it starts.
        return pytest.main(["-p", "no:pytest-qt", *arguments], [WithoutQt(str(error))])
    return pytest.main(arguments)
