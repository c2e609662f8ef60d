"""Slow work, off the window's thread: a request goes in, and its answer comes back as a call."""

import gc
import sys
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from solvers.watch import Cancelled, Watch

Answer = TypeVar("Answer")

_PROGRESS_EVERY_S = 0.05
_COLLECT_EVERY_MS = 500
_QUICK_COLLECTIONS_PER_FULL = 60
_TURN_S = 0.0005


def favour_the_window() -> None:
    """Call once, when the window is built."""
    # Each call from Qt into Python waits a whole turn for a busy worker, and a repaint makes hundreds.
    sys.setswitchinterval(_TURN_S)
    gc.freeze()  # a full collection need not walk the libraries' objects


@dataclass(eq=False)
class Request:
    """Its identity is its id: only the latest request of a lane is answered."""

    lane: str
    title: str  # empty for work that the planner need not see
    on_answer: Callable[[Any], None]
    on_error: Callable[[Exception], None] | None
    stop: threading.Event | None = None  # set to end a search early, keeping its best
    watch: Watch = field(default_factory=Watch)
    stage: str = ""
    share: float | None = None
    reported_s: float = 0.0


class Worker(QObject):
    changed = Signal()  # a request began, moved on or ended
    failed = Signal(object)  # the exception of a request that has no `on_error`
    _posted = Signal(object)  # something to call on the window's thread

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._latest: dict[str, Request] = {}
        self._threads: dict[Request, threading.Thread] = {}
        self._closed = False
        self._posted.connect(self._call, Qt.ConnectionType.QueuedConnection)
        # A collection that starts on another thread would destroy Qt's objects there.
        gc.disable()
        collector = QTimer(self, interval=_COLLECT_EVERY_MS)
        collector.timeout.connect(self._collect_garbage)
        collector.start()

    @property
    def is_idle(self) -> bool:
        return not self._threads

    @property
    def shown(self) -> list[Request]:
        """The running requests that have a title."""
        return [request for request in self._latest.values() if request.title]

    def is_busy(self, lane: str) -> bool:
        return lane in self._latest

    def start(
        self,
        lane: str,
        title: str,
        work: Callable[[Watch], Answer],
        on_answer: Callable[[Answer], None],
        on_error: Callable[[Exception], None] | None = None,
        stop: threading.Event | None = None,
    ) -> None:
        """Run `work`, which must touch no widget, in place of whatever runs in the lane."""
        if self._closed:
            return
        self.cancel(lane)
        request = self._latest[lane] = Request(lane, title, on_answer, on_error, stop)
        request.watch = Watch(lambda stage, share: self._report(request, stage, share))
        self._threads[request] = threading.Thread(target=self._run, args=(request, work), name="lpl-worker")
        self._threads[request].start()
        self.changed.emit()

    def cancel(self, *lanes: str) -> None:
        for lane in lanes:
            if request := self._latest.pop(lane, None):
                request.watch.cancel()
                self.changed.emit()

    def cancel_all(self) -> None:
        self.cancel(*self._latest)

    def close(self) -> None:
        if self._closed:  # another window's worker may have turned the collector off by now
            return
        self._closed = True
        self.cancel_all()
        for request in list(self._threads):
            self._join(request)
        gc.enable()

    def _run(self, request: Request, work: Callable[[Watch], Any]) -> None:
        answer, fault = None, None
        try:
            answer = work(request.watch)
        except Exception as error:
            fault = error
        self._posted.emit(lambda: self._finish(request, answer, fault))

    def _report(self, request: Request, stage: str, share: float | None) -> None:
        now_s = time.monotonic()
        if stage != request.stage or now_s - request.reported_s > _PROGRESS_EVERY_S:
            request.stage, request.share, request.reported_s = stage, share, now_s
            self._posted.emit(lambda: self.changed.emit())

    def _call(self, function: Callable[[], None]) -> None:
        function()

    def _finish(self, request: Request, answer: Any, fault: Exception | None) -> None:
        self._join(request)
        if self._latest.get(request.lane) is not request:
            return
        del self._latest[request.lane]
        self.changed.emit()
        if fault is None:
            request.on_answer(answer)
        elif not isinstance(fault, Cancelled):
            (request.on_error or self.failed.emit)(fault)

    def _join(self, request: Request) -> None:
        if thread := self._threads.pop(request, None):
            thread.join()

    def _collect_garbage(self) -> None:
        """A full collection stalls the window for a moment, so it is rare and waits for the work to end."""
        new_objects, _young, quick_collections = gc.get_count()
        if new_objects > gc.get_threshold()[0]:
            gc.collect(2 if self.is_idle and quick_collections > _QUICK_COLLECTIONS_PER_FULL else 1)
