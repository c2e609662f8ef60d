"""The line at the foot of the window: what just happened, and the progress of slow work."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressBar, QSizePolicy, QStatusBar, QWidget

from lpl_gui.i18n import _
from lpl_gui.window.widgets import button, label, plain_tip, row
from lpl_gui.window.worker import Worker

_PATIENCE_MS = 200  # quicker work would only make the bar flicker
_STEPS = 1000


class StatusBar(QStatusBar):
    def __init__(self, worker: Worker) -> None:
        super().__init__()
        self._worker = worker
        self.message = label(wrap=False)
        self.message.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.stage = label(wrap=False)
        self.bar = QProgressBar(textVisible=False)
        self.bar.setFixedWidth(160)
        self.cancel_button = button(_("Cancel"), "close", self._cancel)
        self.stop_button = button(_("Stop and keep the best"), "stop", self._stop)
        self._progress = QWidget()
        self._progress.setLayout(row(self.stage, self.bar, self.stop_button, self.cancel_button))
        self.message.setMinimumHeight(self._progress.sizeHint().height())
        self.message.setIndent(6)
        self.addPermanentWidget(self.message, 1)
        self.addPermanentWidget(self._progress)
        self._progress.hide()
        self._delay = QTimer(self, singleShot=True, interval=_PATIENCE_MS)
        self._delay.timeout.connect(self._progress.show)
        worker.changed.connect(self._show_progress)

    def say(self, text: str) -> None:
        self.message.setText(text)
        self.message.setToolTip(plain_tip(text))

    def _show_progress(self) -> None:
        if not self._worker.shown:
            self._delay.stop()
            self._progress.hide()
            return
        searches = [request for request in self._worker.shown if request.stop]
        request = (searches or self._worker.shown)[-1]
        self.stop_button.setVisible(bool(searches))
        self.stop_button.setEnabled(request.stop is not None and not request.stop.is_set())
        self.stage.setText(request.stage or request.title)
        self.bar.setMaximum(0 if request.share is None else _STEPS)
        self.bar.setValue(round(_STEPS * (request.share or 0)))
        if self._progress.isHidden() and not self._delay.isActive():
            self._delay.start()

    def _stop(self) -> None:
        for request in self._worker.shown:
            if request.stop:
                request.stop.set()
        self._show_progress()

    def _cancel(self) -> None:
        self._worker.cancel(*(request.lane for request in self._worker.shown))
        self.say(_("Cancelled."))
