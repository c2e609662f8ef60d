"""The tables of the results, and the details of the chosen row."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter, QTabWidget, QWidget

from lpl_gui.i18n import _
from lpl_gui.window.sheet_view import SheetView
from lpl_gui.window.widgets import column, label
from lpl_gui.window.workbench import Workbench


def install(bench: Workbench) -> None:
    bench.add_panel(_("Results"), "table", ResultsPanel(bench))


class ResultsPanel(QSplitter):
    def __init__(self, bench: Workbench) -> None:
        super().__init__(childrenCollapsible=False)
        self._bench, self._session = bench, bench.session
        self.main_view: SheetView | None = None
        self._keys: dict[SheetView, range] = {}  # of the traces that stand for a table's rows
        self._leading: list[QWidget] = []
        self.sheets, self.detail_sheets = _tabs(), _tabs()
        self.detail_title, self.detail_text = label(bold=True), label()
        self.detail_text.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.details = QWidget()
        self.details.setLayout(column(self.detail_title, self.detail_text, self.detail_sheets, margin=4))
        self.details.layout().setStretch(1, 1)  # type: ignore[union-attr]
        self.details.layout().setStretch(2, 100)  # type: ignore[union-attr]
        self.addWidget(self.sheets)
        self.addWidget(self.details)
        self.setSizes([600, 440])
        self._session.presented.connect(self._show_results)
        self._session.changed.connect(self._show_age)
        self._session.row_chosen.connect(self._show_row)
        bench.stage.details_changed.connect(self._show_details)
        self._show_results()
        self._show_details()

    def _show_results(self) -> None:
        shown, self.main_view, self._keys = self._session.presentation, None, {}
        self._leading = []
        if shown is None:
            hint = label(_("No results yet. Choose what to work out, on the left, and press Run."))
            hint.setAlignment(Qt.AlignmentFlag.AlignCenter)
            hint.setEnabled(False)
            _fill(self.sheets, [("", hint)])
        else:
            sheets = shown.report.sheets
            views = [(sheet.title, SheetView(sheet, _("Nothing to list."))) for sheet in sheets]
            leading = [(page.title, page.make()) for page in shown.pages if page.leads]
            pages = [(page.title, page.make()) for page in shown.pages if not page.leads]
            _fill(self.sheets, [*leading, *views[:1], *pages, *views[1:]])
            self._leading = [page for _title, page in leading]
            self.main_view = views[0][1] if views else None
            first_keys = shown.first_keys or {sheet.key: 0 for sheet in sheets[:1]}
            for sheet, (_title, view) in zip(sheets, views, strict=True):
                if (first := first_keys.get(sheet.key)) is not None:
                    self._keys[view] = range(first, first + len(sheet))
                    view.row_chosen.connect(lambda row, first=first: self._session.choose_row(first + row))
                    view.doubleClicked.connect(self._zoom_to_row)
            self._bench.panels.setCurrentWidget(self)
        self._bench.give_panels_room(bool(self._leading))
        self._show_age()

    def _show_age(self) -> None:
        title = _("Results (out of date)") if self._session.is_outdated else _("Results")
        self._bench.panels.setTabText(self._bench.panels.indexOf(self), title)

    def _show_row(self) -> None:
        key = self._session.row
        for view, keys in self._keys.items():
            if key is not None and key in keys:
                self._bench.panels.setCurrentWidget(self)
                if self.sheets.currentWidget() not in self._leading:
                    self.sheets.setCurrentWidget(view)
                view.show_row(keys.index(key))
            else:
                view.show_row(None)

    def _show_details(self) -> None:
        details = self._bench.stage.details
        self.details.setVisible(details is not None)
        if details:
            self.detail_title.setText(details.title)
            self.detail_text.setText(details.text)
            self.detail_text.setVisible(bool(details.text))
            self.detail_sheets.setVisible(bool(details.sheets))
            tab = self.detail_sheets.currentIndex()
            views = [(sheet.title, SheetView(sheet)) for sheet in details.sheets]
            _fill(self.detail_sheets, views)
            if overlays := details.row_overlays:
                views[0][1].row_chosen.connect(lambda row: self._bench.stage.show_overlay(overlays[row]))
            self.detail_sheets.setCurrentIndex(tab)

    def _zoom_to_row(self) -> None:
        if (details := self._bench.stage.details) and details.traces:
            self._bench.map.show_area(np.concatenate([trace.lonlat for trace in details.traces]))


def _tabs() -> QTabWidget:
    return QTabWidget(tabPosition=QTabWidget.TabPosition.South, tabBarAutoHide=True, documentMode=True)


def _fill(tabs: QTabWidget, pages: Sequence[tuple[str, QWidget]]) -> None:
    while page := tabs.widget(0):
        tabs.removeTab(0)
        page.deleteLater()
    for title, page in pages:
        tabs.addTab(page, title.replace("&", "&&"))
