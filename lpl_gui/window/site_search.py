"""Find a site by a part of its name."""

from PySide6.QtCore import QStringListModel, Qt
from PySide6.QtWidgets import QCompleter, QLineEdit, QWidget

from lpl_gui.i18n import _
from lpl_gui.model.base import folded, suggestion
from lpl_gui.window.widgets import icon, row
from lpl_gui.window.workbench import Workbench

_WIDTH_PX = 180
_AROUND_DEG = 0.04  # of latitude: a few kilometres each way


def install(bench: Workbench) -> None:
    search = SiteSearch(bench)
    corner, layout = QWidget(), row(search)
    layout.setContentsMargins(0, 0, 4, 2)
    corner.setLayout(layout)
    bench.panels.setCornerWidget(corner)
    bench.add_action("edit", _("Find a site"), search.begin, icon_name="magnify", shortcut="Ctrl+F")


def show_site(bench: Workbench, name: str) -> None:
    """Choose it, and bring the map to it."""
    site = bench.session.project.site(name)
    bench.session.choose_site(site.name)
    bench.map.show_area([(site.lon, site.lat - _AROUND_DEG), (site.lon, site.lat + _AROUND_DEG)])


class SiteSearch(QLineEdit):
    def __init__(self, bench: Workbench) -> None:
        super().__init__(placeholderText=_("Find a site"), clearButtonEnabled=True)
        self._bench = bench
        self._names = QStringListModel(self)
        completer = QCompleter(self._names, self)
        completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        completer.setFilterMode(Qt.MatchFlag.MatchContains)
        completer.activated.connect(self._find)
        self.setCompleter(completer)
        self.addAction(icon("magnify"), QLineEdit.ActionPosition.LeadingPosition)
        self.setFixedWidth(_WIDTH_PX)
        self.setToolTip(_("Type a part of a site's name, and press Enter (Ctrl+F)"))
        self.returnPressed.connect(lambda: self._find(self.text()))
        bench.session.opened.connect(self.clear)
        bench.session.changed.connect(self._follow)

    def begin(self) -> None:
        self.setFocus()
        self.selectAll()

    def _follow(self) -> None:
        self._names.setStringList([site.name for site in self._bench.session.project.sites])

    def _find(self, text: str) -> None:
        """The shortest name wins, so that “Block 1” does not find “Block 12”."""
        names, wanted = self._names.stringList(), folded(text.strip())
        if not wanted:
            return
        if found := [name for name in names if wanted in folded(name)]:
            show_site(self._bench, min(found, key=len))
        else:
            cause = _("There is no site “{name}”.").format(name=text)
            self._bench.say(f"{cause} {suggestion(text, names)}")
