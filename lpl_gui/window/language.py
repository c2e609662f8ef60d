"""The Language menu. Texts are set when a widget is made, so a new window takes the old one's place."""

from collections.abc import Callable
from functools import cache, partial

from PySide6.QtCore import QLibraryInfo, QLocale, Qt, QTimer, QTranslator
from PySide6.QtGui import QActionGroup
from PySide6.QtWidgets import QApplication, QMenu

from lpl_gui.i18n import LANGUAGES, _, language, set_language, system_language
from lpl_gui.preferences import preference, set_preference
from lpl_gui.window import dialogs
from lpl_gui.window.layout import show_as_last_time
from lpl_gui.window.start_page import StartPage
from lpl_gui.window.workbench import Workbench

_TITLE = "Language / Язык"  # whoever cannot read the window must still find it
_AS_THE_SYSTEM = ""

successors: list[Workbench] = []  # the window that has replaced the first, which nothing else keeps alive


def install(bench: Workbench, build_window: Callable[[], Workbench]) -> None:
    def choose(choice: str) -> None:
        code = choice or system_language()
        if code == language() or _may_rebuild(bench):
            set_preference("language", choice)
            if code != language():  # later, since the menu that called is part of the window that goes
                QTimer.singleShot(0, bench, partial(_rebuild, bench, build_window, code))

    def tick() -> None:
        follows = not preference("language", "") and language() == system_language()
        actions[_AS_THE_SYSTEM if follows else language()].setChecked(True)

    menu, group = QMenu(_TITLE, bench), QActionGroup(bench)
    menu.setObjectName("language")
    titles = {_AS_THE_SYSTEM: _("As the system"), **LANGUAGES}
    actions = {code: menu.addAction(title, partial(choose, code)) for code, title in titles.items()}
    for action in actions.values():
        group.addAction(action).setCheckable(True)
    menu.aboutToShow.connect(tick)
    bench.menuBar().insertMenu(bench.menus["help"].menuAction(), menu)


def translate_qt() -> None:
    """Qt's own buttons, dialogs and calendars."""
    translator = _translator()
    QApplication.removeTranslator(translator)
    folder = QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)
    if language() != "en" and translator.load(f"qtbase_{language()}", folder):
        QApplication.installTranslator(translator)
    wanted, system = QLocale(language()), QLocale.system()
    QLocale.setDefault(system if system.language() == wanted.language() else wanted)


@cache
def _translator() -> QTranslator:
    return QTranslator()


def _may_rebuild(bench: Workbench) -> bool:
    bench.finish_typing()
    if bench.session.presentation is None and not bench.worker.shown:
        return True
    question = _(
        "Changing the language clears the results, and stops any work that is running. "
        "Your project and its unsaved changes are kept."
    )
    return dialogs.ask_choice(bench, question, {"change": _("Change the language")}) == "change"


def _rebuild(old: Workbench, build_window: Callable[[], Workbench], code: str) -> None:
    start_page = old.findChild(StartPage)
    is_at_start = start_page is not None and start_page.isVisible()
    old.worker.close()
    set_language(code)
    new = build_window()
    successors[:] = [new]
    old.leave_checks.clear()
    old.setAttribute(Qt.WidgetAttribute.WA_QuitOnClose, False)
    old.close()
    if is_at_start:
        new.show_page(new.findChild(StartPage))
    show_as_last_time(new)
    if not is_at_start:
        new.session.take_over(old.session)
    old.deleteLater()
