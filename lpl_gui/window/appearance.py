"""Light or dark: as the system has it, or as the planner chooses."""

from functools import partial

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QActionGroup, QColor, QPalette
from PySide6.QtWidgets import QApplication

from lpl_gui.i18n import N_, _
from lpl_gui.preferences import preference, set_preference
from lpl_gui.window.widgets import for_ticks, is_dark, recolour_icons
from lpl_gui.window.workbench import Workbench

Role, Scheme = QPalette.ColorRole, Qt.ColorScheme

_LOOKS = {"system": N_("As the system"), "light": N_("Light"), "dark": N_("Dark")}
_SCHEMES = {"light": Scheme.Light, "dark": Scheme.Dark}
_COLOURS = {  # light, and dark
    (Role.Window,): ("#efefef", "#323837"),
    (Role.Button,): ("#efefef", "#3d4442"),
    (Role.Base, Role.ToolTipBase): ("#ffffff", "#171a19"),
    (Role.AlternateBase,): ("#f7f7f7", "#252a29"),
    (Role.WindowText, Role.Text, Role.ButtonText, Role.ToolTipText): ("#000000", "#e9ede8"),
    (Role.PlaceholderText,): ("#707070", "#9aa39d"),
    (Role.Highlight, Role.Accent): ("#308cc6", "#2f74a3"),
    (Role.HighlightedText,): ("#ffffff", "#ffffff"),
    (Role.Link,): ("#0b5cad", "#7cb8f0"),
}
_DISABLED = "#9a9a9a", "#7d8581"


def install(bench: Workbench) -> None:
    def choose(look: str) -> None:
        set_preference("look", look)
        _wear(look)

    menu, group = bench.menus["view"].addMenu(_("Light or dark")), QActionGroup(bench)
    chosen = preference("look", "system")
    for look, title in _LOOKS.items():
        action = group.addAction(menu.addAction(_(title), partial(choose, look)))
        action.setCheckable(True)
        action.setChecked(look == chosen)
    if chosen in _SCHEMES:
        _wear(chosen)
    bench.installEventFilter(_Follower(bench))


def _wear(look: str) -> None:
    # The scheme gives the title bar its colour. Not every desktop answers it with a palette.
    QApplication.styleHints().setColorScheme(_SCHEMES.get(look, Scheme.Unknown))
    QApplication.setPalette(_palette(look == "dark") if look in _SCHEMES else QPalette())


def _palette(dark: bool) -> QPalette:
    palette = QPalette(QColor(_COLOURS[Role.Button,][dark]), QColor(_COLOURS[Role.Window,][dark]))
    for roles, colours in _COLOURS.items():
        for role in roles:
            palette.setColor(role, QColor(colours[dark]))
    for role in (Role.WindowText, Role.Text, Role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, role, QColor(_DISABLED[dark]))
    return palette


class _Follower(QObject):
    """Qt recolours its own widgets. The map and the icons have to be told."""

    def __init__(self, bench: Workbench) -> None:
        super().__init__(bench)
        self._map = bench.map
        self._follow()

    def eventFilter(self, _watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.PaletteChange:
            self._follow()
        return False

    def _follow(self) -> None:
        palette = self._map.window().palette()
        recolour_icons(palette)
        for kind in ("QCheckBox", "QListWidget"):
            QApplication.setPalette(for_ticks(palette), kind)  # type: ignore[arg-type]
        self._map.set_dark(is_dark(palette))
