"""The window's size and its dividers, remembered from one start to the next."""

from PySide6.QtCore import QByteArray, QSize

from lpl_gui.i18n import _
from lpl_gui.preferences import preference, set_preference
from lpl_gui.window.workbench import Workbench

_ROOMY = QSize(1440, 900)


def install(bench: Workbench) -> None:
    first_states = [splitter.saveState() for splitter in bench.splitters]

    def reset() -> None:
        for splitter, state in zip(bench.splitters, first_states, strict=True):
            splitter.restoreState(state)

    def remember() -> None:
        bench.give_panels_room(False)
        states = [bench.saveGeometry(), *(splitter.saveState() for splitter in bench.splitters)]
        set_preference("layout", [bytes(state.data()).hex() for state in states])

    bench.add_action("view", _("Reset the layout"), reset)
    bench.closed.connect(remember)


def show_as_last_time(bench: Workbench) -> None:
    """Qt brings a window back into sight if its screen is gone."""
    try:
        geometry, *states = (QByteArray(bytes.fromhex(text)) for text in preference("layout", []))
    except (TypeError, ValueError):
        geometry, states = QByteArray(), []
    for splitter, state in zip(bench.splitters, states, strict=False):
        splitter.restoreState(state)
    if bench.restoreGeometry(geometry):
        bench.show()
        return
    bench.resize(_ROOMY.boundedTo(bench.screen().availableSize()))
    if bench.size() == _ROOMY:
        bench.show()
    else:
        bench.showMaximized()
