"""Keeps a copy of unsaved work, and offers the copies that a crash left behind."""

from contextlib import suppress

from PySide6.QtCore import QLockFile, QObject, QTimer

from lpl_gui.i18n import _, local_date
from lpl_gui.jobs.recovery import Draft, Origin, drafts
from lpl_gui.window import dialogs, file_actions
from lpl_gui.window.workbench import Workbench

_LANE = "autosave"
_DELAY_MS = 2000


def install(bench: Workbench) -> None:
    Autosave(bench)


class Autosave(QObject):
    def __init__(self, bench: Workbench) -> None:
        super().__init__(bench)
        self._bench, self._session = bench, bench.session
        self._draft = Draft()
        self._lock: QLockFile | None = None
        self._timer = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self._timer.timeout.connect(self._write)
        for signal in (self._session.changed, self._session.saved):
            signal.connect(self._follow)
        bench.faulted.connect(self._write)
        bench.closed.connect(self._discard)

    def offer_lost_work(self) -> bool:
        """Ask about each copy whose window is gone. True if one is being opened."""
        for draft in drafts():
            if (lock := _lock_of(draft)) is None:
                continue
            answer = self._ask(origin) if (origin := draft.origin()) else None
            if origin and answer == "recover":
                self._recover(draft, origin, lock)
                return True
            if answer == "discard":
                draft.discard()
            lock.unlock()
        return False

    def _ask(self, origin: Origin) -> str | None:
        question = _(
            "LPL was stopped before the changes to “{name}” were saved. It has a copy from {time}. "
            "Recover it? Cancel keeps the copy for the next start."
        ).format(name=origin.title, time=local_date(origin.copied_at))
        return dialogs.ask_choice(self._bench, question, {"recover": _("Recover"), "discard": _("Discard")})

    def _recover(self, draft: Draft, origin: Origin, lock: QLockFile) -> None:
        def adopt() -> None:
            self._discard()
            self._draft, self._lock = draft, lock  # so the work is on the disk at every moment
            self._session.mark_unsaved()
            self._bench.say(_("Your work is recovered. Press Save to keep it."))

        file_actions.load(self._bench, lambda _watch: (draft.read(), ()), origin.path, then=adopt)

    def _follow(self) -> None:
        if not self._session.is_dirty:
            self._discard()
        elif not self._timer.isActive():  # steady typing does not put it off
            self._timer.start()

    def _write(self) -> None:
        session, draft = self._session, self._draft
        if session.is_dirty:
            self._lock = self._lock or _lock_of(draft)
            project, title, path = session.project, session.title, session.path
            self._bench.worker.start(
                _LANE, "", lambda watch: draft.write(project, title, path, watch), lambda _: None, self._fail
            )

    def _fail(self, error: Exception) -> None:
        self._bench.say(_("Autosave failed, so save your work yourself. {cause}").format(cause=error))

    def _discard(self) -> None:
        self._timer.stop()
        self._bench.worker.cancel(_LANE)
        self._draft.discard()
        if self._lock:
            self._lock.unlock()
            self._lock = None


def _lock_of(draft: Draft) -> QLockFile | None:
    """None while a living process holds it."""
    with suppress(OSError):  # writing the copy meets the same fault, and tells of it
        draft.lock_path.parent.mkdir(parents=True, exist_ok=True)
    lock = QLockFile(str(draft.lock_path))
    lock.setStaleLockTime(0)  # age alone does not free it
    return lock if lock.tryLock(0) else None
